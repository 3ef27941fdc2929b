// The workloads that ../peers.py also gives to other codes. Each result is a plain number that does
// not depend on the sign convention, so that the two sides can be compared.
#include "common.hpp"

namespace {

struct Row {
  int regions;
  double first, last;
  std::size_t batch;
};

constexpr std::array<Row, 6> rows{{{1, 10, 10, 8192},
                                   {1, 1000, 1000, 256},
                                   {3, 1, 2, 8192},
                                   {11, 5, 10, 2048},
                                   {81, 6.3, 12.6, 256},
                                   {1000, 1, 100, 16}}};

void one_sphere(benchmark::State& state) {
  const Row& row = rows.at(static_cast<std::size_t>(state.range()));
  measure(state, solving(alternating(row.regions, row.first, row.last), near_unit));
}

void batch_of_spheres(benchmark::State& state) {
  const Row& row = rows.at(static_cast<std::size_t>(state.range()));
  const auto body = alternating(row.regions, row.first, row.last);
  std::vector<Frequency> frequencies(row.batch);
  for (std::size_t i = 0; i < row.batch; ++i) frequencies[i] = near_unit(i);
  measure(
      state,
      [&](std::size_t) {
        return sweep(body, frequencies, {}, {}, {.threads = 1}).cross_sections[0].scattering;
      },
      row.batch);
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
  const Complex index(1.5, -0.01);
  const auto pose = [&](std::size_t i, Problem<Sphere3D>& problem) {
    problem.stack.frequency = near_unit(0);
    problem.stack.regions.resize(1);
    problem.stack.regions[0] = {metres(sizes[i]), {index * index}};
  };
  measure(state, [&](std::size_t) {
    double sum = 0;
    for (const CrossSections& one :
         solve_batch<Sphere3D>(sizes.size(), pose, {}, {.threads = 1}).cross_sections)
      sum += one.scattering;
    return sum;
  });
}

}  // namespace

BENCHMARK(one_sphere)->DenseRange(0, rows.size() - 1);
BENCHMARK(batch_of_spheres)->DenseRange(0, rows.size() - 1);
BENCHMARK(field_map);
BENCHMARK(oblique_cylinder);
BENCHMARK(mixed_spheres);
