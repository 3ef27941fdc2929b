// A sphere's regular solution by the upward recurrence, which needs no run-in and no table, and the
// orders for which it may be used. Its rounding errors grow as the other solution G gains on F.
#pragma once

#include <cmath>

#include "cloak/kernel/shell/shell.hpp"
#include "cloak/kernel/simd/elementary.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Up to this order, G gains less than about three nepers. z has the real part `phase` and the
/// imaginary part ±`loss`.
inline double last_upward_order(double phase, double loss) {
  if (loss < 1.5) return phase + (0.93 * rough_cube_root(phase) * (1 - (loss / 1.5))) - 0.4;
  const double share = 3 / loss;
  return (phase * std::sqrt(share * (1 - (share / 4)))) - 0.4;
}

/// A solve that needs only the sums lets G gain six nepers, and so rounding grow by this much.
inline constexpr double upward_growth = 500;

/// How far past Re z that is, in units of (Re z)^⅓.
template <class V>
CLOAK_INLINE V upward_width(const V& loss) {
  return V(2.2) - loss * (2.2 / 3);
}

/// Whether every order may go upward. Past `modes.confined` a mode's share of the sums falls faster
/// than its error grows, so only the gain until then counts.
template <class V>
CLOAK_INLINE bool climbs_throughout(const Split<V>& z, const Modes<V>& modes) {
  if (!modes.upward) return false;
  const V width = upward_width(absolute(z.im));
  const V beyond = modes.confined - z.re;
  return !any_less(V(width * width * width * z.re), V(beyond * beyond * beyond));
}

/// ψₙ(z) or any other solution of its recurrence, from n = 1.
template <class C>
class UpwardRiccati {
  using V = PackOf<C>;

 public:
  /// From the values at n = 0 and 1.
  CLOAK_INLINE UpwardRiccati(const C& over_z, const C& below, const C& here)
      : over_z_(over_z), below_(below), here_(here) {}

  /// ψₙ, up to a factor.
  CLOAK_INLINE explicit UpwardRiccati(const C& z) : over_z_(inverse(z)) {
    const Split<V> turn = phasor(re(z));
    const V lost = RealValued<C> ? V(0) : attenuation(V(absolute(im(z)) * 2.0)).lost;
    const V even = 2.0 - lost;
    const V odd = where_less(im(z), V(0), V(-lost), lost);
    below_ = as<C>(Split<V>(turn.im * even, turn.re * odd));
    here_ = below_ * over_z_ - as<C>(Split<V>(turn.re * even, -(turn.im * odd)));
  }

  /// (u, xu′)/z at the order n. Calls must come in order.
  CLOAK_INLINE Pair<C> climb(const V& n, const V& twice_plus_one) {
    const C u = here_ * over_z_;
    const C above = u * twice_plus_one - below_;
    const Pair<C> f{u, below_ - u * n};
    below_ = here_;
    here_ = above;
    return f;
  }

 private:
  C over_z_, below_, here_;
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
