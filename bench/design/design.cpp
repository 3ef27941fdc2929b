// The design problems of Sipus et al., from their bounds alone and with the default settings.
// Each iteration is one whole search, with the next seed. The program fails if a row misses.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cloak/cloak.hpp>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "study/rings.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

const Objective<Cylinder2D> least_scattering{{sipus::frequency}};
bool missed = false;

void expect(benchmark::State& state, bool holds) {
  if (!holds) state.SetLabel("MISSED");
  missed = missed || !holds;
}

template <class Body>
void add(const std::string& name, int iterations, const Body& body) {
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(iterations)
      ->Unit(benchmark::kMillisecond)
      ->UseRealTime()
      ->MeasureProcessCPUTime();
}

/// What is searched for, in which unit it is shown, and which results count as reaching it.
struct Row {
  std::function<SearchSummary(std::uint64_t seed)> search;
  double unit = 1;
  std::function<bool(double)> reached;
  bool required = true;  ///< In nine seeds of ten.
  int seeds = 10;
};

void add_row(const std::string& name, const Row& row) {
  add(name, row.seeds, [row](benchmark::State& state) {
    std::vector<double> found;
    double evaluations = 0;
    for ([[maybe_unused]] auto _ : state) {
      const SearchSummary summary = row.search(found.size() + 1);
      found.push_back(summary.objective / row.unit);
      evaluations += static_cast<double>(summary.evaluations);
    }
    std::ranges::sort(found);
    const auto reached = std::ranges::count_if(found, row.reached);
    state.counters["reached"] = static_cast<double>(reached);
    state.counters["lowest"] = found.front();
    state.counters["median"] = (found[(found.size() - 1) / 2] + found[found.size() / 2]) / 2;
    state.counters["highest"] = found.back();
    state.counters["evaluations"] = evaluations / row.seeds;
    expect(state, !row.required || reached >= 9 * row.seeds / 10);
  });
}

Row least(const sipus::Rings& rings, double unit, double most, const Search& settings = {}) {
  const auto search = [=](std::uint64_t seed) {
    Search seeded = settings;
    seeded.seed = seed;
    return optimize(rings.design(), least_scattering, seeded);
  };
  return {search, unit, [most](double found) { return found <= most; }};
}

/// The best known values are from an independent solver and a few hundred random starts.
void add_tables() {
  const auto in_cm = [](const std::string& name, const sipus::Rings& rings, double known) {
    add_row("optimum/" + name, least(rings, 0.01, 1.001 * known));
  };
  in_cm("7_rings", {7}, 1.16239);
  in_cm("8_rings", {8}, 0.550309);
  in_cm("9_rings", {9}, 0.327874);
  in_cm("10_rings", {10}, 0.00844579);
  in_cm("12_rings", {12}, 0.000396373);
  in_cm("loss_1e-5", {.loss = 1e-5}, 0.0134145);
  in_cm("loss_1e-3", {.loss = 1e-3}, 4.39106);
  in_cm("loss_1e-2", {.loss = 1e-2}, 8.34434);
  const double bare = Scatterer<Cylinder2D>({1.765_cm, pec}).solve(sipus::frequency).scattering();
  add_row("optimum/7_small_rings", least({7, 1.765_cm, 3.836 / 1.765}, bare, 1e-6));

  // Three rings, in units of the diameter. Table 4.6 frees the outer radius, and its designs'
  // values are known to four places.
  const auto three = [](const std::string& name, Length radius, double known, double table_4_6) {
    const double diameter = 2 * radius.metres();
    add_row("optimum/diameter_" + name, least({3, radius}, diameter, 1.001 * known));
    if (table_4_6 > 0) {
      add_row("free_radius/diameter_" + name, least({3, radius, {}}, diameter, table_4_6 + 0.5e-4));
    }
  };
  const Length wave = sipus::frequency.wavelength();
  three("0.5", wave / 4, 0.05315, 0.0090);
  three("1", wave / 2, 0.3969, 0.2064);
  three("1.537", sipus::inner, 0.4678, 0.4404);
  three("2", wave, 0.6196, 0.5607);
  three("3", 1.5 * wave, 0.8762, 0);
}

