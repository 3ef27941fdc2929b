// The angular part Y of a source's modes, about the axis through the source. With μ the cosine of
// the angle γ from that axis,
//
//                zonal       tesseral
//     cylinder   cos nγ      sin nγ
//     sphere     Pₙ(μ)       Pₙ′(μ) r̂·across
//
// On a sphere, a channel's own field is u r̂ × ∇Y/x, and the other ∓j (LuY r̂/β + w∇Y)/x².
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "cloak/source/detail/direct_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Harmonic {
  int channel = 0;
  bool zonal = true;
  Triple<double> axis{};
  Triple<double> across{};  ///< At right angles to the axis.
};

/// An order's weight in the addition theorem.
inline double order_weight(int n, int s) {
  if (s == 1) return ((2.0 * n) + 1) / (n * (n + 1.0));
  return n == 0 ? 1 : 2;
}

/// That of a lone line source or dipole.
inline double lone_directivity(int s) { return s == 1 ? 1.5 : 1; }

/// The most harmonics of one source.
inline constexpr int most_harmonics = 3;

inline namespace CLOAK_FLAGS {

/// Pₙ and its two derivatives, from n = 1. It is carried by its differences, which keep their
/// digits near the poles at any order.
template <class V>
struct Legendre {
  V mirror;        ///< The sign of μ.
  Triple<V> away;  ///< From the point, or from its antipode, to the axis.
  V versine;       ///< 1 − |μ|
  V mu, value, step, slope, curve;

  CLOAK_INLINE Legendre(const Triple<double>& axis, const Triple<V>& point)
      : mirror(where_less(V(inner_product(point, axis)), V(0), V(-1), V(1))),
        away{V(axis[0]) - mirror * point[0], V(axis[1]) - mirror * point[1],
             V(axis[2]) - mirror * point[2]},
        versine(inner_product(away, away) * 0.5),
        mu(mirror - mirror * versine),
        value(mu),
        step(-mirror * versine),
        slope(1),
        curve(0) {}

  /// From the order n to the next.
  CLOAK_INLINE void advance(double n) {
    const double share = 1 / (n + 1);
    curve = mu * curve + slope * (n + 2);
    slope = mu * slope + value * (n + 1);
    step = step * V(mirror * (n * share)) - value * V(mirror * versine * (2 - share));
    value = mirror * value + step;
  }
};

/// The modes at one radius.
struct Ring {
  Rows<double> modes;  ///< For each harmonic, a row of u and one of w.
  double size;
  std::array<C, 2> over_beta;

  template <class V>
  [[nodiscard]] CLOAK_INLINE Pair<Split<V>> mode(int harmonic, int i) const {
    return {as<Split<V>>(modes.get<C>(2 * harmonic, i)),
            as<Split<V>>(modes.get<C>((2 * harmonic) + 1, i))};
  }
  void set(int harmonic, int i, const C& u, const C& w) const {
    modes.set(2 * harmonic, i, u);
    modes.set((2 * harmonic) + 1, i, w);
  }
};

template <class V>
CLOAK_INLINE void add_to(Pair<Split<V>>& sum, const Pair<Split<V>>& y, const V& weight) {
  sum.u = sum.u + y.u * weight;
  sum.w = sum.w + y.w * weight;
}

/// Adds the field of a ring's harmonic k on a cylinder, in the directions `unit`.
template <class V>
CLOAK_INLINE void add_cylindrical_modes(const Harmonic& harmonic, const Ring& ring, int k,
                                        int count, const Triple<V>& unit, Fields<V>& fields) {
  using Z = Split<V>;
  const Z zero(V(0));
  const Z turn = Z(unit[0], unit[1]) * Z(V(harmonic.axis[0]), V(-harmonic.axis[1]));
  Z wave = harmonic.zonal ? Z(V(1)) : Z(V(0), V(-1));
  Pair<Z> sum{zero, zero};
  Z slope = zero;
  for (int n = 0; n < count; ++n) {
    const Pair<Z> y = ring.mode<V>(k, n);
    add_to(sum, y, wave.re);
    slope = slope - y.u * V(wave.im * double(n));
    wave = wave * turn;
  }
  const C curl(0.0, (harmonic.channel == 0 ? 1 : -1) / ring.size);
  const Z radial = slope * as<Z>(C(ring.over_beta[harmonic.channel] * curl));
  const Z around = sum.w * as<Z>(curl);
  Triple<Z>& other = fields[1 - harmonic.channel];
  other[0] = other[0] + radial * unit[0] + around * unit[1];
  other[1] = other[1] + radial * unit[1] - around * unit[0];
  fields[harmonic.channel][2] = fields[harmonic.channel][2] + sum.u;
}

/// A spherical harmonic's modes, summed against ∂Y/∂μ, against Y, and for u against LY.
template <class V>
struct SphericalSums {
  Pair<Split<V>> by_mu, plain;
  Split<V> radial;

  CLOAK_INLINE void add_field(const Harmonic& harmonic, const Ring& ring, const Legendre<V>& p,
                              const Triple<V>& unit, Fields<V>& fields) const {
    using Z = Split<V>;
    const int c = harmonic.channel;
    const double over_x = 1 / ring.size;
    const V side = harmonic.zonal ? V(1) : V(-p.mirror * inner_product(p.away, harmonic.across));
    const V outward = inner_product(p.away, unit);
    const Z along = radial * as<Z>(ring.over_beta[c]) * side;
    const V curl(over_x * over_x * (c == 0 ? -1 : 1));
    Triple<Z> gradient;
    for (int i = 0; i < 3; ++i) {
      const V toward = (p.away[i] - outward * unit[i]) * side;
      const V sideways = V(harmonic.across[i]) - side * unit[i];
      gradient[i] = (by_mu.u * toward + plain.u * sideways) * V(over_x);
      const Z other = (by_mu.w * toward + plain.w * sideways + along * unit[i]) * curl;
      fields[1 - c][i] = fields[1 - c][i] + Z(-other.im, other.re);
    }
    const Triple<Z> swirl = vector_product(gradient, unit);
    for (int i = 0; i < 3; ++i) fields[c][i] = fields[c][i] - swirl[i];
  }
};

/// A dipole has a zonal harmonic, two tesseral ones, or all three in that order. They share an
/// axis.
template <class V, class Harmonics>
CLOAK_INLINE void add_spherical_modes(const Harmonics& harmonics, const Ring& ring, int count,
                                      const Triple<V>& unit, Fields<V>& fields) {
  using Z = Split<V>;
  const Z zero(V(0));
  const bool zonal = harmonics[0].zonal;
  const bool tesseral = harmonics.size() > 1;
  Legendre<V> p(harmonics[0].axis, unit);
  SphericalSums<V> first{{zero, zero}, {zero, zero}, zero};
  SphericalSums<V> second = first;
  SphericalSums<V> third = first;
  for (int i = 0; i < count; ++i) {
    const double n = i + 1;
    if (zonal) {
      const Pair<Z> y = ring.mode<V>(0, i);
      add_to(first.by_mu, y, p.slope);
      first.radial = first.radial + y.u * V(p.value * (n * (n + 1)));
    }
    const auto add = [&](SphericalSums<V>& sums, int k) CLOAK_LAMBDA {
      const Pair<Z> y = ring.mode<V>(k, i);
      add_to(sums.by_mu, y, p.curve);
      add_to(sums.plain, y, p.slope);
      sums.radial = sums.radial + y.u * V(p.slope * (n * (n + 1)));
    };
    if (tesseral) {
      add(second, int(zonal));
      add(third, int(zonal) + 1);
    }
    p.advance(n);
  }
  const std::array<SphericalSums<V>, most_harmonics> all{first, second, third};
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    all[k + std::size_t(!zonal)].add_field(harmonics[k], ring, p, unit, fields);
  }
}

