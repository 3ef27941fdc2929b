// Sheets in fields, absorption, batches and derivatives. tests/reference has the oracle's values.
#include <array>
#include <cmath>
#include <cstddef>

#include "sheet/bodies.hpp"

namespace {

constexpr Complex unit_j(0, 1);

/// `variable` is one of a sheet, or the radius.
Stack moved(Stack stack, std::size_t index, Variable variable, Complex step) {
  using enum Variable;
  stack.allow_gain = true;
  Region& region = stack.regions[index];
  if (variable == radius) {
    region.radius = region.radius + metres(step.real());
    return stack;
  }
  const auto move = [&](Complex& siemens) {
    if (variable < impedance) {
      siemens += step;
    } else if (siemens != 0.0) {
      siemens = 1.0 / (*impedance_of(Admittance(siemens)).z + step);
    }
  };
  if (variable != admittance_z && variable != impedance_z) move(region.sheet.phi);
  if (variable != admittance_phi && variable != impedance_phi) move(region.sheet.z);
  return stack;
}

/// The same problem at each of some points, with sheets in siemens or in ohms.
ProblemColumns columns_of(const Stack& stack, std::size_t points, bool in_ohms) {
  ProblemColumns columns{.points = points,
                         .wavelength = stack.frequency.wavelength().metres(),
                         .conductor = stack.conductor,
                         .host = {stack.host.eps, stack.host.mu},
                         .convention = stack.convention};
  for (const Region& region : stack.regions) {
    const auto& [eps, mu] = region.material;
    RegionColumns& own = columns.regions.emplace_back(
        RegionColumns{region.radius.metres(), {eps.r, eps.phi, eps.z}, {mu.r, mu.phi, mu.z}});
    const Impedance ohms = impedance_of(region.sheet);
    if (in_ohms) {
      own.impedance = SheetColumns::axes(ohms.phi.value_or(HUGE_VAL), ohms.z.value_or(HUGE_VAL));
    } else if (!region.sheet.empty()) {
      own.admittance = SheetColumns::axes(region.sheet.phi, region.sheet.z);
    }
  }
  return columns;
}

struct Request {
  std::size_t region;
  Variable variable;
  Complex direction;
  double scale;  // A typical change.
};

std::vector<Request> requests(const Stack& stack, bool cylinder) {
  using enum Variable;
  std::vector<Request> all;
  for (std::size_t i = 0; i < stack.regions.size(); ++i) {
    all.push_back({i, radius, 1, 1});
    all.push_back({i, impedance, 1, 100});
    all.push_back({i, cylinder ? impedance_z : impedance, unit_j, 100});
    all.push_back({i, cylinder ? admittance_phi : admittance, unit_j, 0.003});
    all.push_back({i, admittance, 1, 0.003});
  }
  return all;
}

}  // namespace

TEST_CASE("across a sheet E is continuous, and H jumps by its current") {
  for_each_covered([]<class G>(G, const Stack& stack, const typename G::Incidence& wave) {
    const auto response = solve<G>(stack, wave);
    for (std::size_t i = stack.conductor ? 1 : 0; i < stack.regions.size(); ++i) {
      // On the y axis, φ is −x. A point on the sheet is inside it.
      const double r = stack.regions[i].radius.metres();
      const auto fields = response.fields(std::array{Point{0, r, 0}, Point{0, r * (1 + 1e-13), 0}});
      const Field& in = fields[0];
      const Field& out = fields[1];
      CHECK(std::abs(out.e[0] - in.e[0]) + std::abs(out.e[2] - in.e[2]) < 1e-9);
      const Impedance ohms = impedance_of(stack.regions[i].sheet);
      const auto check = [](std::optional<Complex> z, Complex e, Complex jump) {
        CHECK(std::abs(z ? e - (*z / vacuum_impedance * jump) : jump) < 1e-9);
      };
      check(ohms.z, in.e[2], in.eta0_h[0] - out.eta0_h[0]);
      check(ohms.phi, in.e[0], out.eta0_h[2] - in.eta0_h[2]);
    }
  });
}

