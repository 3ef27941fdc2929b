// How the cost grows: with layers, size and threads, and from a solve to its gradient.
#include "common.hpp"

namespace {

void ten_times_the_layers(benchmark::State& state) {
  const auto layers = static_cast<int>(state.range());
  race(state, solving(alternating(10 * layers, 5, 10), near_unit),
       solving(alternating(layers, 5, 10), near_unit));
}

void ten_times_the_size(benchmark::State& state) {
  const auto size = static_cast<double>(state.range());
  race(state, solving(alternating(3, 5 * size, 10 * size), near_unit),
       solving(alternating(3, size / 2, size), near_unit));
}

void two_threads(benchmark::State& state) {
  const auto body = alternating(11, 5, 10);
  const auto on = [&](int threads) {
    return [&body, threads](std::size_t) {
      const auto pose = [&](std::size_t i, Problem<Sphere3D>& problem) {
        body.stack(near_unit(i), problem.stack);
      };
      return solve_batch<Sphere3D>(32768, pose, {}, {.threads = threads})
          .cross_sections.back()
          .scattering;
    };
  };
  race(state, on(1), on(2));
}

/// The gradient, and from it the derivative along a change in everything at once.
template <class Body>
void gradient_against_solve(benchmark::State& state, const Body& body,
                            Frequency (*frequency)(std::size_t), const Tensor& change) {
  using G = typename Body::geometry_type;
  const Variation everything{
      std::vector<Variation::Change>(body.layers().size() + 1, {1, change, change}), 1};
  race(
      state,
      [&](std::size_t i) {
        const auto all = gradient<G>(body.stack(frequency(i)));
        benchmark::DoNotOptimize(all.along(everything).cross_sections());
        return all.response().scattering();
      },
      [&](std::size_t i) { return body.solve(frequency(i)).scattering(); });
}

void gradient_schurig(benchmark::State& state) {
  gradient_against_solve(state, schurig(static_cast<int>(state.range())), near_design, {1, 2, 3});
}

void gradient_sphere(benchmark::State& state) {
  gradient_against_solve(state, alternating(static_cast<int>(state.range()), 5, 10), near_unit,
                         1.0);
}

void gradient_sphere_anisotropy(benchmark::State& state) {
  gradient_against_solve(state, alternating(static_cast<int>(state.range()), 5, 10), near_unit,
                         Tensor::uniaxial(1, 2));
}

/// The Luneburg lens, against the coarsest staircase that comes within 1e-8 of it.
void luneburg(benchmark::State& state) {
  const auto eps = [](Length r) { return 2 - std::pow(r / 10_m, 2); };
  const Scatterer<Sphere3D> lens{{10_m, Graded([eps](Length r) { return Material{eps(r)}; })}};
  const double exact = lens.solve(near_unit(0)).scattering();
  const auto staircase = [eps](int steps) {
    std::vector<Layer<Isotropic>> layers;
    for (int i = 1; i < steps; ++i)
      layers.push_back({10_m * (i + 1) / steps, {eps(10_m * (i + 0.5) / steps)}});
    return Scatterer<Sphere3D, Isotropic>{{10_m / steps, Isotropic{eps(5_m / steps)}}, layers};
  };
  int steps = 100;
  while (std::abs((staircase(steps).solve(near_unit(0)).scattering() / exact) - 1) > 1e-8)
    steps += steps / 20;
  race(state, solving(staircase(steps), near_unit), solving(lens, near_unit));
  state.counters["steps"] = steps;
}

}  // namespace

BENCHMARK(ten_times_the_layers)->Arg(100)->Arg(10'000);
BENCHMARK(ten_times_the_size)->Arg(1000)->Arg(100'000)->MinTime(2);
BENCHMARK(two_threads)->UseRealTime()->MinTime(3);
BENCHMARK(gradient_schurig)->Arg(10)->Arg(1000);
BENCHMARK(gradient_sphere)->Arg(11)->Arg(1000);
BENCHMARK(gradient_sphere_anisotropy)->Arg(11)->Arg(1000);
BENCHMARK(luneburg);
