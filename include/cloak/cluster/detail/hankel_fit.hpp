// H₀ and H₁ of a real argument, which each pair of cylinders needs in each product. The kernel's
// recurrence for them is slow at moderate distances, so Hankel's P and Q are fitted to it once.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "cloak/kernel/bessel/host_waves.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Chebyshev series in (4/x)², for x ≥ 4. The functions are P and xQ, of the orders 0 and 1.
struct HankelFit {
  static constexpr double least = 4;
  static constexpr int terms = 22;
  std::array<std::array<double, 4>, terms> series{};

  HankelFit() {
    const std::complex<double> eighth = std::polar(1.0, std::numbers::pi / 4);
    for (int node = 0; node < terms; ++node) {
      const double angle = std::numbers::pi * (node + 0.5) / terms;
      const double x = least / std::cos(angle / 2);
      const Pair<Split<double>> seed = outgoing_seed(Split<double>(0, x), 0);
      const std::complex<double> first = to_complex(seed.u) * eighth * std::sqrt(x);
      const std::complex<double> second = to_complex(seed.w) * std::conj(eighth) / std::sqrt(x);
      const std::array values{first.real(), first.imag() * x, second.real(), second.imag() * x};
      for (int k = 0; k < terms; ++k) {
        const double weight = std::cos(k * angle) * (k == 0 ? 1 : 2) / terms;
        for (int i = 0; i < 4; ++i) series[k][i] += weight * values[i];
      }
    }
  }
};

[[gnu::noinline]] inline const HankelFit& hankel_fit() {
  static const HankelFit fit;
  return fit;
}

inline namespace CLOAK_FLAGS {

/// As `lowest_outgoing`.
template <class V>
CLOAK_INLINE Pair<Split<V>> lowest_waves(const V& x, int s) {
  using C = Split<V>;
  if (s == 1 || any_less(x, V(HankelFit::least))) return lowest_outgoing(x, s);
  const HankelFit& fit = hankel_fit();
  const V over = inverse(x);
  const V twice = over * over * V(4 * HankelFit::least * HankelFit::least) - V(2);
  std::array<V, 4> here{V(0), V(0), V(0), V(0)};
  std::array<V, 4> above = here;
  for (int k = HankelFit::terms - 1; k >= 0; --k) {  // Clenshaw's sum
    const V factor = k == 0 ? V(twice * V(0.5)) : twice;
    CLOAK_UNROLL
    for (int i = 0; i < 4; ++i) {
      const V next = V(fit.series[k][i]) - above[i] + factor * here[i];
      above[i] = here[i];
      here[i] = next;
    }
  }
  const C turn = phasor(V(-x)) * V(root(over) * V(std::numbers::sqrt2 / std::numbers::pi));
  const C scale(turn.re - turn.im, turn.re + turn.im);
  return {C(-here[3] * over, here[2]) * scale, C(here[0], here[1] * over) * scale};
}

}  // namespace CLOAK_FLAGS

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
