// What holds for any cluster under a plane wave, and so needs no reference.

#include "draws.hpp"

namespace clusters {
namespace {

template <Geometry G>
Complex forward(const ClusterResponse<G>& response) {
  const auto [first, second] = response.amplitude(degrees(0));
  return first;
}

TEST_CASE_TEMPLATE("one body equals the plain solve", G, Cylinder2D, Sphere3D) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Member<G> member{draw.body(draw.between(0.1, 6))};
    PlaneWave<G> wave;
    typename G::Incidence incidence;
    if constexpr (G::dimensions == 2) {
      wave = draw.wave();
      wave.phi = {};
      if (seed < 4) wave = {seed < 2 ? Polarization::te : Polarization::tm};
      incidence = {wave.polarization, wave.theta};
    }
    const auto alone = member.body.solve(f, incidence);
    const auto response = Cluster<G>({member}).solve(f, wave);
    CHECK(gap(response.scattering(), alone.scattering()) < 1e-8);
    CHECK(gap(response.efficiencies().extinction, alone.efficiencies().extinction) < 1e-8);
    CHECK(gap(response.backscatter(), alone.backscatter()) < 1e-6);
    if constexpr (G::dimensions == 2)
      CHECK(gap(response.blockage_width(), alone.blockage_width()) < 1e-8);
    const Angle angle = degrees(draw.between(0, 360));
    const auto [first, second] = response.amplitude(angle);
    const auto [first_alone, second_alone] = alone.amplitude(angle);
    CHECK(std::abs(first - first_alone) + std::abs(second - second_alone) <
          1e-8 * std::abs(forward(response)));
    for (const double share : {0.0, 0.3, 0.6, 0.8, 0.99, 1.01, 3.0}) {
      CAPTURE(share);
      const Point point = draw.beside(member, share) + Point{0, 0, G::dimensions == 2 ? 0.4 : 0};
      for (const FieldPart part : {FieldPart::total, FieldPart::scattered}) {
        CHECK(gap(response.field(point, part), alone.field(point, part)) < 1e-8);
      }
    }
  }
}

TEST_CASE_TEMPLATE("moving and turning everything changes nothing", G, Cylinder2D, Sphere3D) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Cluster<G> cluster = draw.cluster(3);
    PlaneWave<G> wave = draw.wave();
    wave.phi = {};
    if (G::dimensions == 3) wave.theta = {};
    const double tilt = G::dimensions == 3 ? draw.between(0, pi) : 0;
    const double turn = draw.between(0, 2 * pi);
    const Point shift = 40 * draw.direction();
    const auto moved = [&](const Point& p) {
      const Complex zx = Complex(p.z, p.x) * std::polar(1.0, tilt);
      const Complex xy = Complex(zx.imag(), p.y) * std::polar(1.0, turn);
      return Point{xy.real(), xy.imag(), zx.real()} + shift;
    };
    std::vector<Member<G>> members(cluster.members().begin(), cluster.members().end());
    for (Member<G>& member : members) member.positions[0] = moved(member.positions[0]);
    const auto here = cluster.solve(f, wave);
    const auto there = Cluster<G>(members).solve(
        f, PlaneWave<G>{wave.polarization, wave.theta + radians(tilt), radians(turn)});
    CHECK(gap(there.scattering(), here.scattering()) < 1e-8);
    CHECK(gap(forward(there), forward(here)) < 1e-8);
    for (std::size_t i = 0; i < 3; ++i)
      CHECK(gap(there.body_absorption()[i], here.body_absorption()[i]) < 1e-8);
    const auto [first, second] = here.bistatic(degrees(70));
    const auto [first_there, second_there] = there.bistatic(degrees(70));
    CHECK(gap(first_there, first) + gap(second_there, second) < 1e-7);
    const auto strength = [](const Field& field) {
      return std::norm(field.e[0]) + std::norm(field.e[1]) + std::norm(field.e[2]);
    };
    for (const double share : {0.8, 1.1}) {
      const Point point = draw.beside(cluster.members()[1], share);
      CHECK(gap(strength(there.field(moved(point))), strength(here.field(point))) < 1e-7);
    }
  }
}

TEST_CASE_TEMPLATE("power balances", G, Cylinder2D, Sphere3D) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Cluster<G> cluster = draw.cluster(4);
    const auto response = cluster.solve(f, draw.wave());
    const Host host = response.stack().members[0].stack.host;
    const double k = std::sqrt(host.eps * host.mu);
    // The forward amplitude, the far field's power and the flux into the bodies are each found
    // apart.
    CHECK(gap(forward(response).real() * (G::dimensions == 3 ? 4 * pi / (k * k) : -4 / k),
              response.extinction()) < 1e-8);
    if constexpr (G::dimensions == 2) {
      double mean = 0;
      for (int i = 0; i < 90; ++i) mean += response.directivity(degrees(4 * i)) / 90;
      CHECK(gap(mean, 1.0) < 1e-10);
    }
  }
}

