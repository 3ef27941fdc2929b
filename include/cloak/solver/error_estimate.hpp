// Estimates of the error from truncation, from rounding and from integration.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "cloak/solver/totals.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The relative error from leaving out the orders above `top`, given the sizes of the coefficient
/// and of the absorption at that order and the one below. Further terms fall as Jₙ/Yₙ does.
inline double truncation_error(double size, int top, int s,
                               const std::array<double, 2>& coefficient,
                               const std::array<double, 2>& absorbed, double scattered,
                               double extinction) {
  const double fall = squared(size / (top + std::sqrt((double(top) * top) - (size * size))));
  const double tail = 3 * (s == 1 ? (2.0 * top) + 3 : 2.0) * fall / (1 - fall);
  const auto share = [&](const std::array<double, 2>& last, double whole) {
    const double term = std::max(last[0], last[1] * fall);
    return term == 0 ? 0 : tail * term / whole;
  };
  // Surface waves can make one order absorb several times more than its neighbour.
  return std::max(share(coefficient, std::sqrt(scattered)),
                  10 * share(absorbed, std::abs(extinction)));
}

/// Whether rounding may have spoiled a faint absorption, as in a tiny body with a little loss.
template <class Real>
bool absorption_in_doubt(const Totals<Real>& totals, const Body<Real>& body) {
  const double accuracy = body.accuracy;
  return !body.lossless && totals.noise * rounding<Real>() * 300 >
                               absolute(Real(totals.scattered + totals.absorbed)) * accuracy;
}

template <class Real>
double truncation_error(const FarField<Real>& far, double size) {
  std::array<double, 2> coefficient{};
  std::array<double, 2> absorbed{};
  const int top = far.wave.s + far.count - 1;
  for (int i = 0; i < 2; ++i) {
    const Split<Real> power = far.at(matched::absorbed, top - i);
    for (int c = 0; c < 2; ++c) {
      if (far.wave.weight(c) == 0.0) continue;
      coefficient[i] += static_cast<double>(magnitude(far.at(c, top - i)) +
                                            magnitude(far.at(matched::coupling, top - i)));
      if (far.totals.absorbed != 0)
        absorbed[i] += static_cast<double>(absolute(c == 0 ? power.re : power.im));
    }
  }
  return truncation_error(size, top, far.wave.s, coefficient, absorbed,
                          static_cast<double>(far.totals.scattered),
                          static_cast<double>(far.totals.scattered + far.totals.absorbed));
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
double least_error(const Body<Real>& body, const Totals<Real>& totals) {
  const double steps = body.modes.count + double(body.shells.size());
  const double rounded = 256 * static_cast<double>(rounding<Real>()) * std::sqrt(steps);
  return body.graded ? rounded + 1e-13 + (body.step_tolerance * graded_gain(totals)) : rounded;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
