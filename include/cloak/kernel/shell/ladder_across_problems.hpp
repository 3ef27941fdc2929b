// Runs the ladder for a pack of problems. Nothing is sequential across the lanes, so every
// recurrence runs at full width.
#pragma once

#include <array>

#include "cloak/kernel/shell/ladder.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Within a run of shells the state holds xu′, so that an interface costs one product.
template <class V, bool Lossless, bool Traced>
struct PackLadderJob {
  Modes<V> modes;
  Rows<double> rungs;  ///< One pack of columns for each shell.
  int shells;
  int first_frame;
  bool magnetic;  ///< Some μ is not the host's.
  Rows<double> table;

  template <class>
  CLOAK_INLINE void run() const {
    for (int index = 0; index < shells; ++index) cross_shell<Number<V, Lossless>>(index);
  }

  template <class C>
  CLOAK_INLINE void cross_shell(int index) const {
    const int column = index * lanes<V>;
    const bool last = index == shells - 1;
    const bool rescales = (shells - index) % 4 == 1;  // T is near 1, so four cannot overflow.
    std::array<C, 2> step;
    std::array<C, 2> over_alpha;
    CLOAK_UNROLL
    for (int c = 0; c < 2; ++c) {
      step[c] = rungs.get<C>(rung::alpha + c, column);
      if (index > 0) step[c] = step[c] * rungs.get<C>(rung::over_alpha + c, column - lanes<V>);
      over_alpha[c] = rungs.get<C>(rung::over_alpha + c, column);
    }
    Ladder<C, double> ladder(rungs, column, modes.count, modes.s, table);
    for (int i = 0; i < modes.count; ++i) {
      if (i % block == 0) ladder.begin_block(i);
      const ShellWaves<C> waves = ladder.climb(i);
      CLOAK_UNROLL
      for (int c = 0; c < 2; ++c) {
        if (c < modes.first_channel || c > modes.last_channel) continue;
        const bool jumps = c == 1 || magnetic;
        Pair<C> y = get_pair<C>(modes.state, c, i * lanes<V>);
        if (jumps) y.w = y.w * step[c];
        y = waves(y);
        if (jumps && last) y.w = y.w * over_alpha[c];
        const V scale = rescales ? y.rescale() : V(1);
        set_pair(modes.state, c, i * lanes<V>, y);
        if constexpr (Traced) {
          if (jumps && !last) y.w = y.w * over_alpha[c];
          record(modes, first_frame + index, c, i * lanes<V>, y, C(waves.shrink * scale));
        }
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
