// Graphene by the Kubo formula, in the local form of Hanson, "Dyadic Green's functions and guided
// surface waves for a surface conductivity model of graphene".
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>

#include "cloak/core/admittance.hpp"
#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// The interband conductivity at 0 K, over e²/h. Energies are in hertz, and `photon` is ħ(ω − j/τ).
inline Complex cold_interband(double potential, Complex photon) {
  const double edge = 2 * std::abs(potential);
  const Complex ratio = (edge - photon) / (edge + photon);
  return {std::abs(std::arg(ratio)) / 2, -std::log(std::norm(ratio)) / 4};
}

/// At any temperature it is the mean of that over the slope of the Fermi function. In the
/// occupation p this is a plain integral, which the tanh-sinh rule takes between the kink and the
/// two edges.
inline Complex warm_interband(double potential, double thermal, Complex photon) {
  // Each end is kept as p and 1 − p, since either may be tiny.
  const auto occupation = [&](double energy) {
    const double x = std::clamp((energy - potential) / thermal, -700.0, 700.0);
    return std::array{1 / (1 + std::exp(-x)), 1 / (1 + std::exp(x))};
  };
  const std::array ends{occupation(-HUGE_VAL), occupation(-photon.real() / 2), occupation(0),
                        occupation(photon.real() / 2), occupation(HUGE_VAL)};
  constexpr int half = 51;
  constexpr double step = 1.0 / 16;
  Complex sum = 0;
  for (int k = -half; k <= half; ++k) {
    const double odds = std::exp(std::numbers::pi * std::sinh(k * step));
    const double near = 1 / (1 + odds);
    const double far = odds * near;
    const double weight = step * std::numbers::pi * std::cosh(k * step) * near * far;
    for (std::size_t i = 1; i < ends.size(); ++i) {
      const auto& from = ends[i - 1];
      const auto& to = ends[i];
      const double share = weight * (to[0] - from[0]);
      if (share < 1e-17) continue;
      const double x =
          std::log(((near * from[0]) + (far * to[0])) / ((near * from[1]) + (far * to[1])));
      sum += share * cold_interband(potential + (thermal * x), photon);
    }
  }
  return sum;
}

}  // namespace detail

/// One layer, with its intraband and interband terms, and no magnetic field.
struct Graphene {
  Frequency chemical_potential{};  ///< An energy, as in `0.4_eV`.
  Duration tau{};                  ///< The relaxation time, which is 1/(2Γ).
  double temperature = 300;        ///< In kelvin.

  [[nodiscard]] Admittance at(Frequency f, Convention convention = Convention::engineering) const {
    const double potential = std::abs(chemical_potential.hertz());
    if (!(tau.seconds() > 0 && temperature >= 0 &&
          std::isfinite(tau.seconds() + temperature + potential))) {
      detail::refuse(Cause::invalid_input,
                     "graphene needs a positive tau, a temperature of 0 K or more and a finite "
                     "chemical_potential, but has %.9g s, %.9g K and %.9g eV",
                     tau.seconds(), temperature, chemical_potential.electronvolts());
    }
    constexpr double e2_over_h = 1.602176634e-19 * detail::hertz_per_ev;
    constexpr double hertz_per_kelvin = 1.380649e-23 / 6.62607015e-34;
    const double thermal = temperature * hertz_per_kelvin;
    const Complex photon(f.hertz(), -1 / (2 * std::numbers::pi * tau.seconds()));
    const bool cold = thermal == 0;
    const double drude_weight =
        potential + (cold ? 0 : 2 * thermal * std::log1p(std::exp(-potential / thermal)));
    const Complex intraband = Complex(0, -2 * drude_weight) / photon;
    const Complex interband = cold ? detail::cold_interband(potential, photon)
                                   : detail::warm_interband(potential, thermal, photon);
    return Admittance(detail::convert(e2_over_h * (intraband + interband), convention));
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
