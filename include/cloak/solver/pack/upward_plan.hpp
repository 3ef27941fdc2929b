// Whether a pack of spheres may run its recurrences upward, and the error that this adds. The
// coefficients then keep their digits only against the largest of them, as the sums need.
#pragma once

#include "cloak/kernel/bessel/upward.hpp"
#include "cloak/solver/far_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// No resonance in media with this loss tangent has a Q above its inverse.
inline constexpr double least_damping = 2e-3;

/// Call on a prepared body. In a smaller sphere even the first coefficient would lose digits.
template <class V>
CLOAK_INLINE void plan_upward(Body<V>& body, bool allowed) {
  Modes<V>& modes = body.modes;
  modes.upward = allowed && body.sums_only && modes.s == 1 && body.accuracy > 1e-12 &&
                 !any_less(body.size(), V(0.5));
  modes.damped = false;
  if (!modes.upward) return;
  // Only positive media that are no thinner than the host hold no resonance at a high order. A
  // sheet may.
  V margin(body.covered ? -1 : 0);
  V damping(0);
  V reach2 = squared(body.size());
  for (const Shell<V>& shell : body.shells) {
    if (shell.method == Method::wall) continue;
    if (shell.method != Method::ladder) margin = V(-1);
    const Split<V> index2 = shell.alpha[0] * shell.alpha[1];
    margin = smaller(margin, V(index2.re - 1.0));
    damping = smaller(damping, V(-index2.im - index2.re * least_damping));
    CLOAK_UNROLL
    for (const Split<V>& alpha : shell.alpha) {
      margin = smaller(margin, V(alpha.re - absolute(alpha.im) * 2.0));
    }
    reach2 = larger(reach2, V(index2.re * squared(shell.outer)));
  }
  modes.damped = !any_less(smaller(damping, margin), V(0));
  modes.confined = any_less(margin, V(0)) ? V(1e30) : root(reach2);
}

/// The relative error, with a margin of ten, as a weak scatterer is better solved again.
template <class V>
CLOAK_INLINE V upward_error(const Body<V>& body, const Totals<V>& totals) {
  if (!body.modes.upward) return V(0);
  const double count = body.modes.count;
  V growth(count * count);
  if (body.shells.size() > 1) {
    // The noise exceeds 2 count² only near a resonance, which amplifies an error as much.
    growth = growth + (larger(V(0), V(totals.noise - growth * 2.0)) + count) * upward_growth;
  }
  return growth * (10 * rounding<double>()) / root(totals.scattered);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
