// What sheets cost beside layers, and what their models cost.
#include "common.hpp"

namespace {

constexpr int spacers = 10;
const Admittance lossy_sheet(Complex(0.2, 1) / vacuum_impedance);

/// Ten layers on a conductor, out to size 10. Each has a sheet, or else is split in two.
Stack covered(bool sheets, bool split) {
  Stack stack{near_unit(0), {{metres(5)}}, pec};
  const int layers = split ? 2 * spacers : spacers;
  for (int i = 1; i <= layers; ++i) {
    stack.regions.push_back({metres(5 + (5.0 * i / layers)),
                             {Complex(i % 2 == 0 ? 2.1 : 3.6, -0.01)},
                             {},
                             sheets ? lossy_sheet : Admittance()});
  }
  return stack;
}

template <Geometry G>
Work one_by_one(Stack stack, typename G::Incidence incidence) {
  return [stack = std::move(stack), incidence, workspace = Workspace<>(),
          response = Response<G>()](std::size_t i) mutable {
    stack.frequency = near_unit(i);
    solve(stack, incidence, workspace, response);
    return response.scattering();
  };
}

template <Geometry G>
Work in_a_batch(const Stack& stack, double theta) {
  constexpr std::size_t points = 256;
  ProblemColumns problems{
      .points = points, .conductor = stack.conductor, .incidence = {.theta = theta}};
  for (const Region& region : stack.regions) {
    problems.regions.push_back({region.radius.metres(), region.material.eps.r});
    if (!region.sheet.empty()) problems.regions.back().admittance = region.sheet.z;
  }
  std::vector<double> wavelengths(points);
  for (std::size_t i = 0; i < points; ++i) wavelengths[i] = near_unit(i).wavelength().metres();
  return [problems, wavelengths, scattering = wavelengths](std::size_t) mutable {
    problems.wavelength = wavelengths;
    benchmark::DoNotOptimize(
        solve_columns<G>(problems, {{.scattering = scattering}}, {}, {.threads = 1}));
    return scattering[0];
  };
}

/// The cases are a sphere, a cylinder, and a cylinder at 60°: first alone, and then in a batch.
Work work_for(std::int64_t kind, const Stack& stack) {
  const double theta = kind % 3 == 2 ? 60 : 90;
  if (kind % 3 == 0)
    return kind == 0 ? one_by_one<Sphere3D>(stack, {}) : in_a_batch<Sphere3D>(stack, theta);
  return kind < 3 ? one_by_one<Cylinder2D>(stack, {Polarization::tm, degrees(theta)})
                  : in_a_batch<Cylinder2D>(stack, theta);
}

/// `share` is the time that ten sheets add, over the time that ten more layers add.
void sheet_beside_layer(benchmark::State& state) {
  const std::array work{work_for(state.range(), covered(false, false)),
                        work_for(state.range(), covered(true, false)),
                        work_for(state.range(), covered(false, true))};
  const auto [plain, sheets, layers] = best_times(state, work);
  state.counters["plain_s"] = plain;
  state.counters["share"] = (sheets - plain) / (layers - plain);
}

/// One evaluation of patches on a thick and on a thin laminate, and of graphene.
void sheet_model(benchmark::State& state) {
  const AnySheet sheet =
      state.range() == 2 ? AnySheet(Graphene{0.4_eV, 1_ps}) : AnySheet(PatchGrid{3_mm, 0.2_mm});
  const Stack stack{10_GHz, {{5_cm}, {state.range() == 0 ? 6_cm : 5.0127_cm, {3.66}}}};
  measure(state, [&](std::size_t) { return sheet.at({&stack, 1}).z.imag(); });
}

}  // namespace

BENCHMARK(sheet_beside_layer)->DenseRange(0, 5);
BENCHMARK(sheet_model)->DenseRange(0, 2);
