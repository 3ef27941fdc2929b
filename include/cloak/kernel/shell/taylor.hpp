// Thin shells, and shells of any complex order: the Taylor series of the radial equation. With
// Λ = Lα/β and Z = ακx², the terms uₘ of u(x(1 + h)) obey
//
//     (m+2)(m+1) uₘ₊₂ = −h(m+1)(2m+1−s) uₘ₊₁ + h²(Λ − Z − m(m−s)) uₘ − Zh³ (2uₘ₋₁ + h uₘ₋₂)
//
// which needs no special function, no root and no choice of branch.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "cloak/kernel/bessel/continued_fraction.hpp"
#include "cloak/kernel/shell/taylor_steps.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// The parts of the recurrence that depend on m alone, divided by (m+2)(m+1).
template <class Real>
struct TaylorFactors {
  Real unit, next, same, power;

  constexpr TaylorFactors() = default;
  constexpr TaylorFactors(int m, int s)
      : unit(Real(1) / ((m + 2) * (m + 1))),
        next(Real(s - 1 - 2 * m) / (m + 2)),
        same(Real(m * (s - m)) / ((m + 2) * (m + 1))),
        power(m + 2) {}
};

inline constexpr auto taylor_table = [] {
  std::array<std::array<TaylorFactors<double>, most_terms<double>>, 2> table{};
  for (int s = 0; s < 2; ++s) {
    for (int m = 0; m < most_terms<double>; ++m) table[s][m] = {m, s};
  }
  return table;
}();

/// The changes in u and in v = xu′ over one step. They are returned apart from u and v, so that a
/// thin film's faint effect is not rounded away. T is C, or C with a derivative.
template <class T, class C, class V>
CLOAK_INLINE Pair<T> taylor_step(const T& u, const T& v, const T& lambda, const C& z, const V& h,
                                 int s, bool careful) {
  using Real = RealOf<V>;
  const V h2 = h * h;
  const T q = (lambda - z) * h2;
  const C z2 = z * V(h2 * h2 * V(-1));
  const C z1 = z * V(h2 * h * V(-2));
  const V over_h = (h + V(1)) / larger(h, V(1e-300));
  const T first = v * h;
  const T zero = T(V(0));
  T a = zero, b = zero, c = u, d = first;  // NOLINT(readability-isolate-declaration): uₘ₋₂ … uₘ₊₁
  T sum = zero;
  T weighted = zero;
  const auto term = [&](int m, T& oldest, const T& older, const T& same, const T& next)
                        CLOAK_LAMBDA {
                          const TaylorFactors<Real>& f = [&]() CLOAK_LAMBDA -> decltype(auto) {
                            if constexpr (std::is_same_v<Real, double>) {
                              return taylor_table[s][m];
                            } else {
                              return TaylorFactors<Real>(m, s);
                            }
                          }();
                          const T past = plus_product(T(oldest * z2), older, z1) * V(f.unit);
                          oldest = plus_product(past, T(q * V(f.unit) + V(h2 * V(f.same))), same) +
                                   next * V(h * V(f.next));
                          sum = sum + oldest;
                          weighted = weighted + oldest * V(f.power);
                        };
  const V floor = magnitude(first) + magnitude(T(q * u)) + magnitude(T(u * z1));
  for (int m = 0; m < most_terms<Real> - 3; m += 4) {
    term(m, a, b, c, d);
    term(m + 1, b, c, d, a);
    term(m + 2, c, d, a, b);
    term(m + 3, d, a, b, c);
    const V tail = magnitude(c) + magnitude(d);
    if (!any_less(V((magnitude(weighted) + floor) * V(series_cutoff<Real>(careful))), tail)) break;
  }
  return {first + sum, first + weighted * over_h};
}

/// A pair, and the factor by which it has been scaled.
template <class C>
struct ScaledPair : Pair<C> {
  C shrink;
};

/// One channel of a homogeneous shell, for a pack of modes or of designs.
template <class C>
struct RadialEquation {
  using V = PackOf<C>;
  C alpha, over_alpha;
  C anisotropy;  // α/β
  C z;           // ακx² at the inner radius
  C lambda;
  V turning;  // The stiffness that Z adds.
  V still;    // The stiffness that Λ adds.
  int s;
  bool careful;

