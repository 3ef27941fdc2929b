#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "cloak/optimize/optimize.hpp"
#include "cloak/transform/concave.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

/// A lossy core in a coat whose thickness and radial ε are free.
template <Geometry G>
Scatterer<G, Uniaxial> coated(Values v) {
  return {{1_cm, Isotropic{.eps = {4, -0.5}}},
          {{1_cm + metres(v[0]), {.eps = Tensor::uniaxial(v[1], 0.5), .mu = 1.5}}}};
}

const std::vector<Parameter> coat{{"thickness", 0.001, 0.01}, {"eps_r", 0.2, 5, Scale::log}};

/// The search must beat a grid over the bounds, and no small step from its design may gain.
template <Geometry G>
SearchSummary check_optimum(const Design<G>& design, const Objective<G>& objective) {
  SearchSummary best = optimize(design, objective, {.patience = 16});
  const double sign = objective.goal == Goal::minimize ? 1 : -1;
  const auto& p = design.parameters();
  const auto cost_at = [&](double s, double t) {
    const std::vector values{detail::value_at(p[0], s), detail::value_at(p[1], t)};
    return sign * evaluate(design, values, objective);
  };
  const double s = detail::fraction_of(p[0], best.values[0]);
  const double t = detail::fraction_of(p[1], best.values[1]);
  double lowest = cost_at(s, t);
  const double slack = (1e-7 * std::abs(lowest)) + (1e-14 * std::abs(cost_at(0.5, 0.5)));
  CHECK(std::abs(lowest - sign * best.objective) <= slack);
  for (int i = -3; i <= 3; ++i) {
    for (int j = -3; j <= 3; ++j) {
      lowest = std::min(
          {lowest, cost_at(0.5 + i / 6.0, 0.5 + j / 6.0), cost_at(s + 3e-4 * i, t + 3e-4 * j)});
    }
  }
  CHECK(sign * best.objective <= lowest + slack);
  return best;
}

}  // namespace

TEST_CASE_TEMPLATE("every observable, goal and combination reaches its optimum", G, Cylinder2D,
                   Sphere3D) {
  const Design<G> design(coat, coated<G>);
  std::vector<typename G::Incidence> waves;
  if constexpr (G::dimensions == 2) waves = {{Polarization::tm}, {Polarization::te}};
  const PatternPart part = G::dimensions == 2 ? PatternPart::co : PatternPart::e_plane;
  const std::vector<Observable<G>> observables{
      CrossSection::scattering,  CrossSection::extinction,   CrossSection::absorption,
      CrossSection::backscatter, Pattern{{60_deg, 150_deg}}, Pattern{{100_deg}, part}};
  for (std::size_t which = 0; which < observables.size(); ++which) {
    for (const Goal goal : {Goal::minimize, Goal::maximize}) {
      for (const Combine combine : {Combine::mean, Combine::worst}) {
        CAPTURE(which);
        CAPTURE(goal);
        CAPTURE(combine);
        const auto best =
            check_optimum(design, {{4_GHz, 6_GHz}, waves, observables[which], goal, combine});
        CHECK(best.gradients > 0);
      }
    }
  }
}

TEST_CASE("the mean and the worst case are those of the single solves") {
  const Design<Cylinder2D> design(coat, coated<Cylinder2D>);
  const std::vector values{0.004, 2.0};
  Objective<Cylinder2D> objective{
      {4_GHz, 6_GHz}, {{Polarization::tm}, {Polarization::te, 50_deg}}, Pattern{{20_deg, 130_deg}}};
  std::vector<double> all;
  for (const Frequency f : objective.frequencies) {
    for (const Incidence& wave : objective.incidences) {
      for (const Angle angle : {20_deg, 130_deg}) {
        const auto [co, cross] = coated<Cylinder2D>(values).solve(f, wave).bistatic(angle);
        all.push_back(co + cross);
      }
    }
  }
  CHECK(evaluate(design, values, objective) / std::reduce(all.begin(), all.end()) ==
        doctest::Approx(1.0 / 8).epsilon(1e-12));
  objective.combine = Combine::worst;
  CHECK(evaluate(design, values, objective) == std::ranges::max(all));
  objective.goal = Goal::maximize;
  CHECK(evaluate(design, values, objective) == std::ranges::min(all));
}

TEST_CASE("oblique incidence, with its cross-polarised pattern") {
  const Design<Cylinder2D> design(coat, coated<Cylinder2D>);
  const std::vector<Incidence> waves{{Polarization::te, 60_deg}, {Polarization::tm}};
  CHECK(check_optimum(design, {{5_GHz}, waves}).gradients > 0);
  check_optimum(design, {{5_GHz}, waves, Pattern{{70_deg, 120_deg}}});
  check_optimum(design, {{5_GHz}, waves, Pattern{{70_deg}, PatternPart::cross}, Goal::maximize});
}

