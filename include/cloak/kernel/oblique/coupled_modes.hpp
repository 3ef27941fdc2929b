// A cylinder mode at oblique incidence, where TM and TE are coupled by b = cos θ.
//
// With η₀H_z = jH, x E_φ = P and x η₀H_φ = jQ, the equations are real without loss. The kernel
// turns (E_z, P) and (H, Q) by the direction (n̂, b̂) of the tangential wave vector, of length g:
//
//     M = n̂ E_z + b̂ P    p = n̂ P − b̂ E_z        E = n̂ H + b̂ Q    q = n̂ Q − b̂ H
//
// M and E are then the radial B and D. They are small where μ_r or ε_r is, and here they keep their
// digits. The equations for (E, q) follow from these by swapping ε and μ:
//
//     x M′ = b̂ μ_z x² H − n̂ μ_φ Q        x p′ = n̂ μ_z x² H + b̂ μ_φ Q − g² E/ε_r
#pragma once

#include <array>
#include <cstddef>

#include "cloak/kernel/shell/shell.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// (M, p) and (E, q) of one solution, or its (E_z, P) and (H, Q).
template <class C>
using Quad = std::array<Pair<C>, 2>;

template <class V>
struct Direction {
  V n, b, g2, around, along;

  CLOAK_INLINE Direction(const V& order, const V& axial)
      : n(order), b(axial), g2(order * order + axial * axial) {
    const V over_g = inverse(root(g2));
    around = n * over_g;
    along = b * over_g;
  }

  /// (E_z, P) from (M, p), or (H, Q) from (E, q).
  template <class C>
  [[nodiscard]] CLOAK_INLINE Pair<C> physical(const Pair<C>& y) const {
    return {y.u * around - y.w * along, y.u * along + y.w * around};
  }
  template <class C>
  [[nodiscard]] CLOAK_INLINE Pair<C> turned(const Pair<C>& y) const {
    return {y.u * around + y.w * along, y.w * around - y.u * along};
  }

  /// x(M, p)′ from μ_z x² H, μ_φ Q and E/ε_r, or x(E, q)′ from their duals.
  template <class C>
  [[nodiscard]] CLOAK_INLINE Pair<C> rate(const C& axial, const C& azimuthal,
                                          const C& radial) const {
    return {axial * along - azimuthal * around, axial * around + azimuthal * along - radial * g2};
  }
};

/// Two solutions that span all the regular ones. Each has its fields, and then its weights on the
/// two solutions of the last frame. Solution j fills rows 6j to 6j + 5.
template <class C>
struct Span {
  using V = PackOf<C>;
  struct Solution {
    Quad<C> y;
    Pair<C> shrink;

    template <class F>
    CLOAK_INLINE void update(const Solution& other, const F& f) {
      CLOAK_UNROLL
      for (int k = 0; k < 2; ++k) y[k] = {f(y[k].u, other.y[k].u), f(y[k].w, other.y[k].w)};
      shrink = {f(shrink.u, other.shrink.u), f(shrink.w, other.shrink.w)};
    }
  };
  std::array<Solution, 2> of;

  /// One solution soon outgrows the other, so they are parted by Gauss–Jordan elimination on their
  /// largest components. Unlike Gram–Schmidt, this also leaves nearly lossless solutions nearly
  /// real, which keeps the digits of a faint absorption.
  CLOAK_INLINE void separate() {
    CLOAK_ROLLED
    for (int j = 0; j < 2; ++j) {
      Solution own = of[0];
      Solution other = of[1];
      C pivot = own.y[0].u;
      C share = other.y[0].u;
      V size = magnitude(pivot);
      const auto consider = [&](const C& a, const C& b) CLOAK_LAMBDA {
        share = where_less(size, magnitude(a), b, share);
        pivot = where_less(size, magnitude(a), a, pivot);
        size = larger(size, magnitude(a));
      };
      consider(own.y[0].w, other.y[0].w);
      consider(own.y[1].u, other.y[1].u);
      consider(own.y[1].w, other.y[1].w);
      const C over_pivot = inverse(pivot);
      own.update(own, [&](const C& a, const C&) CLOAK_LAMBDA { return C(a * over_pivot); });
      other.update(own,
                   [&](const C& a, const C& b) CLOAK_LAMBDA { return minus_product(a, share, b); });
      // They change places twice. Fixed places keep them in registers.
      of[0] = other;
      of[1] = own;
    }
  }

  /// Two solutions that hold some of every growing one, and nothing of the last frame.
  CLOAK_INLINE static Span fresh() {
    const C one(V(1));
    const Pair<C> none{C(V(0)), C(V(0))};
    return {{{{{Pair<C>{one, none.u}, none}, none}, {{none, Pair<C>{one, none.u}}, none}}}};
  }

