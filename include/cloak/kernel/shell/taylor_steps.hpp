// Cuts a homogeneous shell into steps that a Taylor series can take, each lane at its own pace.
#pragma once

#include "cloak/kernel/simd/elementary.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// No step takes more terms than this. The longest take about 60 in double.
template <class Real>
inline constexpr int most_terms = 2 * std::numeric_limits<Real>::digits + 22;

/// The share of its sum at which a series is cut off. A faint imaginary part converges at its own
/// pace, even where the real part is a polynomial, so a careful series runs on much further.
template <class Real>
CLOAK_INLINE Real series_cutoff(bool careful) {
  return careful ? Real(rounding<Real>() * 1e-30) : rounding<Real>();
}

/// 1/h² for the longest step h = Δx/x in a static field. The series converges only for h < 1.
inline constexpr double least_stiffness = 14;
/// The square of the longest step, in radians of an oscillation. Its terms cancel by e^3.5.
inline constexpr double longest_turn = 12;

/// (Re √q)², the square of the rate at which a wave with local exponent √q grows.
template <class C>
CLOAK_INLINE PackOf<C> growth(const C& q) {
  return (modulus(q) + re(q)) * PackOf<C>(0.5);
}

/// How far, as a share of the inner radius, a shell can be skipped because the wave grows by more
/// than `depth` nepers in the rest of it. The growth is convex in x², so three samples bound it.
template <class V, class Equation>
CLOAK_INLINE V opaque_part(const Equation& equation, const V& thickness, double depth) {
  const V zero(0);
  const V outer = thickness + V(1);
  const V needed(1.15 * depth);
  const V rate2 = equation.least_growth(V(outer * outer));
  if (!any_less(V(needed * needed), V(rate2 * thickness * thickness))) return zero;
  // Slow growth is never skipped: a field is u/x², which may be large where u is not.
  const V start = outer * attenuation(V(needed / root(larger(rate2, V(64))))).left;
  V least = rate2;
  CLOAK_ROLLED
  for (int i = 0; i < 2; ++i) {
    const double share = 0.5 * i;
    const V square = start * start * V(1 - share) + outer * outer * V(share);
    least = smaller(least, equation.least_growth(square));
  }
  return where_less(larger(V(rate2 * V(0.75)), V(64)), least, larger(V(start - V(1)), zero), zero);
}

/// Carries `y` through a shell. With t = (x/inner)², an equation offers `stiffness(t)`, which is
/// 1/h² for its longest step; `least_growth(t)`; `step(y, t, h)`; and `restart(y, skipped,
/// thickness)`, which sets a growing solution where `skipped` is positive, and returns its
/// position.
template <class V, class Equation, class Solution>
CLOAK_INLINE void walk(const Equation& equation, const V& thickness, double depth, Solution& y) {
  const V one(1);
  V done(0);
  V square = one;
  V h = thickness;
  bool last = !any_less(one, V(h * h * equation.stiffness(one)));
  if (!last) {
    done = opaque_part(equation, thickness, depth);
    if (any_less(V(0), done)) done = equation.restart(y, done, thickness);
    if (!any_less(done, thickness)) return;
  }
  do {
    if (!last) {
      const V radius = done + one;
      square = radius * radius;
      // The step is a difference of positions, so that rounding leaves no gap between steps.
      const V next = smaller(V(done + radius / root(equation.stiffness(square))), thickness);
      h = (next - done) / radius;
      done = next;
      last = !any_less(done, thickness);
    }
    equation.step(y, square, h);
  } while (!last);
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