TEST_CASE("a sheet's absorption counts with its region's") {
  for_each_covered([]<class G>(G, const Stack& stack, const typename G::Incidence& wave) {
    const auto response = solve<G>(stack, wave);
    double sum = 0;
    for (const double part : response.layer_absorption()) {
      CHECK(part > -1e-12);
      sum += part;
    }
    CHECK(std::abs(sum - response.absorption()) < 1e-10 * response.extinction());
  });
  const auto screen =
      solve<Sphere3D>(sized({{1_m, {2.0}}, {2_m, {3.0}, {}, Impedance(377)}, {3_m, {2.0}}}));
  const auto parts = screen.layer_absorption();
  CHECK(parts[0] == 0);
  CHECK(gap(parts[1], screen.absorption()) < 1e-10);
  CHECK(parts[2] == 0);
}

TEST_CASE("an impedance of 0 is a conductor, and hides all that is inside it") {
  const Stack shut = sized({{1_m, {Complex(3, -1)}}, {2_m, {2.0}, {}, Impedance(0)}});
  Stack solid = sized({{2_m}});
  solid.conductor = pec;
  const Incidence tilted{{1, 0.5}, 40_deg};
  CHECK(gap(solve<Sphere3D>(shut).backscatter(), solve<Sphere3D>(solid).backscatter()) < 1e-13);
  const auto response = solve<Cylinder2D>(shut, tilted);
  CHECK(gap(response.scattering(), solve<Cylinder2D>(solid, tilted).scattering()) < 1e-13);
  CHECK(std::abs(response.absorption()) < 1e-15);
  CHECK(response.fields(std::array{Point{0.5, 1, 0}})[0].e == std::array<Complex, 3>{});
}

TEST_CASE("derivatives by sheets and by their radii are those of differences") {
  for_each_covered([]<class G>(G, const Stack& stack, const typename G::Incidence& wave) {
    const Options fine{.accuracy = 1e-14};
    const auto all = gradient<G>(stack, wave, fine);
    for (const Request& request : requests(stack, G::dimensions == 2)) {
      INFO("region ", request.region, ", variable ", int(request.variable));
      const double step = 1e-4 * request.scale;
      std::array<double, 2> wanted{};
      for (const auto& [multiple, weight] : {std::pair{-2, 1}, {-1, -8}, {1, 8}, {2, -1}}) {
        const auto one = solve<G>(
            moved(stack, request.region, request.variable, multiple * step * request.direction),
            wave, fine);
        wanted[0] += weight * one.backscatter() / (12 * step);
        wanted[1] += weight * one.absorption() / (12 * step);
      }
      const CrossSections got =
          all.with_respect_to(request.region, request.variable, request.direction).cross_sections();
      const double size = std::abs(wanted[0]) + (all.response().extinction() / request.scale);
      CHECK(std::abs(got.backscatter - wanted[0]) < 1e-8 * size);
      CHECK(std::abs(got.absorption - wanted[1]) < 1e-8 * size);
    }
  });
}

TEST_CASE("columns with sheets give the results and the derivatives of single solves") {
  for_each_covered([]<class G>(G, const Stack& stack, const typename G::Incidence& wave) {
    constexpr std::size_t points = 19;
    const auto all = gradient<G>(stack, wave);
    const std::vector<Request> wanted = requests(stack, G::dimensions == 2);
    on_each_instruction_set([&](InstructionSet set) {
      for (const int form : {0, 1, 2, 3}) {
        ProblemColumns problems = columns_of(stack, points, form % 2 == 1);
        if constexpr (G::dimensions == 2) {
          problems.incidence = {wave.polarization.tm, wave.polarization.te, wave.theta.degrees()};
        }
        std::vector<double> extinction(points);
        std::vector<double> by_frequency(points);
        std::vector<std::vector<double>> slopes(form < 2 ? 0 : wanted.size(), extinction);
        OutputColumns out{{.extinction = extinction}};
        for (std::size_t k = 0; k < slopes.size(); ++k) {
          out.derivatives.push_back({wanted[k].region,
                                     wanted[k].variable,
                                     wanted[k].direction,
                                     {.extinction = slopes[k]}});
          out.frequency_derivative.extinction = by_frequency;
        }
        REQUIRE(solve_columns<G>(problems, out, {.instruction_set = set}, {.threads = 1}).failed ==
                0);
        CHECK(gap(extinction[1], all.response().extinction()) < 1e-10);
        for (std::size_t k = 0; k < slopes.size(); ++k) {
          CAPTURE(k);
          const auto one =
              all.with_respect_to(wanted[k].region, wanted[k].variable, wanted[k].direction);
          CHECK(std::abs(slopes[k][1] - one.cross_sections().extinction) * wanted[k].scale <
                1e-8 * extinction[1]);
        }
        if (form >= 2)
          CHECK(gap(by_frequency[1], all.with_respect_to_frequency().cross_sections().extinction) <
                1e-8);
      }
    });
  });
}

