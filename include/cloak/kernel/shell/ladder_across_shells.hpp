// Runs the ladder for one design. The recurrences are sequential in the order, so lanes hold
// shells; the product of the matrices is sequential in the shells, so it is transposed to lanes of
// modes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "cloak/kernel/shell/ladder.hpp"
#include "cloak/kernel/shell/sheet.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// The matrices of W shells for W modes, as W packs of each real part.
template <class C>
class TransferSquare {
  using V = PackOf<C>;
  static constexpr int parts = RealValued<C> ? 1 : 2;

 public:
  CLOAK_INLINE void set(int mode, const Transfer<C>& t) {
    const auto put = [&](int entry, const C& value) CLOAK_LAMBDA {
      parts_[parts * entry][mode] = re(value);
      if constexpr (parts == 2) parts_[(2 * entry) + 1][mode] = im(value);
    };
    put(0, t.uu);
    put(1, t.uv);
    put(2, t.vu);
    put(3, t.vv);
    put(4, t.shrink);
  }

  CLOAK_INLINE void turn(bool with_shrink) {
    for (int part = 0; part < parts * (with_shrink ? 5 : 4); ++part) transpose(parts_[part]);
  }

  [[nodiscard]] CLOAK_INLINE Transfer<C> get(int shell) const {
    const auto take = [&](int entry) CLOAK_LAMBDA {
      return as<C>(
          Split<V>(parts_[parts * entry][shell], parts_[(parts * entry) + parts - 1][shell]));
    };
    return {take(0), take(1), take(2), take(3), take(4)};
  }

 private:
  std::array<std::array<V, lanes<V>>, std::size_t{5} * parts> parts_;
};

/// Takes a pack of separable modes through up to W shells, and their sheets.
struct SeparableCrossing {
  /// `plain` says that there is neither a trace nor a sheet, and the loop then looks for none.
  template <class C, class Real>
  CLOAK_INLINE static void apply(const Modes<Real>& modes, int column,
                                 std::span<const Shell<Real>> shells, const Rows<Real>& rungs,
                                 bool magnetic, bool plain, const TransferSquare<C>& square) {
    if (lanes<PackOf<C>> > 1 && plain) {
      cross_all<true>(modes, column, shells, rungs, magnetic, square);
    } else {
      cross_all<false>(modes, column, shells, rungs, magnetic, square);
    }
  }

 private:
  template <bool Plain, class C, class Real>
  CLOAK_INLINE static void cross_all(const Modes<Real>& modes, int column,
                                     std::span<const Shell<Real>> shells, const Rows<Real>& rungs,
                                     bool magnetic, const TransferSquare<C>& square) {
    const auto active = [&](int c) CLOAK_LAMBDA {
      return c >= modes.first_channel && c <= modes.last_channel;
    };
    // Each channel's product is one long chain, so the two go side by side.
    std::array<Pair<C>, 2> y{get_pair<C>(modes.state, modes.first_channel, column),
                             get_pair<C>(modes.state, modes.last_channel, column)};
    for (int j = 0; j < int(shells.size()); ++j) {
      const Transfer<C> t = square.get(j);
      CLOAK_UNROLL
      for (int c = 0; c < 2; ++c) {
        if (!active(c)) continue;
        const auto medium = [&](int row) CLOAK_LAMBDA {
          return as<C>(rungs.template get<Split<Real>>(row + c, j));
        };
        const bool scaled = c == 1 || magnetic;
        y[c] = t({y[c].u, scaled ? C(y[c].w * medium(rung::alpha)) : y[c].w});
        if (scaled) y[c].w = y[c].w * medium(rung::over_alpha);
        // T is near 1, so four of them cannot overflow.
        const PackOf<C> scale = j % 4 == 0 ? y[c].rescale() : PackOf<C>(1);
        if constexpr (!Plain) {
          if (modes.traced()) record(modes, shells[j].frame, c, column, y[c], C(t.shrink * scale));
          if (!shells[j].covered) continue;
          const C shrink(cross_sheet(shells[j], c, y[c]));
          if (modes.traced()) record(modes, shells[j].sheet_frame, c, column, y[c], shrink);
        }
      }
    }
    CLOAK_UNROLL
    for (int c = 0; c < 2; ++c) {
      if (active(c)) set_pair(modes.state, c, column, y[c]);
    }
  }
};

template <class Real, bool Lossless, class Crossing>
struct LadderJob {
  Modes<Real> modes;
  std::span<const Shell<Real>> shells;
  Rows<Real> rungs;  ///< Padded to whole packs.
  bool magnetic;     ///< Some μ is not the host's.
  Rows<Real> table;
  bool plain = false;  ///< It has neither a trace nor a sheet.

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    constexpr std::size_t width = lanes<V>;
    for (std::size_t first = 0; first < shells.size(); first += width) {
      const auto some = shells.subspan(first, std::min(width, shells.size() - first));
      const Rows<Real> theirs{rungs.data + first, rungs.stride};
      const int count = std::min(modes.count, some.back().awake);
      Ladder<C, Real> ladder(theirs, 0, modes.s, count, modes.s, table);
      ladder.start(theirs, 0);
      for (int i = 0; i < count; i += lanes<V>) {
        if (i % block == 0) ladder.begin_block(i);
        TransferSquare<C> square;
        for (int k = 0; k < lanes<V>; ++k) square.set(k, ladder.climb(i + k).matrix());
        square.turn(modes.traced());
        Crossing::apply(modes, i, some, theirs, magnetic, plain, square);
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
