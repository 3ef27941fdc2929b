// The bodies that the benchmarks share, and a way to time two things against each other.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

using namespace cloak;
using namespace cloak::literals;

/// A frequency at which radii in metres are size parameters, but for a change at each iteration.
inline Frequency near_unit(std::size_t iteration) {
  return wavelength(metres(2 * std::numbers::pi / (1 + (1e-6 * double(iteration % 1024)))));
}

inline Frequency near_design(std::size_t iteration) {
  return 8.5_GHz * (1 + (1e-6 * double(iteration % 1024)));
}

/// Indices alternate between 2.4 and 1.45 from the core outward, at evenly spaced radii.
template <Geometry G = Sphere3D>
Scatterer<G, Isotropic> alternating(int regions, double first, double last) {
  const auto medium = [](int i) {
    const Complex index(i % 2 == 0 ? 2.4 : 1.45, -0.01);
    return Isotropic{index * index};
  };
  std::vector<Layer<Isotropic>> layers;
  for (int i = 1; i < regions; ++i)
    layers.push_back({metres(first + ((last - first) * i / (regions - 1))), medium(i)});
  return {{metres(first), medium(0)}, layers};
}

inline Scatterer<Cylinder2D, Uniaxial, Schurig> schurig(int layers = 10) {
  return {{2.71_cm, pec}, {.radius = 5.89_cm, .layers = layers}};
}

/// Some work, given the number of its iteration, that returns a result.
using Work = std::function<double(std::size_t)>;

/// One solve, from the design to its cross section.
template <class Body>
Work solving(const Body& body, Frequency (*frequency)(std::size_t), Options options = {}) {
  using G = typename Body::geometry_type;
  return [=, workspace = Workspace<>(), response = Response<G>()](std::size_t i) mutable {
    body.solve(frequency(i), {}, workspace, response, options);
    return response.scattering();
  };
}

/// A body's regions as columns, at wavelengths that change from point to point as `near_unit` does.
class Spectrum {
 public:
  ProblemColumns problems;

  template <class Body>
  Spectrum(const Body& body, std::size_t points) : wavelengths_(points), scattering_(points) {
    for (std::size_t i = 0; i < points; ++i) wavelengths_[i] = near_unit(i).wavelength().metres();
    problems = {.points = points, .wavelength = wavelengths_};
    for (const Region& region : body.stack(near_unit(0)).regions)
      problems.regions.push_back({region.radius.metres(), region.material.eps.r});
  }

  /// Solves them on one thread, for their scattering and whatever else `out` asks.
  template <Geometry G = Sphere3D>
  Work solving(OutputColumns out = {}) {
    out.results.scattering = scattering_;
    return [this, out](std::size_t) {
      benchmark::DoNotOptimize(solve_columns<G>(problems, out, {}, {.threads = 1}));
      return scattering_[0];
    };
  }

 private:
  std::vector<double> wavelengths_, scattering_;
};

/// The spheres of the comparison with other codes.
struct Row {
  int regions;
  double first, last;
  std::size_t batch;

  [[nodiscard]] auto body() const { return alternating(regions, first, last); }
};

inline constexpr std::array<Row, 6> rows{{{1, 10, 10, 8192},
                                          {1, 1000, 1000, 256},
                                          {3, 1, 2, 8192},
                                          {11, 5, 10, 2048},
                                          {81, 6.3, 12.6, 256},
                                          {1000, 1, 100, 16}}};

inline const Row& row_of(const benchmark::State& state) {
  return rows.at(static_cast<std::size_t>(state.range()));
}

/// Times one piece of work, and reports its first result.
inline void measure(benchmark::State& state, const Work& work, std::size_t items = 1) {
  std::size_t iteration = 0;
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(work(iteration++));
  state.SetItemsProcessed(static_cast<std::int64_t>(iteration * items));
  state.counters["result"] = work(0);
}

/// Runs pieces of work in turn, so that all meet the same noise, and gives the best time of each.
template <std::size_t Count>
std::array<double, Count> best_times(benchmark::State& state, const std::array<Work, Count>& all) {
  std::array<double, Count> best{};
  best.fill(HUGE_VAL);
  for ([[maybe_unused]] auto _ : state) {
    for (std::size_t side = 0; side < Count; ++side) {
      const auto calls = static_cast<std::size_t>(1 + (2e-3 / best[side]));
      const auto start = std::chrono::steady_clock::now();
      for (std::size_t i = 0; i < calls; ++i) benchmark::DoNotOptimize(all[side](i));
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      best[side] = std::min(best[side], taken.count() / double(calls));
    }
  }
  return best;
}

/// Reports the best times of two pieces of work, their ratio, and the relative difference of their
/// results.
inline void race(benchmark::State& state, const Work& slow, const Work& fast) {
  const auto best = best_times(state, std::array<Work, 2>{std::cref(slow), std::cref(fast)});
  state.counters["slow_s"] = best[0];
  state.counters["fast_s"] = best[1];
  state.counters["ratio"] = best[0] / best[1];
  state.counters["difference"] = std::abs((slow(0) / fast(0)) - 1);
}
