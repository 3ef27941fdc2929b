// How many samples fell into each of a row of equal bins.
#pragma once

#include <cstddef>
#include <vector>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Histogram {
  std::vector<double>
      edges{};  ///< Evenly spaced on their scale, and one more than there are counts.
  std::vector<std::size_t> counts{};
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
