// Graf's addition theorem, with one source in each lane. Turned to the line between the centres,
// the even and the odd parts in n go their own ways, which halves the work.
#pragma once

#include <algorithm>
#include <cstddef>

#include "cloak/cluster/detail/pair_geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

inline namespace CLOAK_FLAGS {

struct GrafJob {
  ShiftTask task;

  /// In complex packs.
  static std::size_t scratch_size(int top) { return 12 * (static_cast<std::size_t>(top) + 1); }

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const std::ptrdiff_t orders = task.top + 1;
    const std::ptrdiff_t channels = task.channels;
    Slots<V> free{task.scratch};
    const Slots<V> radial = free.take(2 * orders);
    const Slots<V> turns = free.take(orders);
    const Slots<V> shrink = free.take(orders);  // (−t²)ⁿ
    const Slots<V> parts = free.take(2 * orders);
    const Slots<V> sums = free.take(4 * orders);
    const std::ptrdiff_t count = first_mode(task.target.top + 1, 0) * channels;
    for (std::ptrdiff_t i = 0; i < count; ++i) sums.set(i, C(V(0)));

    for (const SourcePack& pack : task.packs) {
      const PairGeometry<V> pair(task, pack);
      if (pair.from < 0) continue;
      pair.radial(task, radial, pair.from + pair.to);
      turns.fill_powers(pair.direction(pair.across), std::max(pair.from, pair.to));
      shrink.fill_powers(C(V(-pair.t * pair.t)), std::min(pair.from, pair.to));
      for (std::ptrdiff_t c = 0; c < channels; ++c) {
        V scale = pair.present * pair.fall(0);
        parts.set(0, Pair<C>{pair.amplitude(c) * scale, C(V(0))});
        for (int n = 1; n <= pair.from; ++n) {
          scale = scale * V(pair.fall(n) * pair.over_t);
          const C turn = turns[n] * scale;
          const C plus = pair.amplitude((cylinder_mode(n) * channels) + c) * turn;
          const C minus = pair.amplitude((cylinder_mode(-n) * channels) + c) * conjugate(turn);
          parts.set(n, Pair<C>{plus + minus, plus - minus});
        }
        scale = V(task.target.fall(0) / 2);
        for (int m = 0; m <= pair.to; ++m) {
          if (m > 0) scale = scale * V(pair.over_t * V(-task.target.fall(m)));
          Pair<C> sum{C(V(0)), C(V(0))};
          const auto add = [&](int n, const C& difference) CLOAK_LAMBDA {
            sum.u = plus_product(sum.u, C(difference + radial[n + m]), parts.pair(n).u);
            sum.w = plus_product(sum.w, C(difference - radial[n + m]), parts.pair(n).w);
          };
          for (int n = 0; n <= std::min(m, pair.from); ++n) add(n, radial[m - n] * shrink[n].re);
          for (int n = m + 1; n <= pair.from; ++n) add(n, radial[n - m] * shrink[m].re);
          const C turn = turns[m] * scale;
          const std::ptrdiff_t plus = (cylinder_mode(m) * channels) + c;
          sums.set(plus, plus_product(sums[plus], C(sum.u + sum.w), conjugate(turn)));
          if (m == 0) continue;
          sums.set(plus + channels, plus_product(sums[plus + channels], C(sum.u - sum.w), turn));
        }
      }
    }
    for (std::ptrdiff_t i = 0; i < count; ++i) task.out[i] = sums.total(i);
  }
};

}  // namespace CLOAK_FLAGS

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