  CLOAK_INLINE RadialEquation(const C& alpha_, const C& beta, const C& kappa, const V& inner,
                              int s_, bool careful_)
      : alpha(alpha_),
        over_alpha(inverse(alpha_)),
        anisotropy(alpha_ * inverse(beta)),
        z(alpha_ * kappa * V(inner * inner)),
        lambda(V(0)),
        turning(magnitude(z) * V(1 / longest_turn)),
        still(0),
        s(s_),
        careful(careful_) {}

  /// A real order only makes the solution grow, and then terms do not cancel: steps can be long.
  CLOAK_INLINE void set_order(const V& n) {
    lambda = anisotropy * V(n * (n + V(s)));
    const V size = magnitude(lambda);
    still = (size - re(lambda)) * V(0.5 / longest_turn) + size * V(0.005) + V(least_stiffness);
  }

  [[nodiscard]] CLOAK_INLINE V stiffness(const V& t) const { return still + turning * t; }
  [[nodiscard]] CLOAK_INLINE V least_growth(const V& t) const { return growth(C(lambda - z * t)); }

  /// Where a high order makes the shell opaque, its regular solution holds at the outer radius.
  /// Elsewhere the start is only roughly the growing solution, and the steps must settle it.
  template <class T>
  CLOAK_INLINE V growing(Pair<T>& y, const T& order, const V& skipped, const V& thickness) const {
    const V zero(0);
    const C outer = z * squared(V(thickness + V(1)));
    const V margin = re(lambda) - magnitude(outer) * V(2);
    const V position = where_less(zero, smaller(margin, skipped), thickness, skipped);
    const Pair<T> exact = regular_of_order(order, where_less(zero, margin, outer, C(zero)), s);
    const T rough = T(V(1)) * root(C(lambda - z * squared(V(skipped + V(1)))));
    y = {where_less(zero, margin, exact.u, T(V(1))), where_less(zero, margin, exact.w, rough)};
    return position;
  }

  CLOAK_INLINE V restart(ScaledPair<C>& y, const V& skipped, const V& thickness) const {
    const V zero(0);
    Pair<C> fresh;
    const V position = growing(fresh, lambda, skipped, thickness);
    fresh.w = fresh.w * over_alpha;
    fresh.rescale();
    y = {{where_less(zero, skipped, fresh.u, y.u), where_less(zero, skipped, fresh.w, y.w)},
         where_less(zero, skipped, C(zero), y.shrink)};
    return position;
  }

  CLOAK_INLINE void step(ScaledPair<C>& y, const V& t, const V& h) const {
    const Pair<C> change = taylor_step(y.u, C(y.w * alpha), lambda, C(z * t), h, s, careful);
    y.u = y.u + change.u;
    y.w = plus_product(y.w, change.w, over_alpha);
    if constexpr (!RealValued<C>) {
      if (careful) {
        const C turn = conjugate(y.u);
        y = {{C(squared(y.u)), y.w * turn}, y.shrink * turn};
      }
    }
    y.shrink = y.shrink * y.rescale();
  }
};

template <class C, class Real>
CLOAK_INLINE RadialEquation<C> radial_equation(const Shell<Real>& shell, int channel, int s,
                                               bool careful = false) {
  return {as<C>(shell.alpha[channel]),
          as<C>(shell.beta[channel]),
          as<C>(shell.kappa[channel]),
          PackOf<C>(shell.inner),
          s,
          careful};
}

/// Carries all modes through some shells.
template <class Real, bool Lossless>
struct TaylorJob {
  Modes<Real> modes;
  std::span<const Shell<Real>> shells;
  int awake;            ///< How many modes have started inside the first shell.
  const double* needs;  ///< The growth that each of the others needs where it wakes.

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    int started = awake;
    for (const Shell<Real>& shell : shells) {
      const int columns = std::min(modes.count, shell.awake) * lanes<Real>;
      for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
        auto equation = radial_equation<C>(shell, channel, modes.s, modes.careful);
        for (int i = 0; i < columns; i += lanes<V>) {
          equation.set_order(smaller(modes.template order<V>(i), V(modes.top())));
          ScaledPair<C> y{get_pair<C>(modes.state, channel, i), C(V(1))};
          walk(equation, V(shell.thickness),
               i / lanes<Real> < started ? modes.depth : needs[i / lanes<Real>], y);
          set_pair(modes.state, channel, i, y);
          if (modes.traced()) record(modes, shell.frame, channel, i, y, y.shrink);
        }
      }
      started = shell.awake;
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
