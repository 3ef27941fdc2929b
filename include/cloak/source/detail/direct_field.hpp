// The field of a line source or a dipole in an unbounded isotropic medium, in closed form.
//
// Here and in the modal sums, E and ηH, with the host's impedance η, are in units of `field_unit`.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "cloak/core/stack.hpp"
#include "cloak/source/detail/isotropic_waves.hpp"
#include "cloak/source/source.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

template <class T>
using Triple = std::array<T, 3>;

template <class A, class B>
CLOAK_INLINE auto inner_product(const Triple<A>& a, const Triple<B>& b) {
  return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

template <class A, class B>
CLOAK_INLINE auto vector_product(const Triple<A>& a, const Triple<B>& b) {
  return Triple<decltype(a[0] * b[0])>{(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]),
                                       (a[0] * b[1]) - (a[1] * b[0])};
}

inline double length_of(const Triple<double>& a) {
  const double square = inner_product(a, a);
  return square > 1e-280 && square < 1e280 ? std::sqrt(square) : std::hypot(a[0], a[1], a[2]);
}

/// η₀/η
inline double admittance(const Host& host) { return std::sqrt(host.eps / host.mu); }

/// In V/m: −kη/4 for a line source, and −k²η/4π for a dipole.
inline double field_unit(double wavenumber, const Host& host, int s) {
  return -wavenumber * vacuum_impedance / (4 * admittance(host)) *
         (s == 1 ? wavenumber / std::numbers::pi : 1);
}

/// A line source or a dipole, as the solver holds it.
struct Current {
  Triple<double> position{};   ///< In metres. A line's z is 0.
  Triple<double> direction{};  ///< Of length 1.
  int channel = 0;             ///< 0 if it is electric, and 1 if magnetic.
  C strength{0.0};             ///< Its square is the power that it emits alone in the host.
};

inline Current current_of(const LineSource& line, const Host& host) {
  const bool magnetic = line.type == SourceType::magnetic;
  return {{line.position.x, line.position.y, 0},
          {0, 0, 1},
          int(magnetic),
          from_complex(line.strength) * (magnetic ? admittance(host) : 1.0)};
}

inline Current current_of(const Dipole& dipole, const Host& host) {
  Current current = current_of(LineSource{dipole.position, dipole.type, dipole.strength}, host);
  const auto [x, y, z] = dipole.direction;
  const double length = std::hypot(x, y, z);
  current.position[2] = dipole.position.z;
  current.direction = {x / length, y / length, z / length};
  return current;
}

/// A current in the medium that surrounds it.
struct Radiator {
  Current current;
  WaveMedium medium{};
  C alpha{1.0};  ///< μ for an electric current, and ε for a magnetic one.
};

inline namespace CLOAK_FLAGS {

/// E, and then ηH.
template <class V>
using Fields = std::array<Triple<Split<V>>, 2>;

template <class V>
CLOAK_INLINE Fields<V> no_fields() {
  const Split<V> zero(V(0));
  return {{{zero, zero, zero}, {zero, zero, zero}}};
}

/// Adds the field at `point`, in metres.
template <class V>
CLOAK_INLINE void add_direct(const Radiator& from, int s, double wavenumber, const Triple<V>& point,
                             Fields<V>& sum) {
  using Z = Split<V>;
  const Current& current = from.current;
  Triple<V> away;
  Triple<V> p;
  for (int i = 0; i < 3; ++i) {
    away[i] = (point[i] - V(current.position[i])) * V(i < 2 + s ? wavenumber : 0);
    p[i] = V(current.direction[i]);
  }
  const V x = larger(root(inner_product(away, away)), V(1e-90));
  const V over_x = inverse(x);
  for (V& part : away) part = part * over_x;
  const Z rate = as<Z>(from.medium.rate);
  const Z zeta = rate * x;
  Z wave = phasor(V(-zeta.im)) * as<Z>(current.strength);
  if (from.medium.rate.re > 0) wave = wave * attenuation(zeta.re).left;
  Z along;  // Of the field that the current drives, along p and along the line of sight.
  Z radial(V(0));
  Z around;  // Of the other field, along p × the line of sight.
  if (s == 1) {
    const Z near = as<Z>(inverse(from.medium.rate)) * over_x;
    const Z terms = near * near + near;
    const Z own = wave * as<Z>(times_j(from.alpha)) * over_x;
    along = own * (terms + V(1));
    radial = own * (terms * V(-3) - V(1)) * inner_product(p, away);
    around = wave * rate * (near + V(1)) * V(-over_x);
  } else {
    const Pair<Z> k0 = outgoing_seed(zeta, 0);
    wave = wave * V(2 / std::numbers::pi);
    along = wave * k0.u * as<Z>(times_j(from.alpha));
    around = wave * k0.w * over_x;
  }
  const Triple<V> swirl = vector_product(p, away);
  if (current.channel == 1) around = -around;
  for (int i = 0; i < 3; ++i) {
    sum[current.channel][i] = sum[current.channel][i] + along * p[i] + radial * away[i];
    sum[1 - current.channel][i] = sum[1 - current.channel][i] + around * swirl[i];
  }
}

}  // namespace CLOAK_FLAGS

/// The field of a `LineSource` or a `Dipole` in the host alone, in V/m and engineering signs.
template <class Lone>
Field direct_field(const Lone& source, double wavenumber, const Host& host, const Point& point) {
  const int s = std::is_same_v<Lone, Dipole> ? 1 : 0;
  Fields<double> sum = no_fields<double>();
  add_direct({current_of(source, host)}, s, wavenumber, Triple<double>{point.x, point.y, point.z},
             sum);
  const double unit = field_unit(wavenumber, host, s);
  Field field;
  for (int i = 0; i < 3; ++i) {
    field.e[i] = to_complex(C(sum[0][i] * unit));
    field.eta0_h[i] = to_complex(C(sum[1][i] * (unit * admittance(host))));
  }
  return field;
}

/// Half the power that two currents add by their interference in the host alone. It comes from the
/// regular part of the one's field at the other.
inline double mutual_power(const Current& a, const Current& b, int s, double wavenumber) {
  Triple<double> away{};
  for (int i = 0; i < 3; ++i) away[i] = (a.position[i] - b.position[i]) * wavenumber;
  const double x = std::max(std::sqrt(inner_product(away, away)), 1e-20);
  for (double& part : away) part /= x;
  IsotropicWaves waves;
  waves.fill({}, x, s, 1);
  const double u = waves.f[0].u.re * two_to(waves.f[0].exponent);
  const double w = waves.f[0].w.re * two_to(waves.f[0].exponent);
  const C product = conjugate(a.strength) * b.strength;
  if (s == 0) return a.channel == b.channel ? product.re * u : 0;
  if (a.channel != b.channel) {
    const double twist = inner_product(a.direction, vector_product(b.direction, away));
    return product.im * 1.5 * u / x * (b.channel == 0 ? -twist : twist);
  }
  const double radial = inner_product(a.direction, away) * inner_product(b.direction, away);
  return product.re * 1.5 *
         ((2 * u * radial) + (w * (inner_product(a.direction, b.direction) - radial))) / (x * x);
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
