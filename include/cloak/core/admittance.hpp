// A sheet at one frequency. It carries the current Y E_t, so E_t is continuous and H_t jumps.
#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// In siemens, along each tangential axis. 0 is no sheet, and infinity an ideal conductor. A sphere
/// has one value, which stands in both.
struct Admittance {
  Complex phi{0};
  Complex z{0};

  constexpr Admittance() = default;
  constexpr explicit Admittance(Complex siemens) : phi(siemens), z(siemens) {}

  /// Named, so that `{0.001, 0.004}` can never be taken for two axes.
  static constexpr Admittance axes(Complex phi, Complex z) {
    Admittance both;
    both.phi = phi;
    both.z = z;
    return both;
  }

  [[nodiscard]] constexpr bool empty() const { return phi == 0.0 && z == 0.0; }
  [[nodiscard]] constexpr Admittance at(Frequency /*f*/) const { return *this; }
  friend constexpr bool operator==(const Admittance&, const Admittance&) = default;
};

namespace detail {

/// Takes an impedance to an admittance, or back. 0 and infinity change places.
inline Complex reciprocal(Complex value) {
  const double size = std::abs(value.real()) + std::abs(value.imag());
  if (size < 1e-300) return std::numeric_limits<double>::infinity();
  if (std::isinf(size)) return 0;
  value /= size;
  return std::conj(value) / (std::norm(value) * size);
}

/// From this admittance on, relative to the host's, a sheet is an ideal conductor.
inline constexpr double ideal_admittance = 1e20;

inline Admittance convert(const Admittance& sheet, Convention convention) {
  return Admittance::axes(convert(sheet.phi, convention), convert(sheet.z, convention));
}

}  // namespace detail

/// The same in ohms. 0 is an ideal conductor, and an axis without a value has no sheet.
struct Impedance {
  std::optional<Complex> phi{};
  std::optional<Complex> z{};

  constexpr Impedance() = default;
  constexpr explicit Impedance(Complex ohms) : phi(ohms), z(ohms) {}

  static constexpr Impedance axes(std::optional<Complex> phi, std::optional<Complex> z) {
    Impedance both;
    both.phi = phi;
    both.z = z;
    return both;
  }

  explicit(false) operator Admittance() const {
    return Admittance::axes(phi ? detail::reciprocal(*phi) : 0, z ? detail::reciprocal(*z) : 0);
  }
  [[nodiscard]] Admittance at(Frequency /*f*/) const { return *this; }
};

inline Impedance impedance_of(const Admittance& sheet) {
  const auto ohms = [](Complex siemens) {
    return siemens == 0.0 ? std::nullopt : std::optional(detail::reciprocal(siemens));
  };
  return Impedance::axes(ohms(sheet.phi), ohms(sheet.z));
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
