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

#include "cloak/kernel/shell/ladder.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// How many of a shell's orders the recurrence takes, given Re z at its ends and |Im z| outside.
CLOAK_INLINE int stable_orders(double inner_phase, double phase, double loss, int count) {
  if (!(inner_phase > 0.05)) return 0;
  const double last = last_upward_order(phase, loss);
  // Past the inner z, the matrix itself grows towards overflow.
  const double orders =
      std::min({last, inner_phase + (8 * rough_cube_root(inner_phase + 1)), double(count)});
  return orders < std::min(3, count) ? 0 : static_cast<int>(orders);
}

/// Finds how many orders each shell of a pack of problems takes this way, and seeds those shells.
template <class V>
struct CrossSeedJob {
  Rows<double> rungs;
  int shells;
  int count;
  bool magnetic;
  int* orders;

  template <class>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    for (int index = 0; index < shells; ++index) {
      const int column = index * lanes<V>;
      const C index2 = rungs.get<C>(rung::index2, column);
      const C radii = rungs.get<C>(rung::radii, column);
      const C rate = root(index2);
      const V loss = absolute(rate.im) * radii.im;
      orders[index] =
          stable_orders(smallest_lane(V(rate.re * radii.re)), smallest_lane(V(rate.re * radii.im)),
                        largest_lane(loss), count);
      if (orders[index] == 0) continue;
      const C gap = rate * rungs.get<V>(rung::gap, column);
      const C turn = phasor(gap.re);
      const V fade = attenuation(absolute(gap.im));
      const V even = fade * fade * 0.5 + 0.5;
      const V odd = where_less(gap.im, V(0), V(even - 1.0), V(1.0 - even));
      rungs.set(rung::seed, column, C(turn.re * even, -(turn.im * odd)));
      rungs.set(rung::seed + 1, column, C(turn.im * even, turn.re * odd) * rate * radii.re);
      rungs.set(rung::seed + 2, column, inverse(C(index2 * squared(radii.re))));
      rungs.set(rung::decay, column, fade);
      rungs.set(rung::reach, column, C(magnitude(rate) * radii.im, loss));
      for (int c = magnetic ? 0 : 1; c < 2; ++c) {
        rungs.set(rung::over_alpha + c, column, inverse(rungs.get<C>(rung::alpha + c, column)));
      }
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
