// How many modes a body needs.
#pragma once

#include <algorithm>
#include <cmath>

#include "cloak/kernel/bessel/miller.hpp"
#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// c such that far fields need the orders up to x + c x^⅓. Beyond them Jₙ/Yₙ is below a hundredth
/// of the accuracy. The margin is for whispering-gallery modes, which can rise above that ratio.
inline double far_field_width(double accuracy) { return airy_width(std::log(100 / accuracy)); }

inline int top_order(double size, double width) {
  return static_cast<int>(size + (width * cube_root(size)) + 2);
}

/// The first number of modes to try. A pack takes that of its largest problem.
template <class Real>
CLOAK_INLINE int count_modes(const Body<Real>& body, double width) {
  const double size = largest_lane(roughly(Real(body.size() * body.sine)));
  return top_order(size, width) + 1 - body.modes.s;
}

/// A near field's terms fall only as Jₙ₋₁, the root of that ratio.
inline int near_field_top_order(double size, double accuracy) {
  int top = top_order(size, airy_width(2 * std::log(100 / accuracy)));
  if (size > 10) return top;
  double term = 1;
  int n = 1;
  for (; term > accuracy / 1000; ++n) term *= size / (2 * n);
  return std::max(top, n);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
