// ∫u² dx/x¹⁺ˢ across a shell, which has no closed form. It is the Wronskian of u with its
// derivative by Λ, so the Taylor kernel finds it when it runs on numbers that carry that
// derivative.
#pragma once

#include "cloak/kernel/shell/taylor.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// A value and its derivative by Λ.
template <class C>
struct Dual {
  using V = PackOf<C>;
  C value;
  C slope;

  CLOAK_INLINE Dual(const C& own, const C& derivative) : value(own), slope(derivative) {}
  CLOAK_INLINE explicit Dual(const V& constant) : value(constant), slope(V(0)) {}

  CLOAK_INLINE friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  CLOAK_INLINE friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.slope - b.slope};
  }
  CLOAK_INLINE friend Dual operator+(const Dual& a, const V& b) { return {a.value + b, a.slope}; }
  CLOAK_INLINE friend Dual operator-(const Dual& a, const C& b) { return {a.value - b, a.slope}; }
  CLOAK_INLINE friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, dot(a.value, b.slope, a.slope, b.value)};
  }
  template <class Constant>
    requires std::is_same_v<Constant, C> || std::is_same_v<Constant, V>
  CLOAK_INLINE friend Dual operator*(const Dual& a, const Constant& b) {
    return {a.value * b, a.slope * b};
  }
  CLOAK_INLINE friend Dual plus_product(const Dual& c, const Dual& a, const C& b) {
    return {plus_product(c.value, a.value, b), plus_product(c.slope, a.slope, b)};
  }
  CLOAK_INLINE friend Dual plus_product(const Dual& c, const Dual& a, const Dual& b) {
    return {plus_product(c.value, a.value, b.value),
            plus_product(plus_product(c.slope, a.value, b.slope), a.slope, b.value)};
  }
  CLOAK_INLINE friend V magnitude(const Dual& a) { return magnitude(a.value) + magnitude(a.slope); }
  CLOAK_INLINE friend Dual where_less(const V& a, const V& b, const Dual& x, const Dual& y) {
    return {where_less(a, b, x.value, y.value), where_less(a, b, x.slope, y.slope)};
  }
  CLOAK_INLINE friend Dual root(const Dual& a) {
    const C value = root(a.value);
    return {value, a.slope * inverse(C(value + value))};
  }
};

/// The radial equation for (u, xu′) and their derivatives.
template <class C>
struct TangentEquation : RadialEquation<C> {
  using V = PackOf<C>;

  CLOAK_INLINE V restart(Pair<Dual<C>>& y, const V& skipped, const V& thickness) const {
    Pair<Dual<C>> fresh = y;
    const V position = this->growing(fresh, Dual<C>(this->lambda, C(V(1))), skipped, thickness);
    y = {where_less(V(0), skipped, fresh.u, y.u), where_less(V(0), skipped, fresh.w, y.w)};
    return position;
  }

  CLOAK_INLINE void step(Pair<Dual<C>>& y, const V& t, const V& h) const {
    const auto change =
        taylor_step(y.u, y.w, Dual<C>(this->lambda, C(V(1))), C(this->z * t), h, this->s, false);
    y = {y.u + change.u, y.w + change.w};
    y.rescale();
  }
};

template <class Real, bool Lossless>
struct TangentJob {
  Modes<Real> modes;
  const Shell<Real>* shell;
  int channel;
  /// The true fields at the inner radius. In a core, (u, xu′) and their derivatives in rows 0 to 3.
  Rows<double> inner;
  bool core;
  Rows<double> outer;  ///< The true fields at the outer radius.
  Rows<double> out;    ///< Receives the integral in row 0.

  template <class C>
  [[nodiscard]] CLOAK_INLINE Pair<Dual<C>> start(int i, const C& alpha) const {
    using V = PackOf<C>;
    if (core) {
      return {{inner.get<C>(0, i), inner.get<C>(2, i)}, {inner.get<C>(1, i), inner.get<C>(3, i)}};
    }
    // Only the direction matters. Without its phase it is real in a lossless stack, and where the
    // field has underflowed the shell is opaque, so that any direction will do.
    auto y = get_pair<Split<V>>(inner, channel, i);
    const V size = magnitude(y.u) + magnitude(y.w);
    y.rescale();
    const Split<V> turn = conjugate(where_less(magnitude(y.u), magnitude(y.w), y.w, y.u));
    const C zero(V(0));
    return {{where_less(V(1e-250), size, as<C>(y.u * turn), C(V(1))), zero},
            {where_less(V(1e-250), size, C(as<C>(y.w * turn) * alpha), zero), zero}};
  }

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    using Full = Split<V>;
    TangentEquation<C> equation{radial_equation<C>(*shell, channel, modes.s)};
    const Real weight = modes.s == 1 ? inverse(shell->outer) : Real(1);
    for (int i = 0; i < modes.columns(); i += lanes<V>) {
      equation.set_order(smaller(modes.template order<V>(i), V(modes.top())));
      Pair<Dual<C>> y = start(i, equation.alpha);
      walk(equation, V(shell->thickness), modes.depth, y);
      const Pair<Full> actual = get_pair<Full>(outer, channel, i);
      const Full scale = dot(actual.u, as<Full>(conjugate(y.u.value)), actual.w,
                             as<Full>(C(conjugate(y.w.value) * equation.alpha))) *
                         inverse(V(squared(y.u.value) + squared(y.w.value)));
      out.set(
          0, i,
          scale * scale * as<Full>(cross(y.u.value, y.w.slope, y.w.value, y.u.slope)) * V(weight));
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
