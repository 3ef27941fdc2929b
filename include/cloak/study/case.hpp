// One point of a sweep of a design.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "cloak/geometry/geometry.hpp"
#include "cloak/study/distribution.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

template <Geometry G>
struct Case {
  std::vector<double> values{};  ///< One for each parameter.
  Frequency frequency{};
  typename G::Incidence incidence{};
  /// For a mean. These parameters' own `values` do not count.
  std::vector<ParameterDistribution> distribution{};
};

/// Overwrites a reused case with the one at `index`. It runs on many threads at once, and an
/// `Error` that it throws fails only that point.
template <Geometry G>
using DescribeCase = std::function<void(std::size_t index, Case<G>& out)>;

}  // namespace cloak

CLOAK_END_PRECISE_MATH