TEST_CASE("swapping the incident and the scattered direction changes nothing") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    Draws<Cylinder2D> rods(seed);
    const auto row = rods.cluster(3);
    const Angle theta = rods.wave().theta;
    const Angle angle = degrees(rods.between(0, 360));
    for (const Polarization polarization : {Polarization::tm, Polarization::te}) {
      const PlaneWave<Cylinder2D> back{polarization, degrees(180) - theta, angle + degrees(180)};
      CHECK(gap(row.solve(f, back).amplitude(degrees(0) - angle).co,
                row.solve(f, Incidence{polarization, theta}).amplitude(angle).co) < 1e-7);
    }
    Draws<Sphere3D> balls(seed);
    const auto heap = balls.cluster(3);
    const Angle polar = degrees(balls.between(0, 180));
    const PlaneWave<Sphere3D> back{Polarization::tm, degrees(180) - polar, degrees(180)};
    CHECK(gap(heap.solve(f, back).amplitude(polar).s2, heap.solve(f).amplitude(polar).s2) < 1e-7);
  }
}

TEST_CASE_TEMPLATE("the tangential electric field is continuous at every surface", G, Cylinder2D,
                   Sphere3D) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Cluster<G> cluster = draw.cluster(4, 0.3);
    const auto response = cluster.solve(f, draw.wave());
    CHECK(response.field_warnings().empty());
    for (const Member<G>& member : cluster.members()) {
      const Point normal = draw.direction();
      const auto at = [&](double share) {
        Field field =
            response.field(member.positions[0] + (share * member.body.radius().metres() * normal));
        const Complex radial =
            field.e[0] * normal.x + field.e[1] * normal.y + field.e[2] * normal.z;
        return Field{{field.e[0] - radial * normal.x, field.e[1] - radial * normal.y,
                      field.e[2] - radial * normal.z}};
      };
      CHECK(gap(at(1 - 1e-12), at(1 + 1e-12)) < 1e-8);
    }
  }
}

TEST_CASE_TEMPLATE("the error estimate covers the error", G, Cylinder2D, Sphere3D) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Cluster<G> cluster = draw.cluster(3, 0.1);
    const PlaneWave<G> wave = draw.wave();
    const auto fine = cluster.solve(f, wave, {.accuracy = 1e-10});
    for (const ClusterOptions& options :
         {ClusterOptions{1e-2}, ClusterOptions{1e-5}, ClusterOptions{.max_order = 5}}) {
      const auto rough = cluster.solve(f, wave, options);
      CHECK(gap(rough.scattering(), fine.scattering()) < rough.error_estimate());
      CHECK(gap(forward(rough), forward(fine)) < rough.error_estimate());
      CHECK(rough.warnings().empty() == (options.max_order == 0));
    }
  }
}

TEST_CASE("a gold dimer with a gap of 1 nm converges, in the far field and in the gap") {
  const Scatterer<Sphere3D> gold(Core{metres(30e-9), Isotropic{Complex(-11.7, -1.26)}}, {},
                                 {Isotropic{1.33 * 1.33}});
  const Cluster<Sphere3D> dimer(gold, {{30.5e-9, 0, 0}, {-30.5e-9, 0, 0}});
  const Frequency red = wavelength(metres(633e-9));
  const auto fine = dimer.solve(red, {}, {.accuracy = 1e-10});
  CHECK(fine.warnings().empty());
  double before = 1;
  for (const int order : {20, 35, 50}) {
    const auto cut = dimer.solve(red, {}, {.max_order = order});
    const double error = gap(cut.extinction(), fine.extinction());
    CHECK(error < before / 20);
    CHECK(error < cut.error_estimate());
    CHECK(error > cut.error_estimate() / 1000);
    CHECK(cut.warnings().at(0).find("1e-09 m from body 1 (copy") != std::string::npos);
    before = error;
  }
  const auto usual = dimer.solve(red);
  CHECK(gap(usual.extinction(), fine.extinction()) < usual.error_estimate());
  CHECK(usual.error_estimate() < 1e-8);
  const auto rough = dimer.solve(red, {}, {.accuracy = 1e-2});
  const Field hot = dimer.solve(red, {}, {.accuracy = 1e-4}).field({});
  CHECK(std::abs(hot.e[0]) > 100);
  CHECK(gap(rough.field({}), hot) < rough.field_error_estimate());
}

TEST_CASE_TEMPLATE("neither the solver nor the threads change a result", G, Cylinder2D, Sphere3D) {
  Draws<G> draw(2);
  const Cluster<G> few = draw.cluster(3, 2);
  const PlaneWave<G> wave = draw.wave();
  const auto direct = few.solve(f, wave, {.accuracy = 1e-4, .solver = ClusterSolver::direct});
  const auto iterated = few.solve(f, wave, {.accuracy = 1e-4, .solver = ClusterSolver::iterative});
  CHECK(direct.iterations() == 0);
  CHECK(iterated.iterations() > 0);
  CHECK(gap(forward(direct), forward(iterated)) < 1e-4);

  std::vector<Point> lattice;
  lattice.reserve(64);
  for (int i = 0; i < 64; ++i) lattice.push_back({4.0 * (i % 8), 0.5 * (i - (i % 8)), 0.1 * i});
  const Cluster<G> many(plain<G>(1, 2.25), lattice);
  const auto one = many.solve(f, wave, {.accuracy = 1e-4}, {.threads = 1});
  const auto two = many.solve(f, wave, {.accuracy = 1e-4}, {.threads = 2});
  CHECK(forward(one) == forward(two));
  const Grid grid = Grid::cut(Plane::xy, metres(5), 21);
  CHECK(one.fields(grid, FieldPart::total, {1})[220].e ==
        two.fields(grid, FieldPart::total, {2})[220].e);
}

}  // namespace
}  // namespace clusters
