// Finds where a condition stops holding, with Boost.Math's bisection.
#pragma once

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <functional>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The last point from `inside` towards `outside` at which `holds` does, to a relative `accuracy`.
/// Both are positive, and the condition is taken to hold at the first and to fail at the second.
template <class Real>
Real last_holding(const std::function<bool(Real)>& holds, Real inside, Real outside,
                  Real accuracy) {
  if (inside == outside) return inside;
  const auto sign = [&](Real x) -> Real {
    return x == inside || (x != outside && holds(x)) ? 1 : -1;
  };
  const auto [low, high] =
      boost::math::tools::bisect(sign, std::min(inside, outside), std::max(inside, outside),
                                 [accuracy](Real a, Real b) { return b - a <= accuracy * a; });
  return inside < outside ? low : high;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
