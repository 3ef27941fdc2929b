#include <cloak/response/instantiate.hpp>
