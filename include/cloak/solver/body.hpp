// A stack and its wave, as the solver holds them.
#pragma once

#include <cmath>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/incidence.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/kernel/bessel/hankel.hpp"
#include "cloak/kernel/simd/dispatch.hpp"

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

/// A profile gives doubles, so no tighter tolerance would help.
inline constexpr double least_step_tolerance = 1e-15;

template <class Real>
struct Conditions {
  const Stack* stack = nullptr;
  Modes<Real> modes;
  Real wavenumber{};
  Real sine{};  ///< sin θ
  double accuracy = 0;
  double step_tolerance = 0;  ///< Of each step through a graded shell, relative to the field.
  bool lossless = true;       ///< Graded shells clear this and `passive` as they are sampled.
  bool passive = true;
  bool graded = false;
  /// The least and the greatest magnitude of any component that the wave feels.
  double least = 0;
  double greatest = 0;

  [[nodiscard]] bool real() const { return lossless && !graded; }
};

template <class Real>
struct Body : Conditions<Real> {
  std::vector<Shell<Real>> shells;  ///< The first is the core.

  [[nodiscard]] Real size() const { return shells.back().outer; }
};

/// Thinner than this share of its radius, the ladder's two terms cancel by more than three digits.
inline constexpr double thinnest_rung = 5e-4;
/// The square of the phase beyond which a thinner shell has no such cancellation.
inline constexpr double longest_phase2 = 9;

/// The ladder needs integer orders and one wavenumber for all channels.
template <class Real>
CLOAK_INLINE Method choose_method(const Shell<Real>& shell, const Modes<Real>& modes) {
  const int first = modes.first_channel;
  const int last = modes.last_channel;
  bool isotropic = shell.alpha[first] == shell.beta[first];
  if (first != last) {
    isotropic = isotropic && shell.alpha[1] == shell.beta[1] && shell.alpha[0] == shell.kappa[1] &&
                shell.alpha[1] == shell.kappa[0];
  }
  if (!isotropic) return Method::taylor;
  if (!modes.oblique() && shell.thickness > thinnest_rung) return Method::ladder;
  const Real axial2 = modes.axial * modes.axial;
  const Real index2 = magnitude(shell.alpha[first] * shell.kappa[first] - axial2);
  // Where the radial wavenumber vanishes, E_z and H_z no longer determine the other fields.
  if (index2 < axial2 / 100) return Method::taylor;
  const bool thick = shell.thickness > thinnest_rung ||
                     index2 * squared(Real(shell.inner * shell.thickness)) > longest_phase2;
  return thick ? Method::ladder : Method::taylor;
}

/// Sets a shell's radii, in metres. A core has an inner radius of 0, and counts as thick.
template <class Real>
CLOAK_INLINE void place(Shell<Real>& shell, const Real& wavenumber, double inner, double outer) {
  shell.inner = wavenumber * inner;
  shell.outer = wavenumber * outer;
  shell.thickness = inner > 0 ? Real((Real(outer) - inner) / inner) : Real(1);
  shell.radius = outer;
  shell.frame = -1;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
