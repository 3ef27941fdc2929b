// The modes at the surface of the core.
#pragma once

#include <algorithm>
#include <array>

#include "cloak/kernel/bessel/miller.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// An electric wall shorts an electric u, and a magnetic wall a magnetic one.
template <class C>
CLOAK_INLINE Pair<C> wall(int channel, bool electric) {
  const PackOf<C> shorted((channel == 0) == electric ? 1 : 0);
  return {C(PackOf<C>(PackOf<C>(1) - shorted)), C(shorted)};
}

/// z² at the outer radius of an isotropic region.
template <class Real>
CLOAK_INLINE Split<Real> argument_squared(const Shell<Real>& shell, const Modes<Real>& modes) {
  const int c = modes.first_channel;
  return (shell.alpha[c] * shell.kappa[c] - Real(modes.axial * modes.axial)) *
         Real(shell.outer * shell.outer);
}

/// Fills row 0 of `table` with the regular solution of an isotropic core, where z² = `z2`.
template <class C, class Real>
CLOAK_INLINE void isotropic_core(const C& z2, int count, int s, const Rows<Real>& table) {
  using V = PackOf<C>;
  const int top = s + count - 1;
  const RealOf<V> size = root(root(largest_lane(squared(z2))));
  int start = miller_start(size, RealOf<V>(0), top);
  if (size > nepers<RealOf<V>>) {  // Only then can loss shorten the run-in.
    const V size2 = modulus(z2);
    start = miller_start(root(size2), root(V(larger(V(size2 - re(z2)), V(0)) * V(0.5))), top);
  }
  miller(std::array<C, 1>{z2}, start, s, count, s, table);
}

/// Spreads that table over the channels.
template <class Real, bool Lossless>
struct CoreJob {
  Modes<Real> modes;
  Rows<RealOf<Real>> table;
  const Shell<Real>* core;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
      const C factor = as<C>(core->alpha[channel]);
      for (int i = 0; i < modes.columns(); i += lanes<V>) {
        const Pair<C> f =
            regular<C>(table, 0, i / lanes<Real>, modes.template order<V>(i), lanes<Real>);
        Pair<C> y{f.u * factor, f.w};
        if constexpr (Scalar<Real>) y.rescale();
        set_pair(modes.state, channel, i, y);
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
