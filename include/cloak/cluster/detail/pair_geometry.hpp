// What both translations share: the sources in packs, with one in each lane, and the distance, the
// orders and the radial functions between such a pack and one target.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "cloak/cluster/detail/scaled_waves.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// What the waves are before they are expanded in standing waves about a target.
enum class Waves : std::uint8_t {
  outgoing,  ///< A source at the target itself is left out.
  standing,  ///< The same coefficients take outgoing waves to outgoing ones, seen from afar.
};

/// Rows of `width` doubles: x, y, z and the size; then each order's fall and the norm of its
/// amplitudes; then the parts of the amplitudes.
struct SourcePack {
  std::size_t start = 0;  ///< In rows.
  int top = 0;

  static constexpr std::ptrdiff_t size_row = 3;
  [[nodiscard]] static std::ptrdiff_t fall_row(std::ptrdiff_t n) { return 4 + (2 * n); }
  [[nodiscard]] static std::ptrdiff_t norm_row(std::ptrdiff_t n) { return 5 + (2 * n); }
  [[nodiscard]] std::ptrdiff_t amplitude_row() const { return fall_row(top + 1); }
};

/// The sum of all the sources' waves about one target.
struct ShiftTask {
  std::span<const SourcePack> packs;
  const double* sources;
  int s, channels;
  int top;  ///< Of the sources and the target.
  Waves waves;
  double cutoff;  ///< Orders whose field on the target is below this are left out. 0 keeps all.
  Centre target;
  double* scratch;
  Complex* out;
};

inline namespace CLOAK_FLAGS {

/// An array of complex packs in plain doubles.
template <class V>
struct Slots {
  using C = Split<V>;
  static constexpr std::ptrdiff_t width = lanes<V>;
  double* data;

  [[nodiscard]] CLOAK_INLINE C operator[](std::ptrdiff_t i) const {
    return {load<V>(data + (2 * width * i)), load<V>(data + (2 * width * i) + width)};
  }
  CLOAK_INLINE void set(std::ptrdiff_t i, const C& value) const {
    store(data + (2 * width * i), value.re);
    store(data + (2 * width * i) + width, value.im);
  }
  [[nodiscard]] CLOAK_INLINE Pair<C> pair(std::ptrdiff_t i) const {
    return {(*this)[2 * i], (*this)[(2 * i) + 1]};
  }
  CLOAK_INLINE void set(std::ptrdiff_t i, const Pair<C>& value) const {
    set(2 * i, value.u);
    set((2 * i) + 1, value.w);
  }
  [[nodiscard]] CLOAK_INLINE Complex total(std::ptrdiff_t i) const {
    return {sum_of_lanes((*this)[i].re), sum_of_lanes((*this)[i].im)};
  }
  /// Splits off the first `count`.
  CLOAK_INLINE Slots take(std::ptrdiff_t count) {
    const Slots taken{data};
    data += 2 * width * count;
    return taken;
  }
  CLOAK_INLINE void fill_powers(const C& base, int top) const {
    C value(V(1));
    for (int i = 0; i <= top; ++i, value = value * base) set(i, value);
  }
};

template <class V>
struct PairGeometry {
  using C = Split<V>;
  const double* rows;
  std::ptrdiff_t amplitude_row;
  C across;  ///< x + jy, from the sources to the target.
  V along;
  V distance;
  V present{1};  ///< 0 in the lane of the target itself.
  /// Hₚ tᵖ stays within range up to the highest order, so each order n is carried times or over tⁿ.
  V t{1};
  V over_t{1};
  int from;  ///< The highest order of the sources that matters, or −1.
  int to;    ///< The same of the target.

  CLOAK_INLINE PairGeometry(const ShiftTask& task, const SourcePack& pack)
      : rows(task.sources + (pack.start * lanes<V>)),
        amplitude_row(pack.amplitude_row()),
        across(V(task.target.at[0]) - row(0), V(task.target.at[1]) - row(1)),
        along(V(task.target.at[2]) - row(2)),
        distance(root(V(squared(across) + along * along))),
        from(pack.top),
        to(task.target.top) {
    if (task.waves == Waves::standing) return;
    present = where_less(V(0), distance, V(1), V(0));
    distance = where_less(V(0), distance, distance, V(1e4));
    if (task.cutoff > 0) trim(task);
    if (from < 0) return;
    // Hₚ tᵖ dips to exp(−P/(e lift)) and ends at liftᴾ. Both fit a double up to P = 2500.
    const double reach = from + to + 1;
    const double lift = std::clamp(reach / 1600, 1.0, 1.32);
    const V ratio = smaller(V(0.5), V(distance * V(0.5 / reach)));
    t = smaller(V(1), V(ratio * V(std::numbers::e * lift) / V(ratio * ratio + V(1))));
    over_t = inverse(t);
  }

  [[nodiscard]] CLOAK_INLINE V row(std::ptrdiff_t i) const {
    return load<V>(rows + (i * lanes<V>));
  }
  [[nodiscard]] CLOAK_INLINE V fall(int n) const { return row(SourcePack::fall_row(n)); }
  [[nodiscard]] CLOAK_INLINE C amplitude(std::ptrdiff_t i) const {
    return {row(amplitude_row + (2 * i)), row(amplitude_row + (2 * i) + 1)};
  }

  /// The cosine and the sine of a direction. On an axis any will do.
  CLOAK_INLINE static C direction(const C& a) {
    const V length = modulus(a);
    return where_less(V(1e-140), length, C(a * inverse(larger(length, V(1e-140)))), C(V(1)));
  }

  /// Hₚ tᵖ or hₚ tᵖ at the distance, or the standing waves, from order 0.
  CLOAK_INLINE void radial(const ShiftTask& task, const Slots<V>& out, int top) const {
    if (task.waves == Waves::standing) {
      for (int p = 0; p <= top; ++p) out.set(p, C(V(0)));
      for (int i = 0; i < lanes<V>; ++i) {
        standing_waves(lane(distance, i), task.s, top, out.data + i, 2 * lanes<V>);
      }
      return;
    }
    const Pair<C> lowest = lowest_waves(distance, task.s);
    const V over = inverse(distance);
    C here = task.s == 1 ? C(lowest.u * over) : lowest.w;
    C above = (task.s == 1 ? C(lowest.w * over) : -lowest.u) * t;
    const V rate = over * t;
    const V t2 = t * t;
    for (int p = 0; p <= top; ++p) {
      out.set(p, here);
      const C next = above * V(rate * V((2 * p) + 2 + task.s)) - here * t2;
      here = above;
      above = next;
    }
  }

 private:
  /// At the distance z, order n outgrows the one below by at most max(1, 2n/z).
  CLOAK_INLINE void trim(const ShiftTask& task) {
    const V cutoff(task.cutoff);
    const V one(1);
    V rate = V(2) / V(distance - V(task.target.size));
    V share = present;
    V strength(0);
    const int top = from;
    from = -1;
    for (int n = 0; n <= top; ++n) {
      if (n > 0) share = smaller(one, V(share * fall(n) * larger(one, V(rate * V(n)))));
      const V field = share * row(SourcePack::norm_row(n));
      strength = larger(strength, field);
      if (any_less(cutoff, field)) from = n;
    }
    rate = V(2) / V(distance - row(SourcePack::size_row));
    share = one;
    for (to = 0; to < task.target.top; ++to) {
      share =
          smaller(one, V(share * V(task.target.fall(to + 1)) * larger(one, V(rate * V(to + 1)))));
      if (to > 0 && !any_less(cutoff, V(share * strength))) break;
    }
  }
};

}  // namespace CLOAK_FLAGS

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
