// Rings whose radial component is a resonance, as in a real metamaterial.
#pragma once

#include <cmath>
#include <cstdint>

#include "cloak/medium/dispersive.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class ResonatorModel : std::uint8_t {
  lorentz,  ///< On μ_r, as split rings give.
  drude,    ///< On ε_r, as wires give.
};

struct Resonators {
  ResonatorModel model = ResonatorModel::lorentz;
  Frequency frequency{};  ///< Where each ring has the value that the transform asks for.
  double ratio = 1.02;    ///< Lorentz only: the zero's frequency over the pole's.
  double loss = 0;        ///< γ over the pole's frequency (Lorentz) or the zero's (Drude).
};

namespace detail {

inline Dispersive resonant(const Material& wanted, const Resonators& rings) {
  if (!(rings.frequency.hertz() > 0 && std::isfinite(rings.frequency.hertz()))) {
    throw Error(Cause::invalid_input, "cloak: resonators need a positive design frequency");
  }
  Dispersive ring{wanted.eps, wanted.mu};
  if (rings.model == ResonatorModel::lorentz) {
    ring.mu.r = Lorentz::fit(wanted.mu.r.real(), rings.frequency, rings.ratio, rings.loss);
  } else {
    ring.eps.r =
        Drude::fit(wanted.eps.r.real(), rings.frequency, wanted.eps.phi.real(), rings.loss);
  }
  return ring;
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
