// What the tests of sources share.
#pragma once

#include <array>
#include <cloak/source/solve.hpp>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "properties/draws.hpp"

using Direction = std::array<double, 3>;

template <class G>
using Current = std::conditional_t<G::dimensions == 3, Dipole, LineSource>;

/// A line has no use for the direction.
template <class G>
Current<G> current(Point at, SourceType type = SourceType::electric,
                   Direction direction = {0.6, 0, 0.8}, Complex strength = 1) {
  if constexpr (G::dimensions == 3) {
    return {at, direction, type, strength};
  } else {
    return {{at.x, at.y}, type, strength};
  }
}

/// The part of a field that drives a source.
template <class S>
Complex along(const Field& field, const S& source) {
  const auto& v = source.type == SourceType::electric ? field.e : field.eta0_h;
  if constexpr (std::is_same_v<S, Dipole>) {
    const auto [x, y, z] = source.direction;
    return (v[0] * x + v[1] * y + v[2] * z) / std::hypot(x, y, z);
  } else {
    return v[2];
  }
}

inline double size_of(const Field& field) {
  double sum = 0;
  for (std::size_t i = 0; i < 3; ++i) sum += std::norm(field.e[i]) + std::norm(field.eta0_h[i]);
  return std::sqrt(sum);
}

/// a + factor × b
inline Field plus(Field a, const Field& b, Complex factor = 1) {
  for (std::size_t i = 0; i < 3; ++i) {
    a.e[i] += factor * b.e[i];
    a.eta0_h[i] += factor * b.eta0_h[i];
  }
  return a;
}

inline double field_gap(const Field& got, const Field& wanted) {
  return size_of(plus(got, wanted, -1)) / size_of(wanted);
}

inline Point scaled(const Direction& direction, double length) {
  return {direction[0] * length, direction[1] * length, direction[2] * length};
}

/// A stack whose radii are size parameters in vacuum.
inline Stack body_of(std::vector<Region> regions, std::optional<Conductor> conductor = {}) {
  return {unit_wavenumber, std::move(regions), conductor};
}

/// Gauss–Legendre nodes and weights on [−1, 1].
inline std::vector<std::array<double, 2>> gauss_nodes(int count) {
  std::vector<std::array<double, 2>> nodes;
  nodes.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    double x = std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
    double slope = 0;
    for (int pass = 0; pass < 6; ++pass) {
      double value = 1;
      double below = 0;
      for (int n = 1; n <= count; ++n) {
        below = std::exchange(value, ((((2 * n) - 1) * x * value) - ((n - 1) * below)) / n);
      }
      slope = count * ((x * value) - below) / ((x * x) - 1);
      x -= value / slope;
    }
    nodes.push_back({x, 2 / ((1 - (x * x)) * slope * slope)});
  }
  return nodes;
}

/// The mean of `f(angle, azimuth)` over all directions, exact up to twice this order.
template <class G, class F>
double mean_over_directions(int order, const F& f) {
  const int steps = (2 * order) + 3;
  double sum = 0;
  if constexpr (G::dimensions == 2) {
    for (int i = 0; i < steps; ++i) sum += f(degrees(360.0 * i / steps), Angle());
  } else {
    for (const auto& [cosine, weight] : gauss_nodes(order + 2)) {
      for (int i = 0; i < steps; ++i) {
        sum += weight / 2 * f(radians(std::acos(cosine)), degrees(360.0 * i / steps));
      }
    }
  }
  return sum / steps;
}

template <class G>
double pattern_of(const SourceResponse<G>& response, Angle angle, Angle azimuth,
                  FieldPart part = FieldPart::total) {
  if constexpr (G::dimensions == 2) {
    return response.pattern(angle, part);
  } else {
    return response.pattern(angle, azimuth, part);
  }
}

