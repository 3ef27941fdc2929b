// Arrays, beams, maps, signs and refusals.
#include <cloak/source/limits.hpp>

#include "common.hpp"

using checks::refused;

namespace {

const Stack rod = body_of(
    {{1_m, {Complex(3, -0.5), 1.0}}, {2_m, {Tensor::uniaxial(2, 3), 1.0}}, {2.5_m, {4.0, 1.0}}});

}  // namespace

TEST_CASE("a lone source has its textbook power, pattern and directivity") {
  const Stack nothing = body_of({{1_m}});
  const auto dipole = solve<Sphere3D>(nothing, Dipole{.position = {0.2, 0.3, 0.1}, .strength = 2});
  CHECK(gap(dipole.lone_power(), 4 * vacuum_impedance / (12 * std::numbers::pi)) < 1e-14);
  CHECK(gap(dipole.purcell_factor(), 1) < 1e-12);
  CHECK(gap(dipole.quantum_yield(0.3), 0.3) < 1e-12);
  CHECK(gap(dipole.directivity(30_deg, 77_deg), 1.5 / 4) < 1e-12);
  CHECK(std::abs(dipole.impedance_change()) < 1e-12);
  CHECK(dipole.scattered() < 1e-24);
  CHECK(gap(solve<Cylinder2D>(nothing, LineSource{{3, 0}}).lone_power(), vacuum_impedance / 8) <
        1e-14);
}

TEST_CASE("phases steer an array, in either convention") {
  Stack nothing = body_of({{1_m}});
  for (const double sign : {1, -1}) {
    nothing.convention = sign > 0 ? Convention::engineering : Convention::physics;
    std::vector<LineSource> array;
    array.reserve(8);
    for (int i = 0; i < 8; ++i) {
      const double y = std::numbers::pi * (i - 3.5);
      array.push_back({.position = {0, y}, .strength = std::polar(1.0, -sign * y / 2)});
    }
    const auto response = solve<Cylinder2D>(nothing, array);
    CHECK(gap(response.pattern(30_deg) * response.lone_power(), 64 * vacuum_impedance / 8) < 1e-12);
    CHECK(response.pattern(-30_deg) < 1e-24);
  }
}

TEST_CASE("the physics convention conjugates every result") {
  Stack optics = rod;
  optics.convention = Convention::physics;
  optics.regions[0].material.eps = Complex(3, 0.5);
  const auto a = solve<Sphere3D>(rod, Dipole{.position = {2.2, 0.3, 0}, .strength = {1, 2}});
  const auto b = solve<Sphere3D>(optics, Dipole{.position = {2.2, 0.3, 0}, .strength = {1, -2}});
  CHECK(a.impedance_change() == std::conj(b.impedance_change()));
  CHECK(a.field({1, 1, 1}).e[0] == std::conj(b.field({1, 1, 1}).e[0]));
}

TEST_CASE("two dipoles at one place make an elliptical one") {
  const Point place{0.3, 2.2, 0.1};
  const std::array pair{Dipole{place, {1, 0, 0}},
                        Dipole{place, {0, 1, 0}, SourceType::electric, {0, 1}}};
  const auto both = solve<Sphere3D>(rod, pair);
  const double mean =
      (solve<Sphere3D>(rod, pair[0]).emitted() + solve<Sphere3D>(rod, pair[1]).emitted()) / 2;
  CHECK(gap(both.emitted(), mean) < 1e-10);
  CHECK(gap(1 + ((both.impedance_change(0) + both.impedance_change(1)).real() / 2), mean) < 1e-10);
}

TEST_CASE("a scatterer takes sources as it takes a wave") {
  const Scatterer<Cylinder2D> mast{{1_m, pec}};
  const LineSource line{{-3, 0}};
  CHECK(mast.solve(unit_wavenumber, line).emitted() ==
        solve<Cylinder2D>(mast.stack(unit_wavenumber), line).emitted());
  CHECK(mast.solve(unit_wavenumber, std::vector{line, line}, tight).sources().size() == 2);
  CHECK(mast.solve(unit_wavenumber, {}).scattering() ==
        solve<Cylinder2D>(mast.stack(unit_wavenumber), {}).scattering());
}

