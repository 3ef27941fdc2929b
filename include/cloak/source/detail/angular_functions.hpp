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

/// The length of a row of modes for `add_modes`. Each has u and w, and zeros pad them to a pair.
inline std::size_t row_length(int count) { return 8 * static_cast<std::size_t>((count + 1) / 2); }

inline void put_mode(double* row, int i, const C& u, const C& w) {
  double* to = row + (4 * std::ptrdiff_t{i});
  to[0] = u.re;
  to[1] = u.im;
  to[2] = w.re;
  to[3] = w.im;
}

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
    step = mirror * (step * (n * share) - versine * value * (2 - share));
    value = mirror * value + step;
  }
};

/// Where a pack of points stands, and each one's row of modes.
template <class V>
struct Sites {
  Triple<V> unit;  ///< r̂
  V over_x;
  Split<V> over_beta;
  std::array<const double*, lanes<V>> rows;
};

/// Calls `f(i, y)` for each mode, with a lane from each row.
template <class V, class F>
CLOAK_INLINE void each_mode(const Sites<V>& at, int count, const F& f) {
  constexpr int width = lanes<V>;
  for (int i = 0; i < count; i += 2) {
    std::array<V, 8> parts;
    CLOAK_UNROLL
    for (int first = 0; first < 8; first += width) {
      std::array<V, width> square;
      CLOAK_UNROLL
      for (int k = 0; k < width; ++k)
        square[k] = load<V>(at.rows[k] + (4 * std::ptrdiff_t{i}) + first);
      transpose(square);
      CLOAK_UNROLL
      for (int k = 0; k < width; ++k) parts[first + k] = square[k];
    }
    f(i, Pair<Split<V>>{{parts[0], parts[1]}, {parts[2], parts[3]}});
    f(i + 1, Pair<Split<V>>{{parts[4], parts[5]}, {parts[6], parts[7]}});
  }
}

template <class V>
CLOAK_INLINE void add_to(Pair<Split<V>>& sum, const Pair<Split<V>>& y, const V& weight) {
  sum.u = sum.u + y.u * weight;
  sum.w = sum.w + y.w * weight;
}

/// Adds the field of `count` modes on a cylinder.
template <class V>
CLOAK_INLINE void add_cylindrical_modes(const Harmonic& harmonic, const Sites<V>& at, int count,
                                        Fields<V>& fields) {
  using Z = Split<V>;
  const Z zero(V(0));
  const Z turn = Z(at.unit[0], at.unit[1]) * Z(V(harmonic.axis[0]), V(-harmonic.axis[1]));
  Z wave = harmonic.zonal ? Z(V(1)) : Z(V(0), V(-1));
  Pair<Z> sum{zero, zero};
  Z slope = zero;
  each_mode(at, count, [&](int n, const Pair<Z>& y) CLOAK_LAMBDA {
    add_to(sum, y, wave.re);
    slope = slope - y.u * V(wave.im * double(n));
    wave = wave * turn;
  });
  const Z unit(V(0), V(at.over_x * (harmonic.channel == 0 ? 1.0 : -1.0)));
  const Z radial = slope * at.over_beta * unit;
  const Z around = sum.w * unit;
  Triple<Z>& other = fields[1 - harmonic.channel];
  other[0] = other[0] + radial * at.unit[0] + around * at.unit[1];
  other[1] = other[1] + radial * at.unit[1] - around * at.unit[0];
  fields[harmonic.channel][2] = fields[harmonic.channel][2] + sum.u;
}

/// The same on a sphere.
template <class V>
CLOAK_INLINE void add_spherical_modes(const Harmonic& harmonic, const Sites<V>& at, int count,
                                      Fields<V>& fields) {
  using Z = Split<V>;
  const Z zero(V(0));
  Legendre<V> p(harmonic.axis, at.unit);
  Pair<Z> by_mu{zero, zero};  // The sums with ∂Y/∂μ, and with Y.
  Pair<Z> plain{zero, zero};
  Z radial = zero;
  each_mode(at, count, [&](int i, const Pair<Z>& y) CLOAK_LAMBDA {
    const double n = i + 1;
    if (harmonic.zonal) {
      add_to(by_mu, y, p.slope);
      radial = radial + y.u * V(p.value * (n * (n + 1)));
    } else {
      add_to(by_mu, y, p.curve);
      add_to(plain, y, p.slope);
      radial = radial + y.u * V(p.slope * (n * (n + 1)));
    }
    p.advance(n);
  });
  const V side = harmonic.zonal ? V(1) : V(-p.mirror * inner_product(p.away, harmonic.across));
  const V outward = inner_product(p.away, at.unit);
  radial = radial * at.over_beta * side;
  const Z unit(V(0), V(at.over_x * at.over_x * (harmonic.channel == 0 ? -1.0 : 1.0)));
  Triple<Z> gradient;
  for (int i = 0; i < 3; ++i) {
    const V toward = (p.away[i] - outward * at.unit[i]) * side;
    const V sideways = V(harmonic.across[i]) - side * at.unit[i];
    gradient[i] = (by_mu.u * toward + plain.u * sideways) * at.over_x;
    Z& other = fields[1 - harmonic.channel][i];
    other =
        plus_product(other, Z(by_mu.w * toward + plain.w * sideways + radial * at.unit[i]), unit);
  }
  const Triple<Z> swirl = vector_product(gradient, at.unit);
  for (int i = 0; i < 3; ++i) fields[harmonic.channel][i] = fields[harmonic.channel][i] - swirl[i];
}

template <class V>
CLOAK_INLINE void add_modes(int s, const Harmonic& harmonic, const Sites<V>& at, int count,
                            Fields<V>& fields) {
  if (s == 1) {
    add_spherical_modes(harmonic, at, count, fields);
  } else {
    add_cylindrical_modes(harmonic, at, count, fields);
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
