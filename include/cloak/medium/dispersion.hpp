// Models of one component against frequency. They give engineering signs.
#pragma once

#include <cmath>
#include <numbers>
#include <variant>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// (f² − zero² − jγf) / (f² − pole² − jγf), factored so that it is accurate beside both roots.
inline Complex resonance(Frequency frequency, Frequency pole, Frequency zero, Frequency gamma) {
  const double f = frequency.hertz();
  const auto detuning = [&](double root) {
    return Complex((f - root) * (f + root), -gamma.hertz() * f);
  };
  const Complex below = detuning(pole.hertz());
  if (below == 0.0) {
    throw Error(Cause::singular, "a lossless model is exactly on its pole at " + show(f) +
                                     " Hz; give it a little loss (gamma) or move the frequency");
  }
  return detuning(zero.hertz()) / below;
}

inline void check_fit(bool possible, const char* model, double value, const char* need) {
  if (!possible) {
    throw Error(Cause::invalid_input, std::string("no ") + model + " resonator has the value " +
                                          show(value) + " at the design frequency: " + need);
  }
}

}  // namespace detail

/// 1 − (zero² − pole²) / (f² − pole² − jγf)
struct Lorentz {
  Frequency pole{};
  Frequency zero{};
  Frequency gamma{};

  [[nodiscard]] Complex at(Frequency f) const { return detail::resonance(f, pole, zero, gamma); }

  /// The resonator with zero = ratio · pole and γ = loss · pole that, were it lossless, would have
  /// `value` at `design`.
  static Lorentz fit(double value, Frequency design, double ratio = 1.02, double loss = 0) {
    detail::check_fit(ratio > 1 && (value <= 1 || value > ratio * ratio), "Lorentz", value,
                      "the ratio must exceed 1, and the value must not lie between 1 and ratio²");
    if (value == 1) return {};
    const Frequency pole = hertz(design.hertz() * std::sqrt((1 - value) / (ratio * ratio - value)));
    return {.pole = pole, .zero = ratio * pole, .gamma = loss * pole};
  }
};

/// eps_inf · (1 − zero² / (f² − jγf))
struct Drude {
  Frequency zero{};
  Frequency gamma{};
  double eps_inf = 1;

  [[nodiscard]] Complex at(Frequency f) const {
    return eps_inf * detail::resonance(f, {}, zero, gamma);
  }

  /// The plasma with γ = loss · zero that, were it lossless, would have `value` at `design`.
  static Drude fit(double value, Frequency design, double eps_inf = 1, double loss = 0) {
    detail::check_fit(eps_inf > 0 && value <= eps_inf, "Drude", value,
                      "the value must not exceed eps_inf, which must be positive");
    const Frequency zero = hertz(design.hertz() * std::sqrt(1 - (value / eps_inf)));
    return {.zero = zero, .gamma = loss * zero, .eps_inf = eps_inf};
  }
};

/// 1 − jσ/(ωε₀)
struct Conductivity {
  double siemens_per_metre = 0;

  [[nodiscard]] Complex at(Frequency f) const {
    return {1, -siemens_per_metre / (2 * std::numbers::pi * f.hertz() * vacuum_permittivity)};
  }
};

/// eps_inf + (eps_static − eps_inf) / (1 + (jωτ)^(1−α)). It is the Cole-Cole model if α > 0.
struct Debye {
  double eps_static = 1;
  double eps_inf = 1;
  Duration tau{};
  double alpha = 0;

  [[nodiscard]] Complex at(Frequency f) const {
    if (!(tau.seconds() > 0 && alpha >= 0 && alpha < 1)) {
      detail::refuse(Cause::invalid_input,
                     "a Debye model needs a positive tau, and an alpha from 0 to below 1, but has "
                     "%.9g s and %.9g. alpha is not the exponent itself, which is 1 - alpha",
                     tau.seconds(), alpha);
    }
    const double size = std::pow(2 * std::numbers::pi * f.hertz() * tau.seconds(), 1 - alpha);
    const double lag = alpha * std::numbers::pi / 2;
    return eps_inf +
           (eps_static - eps_inf) / Complex(1 + (size * std::sin(lag)), size * std::cos(lag));
  }
};

/// A background plus the susceptibility of each term, which is the term less its own value at
/// infinite frequency.
struct Sum {
  double background = 1;
  std::vector<std::variant<Lorentz, Drude, Conductivity>> terms{};
  /// More terms. In the variant they would break programs that spell it out or visit it.
  std::vector<Debye> debye{};

  [[nodiscard]] Complex at(Frequency f) const {
    Complex total = background;
    for (const auto& term : terms) {
      const auto* drude = std::get_if<Drude>(&term);
      total += std::visit([f](const auto& model) { return model.at(f); }, term) -
               (drude != nullptr ? drude->eps_inf : 1.0);
    }
    for (const Debye& term : debye) total += term.at(f) - term.eps_inf;
    return total;
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
