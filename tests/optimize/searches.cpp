// What every method promises, whatever the objective.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <thread>

#include "cloak/optimize/detail/particle_swarm.hpp"
#include "cloak/optimize/optimize.hpp"
#include "study/rings.hpp"

using namespace cloak;

namespace {

constexpr std::array methods{Method::automatic, Method::pso, Method::local_pso, Method::clpso};
const std::vector<Parameter> square{{"x", -3, 5}, {"y", -3, 5}};

/// It has a minimum near each point with whole coordinates, and the lowest is 1 at the origin.
double rastrigin(Values v) {
  double sum = 1;
  for (const double x : v) sum += (x * x) + (10 * (1 - std::cos(2 * std::numbers::pi * x)));
  return sum;
}

}  // namespace

TEST_CASE("every method finds the global minimum, and keeps its books") {
  for (const Method method : methods) {
    CAPTURE(method);
    std::atomic<std::size_t> calls = 0;
    const auto counted = [&](Values v) { return ++calls, rastrigin(v); };
    const auto best = optimize(square, counted, Goal::minimize, {method, 1, 10'000});
    CHECK(best.objective == doctest::Approx(1).epsilon(1e-4));
    CHECK(best.evaluations == calls);
    CHECK(best.evaluations <= 10'000);
    CHECK(best.optima.front().values == best.values);
    CHECK(std::ranges::is_sorted(best.optima, {}, &Optimum::objective));
    CHECK(std::ranges::is_sorted(best.history, {}, &Improvement::evaluations));
    CHECK(std::ranges::is_sorted(best.history, std::greater{}, &Improvement::objective));
    CHECK(best.history.back().objective == best.objective);
  }
}

TEST_CASE("the other optima are the next best local minima") {
  const auto best = optimize(square, rastrigin);
  CHECK(best.stop == Stop::converged);
  REQUIRE(best.optima.size() == 5);
  for (std::size_t i = 1; i < 5; ++i) {
    CHECK(best.optima[i].objective == doctest::Approx(1.994959).epsilon(1e-4));
  }
}

TEST_CASE("bounds hold with every kind of wall, and fixed parameters stay") {
  const std::vector<Parameter> parameters{
      {"x", 1, 2}, {.name = "fixed", .value = 7}, {"y", -100, -0.01, Scale::log}};
  for (const Method method : methods) {
    for (const Walls walls : {Walls::invisible, Walls::absorbing, Walls::reflecting}) {
      std::atomic<bool> inside = true;
      const auto slope = [&](Values v) {
        if (v[0] < 1 || v[0] > 2 || v[1] != 7 || v[2] < -100 || v[2] > -0.01) inside = false;
        return v[0] - std::pow(std::log(-v[2]), 2);
      };
      const auto best =
          optimize(parameters, slope, Goal::maximize,
                   {.method = method, .max_evaluations = 5'000, .swarm = {20, walls}});
      CHECK(inside);
      CHECK(best.objective == doctest::Approx(2).epsilon(0.01));
      if (method == Method::automatic || walls == Walls::absorbing) CHECK(best.values[0] == 2);
    }
  }
}

TEST_CASE("a particle passes, stops at or bounces off a wall") {
  const auto after = [](double velocity, Walls walls) {
    double x = 0.75;
    detail::searching::fly(x, velocity, walls);
    return std::pair(x, velocity);
  };
  CHECK(after(0.5, Walls::invisible) == std::pair(1.25, 0.5));
  CHECK(after(0.5, Walls::absorbing) == std::pair(1.0, 0.0));
  CHECK(after(0.5, Walls::reflecting) == std::pair(0.75, -0.5));
  CHECK(after(-1, Walls::reflecting) == std::pair(0.25, 1.0));
  CHECK(after(1.5, Walls::reflecting) == std::pair(0.25, 1.5));
}

TEST_CASE("a seed gives the same search on any number of threads") {
  const auto design = sipus::Rings{3, metres(0.01)}.design();
  for (const Method method : methods) {
    const auto run = [&](std::uint64_t seed, int threads) {
      return optimize(design, {{sipus::frequency}}, {method, seed, 1'000}, {}, {threads});
    };
    const auto one = run(5, 1);
    const auto two = run(5, 2);
    CHECK(one.values == two.values);
    CHECK(one.evaluations == two.evaluations);
    CHECK(one.history.size() == two.history.size());
    CHECK(one.values != run(6, 2).values);
  }
}

TEST_CASE("budgets and targets end a search") {
  for (const Method method : methods) {
    CAPTURE(method);
    for (const std::size_t budget : {1U, 2U, 7U, 150U}) {
      const auto best = optimize(square, rastrigin, Goal::minimize, {method, 1, budget});
      CHECK(best.stop == Stop::max_evaluations);
      CHECK(best.evaluations <= budget);
      CHECK(best.objective == rastrigin(best.values));
    }
    const auto hurried = optimize(square, rastrigin, Goal::minimize, {method, 1, {}, 1e-12});
    CHECK(hurried.stop == Stop::max_seconds);
    const auto content = optimize(square, rastrigin, Goal::maximize, {method, 1, {}, {}, 70});
    CHECK(content.stop == Stop::target);
    CHECK(content.objective >= 70);
  }
}

TEST_CASE("progress comes on the calling thread, and a cancelled search keeps its best design") {
  const auto caller = std::this_thread::get_id();
  for (const Method method : methods) {
    std::size_t last = 0;
    const auto progress = [&](Progress p) {
      CHECK(std::this_thread::get_id() == caller);
      CHECK(p.done >= last);
      CHECK(p.done <= p.total);
      last = p.done;
      return p.done < 500;
    };
    const auto best = optimize(square, rastrigin, Goal::minimize, {method}, {2, progress});
    CHECK(best.stop == Stop::cancelled);
    CHECK(best.evaluations < 3'000);
    CHECK(best.objective == rastrigin(best.values));
  }
}

TEST_CASE("the nominal design is one of the starts") {
  const std::vector<Parameter> needle{{.min = 0, .max = 1, .value = 0.123456}};
  const auto well = [](Values v) { return std::abs(v[0] - 0.123456) < 1e-9 ? 0.0 : 1.0; };
  for (const Method method : methods) {
    CHECK(optimize(needle, well, Goal::minimize, {method, 1, 200}).objective == 0);
  }
}

TEST_CASE("candidates that cannot be solved are skipped and counted") {
  const auto shell = [](double largest) {
    return Design({{"radius", 0.001, largest}}, [](Values v) {
      return Scatterer<Sphere3D, Isotropic>({metres(0.01), pec}, {{metres(v[0]), {.eps = 2}}});
    });
  };
  for (const Method method : methods) {
    const Search search{method, 1, 1'000};
    const auto best = optimize(shell(0.02), {{hertz(1e9)}}, search);
    CHECK(best.failed > 0);
    CHECK(best.first_failure->region() == 1);
    CHECK(best.values[0] / 0.01 == doctest::Approx(1).epsilon(0.01));
    CHECK_THROWS_WITH_AS(optimize(shell(0.002), {{hertz(1e9)}}, search),
                         doctest::Contains("layer 1"), Error);

    const auto root = [](Values v) { return std::sqrt(v[0]) + (v[1] * v[1]); };
    CHECK(optimize(square, root, Goal::minimize, search).objective < 1);
    const auto faulty = [](Values v) { return v[0] > 2 ? throw std::logic_error("bug") : v[1]; };
    CHECK_THROWS_AS(optimize(square, faulty, Goal::minimize, search), std::logic_error);
  }
}

TEST_CASE("bad parameters and settings are refused") {
  const auto with = [](const Parameter& p, const Search& search = {}) {
    optimize({p}, rastrigin, Goal::minimize, search);
  };
  using doctest::Contains;
  CHECK_THROWS_WITH_AS(with({"x", 2, 1}), "parameter x: min must not exceed max", Error);
  CHECK_THROWS_WITH_AS(with({"x", 0, 1, Scale::log}), Contains("log scale"), Error);
  CHECK_THROWS_WITH_AS(with({"x", 0, NAN}), Contains("finite"), Error);
  CHECK_THROWS_WITH_AS(with({"x", 1, 1}), Contains("no parameter is free"), Error);
  CHECK_THROWS_WITH_AS(with({"x", 0, 1}, {.max_evaluations = 0}), Contains("max_eval"), Error);
  CHECK_THROWS_WITH_AS(with({"x", 0, 1}, {.swarm = {2}}), Contains("particles"), Error);
}
