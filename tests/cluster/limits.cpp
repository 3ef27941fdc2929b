// Refusals, limits, extremes, progress and stopping.

#include "draws.hpp"

namespace clusters {
namespace {

std::vector<Point> row(int count, double step) {
  std::vector<Point> points;
  points.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) points.push_back({0, step * i, 0});
  return points;
}

TEST_CASE("bad clusters are refused by name") {
  using Rods = Cluster<Cylinder2D>;
  const auto rod = plain<Cylinder2D>(1, 4);
  const auto bad = [](const Rods& rods, std::initializer_list<std::string_view> words) {
    refused([&] { return rods.solve(f); }, Cause::invalid_input, words);
  };
  bad(Rods({{rod, row(3, 3)}, {rod, {{1, 7, 50}}, "mast"}}), {"body 1 (copy 3) and mast overlap"});
  bad(Rods(rod, {{}, {}}), {"overlap"});
  bad(Rods(rod, {}), {"body 1", "no position"});
  bad(Rods(rod, {{NAN, 0}}), {"body 1", "not finite"});
  bad(Rods(std::vector<Member<Cylinder2D>>{}), {"none"});
  bad(Rods({{rod}, {plain<Cylinder2D>(-1, 4), {{5, 0}}}}), {"body 2: core"});
  bad(Rods({{rod}, {{rod.core(), {}, {Isotropic{2}}}, {{5, 0}}}}), {"body 2", "host"});
  refused([&] { return Rods({{rod}, {plain<Cylinder2D>(1, {4, 1}), {{5, 0}}}}).solve(f); },
          Cause::gain, {"body 2: core"});
  refused([&] { return Rods({{rod}}).solve(f, {}, {.accuracy = 0}); }, Cause::invalid_input,
          {"accuracy"});
  refused([&] { return Rods({{rod}}).solve(f, {}, {.max_order = -1}); }, Cause::invalid_input,
          {"max_order"});
  refused([&] { return Rods({{rod}}).solve(f).field({INFINITY, 0}); }, Cause::invalid_input,
          {"points"});
}

TEST_CASE("what is past a limit is refused before any work") {
  using Balls = Cluster<Sphere3D>;
  const auto ball = plain<Sphere3D>(1, 2.25);
  refused([&] { return Balls(ball, row(20001, 3)).solve(f); }, Cause::limit, {"20001", "20000"});
  refused([&] { return Balls(ball, row(20000, 3)).solve(f); }, Cause::limit, {"unknowns"});
  refused([&] { return Balls(ball, row(100, 3)).solve(f, {}, {.solver = ClusterSolver::direct}); },
          Cause::limit, {"direct"});
  refused([&] { return Balls(plain<Sphere3D>(400, 2), row(2, 900)).solve(f); }, Cause::limit,
          {"body 1", "300 orders"});
  refused([&] { return Balls(ball, row(2, 90)).tmatrix(f); }, Cause::limit, {"T-matrix needs"});
}

TEST_CASE(
    "an iteration that does not converge is an error, unless the direct solver can take over") {
  const Cluster<Cylinder2D> rods(plain<Cylinder2D>(1, 9), row(20, 3));
  refused(
      [&] { return rods.solve(f, {}, {.solver = ClusterSolver::iterative, .max_iterations = 3}); },
      Cause::singular, {"did not converge", "max_iterations"});
  CHECK(gap(rods.solve(f, {}, {.max_iterations = 3}).scattering(), rods.solve(f).scattering()) <
        1e-8);
}

TEST_CASE("bodies that touch give a result, with its error and a warning") {
  const Cluster<Sphere3D> pair(plain<Sphere3D>(0.3, {3, -1}), {{0.3, 0, 0}, {-0.3, 0, 0}});
  const auto rough = pair.solve(f, {}, {.max_order = 10});
  CHECK(rough.warnings().at(0).find("touches") != std::string::npos);
  CHECK(gap(rough.extinction(), pair.solve(f, {}, {.max_order = 40}).extinction()) <
        rough.error_estimate());
}

TEST_CASE_TEMPLATE("tiny, large and unlike bodies keep their digits", G, Cylinder2D, Sphere3D) {
  const PlaneWave<G> wave{Polarization::te};
  const auto pair = [&](double a, double b) {
    const Cluster<G> both({{plain<G>(a, 4), {{}}}, {plain<G>(b, 4), {{0, a + (1.5 * b), 0}}}});
    const auto response = both.solve(f, wave);
    CHECK(response.warnings().empty());
    CHECK(response.absorption() == 0);
    return response;
  };
  // In the static limit, the scattering goes as a power of the size.
  CHECK(gap(pair(1e-8, 1e-8).scattering() * (G::dimensions == 3 ? 1e12 : 1e8),
            pair(1e-6, 1e-6).scattering()) < 1e-8);
  const double large = G::dimensions == 3 ? 12 : 300;
  const auto response = pair(large, large / 3);
  const auto [first, second] = response.amplitude(degrees(0));
  CHECK(gap(first.real() * (G::dimensions == 3 ? 4 * pi : -4), response.extinction()) < 1e-8);
}

TEST_CASE_TEMPLATE("the estimate sees a small body's image in a large one", G, Cylinder2D,
                   Sphere3D) {
  const Cluster<G> both({{plain<G>(1, 4)}, {plain<G>(0.02, {-3, -0.5}), {{0, 1.03, 0}}}});
  const auto fine = both.solve(f, Polarization::te, {.accuracy = 1e-6});
  const auto rough = both.solve(f, Polarization::te, {.accuracy = 1e-3});
  CHECK(gap(rough.extinction(), fine.extinction()) < rough.error_estimate());
}

TEST_CASE("a neighbour excites a whispering-gallery mode that the plane wave does not") {
  const double radius = 25.19438028958694;
  const Cluster<Cylinder2D> both({{plain<Cylinder2D>(radius, 3.24 * Complex(1, -1e-6))},
                                  {plain<Cylinder2D>(0.5, 2), {{0, radius + 3.5}}}});
  const auto rough = both.solve(f, {}, {.accuracy = 1e-4});
  CHECK(rough.absorption() > 0.25);
  CHECK(gap(rough.extinction(), both.solve(f).extinction()) < rough.error_estimate());
}

TEST_CASE("cylinders keep their digits up to the highest order") {
  const Cluster<Cylinder2D> pair(Scatterer<Cylinder2D>(Core{metres(0.5), pec}),
                                 {{0, -0.50001}, {0, 0.50001}});
  const auto solve = [&](int order) {
    return pair.solve(f, Polarization::te,
                      {.solver = ClusterSolver::iterative, .max_order = order});
  };
  const auto highest = solve(limits::max_cylinder_order);
  const auto lower = solve(800);
  CHECK(highest.modes() == limits::max_cylinder_order);
  CHECK(highest.error_estimate() < lower.error_estimate() / 10);
  CHECK(gap(highest.extinction(), lower.extinction()) < lower.error_estimate());
}

TEST_CASE("near grazing, the estimate covers what rounding takes") {
  for (unsigned seed = 0; seed < 24; seed += 2) {
    const Cluster<Cylinder2D> rods = Draws<Cylinder2D>(seed).cluster(3);
    const double theta = 2 / std::pow(3, (seed / 2) % 4);
    CAPTURE(theta);
    const auto response = rods.solve(f, Incidence{Polarization::te, degrees(theta)});
    CHECK(gap(-4 * response.amplitude(degrees(0)).co.real(), response.extinction()) <
          response.error_estimate());
  }
}

TEST_CASE("progress rises to its total, and can stop a solve or a map") {
  const Cluster<Cylinder2D> rods(plain<Cylinder2D>(1, 9), row(20, 3));
  Progress last;
  const auto response = rods.solve(f, {}, {}, {.progress = [&](Progress now) {
                                     CHECK(now.done >= last.done);
                                     last = now;
                                     return true;
                                   }});
  CHECK(last.done == last.total);
  const RunOptions stop{.progress = [](Progress now) { return now.done < now.total / 3; }};
  CHECK_THROWS_AS(static_cast<void>(rods.solve(f, {}, {}, stop)), Cancelled);
  CHECK_THROWS_AS(
      static_cast<void>(
          Cluster<Sphere3D>(plain<Sphere3D>(0.3, 2), row(2, 3)).orientation_average(f, {}, stop)),
      Cancelled);
  const Grid grid = Grid::cut(Plane::xy, metres(9), 200);
  CHECK(response.fields(grid, FieldPart::total, {.progress = [](Progress) { return false; }})
            .empty());
  const std::size_t finished = response.fields(grid, FieldPart::total, stop).size();
  CHECK((finished > 0 && finished < 40000));
}

}  // namespace
}  // namespace clusters