/// Seeded bodies with sheets, and places in them where a source may stand.
template <class G>
class SourceDraw : public Draw {
 public:
  SourceDraw(std::uint64_t seed, Loss loss, bool graded)
      : Draw(seed, loss), stack(problem<G>(false, graded).stack) {
    for (std::size_t i = 0; i < stack.regions.size(); ++i) {
      Region& region = stack.regions[i];
      if (chance(0.2)) {
        const double conductance = loss == Loss::some && chance(0.5) ? uniform(0, 1) : 0;
        region.sheet = Admittance(Complex(conductance, uniform(-2, 2)) / vacuum_impedance);
      }
      if (i == 0 && stack.conductor) continue;
      if (chance(0.5)) region = lossless(region);
      // A thin layer leaves a source so near its walls that it takes long. Other tests go there.
      const bool roomy = i == 0 || region.radius > stack.regions[i - 1].radius * 1.05;
      if (roomy && holds_sources(region)) homes_.push_back(i);
    }
    homes_.push_back(stack.regions.size());
  }

  Direction direction(bool flat = false) {
    const double z = flat ? 0 : uniform(-1, 1);
    const double phi = uniform(0, 2 * std::numbers::pi);
    return {std::sqrt(1 - (z * z)) * std::cos(phi), std::sqrt(1 - (z * z)) * std::sin(phi), z};
  }

  /// The host is the last region.
  std::size_t home() { return homes_[static_cast<std::size_t>(uniform(0, double(homes_.size())))]; }

  Current<G> source(std::size_t region) {
    const double inner = region == 0 ? 0 : stack.regions[region - 1].radius.metres();
    const double outer =
        region < stack.regions.size() ? stack.regions[region].radius.metres() : 4 * inner;
    const double radius = inner + ((outer - inner) * uniform(0.1, 0.9));
    return current<G>(scaled(direction(G::dimensions == 2), radius),
                      chance(0.5) ? SourceType::electric : SourceType::magnetic, direction());
  }

  [[nodiscard]] bool isotropic(std::size_t region) const {
    if (region == stack.regions.size()) return true;
    const Region& at = stack.regions[region];
    return !at.profile && at.material.eps.isotropic() && at.material.mu.isotropic();
  }

  Stack stack;

 private:
  static Region lossless(Region region) {
    const auto real = [](const Material& m) {
      const auto part = [](const Tensor& t) {
        return Tensor{t.r.real(), t.phi.real(), t.z.real()};
      };
      return Material{part(m.eps), part(m.mu)};
    };
    region.material = real(region.material);
    if (const auto lossy = region.profile) {
      region.profile =
          std::make_shared<const Profile>(Profile{[=](Length r) { return real(lossy->at(r)); }});
    }
    return region;
  }

  static bool holds_sources(const Region& region) {
    const Material m = region.profile ? region.profile->at(region.radius) : region.material;
    const auto fit = [](const Tensor& t) {
      return t.r.imag() == 0 && t.phi.imag() == 0 && t.z.imag() == 0 &&
             t.r.real() * t.phi.real() > 0;
    };
    return fit(m.eps) && fit(m.mu);
  }

  std::vector<std::size_t> homes_;
};

/// Calls `check(draw)` for `count` each of spheres and cylinders, and for a tenth as many with
/// graded regions.
template <class Check>
void for_each_draw(std::uint64_t count, const Check& check) {
  for (const bool graded : {false, true}) {
    for (std::uint64_t seed = 0; seed < (graded ? count / 10 : count); ++seed) {
      const Loss loss = seed % 4 == 0 ? Loss::none : Loss::some;
      {
        INFO("sphere", graded ? std::string(", graded") : "", ", seed ", seed);
        SourceDraw<Sphere3D> draw(seed, loss, graded);
        CHECK_NOTHROW(check(draw));
      }
      INFO("cylinder", graded ? std::string(", graded") : "", ", seed ", seed);
      SourceDraw<Cylinder2D> draw(seed, loss, graded);
      CHECK_NOTHROW(check(draw));
    }
  }
}
