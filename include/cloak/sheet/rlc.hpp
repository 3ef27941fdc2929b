// Sheets as lumped circuits, in ohms, henries and farads per square.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "cloak/core/admittance.hpp"
#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// The admittance of a series circuit, or by duality the impedance of a parallel one:
/// 1/(loss + jω rising + 1/(jω falling)).
inline Complex circuit_response(Frequency f, Complex loss, double rising,
                                std::optional<double> falling) {
  for (const double part : {rising, falling.value_or(0)}) {
    if (part >= 0 && std::isfinite(part)) continue;
    refuse(Cause::invalid_input,
           "a sheet's inductance and capacitance must be finite and not negative, but one is %.9g",
           part);
  }
  if (falling == 0.0) return 0;
  const double omega = 2 * std::numbers::pi * f.hertz();
  return reciprocal(loss + Complex(0, (omega * rising) - (falling ? 1 / (omega * *falling) : 0)));
}

}  // namespace detail

/// Z = R + jωL + 1/(jωC). A part that is left out is a plain wire.
struct SeriesRlc {
  double resistance = 0;
  double inductance = 0;
  std::optional<double> capacitance{};

  [[nodiscard]] Admittance at(Frequency f, Convention convention = Convention::engineering) const {
    return Admittance(detail::convert(
        detail::circuit_response(f, resistance, inductance, capacitance), convention));
  }
};

/// Y = 1/R + 1/(jωL) + jωC. A part that is left out is an open branch.
struct ParallelRlc {
  std::optional<double> resistance{};
  std::optional<double> inductance{};
  double capacitance = 0;

  [[nodiscard]] Admittance at(Frequency f, Convention convention = Convention::engineering) const {
    const Complex loss = resistance ? detail::reciprocal(*resistance) : 0;
    return Impedance(
        detail::convert(detail::circuit_response(f, loss, capacitance, inductance), convention));
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
