// The host's two standing waves at the surface: F is Jₙ or ψₙ, and Y is Yₙ or x yₙ.
#pragma once

#include <cstddef>

#include "cloak/kernel/bessel/hankel.hpp"
#include "cloak/kernel/bessel/miller.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// F and Y at one order, and their derivatives x d/dx.
template <class V>
struct HostWaves {
  V f, vf, y, vy;
};

/// The outgoing wave F − jY at orders s − 1 (as u) and s (as w).
template <class V>
CLOAK_INLINE Pair<Split<V>> lowest_outgoing(const V& x, int s) {
  using C = Split<V>;
  const C turn = phasor(V(-x));
  const V over_x = inverse(x);
  if (s == 1) return {C(-turn.im, turn.re), turn * C(V(-1), over_x)};
  const Pair<C> g = outgoing_seed(C(V(0), x), 0);
  const C scale = C(-turn.im, turn.re) * V(2 / pi<RealOf<V>>());
  return {g.w * scale * over_x, g.u * scale};
}

/// F·vy − vf·Y
template <class V>
CLOAK_INLINE V host_wronskian(const V& x, int s) {
  return s == 1 ? x : V(2 / pi<RealOf<V>>());
}

/// F and Y as the two parts of one row, from order s − 1. They need no rescaling, because the modes
/// end where F/Y has become negligible, long before it underflows.
template <class V>
struct HostTable {
  using Real = RealOf<V>;
  Rows<Real> values;
  V x;
  V normal;  ///< The factor that the stored F lacks.
  V wronskian;

  /// Fills `count` + 2 columns of packs.
  CLOAK_INLINE HostTable(const Rows<Real>& storage, const V& size, int count, int s)
      : HostTable(storage, size, count, s, lowest_outgoing(size, s)) {}
  CLOAK_INLINE HostTable(const Rows<Real>& storage, const V& size, int count, int s,
                         const Pair<Split<V>>& h)
      : values(storage), x(size), wronskian(host_wronskian(size, s)) {
    const V over_x = inverse(x);
    const auto reach = static_cast<double>(largest_lane(x));
    const int ahead =
        static_cast<int>((0.3 * airy_width(nepers<Real>) * cube_root(reach)) + (nepers<Real> / 18));
    V f(1);
    V f_above(0);
    V down(2 * (s + count + ahead) + s);
    const auto descend = [&]() CLOAK_LAMBDA {
      const V below = V(down * over_x) * f - f_above;
      f_above = f;
      f = below;
      down = down - V(2);
    };
    for (int i = 0; i < ahead; ++i) descend();
    V y = -h.u.im;
    V y_above = -h.w.im;
    V up(3 * s);
    // The two recurrences share a loop, so that each hides the other's latency.
    for (int i = 0; i < count + 2; ++i) {
      if (i > 0) descend();
      store(values.at(0, std::ptrdiff_t{count + 1 - i} * lanes<V>), f);
      store(values.at(0, std::ptrdiff_t{i} * lanes<V>) + values.stride, y);
      const V next = V(up * over_x) * y_above - y;
      y = y_above;
      y_above = next;
      up = up + V(2);
    }
    normal = wronskian / (x * (f * h.w.im - f_above * h.u.im));
  }

  /// The waves of mode `index`, whose order is n. P has lanes across designs as V does, or across
  /// modes if V is a scalar.
  template <class P>
  [[nodiscard]] CLOAK_INLINE HostWaves<P> waves(int index, const P& n) const {
    const auto below = at<P>(index - 1);
    const auto here = at<P>(index);
    return {here.re, P(x) * below.re - n * here.re, here.im, P(x) * below.im - n * here.im};
  }

  /// F and Y of mode `index`, from −1 to `count`.
  template <class P>
  [[nodiscard]] CLOAK_INLINE Split<P> at(int index) const {
    const auto both = values.template get<Split<P>>(0, std::ptrdiff_t{index + 1} * lanes<V>);
    return {both.re * P(normal), both.im};
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
