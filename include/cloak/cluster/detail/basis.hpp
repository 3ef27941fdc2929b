// How the amplitudes of waves about several centres lie in one vector.
//
// Lengths are times the host's wavenumber, and on cylinders also times sin θ. Signs are those of
// exp(+jωt). A cylinder's waves are Z_|n| e^jnφ, for E_z in channel 0 and for −jηH_z in channel 1.
// A sphere's are M = zₙ Xₙₘ in channel 0 and N = ∇ × M in channel 1, with Jackson's Xₙₘ.
//
// Amplitudes span hundreds of decades. So with sₙ the size of the outgoing wave on a body's
// surface, an outgoing amplitude is kept times sₙ, and an exciting one over sₙ.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/core/material.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

using Amplitudes = std::vector<Complex>;
using Place = std::array<double, 3>;

/// Where the modes of order n begin. They run 0, 1, −1, 2, −2 on a cylinder, and by m on a sphere.
constexpr int first_mode(int n, int s) { return s == 1 ? (n * n) - 1 : std::max((2 * n) - 1, 0); }
constexpr int sphere_mode(int n, int m) { return (n * (n + 1)) + m - 1; }
constexpr int cylinder_mode(int n) { return n > 0 ? (2 * n) - 1 : -2 * n; }
constexpr double parity(int n) { return n % 2 == 0 ? 1 : -1; }

inline Complex power_of_j(int n) {
  return std::array{Complex(1), Complex(0, 1), Complex(-1), Complex(0, -1)}[n & 3];
}

inline double squared_norm(std::span<const Complex> values) {
  double sum = 0;
  for (const Complex& value : values) sum += std::norm(value);
  return sum;
}

struct Centre {
  Place at{};
  double size = 0;  ///< The radius of its body.
  int top = 0;      ///< The highest order.
  /// 1/s₀, and then sₙ₋₁/sₙ. Null where the amplitudes are not scaled.
  const double* falls = nullptr;
  std::size_t first = 0;

  [[nodiscard]] double fall(int n) const { return falls != nullptr ? falls[n] : 1; }
};

struct Basis {
  int s = 1;  ///< 0 for cylinders and 1 for spheres.
  int channels = 2;
  std::vector<Centre> centres{};
  std::size_t size = 0;
  int top = 0;

  void add(Centre centre) {
    centre.first = size;
    size = start(centre, centre.top + 1);
    top = std::max(top, centre.top);
    centres.push_back(centre);
  }

  /// Of the amplitudes of order n. A mode's channels stand together.
  [[nodiscard]] std::size_t start(const Centre& centre, int n) const {
    return centre.first + (static_cast<std::size_t>(first_mode(n, s)) * channels);
  }

  template <class Values>
  [[nodiscard]] auto order(Values& values, const Centre& centre, int n) const {
    return std::span(values).subspan(start(centre, n), start(centre, n + 1) - start(centre, n));
  }
};

/// Amplitudes with their basis.
struct Expansion {
  Basis basis{};
  Amplitudes values{};
};

/// The same waves about the same centres, in a basis with other orders.
inline Amplitudes with_orders(const Basis& from, const Amplitudes& values, const Basis& to) {
  Amplitudes result(to.size);
  for (std::size_t i = 0; i < from.centres.size(); ++i) {
    const Centre& centre = from.centres[i];
    const int top = std::min(centre.top, to.centres[i].top);
    std::copy(values.data() + centre.first, values.data() + from.start(centre, top + 1),
              result.data() + to.centres[i].first);
  }
  return result;
}

/// Divides each amplitude by sₙ. That scales an exciting one, and unscales an outgoing one.
inline void divide_by_scales(const Basis& basis, Amplitudes& values) {
  for (const Centre& centre : basis.centres) {
    double factor = basis.s == 1 ? centre.fall(0) : 1;
    for (int n = basis.s; n <= centre.top; ++n) {
      factor *= centre.fall(n);
      for (Complex& value : basis.order(values, centre, n)) value *= factor;
    }
  }
}

/// Outgoing waves without their scales, and without the orders too faint to reach the far field.
inline Expansion radiating_part(const Basis& basis, Amplitudes values) {
  divide_by_scales(basis, values);
  const double faint = 1e-30 * squared_norm(values) / static_cast<double>(basis.centres.size());
  Expansion result{{basis.s, basis.channels}};
  for (const Centre& centre : basis.centres) {
    int top = centre.top;
    while (top > basis.s && squared_norm(basis.order(values, centre, top)) <= faint) --top;
    result.basis.add({centre.at, 0, top});
  }
  result.values = with_orders(basis, values, result.basis);
  return result;
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
