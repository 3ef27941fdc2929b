// Sums the modes at points whose radial fields are known, with lanes across the points.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <span>

#include "cloak/kernel/field/true_amplitudes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The modes at one radius, with the incident wave's weights.
struct ModesAtRadius {
  const double* frame;
  double size;                             ///< x = kr
  std::array<Split<double>, 2> over_beta;  ///< 1/μ_r and 1/ε_r
  double incident;                         ///< How much of the incident wave to add: 1, 0 or −1.
};

struct Site {
  std::array<double, 3> position;  ///< Times k.
  const ModesAtRadius* ring;
  std::array<std::complex<double>, 3>* e;
  std::array<std::complex<double>, 3>* h;
};

inline namespace CLOAK_FLAGS {

struct AngularJob {
  Modes<double> modes;
  std::span<const Site> sites;
  std::ptrdiff_t stride;               ///< Of the frames.
  std::array<Split<double>, 2> jones;  ///< The incident TM and TE parts.
  double sine;
  double admittance;  ///< Of the host.
  double sign;        ///< Of imaginary parts in the result.

  template <class V>
  using Vector = std::array<Split<V>, 3>;
  template <class V>
  using Sites = std::array<const Site*, lanes<V>>;

  /// Two rows (u, w) summed against the angular functions: on a cylinder cos nφ, sin nφ and
  /// n sin nφ, and on a sphere πₙ, τₙ and n(n+1)πₙ.
  template <class V>
  struct Series {
    Pair<Split<V>> first, second;
    Split<V> radial;
  };

  template <bool Sphere, class V>
  [[nodiscard]] CLOAK_INLINE Series<V> sum(const Sites<V>& at, int row, const V& cosine,
                                           const V& sin) const {
    using C = Split<V>;
    std::array<const double*, lanes<V>> from;
    CLOAK_UNROLL
    for (int k = 0; k < lanes<V>; ++k) from[k] = at[k]->ring->frame + (2 * stride * row);
    const C zero(V(0));
    Series<V> sums{{zero, zero}, {zero, zero}, zero};
    // πₙ is carried by its differences, as in the far field.
    const V mirror = where_less(cosine, V(0), V(-1), V(1));
    const V versine = sin * sin / (V(1) + absolute(cosine));
    V first(1);
    V other(Sphere ? 1 : 0);
    for (int i = 0; i < modes.count; ++i) {
      const auto part = [&](int which) CLOAK_LAMBDA {
        return gather<V>([&](int k) CLOAK_LAMBDA { return from[k][(which * stride) + i]; });
      };
      const Pair<C> y{{part(0), part(1)}, {part(2), part(3)}};
      const double n = i + modes.s;
      const V second = Sphere ? V(mirror * (other * (n + 1) - first * (versine * n + 1))) : other;
      sums.first = {sums.first.u + y.u * first, sums.first.w + y.w * first};
      sums.second = {sums.second.u + y.u * second, sums.second.w + y.w * second};
      sums.radial = sums.radial + y.u * (Sphere ? V(first * (n * (n + 1))) : V(second * n));
      if constexpr (Sphere) {
        other = mirror * (other * (1 + (1 / n)) - versine * first * (2 + (1 / n)));
        first = mirror * first + other;
      } else {
        other = second * cosine + first * sin;
        first = first * cosine - second * sin;
      }
    }
    return sums;
  }

  template <class V>
  CLOAK_INLINE static Split<V> times_j(const Split<V>& a) {
    return {-a.im, a.re};
  }

  /// E and H along ρ, φ and z.
  template <class V>
  [[nodiscard]] CLOAK_INLINE std::array<Vector<V>, 2> cylinder(
      const Sites<V>& at, const Split<V>& phi, const std::array<Split<V>, 2>& over_beta,
      const V& over_x) const {
    using C = Split<V>;
    std::array<C, component::rows> total;
    total.fill(C(V(0)));
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const C weight = as<C>(c == 0 ? jones[0] : -times_j(jones[1]));
      const auto add = [&](int row, const C& value)
                           CLOAK_LAMBDA { total[row] = plus_product(total[row], value, weight); };
      for (int pair = 0; pair < (modes.oblique() ? 3 : 1); ++pair) {
        const int row = modes.oblique() ? (component::rows * c) + (2 * pair) : 3 * c;
        const Series<V> s = sum<false>(at, row, phi.re, phi.im);
        if (!modes.oblique()) {
          add(2 * c, s.first.u);
          add((2 * c) + 1, -s.first.w);
          add(component::radial_b - c, times_j(s.radial));
          continue;
        }
        // Under TM, E_z, Q and the radial D are even in n, and the rest odd. TE is the reverse.
        add(2 * pair, (pair == 1) == (c == 1) ? s.first.u : times_j(s.second.u));
        add((2 * pair) + 1, (pair == 0) == (c == 0) ? s.first.w : times_j(s.second.w));
      }
    }
    return {{{times_j(total[component::radial_d] * over_beta[1]) * over_x,
              total[component::p] * over_x, total[component::ez]},
             {-(total[component::radial_b] * over_beta[0]) * over_x,
              times_j(total[component::q]) * over_x, times_j(total[component::h])}}};
  }

  template <class V>
  [[nodiscard]] CLOAK_INLINE std::array<Vector<V>, 2> sphere(
      const Sites<V>& at, const Split<V>& phi, const Split<V>& theta,
      const std::array<Split<V>, 2>& over_beta, const V& over_x) const {
    using C = Split<V>;
    std::array<Series<V>, 2> s;
    for (int c = 0; c < 2; ++c) s[c] = sum<true>(at, 3 * c, theta.re, theta.im);
    std::array<Vector<V>, 2> fields;
    for (int k = 0; k < 2; ++k) {
      const Series<V>& own = s[k];  // Its u is this field, and the other's u is the other field.
      const Series<V>& other = s[1 - k];
      const V in_plane = (k == 0 ? phi.re : phi.im) * over_x;
      const C r = times_j(other.radial * over_beta[1 - k]) * V(theta.im * over_x * in_plane);
      const C polar = (own.first.u + times_j(other.second.w) * over_x) * in_plane;
      const C around = own.second.u + times_j(other.first.w) * over_x;
      fields[k] = {r * theta.im + polar * theta.re,
                   around * V((k == 0 ? V(-phi.im) : phi.re) * over_x),
                   r * theta.re - polar * theta.im};
    }
    return fields;
  }

  /// The incident E and H, but for their phase.
  [[nodiscard]] std::array<Vector<double>, 2> incident() const {
    const Split<double> zero(0.0);
    const Split<double> one(1.0);
    if (modes.s == 1) return {{{one, zero, zero}, {zero, one, zero}}};
    const double b = modes.axial;
    return {
        {{jones[0] * -b, jones[1], jones[0] * sine}, {jones[1] * -b, -jones[0], jones[1] * sine}}};
  }

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const std::array<Vector<double>, 2> wave = incident();
    for (std::size_t first = 0; first < sites.size(); first += lanes<V>) {
      Sites<V> at;
      CLOAK_UNROLL
      for (int k = 0; k < lanes<V>; ++k) at[k] = &sites[std::min(first + k, sites.size() - 1)];
      const auto each = [&](const auto& f) CLOAK_LAMBDA {
        return gather<V>([&](int k) CLOAK_LAMBDA { return f(*at[k]); });
      };
      const auto position = [&](int axis) CLOAK_LAMBDA {
        return each([axis](const Site& site) CLOAK_LAMBDA { return site.position[axis]; });
      };
      const auto over_beta = [&](int c) CLOAK_LAMBDA {
        return C(each([c](const Site& site) CLOAK_LAMBDA { return site.ring->over_beta[c].re; }),
                 each([c](const Site& site) CLOAK_LAMBDA { return site.ring->over_beta[c].im; }));
      };
      // The cosine and sine of a direction. On an axis any will do.
      const auto direction = [](const C& a) CLOAK_LAMBDA {
        const V length = modulus(a);
        return where_less(V(1e-140), length, C(a * inverse(length)), C(V(1)));
      };
      const C across(position(0), position(1));
      const V z = position(2);
      const C phi = direction(across);
      const V over_x = inverse(each([](const Site& site) CLOAK_LAMBDA { return site.ring->size; }));
      const std::array<C, 2> radial{over_beta(0), over_beta(1)};
      const auto fields = modes.s == 1
                              ? sphere(at, phi, direction(C(z, modulus(across))), radial, over_x)
                              : cylinder(at, phi, radial, over_x);
      const C along = modes.oblique() ? phasor(V(z * -modes.axial)) : C(V(1));
      const C phase = phasor(V(modes.s == 1 ? V(-z) : V(across.re * -sine))) *
                      each([](const Site& site) CLOAK_LAMBDA { return site.ring->incident; });
      for (int k = 0; k < 2; ++k) {
        const Vector<V>& f = fields[k];
        const Vector<V> cartesian{f[0] * phi.re - f[1] * phi.im, f[0] * phi.im + f[1] * phi.re,
                                  f[2]};
        for (int axis = 0; axis < 3; ++axis) {
          const C value = plus_product(cartesian[axis], phase, as<C>(wave[k][axis])) * along *
                          V(k == 0 ? 1 : admittance);
          CLOAK_UNROLL
          for (int j = 0; j < lanes<V>; ++j) {
            (*(k == 0 ? at[j]->e : at[j]->h))[axis] = {lane(value.re, j), sign * lane(value.im, j)};
          }
        }
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