TEST_CASE("a variation follows sheets, through an ideal conductor too") {
  for (const double reactance : {0.0, 150.0, -5000.0}) {
    const auto stack = [](double x) { return sized({{1_m, {2.0}, {}, Impedance(Complex(0, x))}}); };
    const auto all = gradient<Sphere3D>(stack(reactance));
    CHECK(gap(all.along(variation(stack(reactance), stack(reactance + 1e-4), 1e-4))
                  .cross_sections()
                  .scattering,
              all.with_respect_to(0, Variable::impedance, unit_j).cross_sections().scattering) <
          1e-6);
  }
}

TEST_CASE("a sweep over frequency and a batch of unlike bodies keep their sheets") {
  const std::vector<Frequency> band = linspace(8_GHz, 12_GHz, 21);
  for (const AnySheet& sheet :
       {AnySheet(Impedance::axes(0, Complex(20, 80))), AnySheet(StripGrid{3_mm, 2_mm})}) {
    const Scatterer<Cylinder2D> rod({1_cm, pec}, {{12_mm, Isotropic{3}, sheet}});
    const auto swept = sweep(rod, band);
    for (std::size_t i = 0; i < band.size(); ++i)
      CHECK(gap(swept.cross_sections[i].scattering, rod.solve(band[i]).scattering()) < 1e-10);
  }
  std::vector<Problem<Sphere3D>> problems(90);
  for (std::size_t i = 0; i < problems.size(); ++i) {
    problems[i].stack = sized({{1_m, {2.0}}, {2_m, {3.0}}});
    if (i % 3 < 2) problems[i].stack.regions[i % 3].sheet = Impedance(Complex(5, 10 * double(i)));
  }
  const auto results = solve_batch<Sphere3D>(problems);
  for (std::size_t i = 0; i < problems.size(); ++i) {
    CHECK(gap(results.cross_sections[i].extinction,
              solve<Sphere3D>(problems[i].stack).extinction()) < 1e-10);
  }
}

TEST_CASE("the bare body loses a mantle, and keeps a wall or what a cloak hides") {
  const Impedance sheet(Complex(20, 175));
  const auto kept = [](const auto& body) {
    return !body.bare().stack(1_GHz).regions[0].sheet.empty();
  };
  const Scatterer<Sphere3D> mantle({3_cm, Isotropic{10}, sheet});
  CHECK(!kept(mantle));
  CHECK(gap(mantle.gain(1_GHz),
            mantle.bare().solve(1_GHz).scattering() / mantle.solve(1_GHz).scattering()) < 1e-14);
  CHECK(kept(Scatterer<Sphere3D>({3_cm, pmc, sheet}, {{4_cm, Isotropic{2}}})));
  CHECK(kept(Scatterer<Sphere3D, Uniaxial, Linear>(mantle, {.radius = 5_cm, .layers = 3})));
  // Through a thin coat, a grid sees the cloak, and then the host.
  const Scatterer<Sphere3D> coated({3_cm, Isotropic{2}, PatchGrid{5_mm, 0.2_mm}},
                                   {{3.01_cm, Isotropic{3}}});
  const Scatterer<Sphere3D, Uniaxial, Linear> hidden(coated, {.radius = 5_cm, .layers = 3});
  CHECK(gap(hidden.gain(1_GHz),
            coated.solve(1_GHz).scattering() / hidden.solve(1_GHz).scattering()) < 1e-14);
  Stack stack = mantle.stack(1_GHz);
  strip_to_core(stack);
  CHECK(stack.regions[0].sheet.empty());
}

TEST_CASE("gain, NaN and an anisotropic sheet on a sphere are refused") {
  const auto with = [](Admittance sheet) { return sized({{1_m}, {2_m, {}, {}, sheet}}); };
  Stack active = with(Impedance(Complex(-500, 10)));
  checks::refused([&] { return solve<Cylinder2D>(active); }, Cause::gain,
                  {"layer 1", "allow_gain"});
  active.allow_gain = true;
  CHECK(solve<Cylinder2D>(active).absorption() < 0);
  checks::refused([&] { return solve<Cylinder2D>(with(Admittance(NAN))); }, Cause::invalid_input,
                  {"not a number"});
  checks::refused([&] { return solve<Sphere3D>(with(Admittance::axes(1, 2))); },
                  Cause::invalid_input, {"one value"});
}
