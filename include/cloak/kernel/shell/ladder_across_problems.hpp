// Runs the ladder for a pack of problems. Nothing is sequential across the lanes, so every
// recurrence runs at full width.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "cloak/kernel/shell/cross_products.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Within a run of shells the state holds xu′, so that an interface costs one product.
template <class V, bool Lossless, bool Traced>
struct PackLadderJob {
  Modes<V> modes;
  Rows<double> rungs;  ///< One pack of columns for each shell.
  std::span<const Shell<V>> shells;
  bool magnetic;  ///< Some μ is not the host's.
  Rows<double> table;
  const int* low_orders;  ///< For each shell, how many modes `CrossProducts` takes.

  template <class>
  CLOAK_INLINE void run() const {
    for (int index = 0; index < std::ssize(shells); ++index)
      cross_shell<Number<V, Lossless>>(index);
  }

  template <class C>
  CLOAK_INLINE void cross_shell(int index) const {
    const int column = index * lanes<V>;
    const bool last = index == std::ssize(shells) - 1;
    std::array<C, 2> step;
    std::array<C, 2> over_alpha;
    CLOAK_UNROLL
    for (int c = 0; c < 2; ++c) {
      step[c] = rungs.get<C>(rung::alpha + c, column);
      if (index > 0) step[c] = step[c] * rungs.get<C>(rung::over_alpha + c, column - lanes<V>);
      over_alpha[c] = rungs.get<C>(rung::over_alpha + c, column);
    }
    // T is near 1, so a short run cannot overflow. Going upward, a pack that does is solved again.
    const bool rescales = last && !(modes.upward && index < 3);
    const Rows<double> state = modes.state;
    const std::array<bool, 2> active{modes.first_channel == 0, modes.last_channel == 1};
    const std::array<bool, 2> jumps{magnetic, true};
    const auto carry_mode = [&](int i, const auto& carry,
                                [[maybe_unused]] const C& shrink) CLOAK_LAMBDA {
      CLOAK_UNROLL
      for (int c = 0; c < 2; ++c) {
        if (!active[c]) continue;
        Pair<C> y = get_pair<C>(state, c, i * lanes<V>);
        if (jumps[c]) y.w = y.w * step[c];
        y = carry(y);
        if (jumps[c] && last) y.w = y.w * over_alpha[c];
        const V scale = rescales ? y.rescale() : V(1);
        set_pair(state, c, i * lanes<V>, y);
        if constexpr (Traced) {
          if (jumps[c] && !last) y.w = y.w * over_alpha[c];
          const Rows<double> frame = modes.frame(shells[index].frame);
          set_pair(frame, c, i * lanes<V>, Pair<Split<V>>{as<Split<V>>(y.u), as<Split<V>>(y.w)});
          frame.set((3 * c) + 2, i * lanes<V>, as<Split<V>>(C(shrink * scale)));
        }
      }
    };
    const int count = std::min(modes.count, shells[index].awake);
    const int low = std::min(count, low_orders[index]);
    const V fade = rungs.get<V>(rung::decay, column);
    CrossProducts<C> products;
    if (low > 0) {
      products = {rungs, column};
      products.climb();
      for (int i = 0; i < low; ++i, products.climb()) carry_mode(i, products, C(fade));
      if (low == count) return;
    }
    Ladder<C, double> ladder(rungs, column, modes.s + low, count - low, modes.s, table);
    low > 0 ? ladder.start(products, fade) : ladder.start(rungs, column);
    for (int i = 0; i < count - low; ++i) {
      if (i % block == 0) ladder.begin_block(i);
      const ShellWaves<C> waves = ladder.climb(i);
      carry_mode(low + i, waves, waves.shrink);
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