  /// Without `Weights`, which only a trace needs, the compiler leaves out all the work on them.
  template <bool Weights = true, class Real>
  CLOAK_INLINE static Span get(const Rows<Real>& rows, std::ptrdiff_t column) {
    const auto pair = [&](int row) CLOAK_LAMBDA {
      return Pair<C>{rows.template get<C>(row, column), rows.template get<C>(row + 1, column)};
    };
    Span span;
    CLOAK_UNROLL
    for (int j = 0; j < 2; ++j) {
      span.of[j] = {{pair(6 * j), pair((6 * j) + 2)},
                    Weights ? pair((6 * j) + 4) : Pair<C>{C(V(0)), C(V(0))}};
    }
    return span;
  }

  template <bool Weights = true, class Real>
  CLOAK_INLINE void set(const Rows<Real>& rows, std::ptrdiff_t column) const {
    const auto pair = [&](int row, const Pair<C>& y) CLOAK_LAMBDA {
      rows.set(row, column, as<Split<V>>(y.u));
      rows.set(row + 1, column, as<Split<V>>(y.w));
    };
    CLOAK_UNROLL
    for (int j = 0; j < 2; ++j) {
      pair(6 * j, of[j].y[0]);
      pair((6 * j) + 2, of[j].y[1]);
      if constexpr (Weights) pair((6 * j) + 4, of[j].shrink);
    }
  }

  /// Copies the span to the trace if the shell asks for that, and counts the weights from there.
  template <class Real>
  CLOAK_INLINE void record(const Modes<Real>& modes, int frame, std::ptrdiff_t column) {
    if (frame < 0) return;
    set(modes.frame(frame), column);
    of[0].shrink = {C(V(1)), C(V(0))};
    of[1].shrink = {C(V(0)), C(V(1))};
  }

  /// The inward power, −Im(M* q + E* p), of the sum with these weights. The solutions' own
  /// products come first, since they are nearly real where there is little loss.
  [[nodiscard]] CLOAK_INLINE V power(const Pair<Split<V>>& weight) const {
    const auto product = [&](int i, int j) CLOAK_LAMBDA {
      return as<Split<V>>(
          dot(conjugate(of[i].y[0].u), of[j].y[1].w, conjugate(of[i].y[1].u), of[j].y[0].w));
    };
    const Split<V> mixed =
        conjugate(weight.u) * weight.w * (product(0, 1) - conjugate(product(1, 0)));
    return -(squared(weight.u) * product(0, 0).im + squared(weight.w) * product(1, 1).im +
             mixed.im);
  }
};

/// The local exponents of the coupled equations: λ⁴ − trace λ² + det = 0.
template <class V>
struct CoupledExponents {
  using C = Split<V>;
  C trace_static{V(0)};
  C trace_wave{V(0)};
  std::array<C, 2> det_static, det_wave;

  template <class Real>
  CLOAK_INLINE CoupledExponents(const Shell<Real>& shell, const Real& axial, const Real& radius) {
    for (int t = 0; t < 2; ++t) {
      const Split<Real> over_beta = inverse(shell.beta[1 - t]);
      const Split<Real> d =
          (shell.alpha[t] - over_beta * Real(axial * axial)) * Real(radius * radius);
      trace_static = trace_static + as<C>(shell.alpha[1 - t] * over_beta);
      trace_wave = trace_wave + as<C>(shell.kappa[t] * d);
      det_static[t] = as<C>(shell.alpha[t] * over_beta);
      det_wave[t] = as<C>(shell.kappa[1 - t] * d);
    }
  }

  /// About the largest |λ²| at t = (x/radius)².
  [[nodiscard]] CLOAK_INLINE V largest(const V& n2, const V& t) const {
    const auto size = [&](const C& still, const C& wave)
                          CLOAK_LAMBDA { return V(magnitude(still) * n2 + magnitude(wave) * t); };
    return larger(V(size(trace_static, trace_wave) * V(0.7)),
                  root(V(size(det_static[0], det_wave[0]) * size(det_static[1], det_wave[1]))));
  }

  /// Both λ².
  [[nodiscard]] CLOAK_INLINE Pair<C> squares(const V& n2, const V& t) const {
    const C half = (trace_static * n2 - trace_wave * t) * V(0.5);
    const C det = (det_static[0] * n2 - det_wave[0] * t) * (det_static[1] * n2 - det_wave[1] * t);
    const C spread = root(C(half * half - det));
    return {half + spread, half - spread};
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
