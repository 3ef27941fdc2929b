// Estimates of the error from truncation, from rounding and from integration.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "cloak/solver/far_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The relative error from leaving out the higher orders, from the sizes of the coefficient and of
/// the absorption at the last two. Further terms fall as Jₙ/Yₙ does at this size, a pack's largest.
template <class Real>
CLOAK_INLINE Given<Real> truncation_error(const FarField<Real>& far, double size) {
  using P = Given<Real>;
  const P zero(0);
  const int top = far.top();
  const double fall = squared(size / (top + std::sqrt((double(top) * top) - (size * size))));
  P coefficient = zero;
  P absorbed = zero;
  for (int i = 1; i >= 0; --i) {
    const Split<Real> power = far.solved(matched::absorbed, top - i);
    Real wave(0);
    Real lost(0);
    for (int c = 0; c < 2; ++c) {
      if (!far.excites(c)) continue;
      const Real lit(where_less(zero, magnitude(far.jones[c]), P(1), zero));
      wave =
          wave +
          (magnitude(far.solved(c, top - i)) + magnitude(far.at(matched::coupling, top - i))) * lit;
      lost = lost + absolute(c == 0 ? power.re : power.im) * lit;
    }
    coefficient = larger(P(coefficient * fall), roughly(wave));
    absorbed = larger(P(absorbed * fall), roughly(lost));
  }
  const P scattered = roughly(far.totals.scattered);
  const P lost = roughly(far.totals.absorbed);
  const P of_waves = where_less(zero, coefficient, P(coefficient / root(scattered)), zero);
  // Surface waves can make one order absorb several times more than its neighbour.
  const P of_power = where_less(zero, smaller(absorbed, absolute(lost)),
                                P(absorbed * 10.0 / absolute(P(scattered + lost))), zero);
  const double tail = 3 * (far.wave.s == 1 ? (2.0 * top) + 3 : 2.0);
  return larger(of_waves, of_power) * (fall * tail / (1 - fall));
}

/// Positive where rounding may have spoiled a faint absorption, as in a tiny body with a little
/// loss.
template <class Real>
CLOAK_INLINE Real absorption_doubt(const Totals<Real>& totals, const Body<Real>& body) {
  const Real excess = totals.noise * Real(rounding<RealOf<Real>>() * 300) -
                      absolute(Real(totals.scattered + totals.absorbed)) * Real(body.accuracy);
  return where_less(Real(0), Real(body.loss + body.gain), excess, Real(0));
}

/// The integrator's error in the amplitudes, per unit of its tolerance. That is relative to the
/// field, of which a cloak scatters only a little.
template <class Real>
double graded_gain(const Totals<Real>& totals) {
  const auto noise = static_cast<double>(totals.noise);
  const double gain =
      std::min(noise, std::sqrt(noise)) / std::sqrt(static_cast<double>(totals.scattered));
  return gain > 10 ? std::min(gain / 2, 1e15) : 5;
}

/// The rounding that even a well-conditioned solve gathers, and the integrator's error.
template <class Real>
CLOAK_INLINE double least_error(const Body<Real>& body, const Totals<Real>& totals) {
  const double steps = body.modes.count + double(body.shells.size());
  const double rounded = 256 * static_cast<double>(rounding<RealOf<Real>>()) * std::sqrt(steps);
  if constexpr (Scalar<Real>) {
    if (body.graded) return rounded + 1e-13 + (body.step_tolerance * graded_gain(totals));
  }
  return rounded;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