TEST_CASE("a wide beam is a plane wave") {
  for (const Polarization polarization : {Polarization::tm, Polarization::te}) {
    const auto beam =
        solve<Cylinder2D>(rod, Beam{.waist = metres(1e6), .polarization = polarization});
    const auto plane = solve<Cylinder2D>(rod, polarization);
    const double width = 1e6 * std::sqrt(std::numbers::pi / 2);
    CHECK(gap(beam.absorbed() * width, plane.absorption()) < 1e-9);
    CHECK(gap(beam.scattered() * width, plane.scattering()) < 1e-9);
    CHECK(gap(beam.lone_power(), width / (2 * vacuum_impedance)) < 1e-9);
    CHECK(gap(beam.emitted(), 1) < 1e-12);
    for (const Point& point : {Point{0.5, 0.2}, Point{-1.5, 0.2}, Point{4, 3}, Point{900, 3}}) {
      for (const FieldPart part : {FieldPart::total, FieldPart::scattered}) {
        CHECK(field_gap(beam.field(point, part), plane.field(point, part)) < 1e-8);
      }
    }
  }
}

TEST_CASE("beams and lines interfere") {
  const std::vector<Source<Cylinder2D>> sources{
      Beam{3_m, {-1, 0.5}, Polarization::tm, {100, 50}}, Beam{5_m, {4, -2}, Polarization::tm, 80},
      Beam{4_m, {}, Polarization::te, 60}, LineSource{{-3, 1}}};
  const auto response = solve<Cylinder2D>(rod, sources);
  const double mean = mean_over_directions<Cylinder2D>(
      2000, [&](Angle angle, Angle) { return response.pattern(angle); });
  CHECK(gap(mean, response.radiated()) < 1e-7);
  const double added =
      solve<Cylinder2D>(rod, sources[3]).lone_power() * response.impedance_change(3).real();
  CHECK(gap((response.emitted() - 1) * response.lone_power(), added) < 1e-9);
}

TEST_CASE_TEMPLATE("a map agrees with its points, on any number of threads", G, Cylinder2D,
                   Sphere3D) {
  const Grid grid = Grid::cut(Plane::xy, 4_m, 41);
  for (const double x : {1.6, 2.2, 3.0}) {
    const auto response = solve<G>(rod, current<G>({x, 0, 0}));
    const std::vector<Field> map = response.fields(grid, FieldPart::total, {.threads = 1});
    const std::vector<Field> shared = response.fields(grid, FieldPart::total, {.threads = 2});
    int blanks = 0;
    for (std::size_t i = 0; i < map.size(); ++i) {
      if (std::isnan(size_of(map[i]))) {
        ++blanks;
        continue;
      }
      CHECK(map[i].e == shared[i].e);
      if (i % 29 == 0) CHECK(field_gap(map[i], response.field(grid.point(i % 41, i / 41))) < 1e-9);
    }
    CHECK(blanks == 1);
  }
}

TEST_CASE("the scattered field is finite at a source in the host") {
  const auto response = solve<Cylinder2D>(rod, LineSource{{3, 0}});
  const Complex reflected = response.field({3, 0}, FieldPart::scattered).e[2];
  CHECK(gap(reflected / (-vacuum_impedance / 4), response.impedance_change()) < 1e-12);
}

TEST_CASE("a place where a source cannot stand is refused, with a way out") {
  const auto at = [](const Stack& stack, Point point) {
    return [=] { return solve<Sphere3D>(stack, Dipole{point}); };
  };
  refused(at(rod, {1.2, 0, 1.6}), Cause::singular, {"source: ", "surface of layer 1", "move it"});
  refused(at(rod, {0, 0, std::nextafter(2.5, 3)}), Cause::singular, {"surface of layer 2"});
  refused(at(rod, {0, 0.5, 0}), Cause::singular, {"the core", "loss", "lossless layer"});
  refused(at(body_of({{1_m}}, pec), {}), Cause::singular, {"conducting core", "beyond r = 1 m"});
  const Stack hyperbolic = body_of({{1_m}, {2_m, {Tensor::uniaxial(-2, 3), 1.0}}});
  refused(at(hyperbolic, {1.5, 0, 0}), Cause::singular,
          {"layer 1", "hyperbolic", "isotropic layer"});
  CHECK(solve<Cylinder2D>(hyperbolic, LineSource{{1.5, 0}}).emitted() > 0);  // TM does not feel it.
  refused(at(body_of({{1_m, {Tensor::uniaxial(2, 3), 1.0}}}), {}), Cause::singular,
          {"centre", "move it aside"});
  refused(at(rod, {1 + 1e-9, 0, 0}), Cause::limit, {"modes", "further away"});
  refused(at(rod, {1e11, 0, 0}), Cause::limit, {"plane wave"});
  refused(at(rod, {NAN, 0, 0}), Cause::invalid_input, {"position"});
  Stack stepped = body_of({{2_m}});
  stepped.regions[0].profile = std::make_shared<const Profile>(
      Profile{[](Length r) { return Material{r < 1_m ? 2.0 : 3.0, 1.0}; }, {1_m}});
  refused(at(stepped, {1, 0, 0}), Cause::singular, {"jump"});
}

