// Closes in on a bracketed root, with Boost.Math's TOMS 748.
#pragma once

#include <boost/math/tools/toms748_solve.hpp>
#include <functional>
#include <utility>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// `ends` are positive and ascending, and f has the `values` there, which differ in sign. Returns
/// such ends again, apart by no more than the relative `accuracy`.
template <class Real>
std::pair<Real, Real> narrow_bracket(const std::function<Real(Real)>& f, std::pair<Real, Real> ends,
                                     std::pair<Real, Real> values, Real accuracy) {
  boost::uintmax_t most_calls = 200;
  return boost::math::tools::toms748_solve(
      std::cref(f), ends.first, ends.second, values.first, values.second,
      [accuracy](Real low, Real high) { return high - low <= accuracy * low; }, most_calls);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
