// An emitter's rates of decay, over its radiative rate in the host alone.
#pragma once

#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct DecayRate {
  double radiated = 0;
  double absorbed = 0;

  /// The Purcell factor.
  [[nodiscard]] double emitted() const { return radiated + absorbed; }
  /// The share of its decays that reach the far field. `own_yield` is that share in the host alone.
  [[nodiscard]] double quantum_yield(double own_yield = 1) const {
    if (!(own_yield > 0 && own_yield <= 1)) {
      detail::refuse(Cause::invalid_input, "own_yield: it must be above 0, and at most 1");
    }
    return radiated == 0 ? 0 : radiated / (emitted() + ((1 - own_yield) / own_yield));
  }
};

/// At one distance from a sphere's centre.
struct DecayRates {
  DecayRate radial{};
  DecayRate tangential{};
  int modes = 0;              ///< The highest order that was summed.
  double error_estimate = 0;  ///< Relative to `emitted()`.

  /// Of an emitter that turns freely, and faster than it decays.
  [[nodiscard]] DecayRate mean() const {
    return {(radial.radiated + (2 * tangential.radiated)) / 3,
            (radial.absorbed + (2 * tangential.absorbed)) / 3};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
