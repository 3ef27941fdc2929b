// What a batch costs beside plain solves: at an angle, with derivatives, and with more points.
#include "common.hpp"

namespace {

void oblique_batch(benchmark::State& state) {
  constexpr std::size_t points = 2048;
  const auto body = alternating<Cylinder2D>(3, 5, 10);
  Spectrum spectrum(body, points);
  spectrum.problems.incidence.theta = 60;
  Workspace<> workspace;
  Response<Cylinder2D> response;
  const auto one_by_one = [&](std::size_t) {
    for (std::size_t i = points; i-- > 0;)
      body.solve(near_unit(i), {Polarization::tm, 60_deg}, workspace, response);
    return response.scattering();
  };
  race(state, one_by_one, spectrum.solving<Cylinder2D>());
}

/// The derivatives of the scattering by every radius and every permittivity.
void batch_with_gradients(benchmark::State& state) {
  const Row& row = row_of(state);
  Spectrum spectrum(row.body(), row.batch);
  std::vector<std::vector<double>> slopes(2 * spectrum.problems.regions.size(),
                                          std::vector<double>(row.batch));
  OutputColumns out;
  for (std::size_t k = 0; k < slopes.size(); ++k) {
    out.derivatives.push_back(
        {k / 2, k % 2 == 0 ? Variable::radius : Variable::eps, 1, {.scattering = slopes[k]}});
  }
  race(state, spectrum.solving(out), spectrum.solving());
}

void ten_times_the_points(benchmark::State& state) {
  const auto body = alternating(3, 1, 2);
  Spectrum many(body, 1'000'000);
  Spectrum fewer(body, 100'000);
  race(state, many.solving(), fewer.solving());
}

void ten_times_the_layers_in_a_batch(benchmark::State& state) {
  Spectrum many(alternating(1000, 5, 10), 64);
  Spectrum fewer(alternating(100, 5, 10), 64);
  race(state, many.solving(), fewer.solving());
}

void ten_times_the_size_in_a_batch(benchmark::State& state) {
  Spectrum large(alternating(3, 5000, 10'000), 64);
  Spectrum smaller(alternating(3, 500, 1000), 64);
  race(state, large.solving(), smaller.solving());
}

}  // namespace

BENCHMARK(oblique_batch);
BENCHMARK(batch_with_gradients)->DenseRange(0, rows.size() - 1);
BENCHMARK(ten_times_the_points)->MinTime(3);
BENCHMARK(ten_times_the_layers_in_a_batch);
BENCHMARK(ten_times_the_size_in_a_batch);