TEST_CASE("a source with a number that is not finite is refused as such") {
  const auto check = []<class G>(G /*geometry*/, const auto& source, const char* part) {
    refused([&] { return solve<G>(rod, source); }, Cause::invalid_input, {part, "not finite"});
  };
  for (const double bad : {double(NAN), HUGE_VAL}) {
    for (const Direction& v : {Direction{bad, 0, 0}, Direction{0, bad, 0}, Direction{0, 0, bad}}) {
      check(Sphere3D{}, Dipole{scaled(v, 1), {1, 0, 0}}, "position");
      check(Sphere3D{}, Dipole{{3, 0, 0}, v}, "direction");
      check(Cylinder2D{}, LineSource{scaled(v, 1)}, "position");
    }
    for (const Complex strength : {Complex(bad, 1), Complex(1, bad)}) {
      check(Cylinder2D{}, LineSource{{3, 0}, SourceType::electric, strength}, "strength");
    }
  }
}

TEST_CASE("bad sources and points are refused") {
  const LineSource line{{3, 0}};
  refused([] { return solve<Sphere3D>(rod, Dipole{{3, 0, 0}, {0, 0, 0}}); }, Cause::invalid_input,
          {"direction"});
  refused([] { return solve<Sphere3D>(rod, std::vector<Dipole>{}); }, Cause::invalid_input,
          {"empty"});
  refused([] { return solve<Cylinder2D>(rod, Beam{}); }, Cause::invalid_input, {"waist"});
  refused([&] { return solve<Cylinder2D>(rod, std::array{line, LineSource{{2, 0}}}); },
          Cause::singular, {"source 2: "});
  refused(
      [&] {
        return solve<Cylinder2D>(rod,
                                 std::array{line, LineSource{{3, 0}, SourceType::electric, -1}});
      },
      Cause::invalid_input, {"cancel"});
  refused([] { return solve<Cylinder2D>(rod, LineSource{{3, 0}, SourceType::electric, 0}); },
          Cause::invalid_input, {"zero"});
  refused([] { return SourceResponse<Sphere3D>().emitted(); }, Cause::invalid_input,
          {"not been solved"});

  const auto outside = solve<Cylinder2D>(rod, line);
  refused([&] { return outside.field({3, 0, 7}); }, Cause::singular,
          {"(3, 0) m", "source itself", "beside it"});
  refused([&] { return outside.impedance_change(1); }, Cause::invalid_input, {"count from 0"});
  refused([&] { return outside.quantum_yield(0); }, Cause::invalid_input, {"own_yield"});
  const auto within = solve<Sphere3D>(rod, Dipole{{1.5, 0, 0}});
  refused([&] { return within.field({1.5, 1e-6, 0}); }, Cause::limit,
          {"anisotropic", "move the point"});
  refused([&] { return within.impedance_change(); }, Cause::singular, {"layer 1", "emitted"});
  refused([] { return solve<Cylinder2D>(rod, Beam{3_m}).impedance_change(); }, Cause::invalid_input,
          {"beam"});
}

TEST_CASE("what has no effect is named in a warning") {
  CHECK(solve<Cylinder2D>(rod, LineSource{{3, 0}}).warnings().empty());
  CHECK(solve<Cylinder2D>(rod, LineSource{{3, 0, 1}}).warnings().at(0).find("z of its position") !=
        std::string::npos);
  CHECK(solve<Cylinder2D>(rod, Beam{1_m}).warnings().at(0).find("diffraction") !=
        std::string::npos);
}
