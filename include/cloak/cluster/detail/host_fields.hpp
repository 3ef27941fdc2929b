// The fields in the host of outgoing waves about many centres, and of plane waves.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "cloak/cluster/detail/arrangement.hpp"
#include "cloak/cluster/detail/plane_waves.hpp"
#include "cloak/cluster/detail/translator.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// E, and H times the host's impedance, in engineering signs.
using FieldPair = std::array<Vector3, 2>;

inline constexpr Complex j{0, 1};

inline void add_to(FieldPair& sum, const FieldPair& part, Complex weight = 1) {
  for (int k = 0; k < 2; ++k) {
    for (int axis = 0; axis < 3; ++axis) sum[k][axis] += part[k][axis] * weight;
  }
}

/// One channel of one order of a sphere, as the radial equation has it.
struct RadialState {
  Complex u, w;
  Complex over_beta{1};
};

/// Adds its fields along r, θ and φ. `angular` is as `Harmonics::sum` gives it.
inline void add_spherical(FieldPair& sum, int channel, const Vector3& angular,
                          const RadialState& radial, double over_x) {
  const Complex m = radial.u * over_x * (channel == 0 ? 1 : j);
  const Complex factor = (over_x * over_x) * (channel == 0 ? j : 1);
  sum[channel][1] += m * angular[1];
  sum[channel][2] += m * angular[2];
  Vector3& other = sum[1 - channel];
  other[0] += j * radial.u * radial.over_beta * factor * angular[0];
  other[1] -= radial.w * factor * angular[2];
  other[2] += radial.w * factor * angular[1];
}

/// Of a cylinder, from each channel's value and gradient. The phase along z is left out.
inline FieldPair cylindrical_fields(const Arrangement& all, const std::array<Vector3, 2>& slopes) {
  const Vector3& e = slopes[0];  // ∂x, ∂y and the value.
  const Vector3 h{j * slopes[1][0], j * slopes[1][1], j * slopes[1][2]};
  const double b = all.axial;
  return {{{-j * (b * e[0] + h[1]), -j * (b * e[1] - h[0]), e[2] * all.sine},
           {-j * (b * h[0] - e[1]), -j * (b * h[1] + e[0]), h[2] * all.sine}}};
}

inline FieldPair plane_wave_fields(const Arrangement& all, std::span<const TravellingWave> waves,
                                   const Point& point) {
  const Place at = all.place(point);
  FieldPair sum{};
  for (const auto& [bearing, parts] : waves) {
    const Complex phase = std::polar(1.0, -bearing.dot(at));
    if (all.s() == 1) {
      add_to(
          sum,
          {bearing.cartesian({0, parts[0], parts[1]}), bearing.cartesian({0, -parts[1], parts[0]})},
          phase);
      continue;
    }
    for (int c = 0; c < all.channels(); ++c) {
      const Complex value = parts[c] * phase;
      Vector3& slopes = sum[c + all.wave.first_channel()];
      slopes[0] -= j * bearing.phi.real() * value;
      slopes[1] -= j * bearing.phi.imag() * value;
      slopes[2] += value;
    }
  }
  return all.s() == 1 ? sum : cylindrical_fields(all, sum);
}

/// Sums outgoing waves at points. At one of their centres the field is NaN.
class OutgoingFields {
 public:
  /// Orders whose field is below `faint` are left out. `waves` must outlive this.
  OutgoingFields(const Arrangement& all, const Expansion& waves, double faint, InstructionSet set,
                 int threads)
      : all_(&all),
        waves_(&waves),
        faint_(faint / static_cast<double>(waves.basis.centres.size() + 1)),
        threads_(threads),
        translate_(set, threads),
        tables_(all.s() * waves.basis.top, false) {
    const Basis& basis = waves.basis;
    for (const Centre& centre : basis.centres) {
      std::vector<double>& norms = norms_.emplace_back(centre.top + 1);
      for (int n = basis.s; n <= centre.top; ++n) {
        norms[n] = std::sqrt(squared_norm(basis.order(waves.values, centre, n)));
      }
    }
  }

