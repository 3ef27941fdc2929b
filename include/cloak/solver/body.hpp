// A problem, or a pack of them, as the solver holds it: checked, scaled, and with a method for each
// shell.
#pragma once

#include <array>

#include <vector>

#include "cloak/core/stack.hpp"
#include "cloak/kernel/bessel/hankel.hpp"
#include "cloak/kernel/simd/dispatch.hpp"
#include "cloak/solver/wave.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// A profile gives doubles, so no tighter tolerance would help.
inline constexpr double least_step_tolerance = 1e-15;

template <class Real>
struct Conditions {
  const Stack* stack = nullptr;  ///< For its profiles. A pack has none.
  Modes<Real> modes;
  Real wavenumber{};
  Real sine{};                                ///< sin θ
  std::array<Split<Given<Real>>, 2> jones{};  ///< The wave's amplitude in each channel.
  /// The greatest imaginary part of each sign. Graded shells raise them as they are sampled.
  Given<Real> loss{};
  Given<Real> gain{};
  /// The least and the greatest magnitude of any component that the wave feels.
  Given<Real> least{};
  Given<Real> greatest{};
  double accuracy = 0;
  double step_tolerance = 0;  ///< Of each step through a graded shell, relative to the field.
  bool graded = false;
  bool covered = false;  ///< Some shell has a sheet.
  bool real = false;     ///< Nothing has loss or gain or is graded, so real arithmetic will do.
  bool electric_wall = false;
  bool sums_only = false;  ///< No coefficient is read on its own.

  [[nodiscard]] CLOAK_INLINE bool lossless() const {
    return !any_less(Given<Real>(0), Given<Real>(loss + gain));
  }
};

template <class Real>
struct Body : Conditions<Real> {
  std::vector<Shell<Real>> shells;  ///< The first is the core.

  [[nodiscard]] CLOAK_INLINE const Real& size() const { return shells.back().outer; }
};

/// Thinner than this share of its radius, the ladder's two terms cancel by more than three digits.
inline constexpr double thinnest_rung = 5e-4;
/// The square of the phase beyond which a thinner shell has no such cancellation.
inline constexpr double longest_phase2 = 9;

/// 1 where a shell needs the Taylor series, and 0 where the ladder will do. That needs integer
/// orders and one wavenumber for all channels.
template <class Real>
CLOAK_INLINE Real needs_series(const Shell<Real>& shell, const Modes<Real>& modes) {
  const int first = modes.first_channel;
  const Real no(0);
  const Real yes(1);
  Real anisotropy = magnitude(shell.alpha[first] - shell.beta[first]);
  if (first != modes.last_channel) {
    anisotropy = anisotropy + magnitude(shell.alpha[1] - shell.beta[1]) +
                 magnitude(shell.alpha[0] - shell.kappa[1]) +
                 magnitude(shell.alpha[1] - shell.kappa[0]);
  }
  const Real axial2 = modes.axial * modes.axial;
  const Real index2 = magnitude(shell.alpha[first] * shell.kappa[first] - axial2);
  const Real phase2 = index2 * squared(Real(shell.inner * shell.thickness));
  const Real thin = where_less(Real(thinnest_rung), shell.thickness, no,
                               where_less(Real(longest_phase2), phase2, no, yes));
  // Where the radial wavenumber vanishes, E_z and H_z no longer determine the other fields.
  return where_less(no, anisotropy, yes, where_less(Real(index2 * Real(100)), axial2, yes, thin));
}

/// The method of one problem, or of the first in a pack.
template <class Real>
CLOAK_INLINE Method choose_method(const Shell<Real>& shell, const Modes<Real>& modes) {
  return lane(needs_series(shell, modes), 0) > 0 ? Method::taylor : Method::ladder;
}

/// Sets a shell's radii, in metres. A core has an inner radius of 0, and counts as thick.
/// It has no sheet yet.
template <class Real>
CLOAK_INLINE void place(Shell<Real>& shell, const Real& wavenumber, const Given<Real>& inner,
                        const Given<Real>& outer) {
  shell.inner = wavenumber * inner;
  shell.outer = wavenumber * outer;
  shell.thickness = lane(inner, 0) > 0 ? Real((Real(outer) - inner) / inner) : Real(1);
  shell.radius = outer;
  shell.frame = shell.sheet_frame = -1;
  shell.covered = false;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
