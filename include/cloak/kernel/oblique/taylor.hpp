// Thin or anisotropic shells at oblique incidence: the Taylor series of the coupled equations.
#pragma once

#include <array>
#include <span>

#include "cloak/kernel/oblique/coupled_modes.hpp"
#include "cloak/kernel/shell/taylor_steps.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

template <class C, class Real>
struct CoupledEquation {
  using V = PackOf<C>;
  CoupledExponents<V> exponents;
  std::array<C, 2> alpha, over_beta, kappa;  // For the rates of (M, p), and of (E, q).
  Direction<V> direction;
  bool careful;

  CLOAK_INLINE CoupledEquation(const Shell<Real>& shell, const Modes<Real>& modes)
      : exponents(shell, modes.axial, shell.inner),
        direction(V(0), V(modes.axial)),
        careful(modes.careful) {
    for (int t = 0; t < 2; ++t) {
      alpha[t] = as<C>(shell.alpha[t]);
      over_beta[t] = as<C>(inverse(shell.beta[1 - t]));
      kappa[t] = as<C>(shell.kappa[1 - t] * Real(shell.inner * shell.inner));
    }
  }

  CLOAK_INLINE void set_order(const V& n) { direction = {n, direction.b}; }

  /// Growth counts as fully as oscillation here, or the faster solution would swamp the other.
  [[nodiscard]] CLOAK_INLINE V stiffness(const V& t) const {
    return exponents.largest(squared(direction.n), t) * V(1 / longest_turn) + V(least_stiffness);
  }

  [[nodiscard]] CLOAK_INLINE V least_growth(const V& t) const {
    const auto both = exponents.squares(squared(direction.n), t);
    // The smaller root is known only to the rounding of the larger.
    return smaller(growth(both.u), growth(both.w)) -
           (magnitude(both.u) + magnitude(both.w)) * V(1e-14);
  }

  CLOAK_INLINE V restart(Span<C>& span, const V& skipped, const V& /*thickness*/) const {
    const auto fresh = Span<C>::fresh();
    for (int j = 0; j < 2; ++j) {
      span.of[j].update(fresh.of[j], [&](const C& kept, const C& start) CLOAK_LAMBDA {
        return where_less(V(0), skipped, start, kept);
      });
    }
    return skipped;
  }

  CLOAK_INLINE void step(Span<C>& span, const V& t, const V& h) const {
    CLOAK_ROLLED
    for (int j = 0; j < 2; ++j) {
      Quad<C> y = span.of[0].y;
      advance(y, {kappa[0] * t, kappa[1] * t}, h);
      span.of[0].y = span.of[1].y;
      span.of[1].y = y;
    }
    span.separate();
  }

  CLOAK_INLINE void advance(Quad<C>& y, const std::array<C, 2>& local_kappa, const V& h) const {
    const Pair<C> none{C(V(0)), C(V(0))};
    Quad<C> term = y;
    Quad<C> sum{none, none};
    Quad<C> past{none, none};  // The last two terms of H and E_z, which x² brings in.
    const V cutoff(series_cutoff<RealOf<V>>(careful));
    for (int m = 0; m < most_terms<RealOf<V>>; ++m) {
      const V factor = h * V(RealOf<V>(1) / (m + 1));
      const Quad<C> last = term;
      CLOAK_UNROLL
      for (int t = 0; t < 2; ++t) {
        const Pair<C> source = direction.physical(last[1 - t]);
        const C axial = source.u + past[t].u * V(h + h) + past[t].w * V(h * h);
        past[t] = {source.u, past[t].u};
        const Pair<C> rate = direction.rate(C(axial * local_kappa[t]), C(source.w * alpha[t]),
                                            C(last[1 - t].u * over_beta[t]));
        term[t] = {(rate.u - last[t].u * V(m)) * factor, (rate.w - last[t].w * V(m)) * factor};
        sum[t] = {sum[t].u + term[t].u, sum[t].w + term[t].w};
      }
      if (m % 3 != 2) continue;  // The test costs half as much as a term.
      const auto left = [&](const C& one, const C& other, const C& change, const C& start)
                            CLOAK_LAMBDA {
                              return V(larger(magnitude(one), magnitude(other)) -
                                       (magnitude(change) + magnitude(start)) * cutoff);
                            };
      V excess(0);
      CLOAK_UNROLL
      for (int t = 0; t < 2; ++t) {
        excess = larger(excess, larger(left(term[t].u, last[t].u, sum[t].u, y[t].u),
                                       left(term[t].w, last[t].w, sum[t].w, y[t].w)));
      }
      if (!any_less(V(0), excess)) break;
    }
    CLOAK_UNROLL
    for (int t = 0; t < 2; ++t) y[t] = {y[t].u + sum[t].u, y[t].w + sum[t].w};
  }
};

template <class Real, bool Lossless>
struct CoupledTaylorJob {
  Modes<Real> modes;
  std::span<const Shell<Real>> shells;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (const Shell<Real>& shell : shells) {
      CoupledEquation<C, Real> equation(shell, modes);
      for (int i = 0; i < modes.columns(); i += lanes<V>) {
        equation.set_order(smaller(modes.template order<V>(i), V(modes.top())));
        auto span = Span<C>::template get<Scalar<Real>>(modes.state, i);
        walk(equation, V(shell.thickness), modes.depth, span);
        if constexpr (Scalar<Real>) span.record(modes, shell.frame, i);
        span.template set<Scalar<Real>>(modes.state, i);
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
