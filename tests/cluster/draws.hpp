// Seeded bodies and clusters, and the comparisons that the tests of clusters share. The wavenumber
// in vacuum is 1/m.
#pragma once

#include <cloak/cluster/cluster.hpp>
#include <cloak/medium/graded.hpp>
#include <cloak/medium/uniaxial.hpp>
#include <cloak/response/near_field.hpp>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "support/checks.hpp"

namespace clusters {

using namespace cloak;
using checks::gap;
using checks::refused;

inline constexpr double pi = std::numbers::pi;
inline constexpr Frequency f = wavelength(metres(2 * pi));

inline Point operator+(const Point& a, const Point& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Point operator*(double a, const Point& b) { return {a * b.x, a * b.y, a * b.z}; }

template <Geometry G>
Scatterer<G> plain(double radius, Complex eps) {
  return Core{metres(radius), Isotropic{eps}};
}

/// Relative to the larger of E and H, or to `least`.
inline double gap(const Field& got, const Field& wanted, double least = 1) {
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    error += std::norm(got.e[i] - wanted.e[i]) + std::norm(got.eta0_h[i] - wanted.eta0_h[i]);
    size += std::norm(wanted.e[i]) + std::norm(wanted.eta0_h[i]);
  }
  return std::sqrt(error) / std::max(std::sqrt(size), least);
}

template <Geometry G>
class Draws {
  static constexpr bool sphere = G::dimensions == 3;

 public:
  explicit Draws(unsigned seed) : engine_(seed) {
    if (seed % 2 == 1) setting.host = Isotropic{1.7, 1.2};
    if (seed % 3 == 1) setting.convention = Convention::physics;
  }

  Setting setting;

  double between(double low, double high) {
    return low + ((high - low) * static_cast<double>(engine_()) / 4294967296.0);
  }
  Complex phasor() { return std::polar(between(0.5, 1), between(0, 2 * pi)); }
  Point direction() {
    const double z = sphere ? between(-1, 1) : 0;
    const Complex across = std::polar(std::sqrt(1 - (z * z)), between(0, 2 * pi));
    return {across.real(), across.imag(), z};
  }
  /// Cylinders are lit squarely in one draw out of three.
  PlaneWave<G> wave() {
    const double theta = between(20, 160);
    return {{phasor(), phasor()},
            degrees(!sphere && engine_() % 3 == 0 ? 90 : theta),
            degrees(between(0, 360))};
  }

  /// The kinds come in turn. Each has a lossless layer from 0.7 to 0.85 of its radius.
  Scatterer<G> body(double radius) {
    const auto at = [radius](double share) { return metres(share * radius); };
    const Layer<AnyMedium> clear{at(0.85), Isotropic{between(1, 4), between(1, 2)}};
    switch (kind_++ % 4) {
      case 0:
        return {Core{at(0.7), Isotropic{lossy(-9, 9), lossy(1, 2)}},
                {clear, {at(1), Isotropic{lossy(2, 6)}}},
                setting};
      case 1:
        return {
            Core{at(0.5), pec}, {{at(0.7), anisotropic()}, clear, {at(1), anisotropic()}}, setting};
      case 2:
        return {Core{at(0.7), pmc, Impedance(signed_loss(Complex(80, 120)))},
                {clear, {at(1), Isotropic{2}, Impedance(signed_loss(Complex(40, -400)))}},
                setting};
      default:
        const Complex eps = lossy(1, 3);
        const Graded graded([=](Length r) { return Material{eps * (2 - (r.metres() / radius))}; });
        return {Core{at(0.7), Isotropic{between(2, 9)}}, {clear, {at(1), graded}}, setting};
    }
  }

  /// A chain of unlike bodies, with gaps of at least `gap` times the smaller radius.
  Cluster<G> cluster(int count, double gap = 0.5) {
    std::vector<Member<G>> members;
    Point centre = between(0, 2) * direction();
    while (std::ssize(members) < count) {
      const double radius = between(0.4, 1.3);
      const auto too_near = [&](const Member<G>& other) {
        const Point away = centre + (-1.0 * other.positions[0]);
        const double own = other.body.radius().metres();
        return std::hypot(away.x, away.y, away.z) < radius + own + (gap * std::min(radius, own));
      };
      while (std::any_of(members.begin(), members.end(), too_near))
        centre = centre + (0.3 * direction());
      members.push_back({body(radius), {centre}});
    }
    return Cluster<G>(members);
  }

  /// Within a member, at this share of its radius.
  Point beside(const Member<G>& member, double share) {
    return member.positions[0] + (share * member.body.radius().metres() * direction());
  }

 private:
  [[nodiscard]] Complex signed_loss(Complex value) const {
    return setting.convention == Convention::physics ? std::conj(value) : value;
  }
  Complex lossy(double low, double high) {
    return signed_loss({between(low, high), -between(0.1, 1)});
  }
  Uniaxial anisotropic() {
    const auto tensor = [this] {
      const Complex around = lossy(1, 3);
      return Tensor{lossy(0.5, 3), around, sphere ? around : lossy(1, 3)};
    };
    return {tensor(), tensor()};
  }

  std::mt19937 engine_;
  unsigned kind_ = engine_() % 4;
};

}  // namespace clusters