/// The best known values are from long searches with short descents.
void add_sheets() {
  for (const auto& [count, known] :
       {std::pair(6, 2.50256), std::pair(14, 0.003778), std::pair(16, 0.0001982)}) {
    const auto search = [design = sipus::sheets(count)](std::uint64_t seed) {
      return optimize(design, least_scattering, {.seed = seed});
    };
    add_row("sheets/" + std::to_string(count),
            {search, 0.01, [most = 1.01 * known](double found) { return found <= most; }});
  }
}

void add_methods() {
  for (const auto& [name, method] :
       {std::pair("auto", Method::automatic), std::pair("pso", Method::pso),
        std::pair("local_pso", Method::local_pso), std::pair("clpso", Method::clpso)}) {
    add_row(std::string("3_rings/") + name, least({3}, 0.0542, 0.469, {method}));
    Row comparison = least({10}, 0.01, 1.001 * 0.00844579, {method});
    comparison.required = false;
    add_row(std::string("10_rings/") + name, comparison);
  }
}

/// In per cent. The band is measured again by a study with ten times the resolution.
void add_band(const std::string& name, double loss, double cap, double wanted) {
  const auto search = [=](std::uint64_t seed) {
    const sipus::Rings rings{.loss = loss};
    SearchSummary best =
        optimize(rings.design(), WidestBand<Cylinder2D>{sipus::frequency, {}, cap}, {.seed = seed});
    const auto body = rings.build<Dispersive>(best.values);
    const Band band = bandwidth(body, sipus::frequency, Polarization::tm, {.resolution = 1e-6});
    const bool capped = body.solve(sipus::frequency).scattering() <= cap;
    best.objective = capped ? std::min(best.objective, band.relative) : 0;
    return best;
  };
  add_row("widest_band/" + name,
          {search, 0.01, [wanted](double found) { return found >= wanted; }, true, 3});
}

void million_samples(benchmark::State& state) {
  const auto design = sipus::Rings{3}.design();
  ToleranceSummary summary;
  for ([[maybe_unused]] auto _ : state) {
    summary = tolerance_study(design, sipus::table_4_5, {8.5_GHz, {}, {.samples = 1'000'000}});
  }
  state.counters["mean"] = summary.mean / 0.0542;
  state.counters["std"] = summary.std / 0.0542;
  expect(state, std::abs(summary.mean / 0.0542 - 0.505) < 0.5e-3 &&
                    std::abs(summary.std / 0.0542 - 0.033) < 0.5e-3);
}

/// In centimetres, from studies whose samples the search has not seen.
void robust(benchmark::State& state) {
  const auto design = sipus::Rings{10}.design();
  SearchSummary best;
  for ([[maybe_unused]] auto _ : state) {
    best = optimize(design, {.frequencies = {8.5_GHz}, .tolerance = Tolerance{0.02}});
  }
  const auto of_robust = tolerance_study(design, best.values, {8.5_GHz});
  const auto of_nominal =
      tolerance_study(design, optimize(design, least_scattering).values, {8.5_GHz});
  state.counters["expected"] = 100 * best.objective;
  state.counters["robust_exact"] = 100 * of_robust.nominal;
  state.counters["robust_mean"] = 100 * of_robust.mean;
  state.counters["nominal_mean"] = 100 * of_nominal.mean;
  expect(state, of_robust.mean < of_nominal.mean);
}

}  // namespace

int main(int argc, char** argv) {
  add_tables();
  add_sheets();
  add_methods();
  add_band("lossless", 0, 0.03890, 0.34);
  add_band("loss_1e-3", 1e-3, 0.05836, 0.68);
  add("tolerance/million_samples", 3, million_samples);
  add("tolerance/robust", 1, robust);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return missed ? 1 : 0;
}
