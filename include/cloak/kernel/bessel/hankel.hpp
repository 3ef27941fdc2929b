// The outgoing solution at the lowest order, from which every upward recurrence starts.
#pragma once

#include <cmath>
#include <numbers>
#include <type_traits>

#include "cloak/kernel/shell/shell.hpp"
#include "cloak/kernel/simd/elementary.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

template <class Real>
Real pi() {
  using std::acos;
  if constexpr (std::is_floating_point_v<Real>) {
    return std::numbers::pi_v<Real>;
  } else {
    return acos(Real(-1));
  }
}

/// Euler's constant. Boost.Math's header would take longer to compile than this whole library, so
/// a multiprecision type gets it by Brent and McMillan's sum.
template <class Real>
Real euler() {
  if constexpr (std::is_floating_point_v<Real>) {
    return std::numbers::egamma_v<Real>;
  } else {
    using std::log;
    const int n = static_cast<int>(nepers<Real> / 4) + 2;
    Real term = 1;
    Real harmonic = -log(Real(n));
    Real above = harmonic;
    Real below = 1;
    for (int k = 1; k < 4 * n; ++k) {
      term = term * (n * n) / (k * k);
      harmonic += Real(1) / k;
      above += term * harmonic;
      below += term;
    }
    return above / below;
  }
}

/// Below this |ζ| + Re ζ the series cancels by at most two digits, and above it the recurrence
/// takes at most 60 steps.
inline constexpr double series_reach = 6;

/// e^ζ K₀(ζ) and its x-derivative −e^ζ ζK₁(ζ), by the power series.
template <class V>
CLOAK_INLINE Pair<Split<V>> bessel_k_series(const Split<V>& zeta) {
  using Real = RealOf<V>;
  using C = Split<V>;
  using std::atan2, std::log;
  const V size2 = squared(zeta);
  const C logarithm(
      gather<V>([&](int i) CLOAK_LAMBDA { return Real(log(lane(size2, i) / 4) / 2); }),
      gather<V>([&](int i)
                    CLOAK_LAMBDA { return Real(atan2(lane(zeta.im, i), lane(zeta.re, i))); }));
  const C quarter = zeta * zeta * V(0.25);
  C term(V(1));
  C weight = -logarithm - V(euler<Real>());
  Pair<C> sum{weight, C(V(-1))};
  int k = 0;
  do {
    const Real over_k = Real(1) / ++k;
    term = term * quarter * V(over_k * over_k);
    weight = weight + V(over_k);
    sum.u = plus_product(sum.u, term, weight);
    sum.w = plus_product(sum.w, term, C(weight * V(2 * k) - V(1)));
  } while (any_less(V(rounding<Real>() / 64), magnitude(term)));
  const C scale = phasor(zeta.im) * inverse(attenuation(zeta.re).left);
  return {sum.u * scale, sum.w * scale};
}

/// The same by Temme's backward recurrence for U(k + ½, 1, 2ζ), normalised by its sum.
template <class V>
CLOAK_INLINE Pair<Split<V>> bessel_k_recurrence(const Split<V>& zeta, const V& reach) {
  using Real = RealOf<V>;
  using C = Split<V>;
  constexpr double digits = nepers<Real>;
  const auto inverse_reach = static_cast<double>(largest_lane(inverse(reach)));
  C above(V(0));
  C here(V(1e-290));  // It grows by less than 1e580.
  C sum = here;
  for (int k = static_cast<int>((digits * digits / 4 * inverse_reach) + (digits / 5)); k > 0; --k) {
    // The terms of the sum: tₖ₋₁ (k − ½)²/k = 2(ζ + k) tₖ − (k + 1) tₖ₊₁.
    const Real factor = Real(4 * k) / ((2 * k - 1) * (2 * k - 1));
    const C below =
        plus_product(above * V(factor * -(k + 1)), C((zeta + V(k)) * V(2 * factor)), here);
    above = here;
    here = below;
    sum = sum + here;
  }
  const V scale = inverse_scale(magnitude(sum));
  const C k0 = root(inverse(zeta) * V(pi<Real>() / 2)) * inverse(C(sum * scale));
  return {k0 * C(here * scale), k0 * C((above - here * (zeta + V(0.5))) * scale)};
}

/// (g, xg′) e^ζ at order s, where ζ = jz has Re ζ ≥ 0. On a cylinder g = K₀(ζ) = −(π/2)(Y₀ + jJ₀),
/// and on a sphere g = (1 + ζ)e^−ζ = −z²(y₁ + jj₁). Both are real where z is imaginary.
template <class V>
CLOAK_INLINE Pair<Split<V>> outgoing_seed(const Split<V>& zeta, int s) {
  using C = Split<V>;
  if (s == 1) return {zeta + V(1), -plus_product(C(zeta + V(1)), zeta, zeta)};
  const V reach = modulus(zeta) + zeta.re;
  const V edge(series_reach);
  const C harmless(V(series_reach / 2));
  Pair<C> seed{harmless, harmless};
  if (any_less(V(series_reach * 0.99), reach)) {
    seed = bessel_k_recurrence(where_less(reach, edge, harmless, zeta), larger(reach, edge));
  }
  if (any_less(reach, edge)) {
    const Pair<C> near = bessel_k_series(where_less(reach, edge, zeta, C(V(0.5))));
    seed = {where_less(reach, edge, near.u, seed.u), where_less(reach, edge, near.w, seed.w)};
  }
  return seed;
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
