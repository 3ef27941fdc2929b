// What goes into the scan for an invisibility band, and what comes out.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cloak/core/units.hpp"
#include "cloak/study/goal.hpp"
#include "cloak/study/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct BandOptions {
  /// The finest relative step of the scan. A break in the band that is narrower may be missed.
  double resolution = 1e-5;
  double min_gain = 1;  ///< The band is where the invisibility gain exceeds this.
  double range = 2;     ///< The scan ends at the frequency divided and multiplied by this.
};

/// The band in which any quantity stays good enough. If it has several values, all of them must.
template <Geometry G>
struct BandStudy {
  Frequency frequency{};
  typename G::Incidence incidence{};
  /// Without a `limit`, the gain is that of this quantity: its bare value over its own.
  Quantity of{};
  std::optional<double> limit{};  ///< The worst that `of` may be. It replaces `band.min_gain`.
  Goal goal = Goal::minimize;     ///< With `maximize`, the limit is a floor and a gain is a rise.
  BandOptions band{};
};

/// What was found at one end of a band.
enum class Edge : std::uint8_t {
  crossing,  ///< The gain falls to `min_gain` here.
  /// It does, but among a lossless hyperbolic ring's endless resonances. Narrower ones may break
  /// the band sooner, so a finer resolution may move this edge.
  among_resonances,
  out_of_range,  ///< The band goes on past `range`, or past where the body can be solved.
  no_band,       ///< The gain does not exceed `min_gain` at the frequency itself.
  cancelled,     ///< The scan had come this far.
};

struct Band {
  Frequency lower{};
  Frequency upper{};
  double relative = 0;  ///< The width over the frequency asked about.
  double gain = 0;      ///< At that frequency. With a `limit`, it is NaN.
  double resolution = 0;
  Edge lower_edge = Edge::no_band;
  Edge upper_edge = Edge::no_band;
  std::vector<std::string> warnings{};  ///< Why the width may mislead.
  double value = 0;                     ///< The quantity's worst value at that frequency.
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
