// The solver for line sources, dipoles and beams, of cloak::precompiled_source.
#include <cloak/source/instantiate.hpp>
