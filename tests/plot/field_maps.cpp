#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "plot/field_map.hpp"
#include "plot/streamlines.hpp"

TEST_CASE("a field map shows the chosen component, with the body to scale") {
  using namespace cloak;
  const Stack stack{.regions = {{metres(0.01)}, {metres(0.02)}}, .conductor = pec};
  const Grid grid = Grid::cut(Plane::xz, metres(0.04), 3);
  const std::vector<Field> fields(9, Field{{0, 0, Complex(-3, 4)}, {0, 2, 0}});

  const plot::Map sphere = plot::field_map(3, stack, grid, fields, {.shown = plot::Shown::ez});
  CHECK(sphere.colour.label == "total Re Ez (V/m)");
  CHECK(sphere.diverging);
  CHECK(sphere.values[4] == -3);
  CHECK(sphere.y.label == "z (cm)");
  CHECK(sphere.rows[2] == doctest::Approx(4));
  CHECK(std::hypot(sphere.outlines[1].x[7], sphere.outlines[1].y[7]) == doctest::Approx(2));
  CHECK(sphere.solids.size() == 1);

  const plot::Map cylinder = plot::field_map(2, stack, grid, fields, {});
  CHECK_FALSE(cylinder.diverging);
  CHECK(cylinder.values[4] == 5);
  for (const double x : cylinder.outlines[1].x) CHECK(std::abs(x) == doctest::Approx(2));
}

TEST_CASE("the streamlines of a vortex are circles") {
  const std::vector<double> axis{-1, 1};
  const auto vortex = [&](std::size_t i) { return plot::Planar(-axis[i / 2], axis[i % 2]); };
  const std::vector<plot::Path> lines = plot::streamlines(axis, axis, vortex);
  CHECK(lines.size() >= 10);
  for (const auto& [x, y] : lines) {
    CHECK(std::abs(std::hypot(x.back(), y.back()) - std::hypot(x[0], y[0])) < 1e-3);
  }
}

TEST_CASE("the colour scale ends at the largest value, and a spike makes it logarithmic") {
  using namespace cloak;
  const Stack stack{.regions = {{metres(0.01)}}};
  const Grid grid = Grid::cut(Plane::xz, metres(0.04), 50);
  std::vector<Field> fields(2500, Field{{0, 0, 1}});
  fields[7].e[2] = 30;
  const plot::Map map =
      plot::field_map(3, stack, grid, fields, {.shown = plot::Shown::enhancement});
  CHECK(*map.colour.max == doctest::Approx(900));
  CHECK(map.colour.log);
  CHECK_FALSE(plot::field_map(3, stack, grid, fields, {.log = false}).colour.log);
}

TEST_CASE("a symmetric flow has symmetric lines") {
  std::vector<double> axis;
  for (int i = -10; i <= 10; ++i) axis.push_back(i / 10.0);
  const auto into_a_sink = [&](std::size_t i) {
    const plot::Planar at(axis[i % 21] - 0.05, axis[i / 21]);
    return 1.0 - (0.3 * at / std::norm(at));
  };
  double above = 0;
  double balance = 0;
  for (const plot::Path& line : plot::streamlines(axis, axis, into_a_sink)) {
    for (const double y : line.y) {
      above += std::abs(y);
      balance += y;
    }
  }
  CHECK(above > 100);
  CHECK(std::abs(balance) < 1e-9 * above);
}
