#pragma once

#include "cloak/core/stack.hpp"
#include "cloak/geometry/geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A body at one frequency, and the wave that lights it.
template <Geometry G>
struct Problem {
  Stack stack{};
  typename G::Incidence incidence{};
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
