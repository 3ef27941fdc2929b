// `cloak sweep --csv` as a user runs it, against the library's batch on the same problems. The
// counter `share` is the program's rate over the library's.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "cloak/cloak.hpp"

namespace {

using namespace cloak;

/// Indices alternate between 2.4 and 1.45, at evenly spaced size parameters, with k₀ = 1.
struct Case {
  int layers;
  double first;
  double last;
  std::size_t points;

  [[nodiscard]] double radius(int i) const { return std::lerp(first, last, i / (layers - 1.0)); }
  static double index(int i) { return i % 2 == 0 ? 2.4 : 1.45; }
};

constexpr double base_frequency = speed_of_light / (2 * std::numbers::pi);

/// The sweep is over the frequency, or over a parameter in every second layer, by ±5 %.
void write_design(const std::filesystem::path& file, const Case& c, bool by_parameter) {
  std::ofstream out(file);
  out.precision(17);
  out << "geometry: sphere\nfrequency: " << base_frequency << "\nparameters: {s: 1}\n";
  for (int i = 0; i < c.layers; ++i) {
    out << (i == 1 ? "layers:\n" : "") << (i == 0 ? "core: " : "- ") << "{radius: " << c.radius(i)
        << ", material: {n: {re: " << Case::index(i) << (by_parameter && i % 2 == 0 ? " * $s" : "")
        << ", im: -0.01}}}\n";
  }
  const double centre = by_parameter ? 1 : base_frequency;
  out << "sweep: {" << (by_parameter ? "s" : "frequency") << ": {from: " << 0.95 * centre
      << ", to: " << 1.05 * centre << ", points: " << c.points << "}}\n";
}

Batch library_batch(const Case& c, bool by_parameter, int threads) {
  Stack nominal{.frequency = hertz(base_frequency)};
  for (int i = 0; i < c.layers; ++i) {
    nominal.regions.push_back(
        {metres(c.radius(i)), refractive_index({Case::index(i), -0.01}).at({})});
  }
  const auto pose = [&](std::size_t point, Problem<Sphere3D>& problem) {
    const double s =
        std::lerp(0.95, 1.05, static_cast<double>(point) / static_cast<double>(c.points - 1));
    problem.stack = nominal;
    if (!by_parameter) problem.stack.frequency = hertz(s * base_frequency);
    for (std::size_t i = 0; by_parameter && i < nominal.regions.size(); i += 2) {
      problem.stack.regions[i].material = refractive_index({2.4 * s, -0.01}).at({});
    }
  };
  return solve_batch<Sphere3D>(c.points, pose, {}, {.threads = threads});
}

double last_scattering(const std::filesystem::path& csv) {
  std::ifstream in(csv);
  std::string last;
  for (std::string line; std::getline(in, line);) last = line;
  return std::stod(last.substr(last.find(',') + 1));
}

template <class Work>
double seconds(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void sweep_cli(benchmark::State& state, Case c) {
  const bool by_parameter = state.range(0) != 0;
  const auto threads = static_cast<int>(state.range(1));
  write_design("sweep_cli.yml", c, by_parameter);
  const std::string command = "'" CLOAK_PROGRAM "' sweep sweep_cli.yml --csv --threads " +
                              std::to_string(threads) + " > sweep_cli.csv";
  double library = INFINITY;
  double program = INFINITY;
  for ([[maybe_unused]] auto iteration : state) {
    Batch batch{};
    int status = 0;
    library = std::min(library, seconds([&] { batch = library_batch(c, by_parameter, threads); }));
    std::filesystem::remove("sweep_cli.csv");
    program = std::min(program, seconds([&] { status = std::system(command.c_str()); }));
    if (status != 0 ||
        !(std::abs(last_scattering("sweep_cli.csv") / batch.cross_sections.back().scattering - 1) <
          1e-9)) {
      state.SkipWithError("the program and the library disagree");
      break;
    }
  }
  std::filesystem::remove("sweep_cli.yml");
  std::filesystem::remove("sweep_cli.csv");
  state.counters["library_us"] = 1e6 * library / static_cast<double>(c.points);
  state.counters["program_us"] = 1e6 * program / static_cast<double>(c.points);
  state.counters["share"] = library / program;
}

void variants(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"parameter", "threads"})->ArgsProduct({{0, 1}, {1, 2}})->Iterations(5);
  cases->Unit(benchmark::kSecond);
}

}  // namespace

BENCHMARK_CAPTURE(sweep_cli, 11_layers, Case{11, 5, 10, 200'000})->Apply(variants);
BENCHMARK_CAPTURE(sweep_cli, 81_layers, Case{81, 6.3, 12.6, 40'000})->Apply(variants);
BENCHMARK_CAPTURE(sweep_cli, 1000_layers, Case{1000, 1, 100, 1'000})->Apply(variants);
BENCHMARK_MAIN();
