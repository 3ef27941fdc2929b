// A batch that gives no coefficients may recur upward, and any solve may let a mode sleep through
// inner shells. Both are compared with solves that do neither.
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include "kernel/common.hpp"

namespace {

constexpr std::size_t few = 9;

/// The cross sections of a stack at a few wavelengths, from one batch.
struct Spectrum {
  std::vector<double> wavelengths = std::vector<double>(few);
  std::vector<double> scattering = wavelengths, absorption = wavelengths, backscatter = wavelengths;

  explicit Spectrum(const Stack& stack) {
    for (std::size_t i = 0; i < few; ++i)
      wavelengths[i] = 2 * std::numbers::pi * (1 + (double(i) / 200));
    ProblemColumns problems{.points = few, .wavelength = wavelengths};
    for (const Region& region : stack.regions) {
      const Tensor& eps = region.material.eps;
      problems.regions.push_back({region.radius.metres(), {eps.r, eps.phi, eps.z}});
    }
    const OutputColumns out{
        {.scattering = scattering, .absorption = absorption, .backscatter = backscatter}};
    REQUIRE(solve_columns<Sphere3D>(problems, out).failed == 0);
  }
};

/// A gradient traces the fields, so it keeps every mode awake and never recurs upward.
CrossSections in_full(Stack stack, double metres_long) {
  stack.frequency = wavelength(metres(metres_long));
  return gradient<Sphere3D>(stack, {}, {.accuracy = 1e-13}).response().cross_sections();
}

void check_sums(const Stack& stack) {
  const Spectrum got(stack);
  for (std::size_t i = 0; i < few; ++i) {
    const CrossSections wanted = in_full(stack, got.wavelengths[i]);
    CHECK(gap(got.scattering[i], wanted.scattering) < 1e-10);
    CHECK(std::abs(got.absorption[i] - wanted.absorption) < 1e-10 * wanted.extinction);
    CHECK(std::abs(got.backscatter[i] - wanted.backscatter) <
          1e-10 * (wanted.scattering + wanted.backscatter));
  }
  CHECK(gap(solve<Sphere3D>(stack).scattering(), got.scattering[0]) < 1e-10);
}

}  // namespace

TEST_CASE("seeded spheres of every loss keep their digits in a batch") {
  std::mt19937_64 bits(14);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  const auto draw = [&] { return double(bits() >> 11) * 0x1p-53; };
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    const int regions = 1 + (trial % 4 * (trial % 3 == 0 ? 15 : 1));
    const double size = 0.3 * std::pow(200, draw());
    const double loss = trial % 5 == 0 ? 0 : std::pow(1e-7, draw());
    std::vector<Region> layers;
    for (int i = 1; i <= regions; ++i) {
      const Complex index(1.05 + (2 * draw()), -loss);
      layers.push_back({metres(size * (i + draw() / 2) / regions), {index * index}});
    }
    check_sums(sized(layers));
  }
}

TEST_CASE("a plasmon deep inside keeps its high orders awake") {
  std::vector<Region> regions{{2_m, {2.0}}, {2.2_m, {Complex(-2.1, -1e-3)}}};
  for (int i = 1; i <= 40; ++i) regions.push_back({metres(2.2 + (0.05 * i)), {2.0 + (i % 2)}});
  check_sums(sized(regions));
}

TEST_CASE("modes sleep through anisotropic shells") {
  std::vector<Region> regions{{0.5_m, {4.0}}};
  for (int i = 1; i <= 12; ++i)
    regions.push_back({metres(0.5 + i), {Tensor::uniaxial(0.05 * i, Complex(2, -0.01))}});
  check_sums(sized(regions));
}

TEST_CASE("a sphere that is nearly the host is not solved upward") {
  check_sums(sized({{20_m, {1.0002}}}));
  check_sums(sized({{5_m, {Complex(1.0002, -1e-2)}}, {8_m, {1.0001}}}));
}

TEST_CASE("a faint absorption keeps its own digits in a batch") {
  for (const Length radius : {2.41_m, 30_m}) {
    const auto absorbed = [&](double loss) {
      return Spectrum(sized({{radius, {Complex(2.1, -loss)}}})).absorption[0] / loss;
    };
    CHECK(gap(absorbed(1e-15), absorbed(1e-25)) < 1e-11);
    CHECK(gap(absorbed(1e-15), absorbed(1e-9)) < 1e-6);
  }
}
