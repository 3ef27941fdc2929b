// Constraints on parameters and on quantities.
#include <doctest/doctest.h>

#include <cloak/cloak.hpp>
#include <cmath>
#include <vector>

#include "optimize/coats.hpp"
#include "study/rings.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

double thickness(Values v) { return v[1] + v[3]; }

const std::vector<Parameter> plane{{"x", -2, 2}, {"y", -2, 2}};
double sum(Values v) { return v[0] + v[1]; }
double radius(Values v) { return std::hypot(v[0], v[1]); }

}  // namespace

TEST_CASE("a search ends on a curved limit, and inside it") {
  for (const double offset : {0.0, 1e3}) {
    const auto lifted = [offset](Values v) { return sum(v) + offset; };
    const SearchSummary best =
        optimize(plane, lifted, Goal::maximize, {.constraints = {{.of = radius, .max = 1}}});
    CHECK(best.feasible);
    CHECK(best.objective - offset == doctest::Approx(std::sqrt(2)).epsilon(1e-7));
    CHECK(radius(best.values) <= 1);
    CHECK(best.constraints.at(0).value == radius(best.values));
    CHECK(best.history.back().objective == best.objective);
  }
  const SearchSummary on_line =
      optimize(plane, radius, Goal::minimize, {.constraints = {{sum, 1, 1}}});
  CHECK(on_line.feasible);
  CHECK(on_line.objective == doctest::Approx(std::sqrt(0.5)).epsilon(1e-7));
  // A steep objective needs far more than the first weight of the penalty.
  const auto steep = [](Values v) { return std::exp(-60 * sum(v)); };
  const SearchSummary held =
      optimize(plane, steep, Goal::minimize, {.constraints = {{.of = sum, .max = 0}}});
  CHECK(held.objective == doctest::Approx(1).epsilon(1e-5));
  const SearchSummary swarm = optimize(
      plane, sum, Goal::maximize,
      {.method = Method::pso, .max_evaluations = 5000, .constraints = {{.of = radius, .max = 1}}});
  CHECK(swarm.objective == doctest::Approx(std::sqrt(2)).epsilon(1e-2));
  CHECK(radius(swarm.values) <= 1 + 1e-12);
}

TEST_CASE("constraints that cannot be met give the nearest design, and say so") {
  const SearchSummary best =
      optimize(plane, radius, Goal::minimize,
               {.constraints = {{.of = radius, .max = 9}, {.of = sum, .min = 5}}});
  CHECK_FALSE(best.feasible);
  CHECK(best.values == std::vector<double>{2, 2});
  CHECK(best.objective == radius(best.values));
  CHECK(best.constraints.at(0).met);
  CHECK_FALSE(best.constraints.at(1).met);
  CHECK(best.constraints.at(1).value == 4);
}

TEST_CASE("a cap on thickness and a floor under the TE gain give the best of the allowed choices") {
  const auto design = coats::stock(2);
  const Objective<Cylinder2D> te_gain{{3_GHz}, {{Polarization::te}}, Quantity::gain()};
  const Optimum known = coats::enumerate(
      design, [&](Values v) { return thickness(v) < 0.0091 && evaluate(design, v, te_gain) >= 1; });
  CHECK(known.objective > 1.01 * optimize(design, coats::quiet).objective);
  Search search{
      .constraints = {{.of = thickness, .max = 0.009},
                      {.of = Quantity::gain(), .min = 1, .incidences = {{Polarization::te}}}}};
  for (const std::size_t budget : {2304, 1500}) {
    search.max_evaluations = budget;
    const SearchSummary best = optimize(design, coats::quiet, search);
    CHECK(best.exhaustive == (budget == 2304));
    CHECK(best.evaluations <= budget);
    CHECK(best.objective == doctest::Approx(known.objective).epsilon(1e-12).scale(0));
    CHECK(best.constraints.at(1).value == doctest::Approx(evaluate(design, best.values, te_gain)));
  }
}

TEST_CASE("a constraint finds what the same bound would") {
  const sipus::Rings rings{7};
  const Objective<Cylinder2D> least{{sipus::frequency}};
  std::vector<Parameter> bounded = rings.parameters();
  bounded[0].max = 3;
  const auto build = [&](Values v) { return rings.build<Uniaxial>(v); };
  const SearchSummary known = optimize(Design(bounded, build), least);
  const SearchSummary best =
      optimize(rings.design(), least,
               {.constraints = {{.of = [](Values v) { return v[0] * v[0]; }, .max = 9}}});
  CHECK(known.values[0] == 3);
  CHECK(best.values[0] <= 3);
  CHECK(best.objective == doctest::Approx(known.objective).epsilon(1e-6).scale(0));
}

TEST_CASE("a limit on a quantity holds at each of its frequencies, and beats a grid") {
  const auto design =
      coats::of({{.value = 2}, {"t1", 0.001, 0.012}, {.value = 3}, {"t2", 0.001, 0.012}});
  const std::vector band{2_GHz, 2.5_GHz};
  const Objective<Cylinder2D> echo{
      band, {}, CrossSection::backscatter, Goal::minimize, Combine::worst};
  const double cap = 0.7 * evaluate(design, optimize(design, coats::quiet).values, echo);
  const SearchSummary best = optimize(
      design, coats::quiet,
      {.patience = 200,
       .constraints = {{.of = CrossSection::backscatter, .max = cap, .frequencies = band}}});
  REQUIRE(best.feasible);
  CHECK(evaluate(design, best.values, echo) <= cap);
  double least = INFINITY;
  for (int i = 0; i < 40 * 40; ++i) {
    const std::vector<double> v{2, 0.001 + (0.011 * (i % 40) / 39), 3,
                                0.001 + (0.011 * std::floor(i / 40.0) / 39)};
    if (evaluate(design, v, echo) <= cap)
      least = std::min(least, evaluate(design, v, coats::quiet));
  }
  CHECK(best.objective <= least);
  CHECK(best.objective > 0.9 * least);
}

TEST_CASE("the widest band keeps to steps and constraints") {
  const auto design = coats::of({{.value = 2},
                                 {"t1", 0.001, 0.012},
                                 {.value = 0},
                                 {.min = 0.001, .max = 0.012, .step = 0.001}});
  const WidestBand<Cylinder2D> wanted{.frequency = 3_GHz,
                                      .band = {.resolution = 1e-2, .min_gain = 1.5}};
  const SearchSummary best =
      optimize(design, wanted, {.patience = 20, .constraints = {{.of = thickness, .max = 0.006}}});
  REQUIRE(best.feasible);
  CHECK(thickness(best.values) <= 0.006 * (1 + 1e-12));
  CHECK(best.values[3] == std::round(1000 * best.values[3]) / 1000);
  CHECK(best.objective == evaluate(design, best.values, wanted));
  CHECK(best.objective >= evaluate(design, std::vector<double>{2, 0.003, 0, 0.003}, wanted));
}

TEST_CASE("constraints that make no sense are refused") {
  const auto refused = [](const Constraint& constraint, const char* why) {
    CHECK_THROWS_WITH_AS(optimize(plane, sum, Goal::minimize, {.constraints = {constraint}}),
                         doctest::Contains(why), Error);
  };
  refused({sum}, "constraint 1: give it a min or a max");
  refused({sum, 2, 1}, "min must not exceed max");
  refused({sum, NAN}, "must be finite");
  refused({.of = sum, .max = 1, .frequencies = {1_GHz}}, "no frequencies");
  refused({Quantity::gain(), 1}, "needs a Design");
}
