// Seeded random problems, and how far two responses lie apart.
#pragma once

#include <cloak/cloak.hpp>
#include <cloak/study/problem.hpp>
#include <cstdint>
#include <numbers>
#include <random>

#include "support/checks.hpp"

using namespace cloak;
using namespace cloak::literals;
using checks::gap;

/// With this, a radius in metres is a size parameter.
inline constexpr Frequency unit_wavenumber = wavelength(metres(2 * std::numbers::pi));
inline constexpr double tolerance = 1e-10;
/// Both sides of a comparison are solved well inside the tolerance.
inline constexpr Options tight{.accuracy = 1e-12};

enum class Loss : std::uint8_t { none, some };

class Draw {
 public:
  Draw(std::uint64_t seed, Loss loss) : bits_(seed), loss_(loss) {}

  // The standard distributions differ between libraries.
  double uniform(double low, double high) {
    return low + ((high - low) * std::ldexp(static_cast<double>(bits_() >> 11U), -53));
  }
  double logarithmic(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  bool chance(double p) { return uniform(0, 1) < p; }

  template <class G>
  Problem<G> problem(bool oblique, bool graded) {
    Problem<G> drawn{.stack = {.frequency = unit_wavenumber}};
    Stack& stack = drawn.stack;
    if (chance(0.3)) stack.conductor = chance(0.5) ? pec : pmc;
    if (chance(0.3)) stack.host = {uniform(1, 3), uniform(0.5, 2)};
    Length radius = metres(logarithmic(0.01, 4));
    stack.regions.push_back({radius, material<G>(0)});  // A hyperbolic core would need loss.
    if (graded && !stack.conductor && chance(0.3)) grade<G>(stack.regions[0], {});
    do {
      const Length inner = std::exchange(radius, radius * (1 + logarithmic(0.003, 0.7)));
      stack.regions.push_back({radius, material<G>(0.2)});
      if (graded && (stack.regions.size() == 2 || chance(0.3))) {
        grade<G>(stack.regions.back(), inner);
      }
    } while (stack.regions.size() < 8 && chance(0.6));
    if constexpr (G::dimensions == 2) {
      drawn.incidence = {chance(0.5) ? Polarization::tm : Polarization::te,
                         degrees(oblique ? uniform(3, 177) : 90)};
    }
    return drawn;
  }

 private:
  Complex component(double negative) {
    const double size = logarithmic(0.2, 5);
    const double loss = loss_ == Loss::some && chance(0.5) ? logarithmic(1e-4, 1) : 0;
    return size * Complex(chance(negative) ? -1 : 1, -loss);
  }

  template <class G>
  Material material(double negative) {
    const bool isotropic = chance(0.5);
    const auto tensor = [&]() -> Tensor {
      const Complex r = component(negative);
      if (isotropic) return r;
      const Complex phi = component(negative);
      return {r, phi, G::dimensions == 3 ? phi : component(negative)};
    };
    return {tensor(), tensor()};
  }

  /// Bends each component smoothly from one positive material to another.
  template <class G>
  void grade(Region& region, Length inner) {
    region.profile = std::make_shared<const Profile>(Profile{
        [from = material<G>(0), to = material<G>(0), inner, outer = region.radius](Length r) {
          const double t = std::pow(std::sin((r - inner) / (outer - inner)), 2);
          const auto mix = [t](const Tensor& a, const Tensor& b) {
            return Tensor{a.r + t * (b.r - a.r), a.phi + t * (b.phi - a.phi),
                          a.z + t * (b.z - a.z)};
          };
          return Material{mix(from.eps, to.eps), mix(from.mu, to.mu)};
        }});
  }

  std::mt19937_64 bits_;
  Loss loss_;
};

/// Calls `check(problem, draw)` for `count` each of spheres, cylinders and oblique cylinders, and
/// for a twentieth as many with graded regions.
template <class Check>
void for_each_problem(std::uint64_t count, Loss loss, const Check& check) {
  for (const bool graded : {false, true}) {
    for (std::uint64_t seed = 0; seed < (graded ? count / 20 : count); ++seed) {
      for (const std::string kind : {"sphere", "cylinder", "oblique"}) {
        INFO(kind, graded ? std::string(", graded") : "", ", seed ", seed);
        Draw draw(seed, loss);
        if (kind == "sphere") {
          CHECK_NOTHROW(check(draw.problem<Sphere3D>(false, graded), draw));
        } else {
          CHECK_NOTHROW(check(draw.problem<Cylinder2D>(kind == "oblique", graded), draw));
        }
      }
    }
  }
}

template <class G>
Response<G> solved(const Problem<G>& problem, const Options& options = tight) {
  return solve<G>(problem.stack, problem.incidence, options);
}

/// Each order's two coefficients: co and cross from order 0, or a and b from order 1.
using Modes = std::vector<std::array<Complex, 2>>;

template <class G>
Modes modes_of(const Response<G>& response) {
  Modes modes;
  const auto& c = response.coefficients();
  for (int n = G::dimensions - 2; n <= response.modes(); ++n) {
    if constexpr (G::dimensions == 2) {
      modes.push_back({c.co(n), c.cross(n)});
    } else {
      modes.push_back({c.a(n), c.b(n)});
    }
  }
  return modes;
}

/// The norm of the difference, relative to the norm of `wanted`.
inline double distance(Modes got, Modes wanted) {
  got.resize(std::max(got.size(), wanted.size()));
  wanted.resize(got.size());
  double difference = 0;
  double size = 0;
  for (std::size_t n = 0; n < got.size(); ++n) {
    difference += std::norm(got[n][0] - wanted[n][0]) + std::norm(got[n][1] - wanted[n][1]);
    size += std::norm(wanted[n][0]) + std::norm(wanted[n][1]);
  }
  return std::sqrt(difference / size);
}

template <class G>
double distance(const Response<G>& got, const Response<G>& wanted) {
  return distance(modes_of(got), modes_of(wanted));
}

/// The difference of two fields, relative to the larger of `wanted` and the incident wave.
inline double distance(const Field& got, const Field& wanted) {
  double difference = 0;
  double size = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    difference += std::norm(got.e[i] - wanted.e[i]) + std::norm(got.eta0_h[i] - wanted.eta0_h[i]);
    size += std::norm(wanted.e[i]) + std::norm(wanted.eta0_h[i]);
  }
  return std::sqrt(difference / std::max(size, 1.0));
}

/// The point at radius r, in a direction that is special in no way.
template <class G>
Point point_at(Length r) {
  const double m = r.metres();
  return G::dimensions == 2 ? Point{-0.6 * m, 0.8 * m, 0.3} : Point{0.48 * m, -0.6 * m, 0.64 * m};
}

/// Multiplies the parts of a field at `point_at` by a tensor each: E by `eps` and H by `mu`.
template <class G>
Field weighted(Field field, const Material& by) {
  const Point p = point_at<G>(1_m);
  const std::array<double, 3> out{p.x, p.y, G::dimensions == 2 ? 0 : p.z};
  const auto weigh = [&](std::array<Complex, 3>& v, const Tensor& t) {
    const Complex radial = out[0] * v[0] + out[1] * v[1] + out[2] * v[2];
    for (std::size_t i = 0; i < 3; ++i) {
      v[i] = t.r * radial * out[i] + (i == 2 ? t.z : t.phi) * (v[i] - radial * out[i]);
    }
  };
  weigh(field.e, by.eps);
  weigh(field.eta0_h, by.mu);
  return field;
}
