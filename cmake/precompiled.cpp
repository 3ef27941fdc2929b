// The solver of cloak::precompiled.
#include <cloak/instantiate.hpp>
