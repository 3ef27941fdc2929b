// Memory that one solve can leave to the next.
#pragma once

#include "cloak/core/detail/access.hpp"
#include "cloak/solver/scratch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Lets a loop of solves run without allocating. Each thread needs its own.
template <class Real = double>
class Workspace {
  friend struct detail::Access;
  detail::Scratch<Real> scratch_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