TEST_CASE("the frequency, the angle and the host can be parameters too") {
  const std::vector fixed{0.004, 2.0};
  const Design<Cylinder2D> aimed(
      {{"frequency", 3e9, 6e9}, {"theta", 40, 90}},
      [&](Values) { return coated<Cylinder2D>(fixed); },
      [](Values v, Frequency& f, Incidence& wave) {
        f = hertz(v[0]);
        wave.theta = degrees(v[1]);
      });
  check_optimum(aimed, {.frequencies = {1_GHz}, .of = Pattern{{90_deg, 180_deg}}});

  check_optimum(aimed, {{1_GHz}});

  const Design immersed({{"host", 1, 4}, {"radius", 0.005, 0.01}}, [](Values v) {
    return Scatterer<Sphere3D>({metres(v[1]), Isotropic{.eps = {2.5, -0.1}}}, {},
                               {.host = Isotropic{.eps = v[0]}});
  });
  CHECK(check_optimum(immersed, {{5_GHz}}).values[0] == doctest::Approx(2.5).epsilon(0.01));
}

TEST_CASE("a transform's parameters, in layers and as a continuous profile") {
  const std::vector<Parameter> shape{{"exponent", 0.2, 3}, {"virtual_radius", 0.001, 0.005}};
  const Design layered(shape, [](Values v) {
    return Scatterer<Sphere3D, Uniaxial, ConcaveUp>({1_cm, pec}, {2_cm, 4, metres(v[1]), {v[0]}});
  });
  CHECK(check_optimum(layered, {{8_GHz}}).gradients > 0);

  // A continuous cloak scatters as its virtual core does, so the smallest core is the best.
  const Design smooth(shape, [](Values v) {
    return Scatterer<Sphere3D, Graded, ConcaveUp>({1_cm, pec}, {2_cm, {}, metres(v[1]), {v[0]}});
  });
  const SearchSummary best = optimize(smooth, {{3_GHz}}, {.patience = 1});
  CHECK(best.gradients == 0);
  CHECK(best.objective / Scatterer<Sphere3D>({1_mm, pec}).solve(3_GHz).scattering() ==
        doctest::Approx(1).epsilon(1e-6));
}

TEST_CASE("the expected value agrees with a Monte Carlo study, and can be optimised") {
  const Design<Sphere3D> design(coat, coated<Sphere3D>);
  const std::vector values{0.004, 2.0};
  for (const Distribution distribution : {Distribution::uniform, Distribution::normal}) {
    const double expected = evaluate(
        design, values, {.frequencies = {6_GHz}, .tolerance = Tolerance{0.1, distribution}});
    const auto study = tolerance_study(design, values, {6_GHz, {}, {0.1, distribution, 10'000}});
    CHECK(std::abs(expected - study.mean) < 4 * study.std / 100);
  }
  check_optimum(design, {{4_GHz, 6_GHz}, {}, {}, Goal::minimize, Combine::worst, Tolerance{0.1}});
}

TEST_CASE("a swarm's batch gives the objective of each of its designs") {
  const Design<Sphere3D> design(coat, coated<Sphere3D>);
  const Objective<Sphere3D> objective{
      {4_GHz, 6_GHz}, {}, CrossSection::absorption, Goal::maximize, Combine::worst, Tolerance{0.1}};
  const auto best = optimize(design, objective, {.method = Method::pso, .max_evaluations = 150});
  REQUIRE(best.optima.size() == 5);
  for (const auto& [value, values] : best.optima) {
    CHECK(evaluate(design, values, objective) / value == doctest::Approx(1).epsilon(1e-9));
  }
}

TEST_CASE("bad objectives are refused") {
  const Design<Sphere3D> design(coat, coated<Sphere3D>);
  using doctest::Contains;
  CHECK_THROWS_WITH_AS(optimize(design, {}), Contains("at least one frequency"), Error);
  CHECK_THROWS_WITH_AS(optimize(design, {{1_GHz}, {}, Pattern{}}), Contains("one angle"), Error);
  CHECK_THROWS_WITH_AS(optimize(design, {{1_GHz}, {}, Pattern{{0_deg}, PatternPart::co}}),
                       Contains("e_plane"), Error);
  CHECK_THROWS_WITH_AS(optimize(design, WidestBand<Sphere3D>{1_GHz, {}, -1}),
                       Contains("max_scattering"), Error);
  CHECK_THROWS_WITH_AS(evaluate(design, std::vector{1.0}, {{1_GHz}}), Contains("1 values"), Error);
}

TEST_CASE("any quantity reaches its optimum, whether or not it has an exact gradient") {
  const Design<Sphere3D> design(coat, coated<Sphere3D>);
  for (const Quantity& of :
       {Quantity::backscatter().reduction(), Quantity::asymmetry(), Quantity::legendre(2)[1],
        Quantity::multipole(2, CrossSection::extinction).efficiency(),
        Quantity::enhancement({{0.002, 0, 0}})}) {
    check_optimum<Sphere3D>(design, {.frequencies = {6_GHz}, .of = of, .goal = Goal::maximize});
  }
}