  void add(std::span<const Point> points, Complex weight, std::span<FieldPair> out) {
    if (waves_->basis.size == 0 || points.empty()) return;
    if (all_->s() == 0) {
      add_cylinders(points, weight, out);
    } else {
      std::vector<Harmonics> harmonics(static_cast<std::size_t>(threads_), Harmonics(tables_));
      parallel_for(points.size(), points.size() > 16 ? threads_ : 1,
                   [&](std::size_t i, std::size_t thread) {
                     add_to(out[i], of_spheres(all_->place(points[i]), harmonics[thread]), weight);
                   });
    }
    const PlacedBody& body = all_->bodies.front();
    const double extent = all_->wavenumber * (all_->distance(body.position, {}) + body.radius);
    for (const Centre& centre : waves_->basis.centres) {
      if (centre.size > 0) continue;
      // A point of a grid may miss it by rounding.
      const double blur = 4e-15 * (std::hypot(centre.at[0], centre.at[1], centre.at[2]) + extent);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Place at = all_->place(points[i]);
        if (std::abs(at[0] - centre.at[0]) + std::abs(at[1] - centre.at[1]) +
                std::abs(at[2] - centre.at[2]) <=
            blur) {
          out[i][0][0] = std::numeric_limits<double>::quiet_NaN();
        }
      }
    }
  }

 private:
  /// The orders 0 and ±1 about a point are the field there and its gradient.
  void add_cylinders(std::span<const Point> points, Complex weight, std::span<FieldPair> out) {
    const int channels = all_->channels();
    Basis about{0, channels};
    about.centres.reserve(points.size());
    for (const Point& point : points) about.add({all_->place(point), 0, 1});
    double smallest = 1;  // A small body's transverse field is its axial one over its size.
    for (const Centre& centre : waves_->basis.centres) {
      smallest = std::min(smallest, centre.size / (centre.top + 1));
    }
    const Amplitudes found =
        translate_(Waves::outgoing, waves_->basis, waves_->values, about, faint_ * smallest);
    for (std::size_t i = 0; i < points.size(); ++i) {
      std::array<Vector3, 2> slopes{};
      for (int c = 0; c < channels; ++c) {
        const auto order = [&](int n) {
          return found[about.centres[i].first +
                       static_cast<std::size_t>((cylinder_mode(n) * channels) + c)];
        };
        slopes[c + all_->wave.first_channel()] = {(order(1) + order(-1)) / 2.0,
                                                  j * (order(1) - order(-1)) / 2.0, order(0)};
      }
      add_to(out[i], cylindrical_fields(*all_, slopes), weight);
    }
  }

  [[nodiscard]] FieldPair of_spheres(const Place& point, Harmonics& harmonics) const {
    FieldPair total{};
    for (std::size_t body = 0; body < norms_.size(); ++body) {
      const Centre& centre = waves_->basis.centres[body];
      const Place away{point[0] - centre.at[0], point[1] - centre.at[1], point[2] - centre.at[2]};
      const double x = std::sqrt((away[0] * away[0]) + (away[1] * away[1]) + (away[2] * away[2]));
      if (x == 0) continue;
      const OutgoingWave lowest(x, 1, centre.fall(0));
      OutgoingWave wave = lowest;
      int top = 1;
      for (int n = 1; n <= centre.top; ++n) {
        wave.step(centre.fall(n));
        const double size = std::abs(wave.here.real()) + std::abs(wave.here.imag());
        if (size * norms_[body][n] * (x + n) * n > faint_ * x * x) top = n;
      }
      const Bearing bearing = Bearing::of(away);
      harmonics.point(bearing, top);
      FieldPair sum{};
      wave = lowest;
      for (int n = 1; n <= top; ++n) {
        wave.step(centre.fall(n));
        const RadialState radial{wave.here, x * wave.below - double(n) * wave.here};
        const std::array<Vector3, 2> angular = harmonics.sum(n, &waves_->values[centre.first]);
        for (int c = 0; c < 2; ++c) add_spherical(sum, c, angular[c], radial, 1 / x);
      }
      add_to(total, {bearing.cartesian(sum[0]), bearing.cartesian(sum[1])});
    }
    return total;
  }

  const Arrangement* all_;
  const Expansion* waves_;
  double faint_;
  int threads_;
  Translator translate_;
  SphereTables tables_;
  std::vector<std::vector<double>> norms_;  // By centre and order.
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
