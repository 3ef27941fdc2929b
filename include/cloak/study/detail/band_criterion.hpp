// What must hold throughout a band, as quantities.
#pragma once

#include <cmath>
#include <optional>

#include "cloak/study/band.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline void check_band_options(const BandOptions& band) {
  require(band.resolution >= 1e-12 && band.resolution < 1,
          "bandwidth: resolution must be at least 1e-12, and less than 1");
  require(band.min_gain > 0 && std::isfinite(band.min_gain),
          "bandwidth: min_gain must be positive and finite");
  require(band.range > 1 && std::isfinite(band.range),
          "bandwidth: range must be finite, and more than 1");
}

struct BandCriterion {
  Quantity value;
  Quantity gain;
  /// The share by which the worst value misses the threshold, so negative within the band. It is
  /// linear in the quantity, and so has no poles where a good cloak scatters next to nothing.
  Quantity excess;

  /// `study` is a `BandStudy` or a `WidestBand`.
  template <class Study>
  explicit BandCriterion(const Study& study) {
    check_band_options(study.band);
    const Quantity& of = study.of;
    const bool lower = study.goal == Goal::minimize;
    value = lower ? of.largest() : of.least();
    if (study.limit) {
      require(std::isfinite(*study.limit), "bandwidth: limit must be finite");
      const double scale = *study.limit == 0 ? 1 : std::abs(*study.limit);
      gain = Quantity::constant(std::nan(""));
      excess = (value - Quantity::constant(*study.limit)) / (lower ? scale : -scale);
      return;
    }
    require(!of.uses_bare(),
            "bandwidth: this quantity has the bare body in it, so it needs a limit");
    const Quantity loss = lower ? of / of.bare() : of.bare() / of;
    gain = (lower ? of.bare() / of : of / of.bare()).least();
    excess = (study.band.min_gain * loss.largest()) - Quantity::constant(1);
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
