#include <cloak/instantiate.hpp>
