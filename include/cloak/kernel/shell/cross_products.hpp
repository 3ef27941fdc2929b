// The low orders of a sphere's isotropic shell. The entries of its matrix are cross products of
// Bessel functions, which have a recurrence of their own at a quarter of the ladder's cost. With x
// in units of the inner radius, m = 2n + 1, and the matrix (a b; c d) acting on (u, u′ + nu/x),
//
//     a₊ = d − m b/x₂      d₊ = a + m b      c₊ = −Z b      Z b₊ = m a/x₂ − c − m a₊
//
// Its error grows as G/F at the outer radius, so it serves until the orders pass z there.
#pragma once

#include <algorithm>
#include <cmath>

#include "cloak/kernel/bessel/upward.hpp"
#include "cloak/kernel/shell/ladder.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// How many orders the recurrence takes in a pack of shells, given Re z at their inner ends and z
/// at their outer ones.
template <class V, class Real>
CLOAK_INLINE int stable_orders(const V& inner_phases, const Split<V>& z, const Modes<Real>& modes) {
  const double inner_phase = smallest_lane(inner_phases);
  if (!(inner_phase > 0.05)) return 0;
  // Past the inner z, the matrix itself grows towards overflow.
  const double most =
      std::min(inner_phase + (8 * rough_cube_root(inner_phase + 1)), double(modes.count));
  if constexpr (!Scalar<Real>) {
    if (most == modes.count && climbs_throughout(z, modes)) return modes.count;
  }
  const double phase = smallest_lane(z.re);
  const double loss = largest_lane(absolute(z.im));
  const double bold = modes.damped && loss < 2
                          ? phase + (upward_width(loss) * rough_cube_root(phase) / 1.05) - 0.5
                          : 0;
  const double orders = std::min(most, std::max(bold, last_upward_order(phase, loss)));
  return orders < std::min(3, modes.count) ? 0 : static_cast<int>(orders);
}

/// Finds how many orders each shell of a pack of problems takes this way, and seeds those shells.
template <class V>
struct CrossSeedJob {
  Rows<double> rungs;
  int shells;
  const Modes<V>* modes;
  bool magnetic;
  int* orders;

  template <class>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    // Each loop is one long chain, and is short enough for the processor to overlap its turns.
    const int columns = shells * lanes<V>;
    for (int i = 0; i < columns; i += lanes<V>) {
      rungs.set(rung::seed + 3, i, root(rungs.get<C>(rung::index2, i)));
    }
    for (int i = 0; i < columns; i += lanes<V>) {
      const V inner = rungs.get<V>(rung::radii, i);
      rungs.set(rung::seed + 2, i, inverse(C(rungs.get<C>(rung::index2, i) * squared(inner))));
      for (int c = magnetic ? 0 : 1; c < 2; ++c) {
        rungs.set(rung::over_alpha + c, i, inverse(rungs.get<C>(rung::alpha + c, i)));
      }
    }
    for (int i = 0; i < columns; i += lanes<V>) {
      const C gap = rungs.get<C>(rung::seed + 3, i) * rungs.get<V>(rung::gap, i);
      rungs.set(rung::seed, i, phasor(gap.re));
      const Attenuation<V> fade = attenuation(absolute(gap.im));
      rungs.set(rung::decay, i, C(fade.left, fade.lost));
    }
    for (int i = 0; i < columns; i += lanes<V>) {
      const C rate = rungs.get<C>(rung::seed + 3, i);
      const C radii = rungs.get<C>(rung::radii, i);
      const C turn = rungs.get<C>(rung::seed, i);
      const C fade = rungs.get<C>(rung::decay, i);
      const V lost = (fade.re * 0.5 + 0.5) * fade.im;
      const V even = 1.0 - lost;
      const V odd = where_less(rate.im, V(0), V(-lost), lost);
      rungs.set(rung::seed, i, C(turn.re * even, -(turn.im * odd)));
      rungs.set(rung::seed + 1, i, C(turn.im * even, turn.re * odd) * rate * radii.re);
      rungs.set(rung::reach, i, C(magnitude(rate) * radii.im, absolute(rate.im) * radii.im));
      orders[i / lanes<V>] = stable_orders(V(rate.re * radii.re), C(rate * radii.im), *modes);
    }
  }
};

/// Carries (u, xu′) across a shell, at one order after another. It starts at n = 0.
template <class C>
class CrossProducts {
  using V = PackOf<C>;

 public:
  CrossProducts() = default;
  CLOAK_INLINE CrossProducts(const Rows<double>& rungs, int column)
      : a_(rungs.get<C>(rung::seed, column)),
        d_(a_),
        minus_c_(rungs.get<C>(rung::seed + 1, column)),
        z2_b_(minus_c_),
        over_z2_(rungs.get<C>(rung::seed + 2, column)),
        b_(z2_b_ * over_z2_) {
    const auto radii = rungs.get<Split<V>>(rung::radii, column);
    outer_ = radii.im / radii.re;
    over_outer_ = radii.re / radii.im;
  }

  CLOAK_INLINE void climb() {
    const V m = n_ + n_ + 1.0;
    const V m_outer = m * over_outer_;
    const C a = d_ - b_ * m_outer;
    const C z2_b = minus_c_ + a_ * m_outer - a * m;
    d_ = a_ + b_ * m;
    a_ = a;
    minus_c_ = z2_b_;
    z2_b_ = z2_b;
    b_ = z2_b * over_z2_;
    n_ = n_ + 1.0;
  }

  [[nodiscard]] CLOAK_INLINE Pair<C> operator()(const Pair<C>& y) const {
    const C below = y.w + y.u * n_;
    const C u = dot(a_, y.u, b_, below);
    return {u, cross(d_, below, minus_c_, y.u) * outer_ - u * n_};
  }

 private:
  C a_{V(0)}, d_{V(0)}, minus_c_{V(0)}, z2_b_{V(0)}, over_z2_{V(0)}, b_{V(0)};
  V outer_{0}, over_outer_{0};
  V n_{0};
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
