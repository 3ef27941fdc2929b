// The points of a field map: their checks, and their order by radius.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/options.hpp"
#include "cloak/response/field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline std::size_t checked_point_count(double count) {
  if (count > static_cast<double>(limits::max_points)) {
    throw Error(Cause::limit, "points: " + show(count) + " are past the limit of " +
                                  std::to_string(limits::max_points) + " in one call");
  }
  return static_cast<std::size_t>(count);
}

/// From a cylinder's axis where s is 0, and from a sphere's centre where it is 1.
inline double checked_radius(const Point& p, int s, double wavenumber) {
  const double far = std::abs(p.x) + std::abs(p.y) + std::abs(p.z);
  if (!std::isfinite(far)) throw Error(Cause::invalid_input, "points: a coordinate is not finite");
  if (far * wavenumber > limits::max_phase) {
    throw Error(Cause::limit, "points: one is past the limit of " + show(limits::max_phase) +
                                  " radians from the body; use the bistatic pattern");
  }
  return std::sqrt((p.x * p.x) + (p.y * p.y) + (s * p.z * p.z));
}

struct Spot {
  double radius;
  std::uint32_t index;
};

/// Sorts by radius. Points of a map are spread evenly, so dealing them into bins does most of it.
template <class Spots>
void sort_by_radius(Spots& spots) {
  const auto inward = [](const Spot& a, const Spot& b) { return a.radius < b.radius; };
  const std::size_t bins = (spots.size() / 4) + 1;
  const double scale =
      (double(bins) - 0.5) / std::max_element(spots.begin(), spots.end(), inward)->radius;
  const auto bin = [scale](const Spot& spot) {
    return static_cast<std::size_t>(spot.radius * scale);
  };
  std::vector<std::uint32_t> ends(bins + 1);
  for (const Spot& spot : spots) ++ends[bin(spot) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Spots dealt(spots.size());
  for (const Spot& spot : spots) dealt[ends[bin(spot)]++] = spot;
  for (std::size_t i = 0; i < bins; ++i) {
    std::sort(dealt.begin() + (i == 0 ? 0 : ends[i - 1]), dealt.begin() + ends[i], inward);
  }
  spots.swap(dealt);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
