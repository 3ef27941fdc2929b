// What a column batch accepts, what it refuses, and how a bad point or a cancellation shows.
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "kernel/common.hpp"

namespace {

constexpr double turn = 2 * std::numbers::pi;

std::vector<double> extinctions(const ProblemColumns& problems, const RunOptions& run = {}) {
  std::vector<double> values(problems.points);
  CHECK(solve_columns<Sphere3D>(problems, {{.extinction = values}}, {}, run).failed == 0);
  return values;
}

}  // namespace

TEST_CASE("a column may be a constant, real, an index, reversed, or a frequency") {
  const std::vector<double> radii = linspace(1, 9, 20);
  const std::vector<double> index(20, 1.5);
  const auto wanted = extinctions({.points = 20, .wavelength = turn, .regions = {{radii, 2.25}}});
  CHECK(gap(wanted[19], solve<Sphere3D>(sized({{9_m, {2.25}}})).extinction()) < 1e-12);
  CHECK(
      extinctions({.points = 20, .wavelength = turn, .regions = {{.radius = radii, .n = index}}}) ==
      wanted);
  const auto reversed = extinctions(
      {.points = 20,
       .frequency = speed_of_light / turn,
       .regions = {{.radius = {&radii.back(), -1}, .n = InputColumn<Complex>(index.data(), 0)}}});
  for (std::size_t i = 0; i < 20; ++i) CHECK(gap(reversed[19 - i], wanted[i]) < 1e-12);
  CHECK(extinctions({.wavelength = turn, .regions = {{1}}}).empty());
}

TEST_CASE("each check of a single solve holds in a column, with its message, at that point alone") {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  struct Row {
    double wavelength = turn, inner = 1, outer = 2, host = 1, theta = 90, tm = 1;
    Complex core{3, -0.1}, radial{2}, tangential{2};
  };
  const std::vector<Row> faults{{.wavelength = 0},
                                {.wavelength = -1},
                                {.wavelength = nan},
                                {.wavelength = 1e-9},
                                {.wavelength = 1e12},
                                {.inner = 0},
                                {.inner = nan},
                                {.inner = 2},
                                {.inner = 1e-13},
                                {.outer = HUGE_VAL},
                                {.host = 0},
                                {.host = -1},
                                {.host = nan},
                                {.theta = 0},
                                {.theta = nan},
                                {.theta = 1e-12},
                                {.tm = 0},
                                {.core = {3, 0.1}},
                                {.core = nan},
                                {.core = {1, -HUGE_VAL}},
                                {.core = 0},
                                {.core = 1e15},
                                {.core = 1e-15},
                                {.theta = 60, .radial = 0},
                                {.theta = 60, .radial = 1e-13, .tangential = 1e13}};
  // Each lane in turn holds a fault, among good neighbours.
  std::vector<Row> rows;
  for (const Row& fault : faults) {
    rows.push_back(fault);
    rows.insert(rows.end(), 8, {.theta = fault.theta == 60 ? 60.0 : 90.0});
  }
  std::vector<double> real;
  std::vector<Complex> complex;
  for (const Row& r : rows) {
    real.insert(real.end(), {r.wavelength, r.inner, r.outer, r.host, r.theta, r.tm});
    complex.insert(complex.end(), {r.core, r.radial, r.tangential});
  }
  const ProblemColumns problems{
      .points = rows.size(),
      .wavelength = InputColumn<double>(real.data(), 6),
      .regions = {{{&real[1], 6}, InputColumn<Complex>(complex.data(), 3)},
                  {{&real[2], 6}, TensorColumns::uniaxial({&complex[1], 3}, {&complex[2], 3})}},
      .host = {{&real[3], 6}},
      .incidence = {{&real[5], 6}, 0, {&real[4], 6}}};
  on_each_instruction_set([&](InstructionSet set) {
    std::vector<double> scattering(rows.size());
    std::vector<Complex> forward(rows.size());
    const ColumnSummary summary = solve_columns<Cylinder2D>(
        problems, {{.scattering = scattering, .co = forward}, {0_deg}}, {.instruction_set = set});
    REQUIRE(summary.failed == faults.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      INFO("point ", i);
      const Row& r = rows[i];
      const Stack stack{wavelength(metres(r.wavelength)),
                        {{metres(r.inner), {r.core}},
                         {metres(r.outer), {Tensor::uniaxial(r.radial, r.tangential)}}},
                        {},
                        {r.host}};
      try {
        CHECK(gap(scattering[i],
                  solve<Cylinder2D>(stack, {{r.tm, 0}, degrees(r.theta)}).scattering()) < 1e-11);
      } catch (const Error& error) {
        CHECK(summary.failures[i / 9].index == i);
        CHECK(std::string(summary.failures[i / 9].error.what()) == error.what());
        CHECK((std::isnan(scattering[i]) && std::isnan(forward[i].imag())));
      }
    }
  });
}

