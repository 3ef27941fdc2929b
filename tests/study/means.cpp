// Means over distributions, against closed forms and against brute force.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "cloak/study/design_sweep.hpp"
#include "cloak/study/sweep.hpp"
#include "support/checks.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

/// A sphere of radius a and index n − jk, at a wavenumber of 1.
QuantityValues drops(const std::vector<Quantity>& of,
                     std::vector<ParameterDistribution> distribution, double k,
                     const Averaging& averaging = {}, const RunOptions& run = {},
                     std::vector<SweptParameter> swept = {}) {
  const Design<Sphere3D> design({{.name = "a", .value = 1}, {.name = "n", .value = 1.5}},
                                [k](Values v, Frequency, Stack& stack) {
                                  stack.regions.resize(1);
                                  stack.regions[0] = {metres(v[0]),
                                                      refractive_index({v[1], -k}).at({})};
                                });
  return sweep(design, design.values(),
               {of,
                {wavelength(metres(2 * std::numbers::pi))},
                {},
                std::move(swept),
                std::move(distribution),
                averaging},
               {}, run);
}

}  // namespace

TEST_CASE("each density has its known second moment") {
  const auto square = [](const ParameterDistribution& one) {
    const QuantityValues got = drops({Quantity::shadow()}, {one}, 0.1);
    CHECK(got.error_estimates.at(0) <= 1e-6);
    return got.at(0)[0] / std::numbers::pi;
  };
  CHECK(checks::gap(square({"a", UniformDensity{}, 1, 2}), 7.0 / 3) < 1e-6);
  CHECK(checks::gap(square({"a", NormalDensity{2, 0.2}}), 4.04) < 1e-6);
  CHECK(checks::gap(square({"a", LognormalDensity{0.5, 1.8}}),
                    0.25 * std::exp(2 * std::pow(std::log(1.8), 2))) < 1e-6);
  CHECK(checks::gap(square({"a", GammaDensity{2, 0.2}}), 4 * 0.8 * 0.6) < 1e-6);
  CHECK(checks::gap(square({"a", TableDensity{{1, 2}, {3, 1}}}), 1.75) < 1e-12);
  CHECK(checks::gap(square({"a", TableDensity{{1, 2}, {}, {0, 1}}}), 17.0 / 6) < 1e-6);
  CHECK(checks::gap(square({"a", NormalDensity{2, 0}}), 4) < 1e-12);
}

TEST_CASE("a mean reaches as far into the tail as Rayleigh's sixth power needs") {
  const double one =
      drops({Quantity::scattering()}, {{"a", LognormalDensity{1e-7, 1}}}, 0).at(0)[0];
  const double mean =
      drops({Quantity::scattering()}, {{"a", LognormalDensity{1e-7, 2}}}, 0).at(0)[0];
  CHECK(checks::gap(mean, one * std::exp(18 * std::pow(std::log(2), 2))) < 1e-6);
}

TEST_CASE("a mean over two parameters is that of a fine grid, weighted by scattering") {
  const std::vector of{Quantity::scattering(), Quantity::asymmetry(), Quantity::legendre(1)};
  const QuantityValues grid =
      drops(of, {}, 0.02, {}, {}, {{"a", linspace(1.3, 4.7, 69)}, {"n", linspace(1.37, 1.63, 21)}});
  double mass = 0;
  double scattering = 0;
  double forward = 0;
  for (std::size_t i = 0; i < grid.points; ++i) {
    const std::size_t row = i / 21;
    const double a = (static_cast<double>(row) - 34) * 0.05 / 0.25;
    const double n = (static_cast<double>(i % 21) - 10) * 0.013 / 0.02;
    const double weight = std::exp(-((a * a) + (n * n)) / 2);
    mass += weight;
    scattering += weight * grid.at(i)[0];
    forward += weight * grid.at(i)[0] * grid.at(i, 1)[0];
  }
  const std::vector<ParameterDistribution> both{{"a", NormalDensity{3, 0.25}},
                                                {"n", NormalDensity{1.5, 0.02}}};
  const QuantityValues got = drops(of, both, 0.02, {}, {.threads = 1});
  CHECK(got.error_estimates[0] <= 1e-6);
  CHECK(checks::gap(got.at(0)[0], scattering / mass) < 1e-6);
  CHECK(checks::gap(got.at(0, 1)[0], forward / scattering) < 1e-6);
  CHECK(checks::gap(got.at(0, 2)[1], got.at(0, 1)[0]) < 1e-10);
  CHECK(drops(of, both, 0.02, {}, {.threads = 2}).values == got.values);
}

TEST_CASE("clear drops stop at the bound, with an estimate that covers their error") {
  const ParameterDistribution cloud{"a", GammaDensity{40, 0.05}};
  const std::vector of{Quantity::extinction()};
  const QuantityValues fine = drops(of, {cloud}, 0, {.max_solves = 30'000});
  for (const std::size_t most : {300U, 1000U, 3000U}) {
    const QuantityValues coarse = drops(of, {cloud}, 0, {.max_solves = most});
    CHECK(coarse.solves[0] < most + 100);
    CHECK(coarse.error_estimates[0] > 1e-6);
    CHECK(coarse.error_estimates[0] < 0.05);
    CHECK(checks::gap(coarse.at(0)[0], fine.at(0)[0]) < coarse.error_estimates[0]);
  }
}

TEST_CASE("a distribution that reaches negative radii is refused, with the way out") {
  const QuantityValues got = drops({Quantity::extinction()}, {{"a", NormalDensity{1, 0.4}}}, 0.1);
  REQUIRE(got.failures.size() == 1);
  checks::refused([&]() -> int { throw Error(got.failures[0].error); }, Cause::invalid_input,
                  {"a = -", "'min'"});
  CHECK(drops({Quantity::extinction()}, {{"a", NormalDensity{1, 0.4}, 0}}, 0.1).failures.empty());
  checks::refused(
      [] { return drops({Quantity::extinction()}, {{"a", LognormalDensity{1, 0.1}}}, 0); },
      Cause::invalid_input, {"gsd", "at least 1"});
}
