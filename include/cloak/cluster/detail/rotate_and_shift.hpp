// The addition theorem for spheres, with one source in each lane: turn the z axis towards the
// target, shift along it, and turn back. That takes N³ steps and stores no matrix.
//
// A turn about y is a turn about z between two quarter turns, whose matrix all pairs share. The
// shift is that of scalar waves, by the recurrences of Chew, and three neighbouring orders of its
// result give the vector waves. The two helicities M ± N never mix, and are a Pair's u and w.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "cloak/cluster/detail/pair_geometry.hpp"
#include "cloak/cluster/detail/sphere_tables.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

inline namespace CLOAK_FLAGS {

template <class V>
class SphereShift {
  using C = Split<V>;
  using Both = Pair<C>;
  using Signs = std::array<Both, 2>;  // At m and at −m.

 public:
  CLOAK_INLINE SphereShift(const ShiftTask& task, const SphereTables& tables)
      : task_(task), tables_(tables) {
    const std::ptrdiff_t orders = task.top + 2;
    Slots<V> free{task.scratch};
    for (Slots<V>* line : {&azimuths_, &tilts_, &scales_}) *line = free.take(orders);
    for (Slots<V>* line : {&folded_, &halfway_, &column_, &shifted_}) *line = free.take(4 * orders);
    for (Slots<V>* square : {&turned_, &arrived_, &sums_, &scalar_}) {
      *square = free.take(2 * orders * orders);
    }
  }

  CLOAK_INLINE void run() {
    const int top = task_.target.top;
    for (int i = 0; i < first_mode(top + 1, 1); ++i) sums_.set(i, zero());
    for (const SourcePack& pack : task_.packs) {
      const PairGeometry<V> pair(task_, pack);
      if (pair.from < 1) continue;
      const C azimuth = pair.direction(pair.across);
      const C tilt = pair.direction(C(pair.along, modulus(pair.across)));
      azimuths_.fill_powers(C(-azimuth.im, azimuth.re), std::max(pair.from, pair.to));
      tilts_.fill_powers(C(-tilt.re, tilt.im), std::max(pair.from, pair.to));
      turn_towards(pair);
      shift(pair);
      turn_back(pair);
    }
    for (int n = 1; n <= top; ++n) {
      for (int m = -n; m <= n; ++m) {
        const std::ptrdiff_t at = 2 * std::ptrdiff_t{sphere_mode(n, m)};
        task_.out[at] = (sums_.total(at) + sums_.total(at + 1)) * (parity(m) / 2);
        task_.out[at + 1] = (sums_.total(at) - sums_.total(at + 1)) * (parity(m) / 2);
      }
    }
  }

 private:
  CLOAK_INLINE static Both zero() { return {C(V(0)), C(V(0))}; }
  CLOAK_INLINE static Both sum(const Both& a, const Both& b) { return {a.u + b.u, a.w + b.w}; }
  CLOAK_INLINE static Both less(const Both& a, const Both& b) { return {a.u - b.u, a.w - b.w}; }
  CLOAK_INLINE static Signs phased(const Signs& a, const C& phase) {
    const C back = conjugate(phase);
    return {{{a[0].u * phase, a[0].w * phase}, {a[1].u * back, a[1].w * back}}};
  }
  CLOAK_INLINE static Signs get(const Slots<V>& slots, int middle, int m) {
    return {slots.pair(middle + m), slots.pair(middle - m)};
  }
  CLOAK_INLINE static void put(const Slots<V>& slots, int middle, int m, const Signs& values) {
    slots.set(middle - m, values[1]);
    slots.set(middle + m, values[0]);
  }

  /// Multiplies order n by dⁿ(π/2), whose symmetries leave a quarter of the products.
  template <class Read, class Write>
  CLOAK_INLINE void quarter_turn(int n, const Read& read, const Write& write) const {
    const Slots<V> folded = folded_;
    for (int m = 0; m <= n; ++m) {
      const Signs values = read(m);
      folded.set(2 * m, m == 0 ? values[0] : sum(values[0], values[1]));
      folded.set((2 * m) + 1, m == 0 ? zero() : less(values[0], values[1]));
    }
    const double* row = tables_.quarter_turn(n);
    for (int k = 0; k <= n; ++k, row += n + 1) {
      const int odd = (n + k) % 2;
      Both same = zero();
      Both other = zero();
      const auto add = [&](Both& to, int m) CLOAK_LAMBDA {
        const Both value = folded.pair((2 * m) + odd);
        const V weight(row[m]);
        to = {to.u + value.u * weight, to.w + value.w * weight};
      };
      int m = n;
      for (; m > 0; m -= 2) {
        add(same, m);
        add(other, m - 1);
      }
      if (m == 0) add(same, 0);
      write(k, Signs{sum(same, other), less(same, other)});
    }
  }

  CLOAK_INLINE void turn_towards(const PairGeometry<V>& pair) const {
    V scale = pair.present * pair.fall(0);
    for (int n = 1; n <= pair.from; ++n) {
      scale = scale * V(pair.fall(n) * pair.over_t);
      const V weight = scale * V(tables_.over_root(n));
      const auto source = [&](int m) CLOAK_LAMBDA {
        const std::ptrdiff_t at = 2 * std::ptrdiff_t{sphere_mode(n, m)};
        return Both{pair.amplitude(at), pair.amplitude(at + 1)};
      };
      quarter_turn(
          n,
          [&](int m)
              CLOAK_LAMBDA { return phased({source(m), source(-m)}, azimuths_[m] * weight); },
          [&](int m, const Signs& values) CLOAK_LAMBDA { put(halfway_, n, m, values); });
      quarter_turn(
          n, [&](int m) CLOAK_LAMBDA { return phased(get(halfway_, n, m), tilts_[m]); },
          [&](int m, const Signs& values)
              CLOAK_LAMBDA { put(turned_, sphere_mode(n, 0), m, values); });
    }
  }

  CLOAK_INLINE void turn_back(const PairGeometry<V>& pair) const {
    for (int n = 1; n <= pair.to; ++n) {
      const int middle = sphere_mode(n, 0);
      quarter_turn(
          n,
          [&](int m) CLOAK_LAMBDA {
            return m <= pair.from ? get(arrived_, middle, m) : Signs{zero(), zero()};
          },
          [&](int m, const Signs& values) CLOAK_LAMBDA { put(halfway_, n, m, values); });
      quarter_turn(
          n, [&](int m) CLOAK_LAMBDA { return phased(get(halfway_, n, m), conjugate(tilts_[m])); },
          [&](int m, const Signs& values) CLOAK_LAMBDA {
            const Signs term = phased(values, conjugate(azimuths_[m]));
            const Signs before = get(sums_, middle, m);
            put(sums_, middle, m, {sum(before[0], term[0]), sum(before[1], term[1])});
          });
    }
  }

  /// `scalar_` gets (−1)ʳ times the coefficient from order c to order r, which is symmetric, at
  /// c·stride + r for c ≤ r. Column m comes from that of the m before.
  CLOAK_INLINE void fill_scalar(const PairGeometry<V>& pair, int m) const {
    const Slots<V> table = scalar_;
    const int reach = pair.from + pair.to + 1;
    const int stride = reach + 1;
    const V t2 = pair.t * pair.t;
    if (m == 0) {
      pair.radial(task_, table, reach);
      const double* const up = tables_.axial(0);
      double root = 1;  // √(2r + 1)
      for (int r = 0; r <= reach; ++r) {
        table.set(r, table[r] * V(root));
        root = (r + 1) / (up[r] * root);
      }
    } else {
      const double* const up = tables_.up(m - 1);
      const double* const down = tables_.down(m - 1);
      const V over(-1 / up[m - 1]);
      const V lower = over * t2;
      for (int r = m, before = (m - 1) * stride; r <= reach - m; ++r) {
        table.set((m * stride) + r, table[before + r - 1] * V(lower * V(up[r - 1])) +
                                        table[before + r + 1] * V(over * V(down[r + 1])));
      }
    }
    const double* const a = tables_.axial(m);
    for (int c = m; c < std::min(pair.from, pair.to + 1); ++c) {
      const V over(1 / a[c]);
      const V lower = over * t2;
      const V back = c > m ? V(lower * V(a[c - 1])) : V(0);
      const int here = c * stride;
      const int before = c > m ? here - stride : here;
      for (int r = c + 1; r < reach - c; ++r) {
        table.set(here + stride + r, table[here + r + 1] * V(over * V(a[r])) +
                                         table[before + r] * back -
                                         table[here + r - 1] * V(lower * V(a[r - 1])));
      }
    }
  }

  CLOAK_INLINE void shift(const PairGeometry<V>& pair) const {
    V scale(task_.target.fall(0));
    for (int n = 1; n <= pair.to; ++n) {
      scale = scale * V(pair.over_t * V(-task_.target.fall(n)));
      scales_.set(n, C(V(scale * V(tables_.over_root(n)))));
    }
    const int stride = pair.from + pair.to + 2;
    const Slots<V> table = scalar_;
    const Slots<V> column = column_;
    for (int m = 0; m <= std::min(pair.from, pair.to); ++m) {
      fill_scalar(pair, m);
      const int lowest = std::max(m, 1);
      for (int n = lowest; n <= pair.from; ++n) {
        column.set(2 * n, turned_.pair(sphere_mode(n, m)));
        column.set((2 * n) + 1, turned_.pair(sphere_mode(n, -m)));
      }
      for (int r = m; r <= pair.to + 1; ++r) {
        Both plus = zero();
        Both minus = zero();
        const auto add = [&](int n, const C& weight) CLOAK_LAMBDA {
          const Both a = column.pair(2 * n);
          const Both b = column.pair((2 * n) + 1);
          plus = {plus_product(plus.u, weight, a.u), plus_product(plus.w, weight, a.w)};
          minus = {plus_product(minus.u, weight, b.u), plus_product(minus.w, weight, b.w)};
        };
        for (int n = lowest; n <= std::min(r, pair.from); ++n) add(n, table[(n * stride) + r]);
        for (int n = std::max(r + 1, lowest); n <= pair.from; ++n) add(n, table[(r * stride) + n]);
        shifted_.set(2 * r, plus);
        shifted_.set((2 * r) + 1, minus);
      }
      make_vector_waves(pair, m);
    }
  }

  CLOAK_INLINE void make_vector_waves(const PairGeometry<V>& pair, int m) const {
    const double* const a = tables_.axial(m);
    const Slots<V> shifted = shifted_;
    for (int n = std::max(m, 1); n <= pair.to; ++n) {
      const V scale = scales_[n].re * V(parity(m));
      const V reach = scale * pair.distance;
      const V below = n > m ? V(reach * pair.t * V((n + 1) * a[n - 1])) : V(0);
      const V above = reach * pair.over_t * V(n * a[n]);
      const C own(scale * V(n * (n + 1.0)), reach * V(m));
      const int lower = n > m ? -4 : 0;
      const auto wave = [&](int part, const C& factor) CLOAK_LAMBDA {
        const int at = (4 * n) + part;
        return C(shifted[at] * factor - shifted[at + lower] * below - shifted[at + 4] * above);
      };
      put(arrived_, sphere_mode(n, 0), m,
          {{{wave(0, own), wave(1, conjugate(own))}, {wave(2, conjugate(own)), wave(3, own)}}});
    }
  }

  const ShiftTask& task_;
  const SphereTables& tables_;
  Slots<V> azimuths_, tilts_, scales_, folded_, halfway_, column_, shifted_;
  Slots<V> turned_, arrived_, sums_, scalar_;
};

struct RotateAndShiftJob {
  ShiftTask task;
  const SphereTables* tables;

  /// In complex packs.
  static std::size_t scratch_size(int top) {
    const std::size_t orders = static_cast<std::size_t>(top) + 2;
    return orders * (19 + 8 * orders);
  }

  template <class V>
  CLOAK_INLINE void run() const {
    SphereShift<V>(task, *tables).run();
  }
};

}  // namespace CLOAK_FLAGS

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
