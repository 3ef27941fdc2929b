// The modes at the surface of the core.
#pragma once

#include <algorithm>
#include <array>

#include "cloak/kernel/bessel/miller.hpp"
#include "cloak/kernel/bessel/upward.hpp"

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

/// Spreads that table over the channels of one problem.
template <class Real, bool Lossless>
struct CoreJob {
  Modes<Real> modes;
  Rows<Real> table;
  const Shell<Real>* core;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
      const C factor = as<C>(core->alpha[channel]);
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const Pair<C> f = regular<C>(table, 0, i, modes.template order<V>(i), 1);
        Pair<C> y{f.u * factor, f.w};
        y.rescale();
        set_pair(modes.state, channel, i, y);
      }
    }
  }
};

/// Calls `use(regular)` for the cores of a pack of problems, where `regular(index, n, 2n + 1)`
/// gives (u, xu′) at one order after another. `table` is scratch for `miller`.
template <class C, class V, class Use>
CLOAK_INLINE void with_core_waves(const Shell<V>& core, const Modes<V>& modes,
                                  const Rows<double> table, const Use& use) {
  const C z2 = as<C>(argument_squared(core, modes));
  if (modes.s == 1 && !any_less(re(z2), V(modes.upward ? 0.01 : 0.5 * modes.top() * modes.top()))) {
    const C z = root(z2);
    if (climbs_throughout(as<Split<V>>(z), modes) ||
        modes.top() <= last_upward_order(smallest_lane(re(z)), largest_lane(absolute(im(z))))) {
      UpwardRiccati<C> psi(z);
      return use([&](int /*index*/, const V& n, const V& weight)
                     CLOAK_LAMBDA { return psi.climb(n, weight); });
    }
  }
  isotropic_core(z2, modes.count, modes.s, table);
  use([table](int index, const V& n, const V& /*weight*/)
          CLOAK_LAMBDA { return regular<C>(table, 0, index, n, lanes<V>); });
}

/// Starts a pack of problems from its cores.
template <class V, bool Lossless>
struct PackCoreJob {
  const Modes<V>* modes;
  Rows<double> table;
  const Shell<V>* core;

  template <class>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    const Rows<double> state = modes->state;
    const std::array<C, 2> alpha{as<C>(core->alpha[0]), as<C>(core->alpha[1])};
    const std::array<bool, 2> active{modes->first_channel == 0, modes->last_channel == 1};
    const int count = std::min(modes->count, core->awake);
    with_core_waves<C>(*core, *modes, table, [&](const auto& regular) CLOAK_LAMBDA {
      V n(modes->s);
      for (int i = 0; i < count; ++i, n = n + 1.0) {
        const Pair<C> f = regular(i, n, V(n + n + 1.0));
        CLOAK_UNROLL
        for (int c = 0; c < 2; ++c) {
          if (active[c]) set_pair(state, c, i * lanes<V>, Pair<C>{f.u * alpha[c], f.w});
        }
      }
    });
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
