// Averages over orientation, and T-matrices.

#include "draws.hpp"

namespace clusters {
namespace {

TEST_CASE("one sphere's T-matrix is diagonal, and its average is its cross section") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    Draws<Sphere3D> draw(seed);
    const Scatterer<Sphere3D> body = draw.body(1);
    const auto alone = body.solve(f);
    const TMatrix t = Cluster<Sphere3D>({{body}}).tmatrix(f);
    CHECK(t.warnings.empty());
    for (int l = 1; l <= 3; ++l) {
      CHECK(gap(t(t.mode(l, -1, false), t.mode(l, -1, false)), -alone.coefficients().a(l)) < 1e-8);
      CHECK(gap(t(t.mode(l, l, true), t.mode(l, l, true)), -alone.coefficients().b(l)) < 1e-8);
    }
    CHECK(t(0, 1) == 0.0);
    const OrientationAverage mean = Cluster<Sphere3D>(body, {{3, 4, 5}}).orientation_average(f);
    CHECK(gap(mean.scattering, alone.scattering()) < 1e-8);
    CHECK(gap(mean.absorption, alone.absorption()) < 1e-8);
  }
}

TEST_CASE("the average is that of plane waves from all sides") {
  const Cluster<Sphere3D> pair({{plain<Sphere3D>(0.5, {4, -1}), {{0, 0, 0.8}}},
                                {plain<Sphere3D>(0.3, {-6, -1}), {{0, 0, -0.6}}}});
  const OrientationAverage mean = pair.orientation_average(f);
  // Fejér's rule over cos θ. The azimuth does not matter, and circular light stands for both kinds.
  const int count = 16;
  double scattering = 0;
  double absorption = 0;
  for (int i = 0; i < count; ++i) {
    const double theta = pi * (i + 0.5) / count;
    double weight = 1.0 / count;
    for (int k = 1; k <= count / 2; ++k)
      weight -= 2 * std::cos(2 * k * theta) / ((4 * k * k) - 1) / count;
    const auto one = pair.solve(f, PlaneWave<Sphere3D>{{1, Complex(0, 1)}, radians(theta)});
    scattering += weight * one.scattering();
    absorption += weight * one.body_absorption()[1];
  }
  CHECK(gap(mean.scattering, scattering) < 1e-8);
  CHECK(gap(mean.body_absorption[1], absorption) < 1e-8);
  CHECK(mean.error_estimate < 1e-8);
}

TEST_CASE("a cluster's T-matrix is reciprocal, and its trace and norm are the averages") {
  Draws<Sphere3D> draw(0);
  const Cluster<Sphere3D> heap(
      {{draw.body(0.4), {{0.5, 0.2, 0.3}}}, {draw.body(0.3), {{-0.6, 0.1, -0.2}, {0.1, -0.8, 0}}}});
  const ClusterOptions options{.accuracy = 1e-5};
  const TMatrix t = heap.tmatrix(f, 0, options);
  const OrientationAverage mean = heap.orientation_average(f, options);
  double trace = 0;
  double norm = 0;
  for (std::size_t i = 0; i < t.size(); ++i) trace += t(i, i).real();
  for (const Complex& value : t.values) norm += std::norm(value);
  CHECK(gap(-2 * pi * trace, mean.extinction) < 1e-5);
  CHECK(gap(2 * pi * norm, mean.scattering) < 1e-5);
  CHECK(gap(t(t.mode(1, 1, false), t.mode(2, 0, true)),
            -t(t.mode(2, 0, true), t.mode(1, -1, false))) < 1e-4);
  CHECK(t.warnings.empty());

  const TMatrix cut = heap.tmatrix(f, 2, options);
  norm = 0;
  for (const Complex& value : cut.values) norm += std::norm(value);
  CHECK(gap(cut.truncation, 1 - (2 * pi * norm / mean.scattering)) < 0.5);
  CHECK(cut.warnings.at(0).find("leaves out") != std::string::npos);
}

}  // namespace
}  // namespace clusters