TEST_CASE("a faint absorption keeps its digits in a column") {
  const std::vector<double> radii = logspace(1e-4, 1e-2, 24);
  const Complex eps(2, -1e-12);
  std::vector<double> absorbed(24);
  REQUIRE(solve_columns<Sphere3D>(
              {.points = 24, .wavelength = turn, .regions = {{5e-5, 3}, {radii, eps}}},
              {{.absorption = absorbed}})
              .failed == 0);
  for (std::size_t i = 0; i < 24; ++i) {
    const auto wanted = solve<Sphere3D>(sized({{metres(5e-5), {3.0}}, {metres(radii[i]), {eps}}}));
    CHECK(std::abs(absorbed[i] - wanted.absorption()) < 1e-10 * wanted.extinction());
  }
}

TEST_CASE("columns that do not fit together are refused by name") {
  std::vector<double> three(3, 1.0);
  std::vector<Complex> waves(4);
  const ProblemColumns good{.points = 4, .wavelength = 1, .regions = {{1, 2}}};
  const auto refuses = [](const ProblemColumns& problems, const OutputColumns& out,
                          const char* word) {
    checks::refused([&] { return solve_columns<Sphere3D>(problems, out); }, Cause::invalid_input,
                    {word});
  };
  refuses({.points = 4, .regions = {{1}}}, {}, "frequency or a wavelength");
  refuses({.points = 4, .frequency = 1, .wavelength = 1, .regions = {{1}}}, {},
          "frequency or a wavelength");
  refuses({.points = 4, .wavelength = 1}, {}, "core");
  refuses({.points = 4, .wavelength = 1, .regions = {{0.5}, {three}}}, {},
          "layer 1: radius: its column has 3");
  refuses({.points = 4, .wavelength = 1, .regions = {{.radius = 1, .eps = 2, .n = 2}}}, {},
          "not both");
  refuses({.points = 4, .wavelength = 1, .regions = {{1}}, .incidence = {.theta = 30}}, {},
          "incidence");
  refuses(good, {{.scattering = three}}, "scattering: its column has 3 values, but needs 4");
  refuses(good, {{.co = waves}, {0_deg}}, "only a cylinder");
  refuses(good, {{.s1 = waves}}, "at least one angle");
  refuses(good, {.angles = {0_deg}}, "no amplitude");
  refuses(good, {.coefficients = {2}}, "no coefficient");
  refuses(good, {.derivatives = {{1}}}, "no such layer");
  refuses(good, {.derivatives = {{0, Variable::eps_z}}}, "eps_t");
}

TEST_CASE(
    "columns do not depend on the threads, can be cancelled, and list a bounded number of "
    "failures") {
  std::vector<double> radii(5000);
  for (int i = 0; i < 5000; ++i) radii[i] = 0.01 * std::pow(3e3, std::fmod(i * 0.618, 1));
  const ProblemColumns problems{
      .points = 5000, .wavelength = turn, .regions = {{radii, Complex(2, -0.1)}}};
  const auto whole = extinctions(problems, {.threads = 1});
  CHECK(extinctions(problems, {.threads = 2, .progress = [](Progress) { return true; }}) == whole);

  std::vector<double> part(5000, -1.0);
  const ColumnSummary stopped = solve_columns<Sphere3D>(
      problems, {{.extinction = part}}, {}, {.progress = [](Progress) { return false; }});
  REQUIRE((stopped.cancelled && stopped.points > 0 && stopped.points < 5000));
  CHECK(part[stopped.points - 1] == whole[stopped.points - 1]);
  CHECK(part[stopped.points] == -1);

  const ColumnSummary bad =
      solve_columns<Sphere3D>({.points = 1200, .wavelength = 1, .regions = {{-1}}}, {});
  CHECK(bad.failed == 1200);
  CHECK(bad.failures.size() == limits::max_listed_failures);
}
