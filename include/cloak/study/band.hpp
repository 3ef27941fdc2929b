// What goes into the scan for an invisibility band, and what comes out.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct BandOptions {
  /// The relative step of the scan. A break in the band that is narrower may be missed.
  double resolution = 1e-5;
  double min_gain = 1;  ///< The band is where the invisibility gain exceeds this.
  double range = 2;     ///< The scan ends at the frequency divided and multiplied by this.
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
  double gain = 0;      ///< At that frequency.
  double resolution = 0;
  Edge lower_edge = Edge::no_band;
  Edge upper_edge = Edge::no_band;
  std::vector<std::string> warnings{};  ///< Why the width may mislead.
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
