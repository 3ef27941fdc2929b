// Parameters that keep to listed values or to steps, against plain enumeration.
#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <cloak/cloak.hpp>
#include <cmath>
#include <vector>

#include "optimize/coats.hpp"

using namespace cloak;
using namespace cloak::literals;

TEST_CASE("a few choices are all tried, and the best is not the rounded optimum") {
  const auto design = coats::stock(2);
  const SearchSummary best = optimize(design, coats::quiet);
  const Optimum known = coats::enumerate(design, [](Values) { return true; });
  CHECK(best.exhaustive);
  CHECK(best.evaluations == 4 * 4 * 12 * 12);
  CHECK(best.values[0] == known.values[0]);
  CHECK(best.objective == doctest::Approx(known.objective).epsilon(1e-12).scale(0));

  const auto valley = [](Values v) {
    return std::pow(v[0] - (3.3 * v[1]), 2) + (0.01 * std::pow(v[1] - 1.45, 2));
  };
  const std::vector<Parameter> whole{{.name = "a", .min = 0, .max = 20, .step = 1},
                                     {.name = "b", .min = 0, .max = 20, .step = 1}};
  CHECK(optimize(whole, valley).values == std::vector<double>{0, 0});  // Rounding gives 5 and 1.
}

TEST_CASE("a search of a part of the combinations finds the best of them all") {
  const auto design = coats::stock(3);  // 110,592 of them.
  const Optimum known = coats::enumerate(design, [](Values) { return true; });
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const SearchSummary best =
        optimize(design, coats::quiet, {.seed = seed, .max_evaluations = 30'000});
    CHECK_FALSE(best.exhaustive);
    CHECK(best.evaluations <= 30'000);
    CHECK(best.objective == doctest::Approx(known.objective).epsilon(1e-12).scale(0));
  }
}

TEST_CASE("choices mix with continuous parameters") {
  std::vector<Parameter> parameters = coats::stock(2).parameters();
  parameters[1].step.reset();
  parameters[3].step.reset();
  const SearchSummary best = optimize(coats::of(parameters), coats::quiet);
  double least = INFINITY;
  for (int pair = 0; pair < 16; ++pair) {
    parameters[0] = {.value = pair % 4};
    parameters[2] = {.value = pair / 4};
    least =
        std::min(least, optimize(coats::of(parameters), coats::quiet, {.patience = 100}).objective);
  }
  CHECK(best.objective == doctest::Approx(least).epsilon(1e-7).scale(0));
  CHECK(best.gradients > 0);
}

TEST_CASE("every method returns values that are on the list, to the last digit") {
  const std::vector<Parameter> parameters{
      {.name = "t", .min = 0.1, .max = 0.95, .step = 0.1},
      {.name = "eps", .scale = Scale::log, .choices = {10.2, 2.2, 3.66}},
      {.name = "kind", .choices = {"foam", "glass", "ceramic"}},
      {.name = "only", .choices = {7}},
      {.name = "x", .min = 0, .max = 1}};
  std::atomic<bool> between_names = false;
  const auto bowl = [&](Values v) {
    if (v[2] != std::round(v[2])) between_names = true;
    return std::pow(v[0] - 0.32, 2) + std::pow(v[1] - 4, 2) + std::pow(v[2] - 0.7, 2) +
           std::pow(v[4] - v[0], 2);
  };
  for (const Method method : {Method::automatic, Method::pso, Method::local_pso, Method::clpso}) {
    const SearchSummary best =
        optimize(parameters, bowl, Goal::minimize, {.method = method, .max_evaluations = 8000});
    CHECK(std::vector(best.values.begin(), best.values.end() - 1) ==
          std::vector<double>{0.3, 3.66, 1, 7});
    CHECK(best.values[4] == doctest::Approx(0.3).epsilon(1e-2));
    for (const Optimum& other : best.optima)
      CHECK(other.values[0] == std::round(10 * other.values[0]) / 10);
  }
  CHECK_FALSE(between_names);
  CHECK(optimize({parameters[0]}, [](Values v) { return v[0]; }, Goal::maximize).values[0] == 0.9);
}

TEST_CASE("fine steps are searched along their slopes, alike on any number of threads") {
  std::vector<Parameter> parameters(8, {.min = 0, .max = 10, .step = 0.01});
  const auto chain = [](Values v) {
    double sum = std::pow(v[0] - 1.234, 2);
    for (std::size_t i = 1; i < v.size(); ++i) sum += 100 * std::pow(v[i] - v[i - 1] - 1, 2);
    return sum;
  };
  const SearchSummary one =
      optimize(parameters, chain, Goal::minimize, {.patience = 20}, {.threads = 1});
  const SearchSummary two =
      optimize(parameters, chain, Goal::minimize, {.patience = 20}, {.threads = 2});
  CHECK(one.values == std::vector{1.23, 2.23, 3.23, 4.23, 5.23, 6.23, 7.23, 8.23});
  CHECK(one.evaluations == two.evaluations);
}

TEST_CASE("a named choice has no manufacturing error, and a stepped thickness has") {
  const auto design = coats::stock(1);
  const std::array<double, 2> values{3, 0.004};
  const ToleranceSummary study =
      tolerance_study(design, values, {3_GHz, {}, {.spread = 0.01, .samples = 100}});
  CHECK(study.std > 0);
  CHECK(study.std < 0.02 * study.mean);
}

TEST_CASE("choices and steps that make no sense are refused") {
  const auto refused = [](const Parameter& p, const char* why) {
    CHECK_THROWS_WITH_AS(optimize({p}, [](Values v) { return v[0]; }), doctest::Contains(why),
                         Error);
  };
  refused({.value = 1, .step = 1}, "a step needs min and max");
  refused({.min = 1, .max = 2, .step = 0}, "finite and positive");
  refused({.min = 1, .max = 2, .step = 1e-12}, "1e9 steps");
  refused({.min = 1, .max = 2, .choices = {1, 2}}, "not both");
  refused({.choices = {1, NAN}}, "must be finite");
  refused({.scale = Scale::log, .choices = {0, 1}}, "log scale");
  refused({.value = 2, .choices = {"a", "b"}}, "index of one");
  refused({.spread = 0.1, .choices = {"a", "b"}}, "no spread");
}