/// Adds the field of one source's modes.
template <class V, class Harmonics>
CLOAK_INLINE void add_modes(int s, const Harmonics& harmonics, const Ring& ring, int count,
                            const Triple<V>& unit, Fields<V>& fields) {
  if (s == 1) {
    add_spherical_modes(harmonics, ring, count, unit, fields);
    return;
  }
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    add_cylindrical_modes(harmonics[k], ring, static_cast<int>(k), count, unit, fields);
  }
}

}  // namespace CLOAK_FLAGS

/// For each order, the power that two harmonics of one channel carry together, where each has an
/// outgoing wave of amplitude 1.
inline void overlaps(int s, const Harmonic& a, const Harmonic& b, int count,
                     std::vector<double>& out) {
  out.resize(static_cast<std::size_t>(count));
  if (s == 0) {
    const C turn = C(b.axis[0], b.axis[1]) * C(a.axis[0], -a.axis[1]);
    C wave(1.0);
    if (a.zonal != b.zonal) wave = C(0.0, a.zonal ? 1.0 : -1.0);
    for (int n = 0; n < count; ++n, wave = wave * turn) out[n] = order_weight(n, 0) * wave.re;
    if (!a.zonal || !b.zonal) out[0] = 0;
    return;
  }
  const double parallel = inner_product(a.across, b.across);
  if (a.axis == b.axis) {
    for (int i = 0; i < count; ++i) {
      const double n = i + 1;
      out[i] = a.zonal && b.zonal ? 1.5 * order_weight(i + 1, 1) : 0.75 * ((2 * n) + 1) * parallel;
    }
    return;
  }
  Legendre<double> p(a.axis, b.axis);
  const double side_a = a.zonal ? 1 : -p.mirror * inner_product(p.away, a.across);
  const double side_b = b.zonal ? 1 : inner_product(p.away, b.across);
  const int derivatives = int(!a.zonal) + int(!b.zonal);
  for (int i = 0; i < count; ++i) {
    const double highest = std::array{p.value, p.slope, p.curve}[derivatives];
    out[i] = 1.5 * order_weight(i + 1, 1) * ((highest * side_a * side_b) + (p.slope * parallel));
    p.advance(i + 1);
  }
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
