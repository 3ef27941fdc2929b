#include <cloak/optimize/instantiate.hpp>
