// The design that is most like empty space.
//
// A random stack of strong layers or sheets is a wall: the wave does not reach its inner parts, so
// their slopes say nothing. A descent from a nearly clear one builds its resonances in good order.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include "cloak/core/stack.hpp"
#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// How far the materials are from the host's, and the sheets from none. Thickness does not count.
inline double contrast(const Stack& stack) {
  const auto apart = [](const Tensor& own, double host) {
    return (std::abs(own.r - host) + std::abs(own.phi - host) + std::abs(own.z - host)) / host;
  };
  double sum = 0;
  for (const Region& region : stack.regions) {
    sum += apart(region.material.eps, stack.host.eps) + apart(region.material.mu, stack.host.mu);
    for (const Complex siemens : {region.sheet.phi, region.sheet.z}) {
      sum += std::min(vacuum_impedance * std::abs(siemens), 1e6);
    }
  }
  return sum;
}

/// Scans each coordinate once, and then more closely. NaN marks one that makes no difference.
template <class Contrast>
Position least_contrast(Position x, const Contrast& contrast_at) {
  Position found(x.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t axis = 0; axis < x.size(); ++axis) {
    double best = x[axis];
    double least = unsolved;
    double most = 0;
    for (const double spacing : {1.0 / 8, 1.0 / 64}) {
      const double centre = spacing > 0.1 ? 0.5 : best;
      for (int k = -4; k <= 4; ++k) {
        x[axis] = std::clamp(centre + (k * spacing), 0.0, 1.0);
        const double here = contrast_at(x);
        if (here < least) best = x[axis];
        least = std::min(least, here);
        if (here < unsolved) most = std::max(most, here);
      }
    }
    x[axis] = best;
    if (most > least) found[axis] = best;
  }
  return found;
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
