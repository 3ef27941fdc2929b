// The workloads that ../peers.py also gives to other codes. Each result is a plain number that does
// not depend on the sign convention, so that the two sides can be compared.
#include <numeric>

#include "common.hpp"

namespace {

void one_sphere(benchmark::State& state) {
  measure(state, solving(row_of(state).body(), near_unit));
}

void batch_of_spheres(benchmark::State& state) {
  const Row& row = row_of(state);
  Spectrum spectrum(row.body(), row.batch);
  measure(state, spectrum.solving(), row.batch);
}

/// For the peers that always give the asymmetry too.
void one_sphere_with_asymmetry(benchmark::State& state) {
  const auto body = row_of(state).body();
  Workspace<> workspace;
  Response<Sphere3D> response;
  measure(state, [&](std::size_t i) {
    body.solve(near_unit(i), {}, workspace, response);
    return response.scattering() * response.asymmetry();
  });
}

/// The sum of the scattering times the asymmetry, over a batch.
void measure_with_asymmetry(benchmark::State& state, const ProblemColumns& problems) {
  std::vector<double> scattering(problems.points);
  std::vector<double> extinction(problems.points);
  std::vector<double> backscatter(problems.points);
  std::vector<double> asymmetry(problems.points);
  const OutputColumns out{{.scattering = scattering,
                           .extinction = extinction,
                           .backscatter = backscatter,
                           .asymmetry = asymmetry}};
  measure(
      state,
      [&](std::size_t) {
        benchmark::DoNotOptimize(solve_columns<Sphere3D>(problems, out, {}, {.threads = 1}));
        return std::transform_reduce(scattering.begin(), scattering.end(), asymmetry.begin(), 0.0);
      },
      problems.points);
}

void batch_with_asymmetry(benchmark::State& state) {
  const Row& row = row_of(state);
  const Spectrum spectrum(row.body(), row.batch);
  measure_with_asymmetry(state, spectrum.problems);
}

void field_map(benchmark::State& state) {
  const auto body = alternating(3, 1, 2);
  measure(state, [&](std::size_t i) {
    const auto fields =
        body.solve(near_unit(i))
            .fields(Grid::cut(Plane::xz, 3_m, 512), FieldPart::total, {.threads = 1});
    return std::abs(fields[(150 * 512) + 200].e[0]);
  });
}

void oblique_cylinder(benchmark::State& state) {
  const auto body = alternating<Cylinder2D>(3, 5, 10);
  Workspace<> workspace;
  Response<Cylinder2D> response;
  measure(state, [&](std::size_t i) {
    body.solve(near_unit(i), {Polarization::tm, 60_deg}, workspace, response);
    return response.extinction();
  });
  state.counters["modes"] = response.modes();
}

/// Sizes from 0.01 to 100, evenly in the logarithm and in a scrambled order.
void mixed_spheres(benchmark::State& state) {
  std::vector<double> sizes(100'000);
  for (std::size_t i = 0; i < sizes.size(); ++i)
    sizes[i] = 0.01 * std::pow(1e4, std::fmod(double(i) * std::numbers::phi, 1));
  measure_with_asymmetry(state, {.points = sizes.size(),
                                 .wavelength = 2 * std::numbers::pi,
                                 .regions = {{.radius = sizes, .n = Complex(1.5, -0.01)}}});
}

/// A core of 100 nm in a shell to 150 nm, from 400 to 800 nm.
void core_shell_spectrum(benchmark::State& state) {
  const std::vector<double> wavelengths = linspace(400e-9, 800e-9, 1000);
  measure_with_asymmetry(state, {.points = wavelengths.size(),
                                 .wavelength = wavelengths,
                                 .regions = {{.radius = 100e-9, .n = Complex(2.4, -0.01)},
                                             {.radius = 150e-9, .n = Complex(1.45, -0.01)}}});
}

}  // namespace

BENCHMARK(one_sphere)->DenseRange(0, rows.size() - 1);
BENCHMARK(batch_of_spheres)->DenseRange(0, rows.size() - 1);
BENCHMARK(one_sphere_with_asymmetry)->DenseRange(0, 3);
BENCHMARK(batch_with_asymmetry)->DenseRange(0, 3);
BENCHMARK(field_map);
BENCHMARK(oblique_cylinder);
BENCHMARK(mixed_spheres);
BENCHMARK(core_shell_spectrum);
