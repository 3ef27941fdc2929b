#include "cloak/study/tolerance.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "study/rings.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

/// A sphere so small that it scatters in proportion to the sixth power of its radius.
Design<Sphere3D> speck(const Parameter& radius) {
  return {{radius},
          [](Values v) { return Scatterer<Sphere3D>({metres(v[0]), Isotropic{.eps = 2}}); }};
}

ToleranceSummary study_speck(const Parameter& radius, const Tolerance& tolerance,
                             const RunOptions& run = {}) {
  const auto design = speck(radius);
  return tolerance_study(design, design.values(), {1_MHz, {}, tolerance}, {}, run);
}

}  // namespace

TEST_CASE("three rings within 2 % have the known mean and spread") {
  const double diameter = 2 * sipus::inner.metres();
  const ToleranceSummary summary =
      tolerance_study(sipus::Rings{3}.design(), sipus::table_4_5,
                      {.frequency = 8.5_GHz, .tolerance = {.samples = 40'000}});
  CHECK(std::abs(summary.nominal / diameter - 0.46875) < 0.5e-5);
  // Half a unit of the last place, and three standard errors.
  CHECK(std::abs(summary.mean / diameter - 0.505) < 0.001);
  CHECK(std::abs(summary.std / diameter - 0.033) < 0.001);
  CHECK(summary.failed == 0);
  CHECK(!summary.yield);
}

TEST_CASE("quantiles and yield follow the distribution of the errors") {
  const Parameter radius{.value = 1e-3};
  const auto error_at = [](const ToleranceSummary& summary, double share) {
    return std::pow(summary.quantile(share) / summary.nominal, 1.0 / 6) - 1;
  };
  const auto even = study_speck(radius, {0.1, Distribution::uniform, 10'000});
  CHECK(std::abs(error_at(even, 0.25) + 0.05) < 0.003);
  CHECK(std::abs(error_at(even, 1) - 0.1) < 1e-4);
  const auto bell = study_speck(radius, {0.1, Distribution::normal, 10'000});
  CHECK(std::abs(error_at(bell, 0.8413) - 0.1) < 0.005);
  const auto absolute = study_speck({.value = 1e-3, .absolute_spread = 2e-4}, {.samples = 10'000});
  CHECK(std::abs(error_at(absolute, 0) + 0.2) < 2e-4);

  const std::vector nominal{1e-3};
  const auto limited = tolerance_study(speck(radius), nominal,
                                       {1_MHz,
                                        {},
                                        {.spread = 0.1, .samples = 10'000},
                                        CrossSection::scattering,
                                        even.quantile(0.7)});
  CHECK(std::abs(*limited.yield - 0.7) < 5e-4);

  const Histogram histogram = even.histogram(20);
  CHECK(histogram.edges.front() == even.min);
  CHECK(histogram.edges.back() == even.max);
  CHECK(std::reduce(histogram.counts.begin(), histogram.counts.end()) == 10'000);
  CHECK(histogram.counts.front() > 2 * histogram.counts.back());
}

TEST_CASE("an exact parameter gives no spread") {
  const auto summary = study_speck({.value = 1e-3, .spread = 0}, {.samples = 100});
  CHECK(summary.std < 1e-14 * summary.mean);
  CHECK(summary.mean / summary.nominal == doctest::Approx(1).epsilon(1e-10));
}

TEST_CASE("a seed gives the same study on any number of threads") {
  const Parameter radius{.value = 1e-3};
  const auto one = study_speck(radius, {.samples = 9'000}, {.threads = 1});
  const auto two = study_speck(radius, {.samples = 9'000}, {.threads = 2});
  CHECK(one.mean == two.mean);
  CHECK(one.std == two.std);
  CHECK(one.mean != study_speck(radius, {.samples = 9'000, .seed = 2}).mean);
}

TEST_CASE("samples that cannot be solved are counted, and a study can be cancelled") {
  const auto summary = study_speck({.value = 1e-3}, {.spread = 2, .samples = 1'000});
  CHECK(summary.failed > 200);  // A quarter of the radii are negative.
  CHECK(summary.failed < 300);
  CHECK(summary.first_failure->region() == 0);
  CHECK(std::isfinite(summary.mean));

  const RunOptions once{.progress = [](Progress p) { return p.done == 0; }};
  const auto cancelled = study_speck({.value = 1e-3}, {.samples = 100'000'000}, once);
  CHECK(cancelled.cancelled);
  CHECK(cancelled.samples > 0);
  CHECK(cancelled.samples < 1'000'000);
}

TEST_CASE("bad tolerances are refused") {
  CHECK_THROWS_WITH_AS(study_speck({.value = 1}, {.spread = -1}), doctest::Contains("spread"),
                       Error);
  CHECK_THROWS_WITH_AS(study_speck({.value = 1}, {.samples = 0}), doctest::Contains("samples"),
                       Error);
  CHECK_THROWS_WITH_AS(study_speck({"r", 1, 2}, {}), "parameter r: it needs a value", Error);
}

TEST_CASE("running quantiles agree with sorting, for narrow and for wide distributions") {
  for (const double width : {1e-9, 1.0, 20.0}) {
    detail::Random random(3, 0);
    detail::RunningDistribution running;
    std::vector<double> samples(5'000);
    for (double& sample : samples) {
      sample = std::exp(width * random.normal());
      running.add(sample);
    }
    std::ranges::sort(samples);
    for (const std::size_t rank : {1U, 625U, 2'500U, 4'375U, 5'000U}) {
      const double found = running.quantile(static_cast<double>(rank) / 5'000);
      CHECK(std::abs(std::log(found / samples[rank - 1])) < 3e-4 * width);
    }
  }
}
