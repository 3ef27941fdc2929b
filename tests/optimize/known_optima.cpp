// The quick rows of the tables of Sipus et al. bench/design has all of them, for ten seeds.
#include <doctest/doctest.h>

#include "cloak/optimize/optimize.hpp"
#include "study/rings.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

const Objective<Cylinder2D> least_scattering{{sipus::frequency}};

/// Stops at the target, which the search never sees otherwise.
bool reaches(const sipus::Rings& rings, double target, Search search = {}) {
  search.target = target;
  const SearchSummary best = optimize(rings.design(), least_scattering, search);
  CHECK(evaluate(rings.design(), best.values, least_scattering) / best.objective ==
        doctest::Approx(1).epsilon(1e-8));
  return best.objective <= target;
}

}  // namespace

TEST_CASE("the default search finds the best known cloaks") {
  CHECK(reaches({3}, 1.001 * 0.4678 * 0.0542));
  CHECK(reaches({10}, 1.001 * 0.00844579e-2));
  const Length wave = sipus::frequency.wavelength();
  CHECK(reaches({3, 1.5 * wave}, 1.001 * 0.8762 * 3 * wave.metres()));
}

TEST_CASE("with the outer radius free, it beats Table 4.6") {
  const Length wave = sipus::frequency.wavelength();
  CHECK(reaches({3, wave / 4, {}}, 0.009 * wave.metres() / 2));
  CHECK(reaches({3, wave / 2, {}}, 0.2064 * wave.metres()));
}

TEST_CASE("each swarm reaches 0.469 with three rings") {
  for (const Method method : {Method::pso, Method::local_pso, Method::clpso}) {
    CAPTURE(method);
    CHECK(reaches({3}, 0.469 * 0.0542, {.method = method}));
  }
}

TEST_CASE("a robust design beats the nominal optimum under errors") {
  const auto design = sipus::Rings{3}.design();
  const Tolerance errors{.spread = 0.05};
  const Objective<Cylinder2D> expected{.frequencies = {sipus::frequency}, .tolerance = errors};
  const SearchSummary nominal = optimize(design, least_scattering, {.patience = 200});
  const SearchSummary robust = optimize(design, expected, {.patience = 200});
  const auto mean_of = [&](const SearchSummary& found) {
    return tolerance_study(design, found.values,
                           {sipus::frequency, {}, {.spread = 0.05, .samples = 5'000}})
        .mean;
  };
  CHECK(mean_of(robust) < mean_of(nominal));
  CHECK(robust.objective / mean_of(robust) == doctest::Approx(1).epsilon(0.03));
}

TEST_CASE("the widest band keeps its cap, and is as wide as the study finds it") {
  for (const double loss : {0.0, 0.001}) {
    CAPTURE(loss);
    const sipus::Rings rings{.count = 2, .radius = 0.88_cm, .loss = loss};
    const WidestBand<Cylinder2D> wanted{sipus::frequency, {}, 0.03, {.resolution = 1e-4}};
    const SearchSummary narrow = optimize(rings.design(), least_scattering, {.patience = 40});
    const SearchSummary wide = optimize(rings.design(), wanted, {.patience = 1});
    REQUIRE(wide.feasible);
    const auto body = rings.build<Dispersive>(wide.values);
    const Band band = bandwidth(body, sipus::frequency, Polarization::tm, wanted.band);
    CHECK(body.solve(sipus::frequency).scattering() <= 0.03);
    CHECK(band.relative >= wide.objective * (1 - 1e-9));
    if (band.lower_edge == Edge::crossing)
      CHECK(band.relative / wide.objective == doctest::Approx(1));
    CHECK(wide.objective > evaluate(rings.design(), narrow.values, wanted));
    // Without loss, resonances too narrow for a descent to sample can stop it short of a summit.
    for (std::size_t i = 0; loss > 0 && i < wide.values.size(); ++i) {
      for (const double factor : {0.99, 1.01}) {
        std::vector<double> beside = wide.values;
        beside[i] = std::min(beside[i] * factor, rings.parameters()[i].max);
        CHECK(evaluate(rings.design(), beside, wanted) < 1.001 * wide.objective);
      }
    }
  }
}

TEST_CASE("a cap that cannot be met is reported") {
  const auto design = sipus::Rings{.count = 1, .loss = 0.01}.design();
  const SearchSummary best =
      optimize(design, WidestBand<Cylinder2D>{sipus::frequency, {}, 1e-4}, {.patience = 8});
  CHECK(!best.feasible);
  CHECK(best.objective == 0);
  CHECK(best.values.size() == 2);
}

TEST_CASE("long descents beat the best known designs of 6 and of 14 sheets") {
  const Objective<Cylinder2D> least{{sipus::frequency}};
  CHECK(optimize(sipus::sheets(6), least, {.patience = 40}).objective < 2.50256e-2);
  CHECK(optimize(sipus::sheets(14), least, {.target = 0.003778e-2}).stop == Stop::target);
}
