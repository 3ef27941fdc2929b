// The incident plane wave, as the solver holds it.
#pragma once

#include <cmath>
#include <complex>

#include "cloak/core/error.hpp"
#include "cloak/core/incidence.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The incident wave, for either geometry.
struct Wave {
  int s = 1;      ///< 0 on a cylinder and 1 on a sphere.
  Complex tm{1};  ///< With `te`, of length 1 and in engineering signs. A sphere has 1 in both.
  Complex te{1};
  Angle theta = degrees(90);

  [[nodiscard]] bool oblique() const { return theta != degrees(90); }
  [[nodiscard]] Complex weight(int channel) const { return channel == 0 ? tm : te; }
  /// The channels that it excites.
  [[nodiscard]] int first_channel() const { return oblique() || tm != 0.0 ? 0 : 1; }
  [[nodiscard]] int last_channel() const { return oblique() || te != 0.0 ? 1 : 0; }
};

inline Wave wave_of(AxialIncidence /*incidence*/, Convention /*convention*/) { return {}; }

inline Wave wave_of(const Incidence& incidence, Convention convention) {
  if (!(incidence.theta > degrees(0) && incidence.theta < degrees(180))) {
    refuse(Cause::invalid_input,
           "theta: %.9g is not strictly between 0 and 180 degrees. A wave along the axis never "
           "leaves an infinite cylinder, so its scattering is not defined",
           incidence.theta.degrees());
  }
  const auto [tm, te] = incidence.polarization;
  const double length = std::sqrt(std::norm(tm) + std::norm(te));
  if (!(length > 0 && std::isfinite(length))) {
    refuse(Cause::invalid_input, "polarization: its parts must be finite, and not both zero");
  }
  return {0, convert(tm / length, convention), convert(te / length, convention), incidence.theta};
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
