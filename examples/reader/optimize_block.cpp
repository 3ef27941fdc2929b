#include "reader/optimize_block.hpp"

#include <algorithm>
#include <array>

#include "reader/output_blocks.hpp"
#include "reader/series.hpp"
#include "reader/study_blocks.hpp"
#include "reader/sweep_block.hpp"
#include "reader/wave.hpp"

namespace cloak::cli {
namespace {

using Of = OptimizeBlock::Of;
constexpr std::size_t max_objective_points = 10'000;

void read_observable(const Node& node, OptimizeBlock& block) {
  static constexpr std::array<std::string_view, 6> names{"scattering",  "extinction", "absorption",
                                                         "backscatter", "bistatic",   "bandwidth"};
  if (node.text.find('$') != std::string::npos) {
    Names results;
    for (std::size_t i = 0; i < 4; ++i) results.parameters[std::string(names.at(i))] = {i};
    block.of = Of::formula;
    block.name = "objective";
    block.formula =
        blaming(node, [&] { return Expression::compile(node.text, Dimension::none, results); });
    return;
  }
  const std::size_t choice = choice_of(node, names);
  block.name = names.at(choice);
  if (choice < 4) {
    block.cross_section = static_cast<CrossSection>(choice);
  } else {
    block.of = block.name == "bistatic" ? Of::bistatic : Of::bandwidth;
  }
  if (block.of == Of::bandwidth && block.goal == Goal::minimize) {
    fail(node, "a band can only be widened; write 'maximize: bandwidth'");
  }
}

Pattern read_pattern(const Keys& keys, Scope& scope) {
  using enum PatternPart;
  const Node& angles = keys.need("angles", "[180]");
  Pattern pattern{read_angles(angles, scope)};
  if (pattern.angles.empty()) fail(angles, "give at least one direction");
  if (const Node* part = keys.find("part")) {
    pattern.part =
        scope.sphere
            ? keyword<PatternPart>(*part,
                                   {{"total", total}, {"e_plane", e_plane}, {"h_plane", h_plane}})
            : keyword<PatternPart>(*part, {{"total", total}, {"co", co}, {"cross", cross}});
  }
  return pattern;
}

void read_over(const Node& node, OptimizeBlock& block, Scope& scope) {
  const Keys keys(node, {"frequency", "wavelength", "theta", "polarization"});
  keys.exclude("frequency", {"wavelength"});
  if (scope.sphere) keys.forbid({"theta", "polarization"}, "only a cylinder has it");
  const auto values = [&](const char* key, Dimension dimension) {
    const Node* found = keys.find(key);
    if (found == nullptr) return std::vector<double>();
    std::vector<double> all = Series(*found, dimension, max_objective_points, scope).all();
    for (const double value : all) {
      if (dimension == Dimension::angle) check_theta(*found, value);
      if (!(value > 0)) fail(*found, "each value must be positive");
    }
    return all;
  };
  for (const double f : values("frequency", Dimension::frequency))
    block.frequencies.push_back(hertz(f));
  for (const double length : values("wavelength", Dimension::length)) {
    block.frequencies.push_back(wavelength(metres(length)));
  }
  for (const double theta : values("theta", Dimension::angle))
    block.thetas.push_back(degrees(theta));
  if (const Node* polarizations = keys.find("polarization")) {
    for (const Node& item : one_or_more(*polarizations)) {
      block.polarizations.push_back(read_polarization(item, scope)({scope.nominal}));
    }
  }
  const auto count = [](const auto& list) { return std::max<std::size_t>(list.size(), 1); };
  if (count(block.frequencies) * count(block.thetas) * count(block.polarizations) >
      max_objective_points) {
    fail(node, "its combinations are past the limit of " + std::to_string(max_objective_points),
         Cause::limit);
  }
}

Swarm read_swarm(const Node& node, Scope& scope) {
  const Keys keys(node, {"particles", "walls", "first_inertia", "last_inertia", "cognitive",
                         "social", "max_velocity", "min_velocity", "neighbours", "refreshing_gap"});
  Swarm swarm;
  const auto real = [&](const char* key, auto& value) {
    if (const Node* found = keys.find(key)) value = scope.constant(*found);
  };
  const auto whole = [&](const char* key, std::uint64_t least, auto& value) {
    if (const Node* found = keys.find(key)) value = scope.count(*found, least, 10'000);
  };
  whole("particles", 3, swarm.particles);
  whole("neighbours", 2, swarm.neighbours);
  whole("refreshing_gap", 1, swarm.refreshing_gap);
  real("first_inertia", swarm.first_inertia);
  real("last_inertia", swarm.last_inertia);
  real("cognitive", swarm.cognitive);
  real("social", swarm.social);
  real("max_velocity", swarm.max_velocity);
  real("min_velocity", swarm.min_velocity);
  if (const Node* walls = keys.find("walls")) {
    swarm.walls = keyword<Walls>(*walls, {{"invisible", Walls::invisible},
                                          {"absorbing", Walls::absorbing},
                                          {"reflecting", Walls::reflecting}});
  }
  return swarm;
}

double read_target(const Node& node, Of of, Scope& scope) {
  if (of == Of::bandwidth) return scope.share(node);
  return of == Of::formula ? scope.constant(node) : scope.cross_section(node);
}

Search read_search(const Keys& keys, Of of, Scope& scope) {
  Search search;
  if (const Node* method = keys.find("method")) {
    search.method = keyword<Method>(*method, {{"auto", Method::automatic},
                                              {"pso", Method::pso},
                                              {"local_pso", Method::local_pso},
                                              {"clpso", Method::clpso}});
  }
  if (const Node* seed = keys.find("seed")) search.seed = scope.seed(*seed);
  if (const Node* most = keys.find("max_evaluations")) {
    search.max_evaluations = scope.count(*most, 1, max_sweep_points);
  }
  if (const Node* most = keys.find("max_seconds"))
    search.max_seconds = scope.positive(*most, Dimension::time);
  if (const Node* target = keys.find("target")) {
    search.target = read_target(*target, of, scope);
  }
  if (const Node* patience = keys.find("patience"))
    search.patience = scope.count(*patience, 1, 1'000'000'000);
  if (const Node* optima = keys.find("optima")) search.optima = scope.count(*optima, 1, 1000);
  if (const Node* swarm = keys.find("swarm")) search.swarm = read_swarm(*swarm, scope);
  return search;
}

}  // namespace

OptimizeBlock read_optimize(const Node& node, const Tolerance& errors, Scope& scope) {
  const Keys keys(node, {"minimize", "maximize", "angles", "part", "max_scattering", "over",
                         "combine", "tolerance", "method", "seed", "max_evaluations", "max_seconds",
                         "target", "patience", "optima", "swarm"});
  keys.exclude("minimize", {"maximize"});
  OptimizeBlock block;
  if (keys.find("maximize")) block.goal = Goal::maximize;
  if (const Node* of = keys.find(block.goal == Goal::maximize ? "maximize" : "minimize")) {
    read_observable(*of, block);
  }
  if (block.of == Of::bistatic) {
    block.pattern = read_pattern(keys, scope);
  } else {
    keys.forbid({"angles", "part"}, "it applies only to the objective 'bistatic'");
  }
  if (block.of == Of::bandwidth) {
    keys.forbid({"over", "combine", "tolerance"}, "it does not apply to the objective 'bandwidth'");
    if (const Node* cap = keys.find("max_scattering"))
      block.max_scattering = scope.cross_section(*cap);
  } else {
    keys.forbid({"max_scattering"}, "it applies only to the objective 'bandwidth'");
  }
  if (const Node* over = keys.find("over")) read_over(*over, block, scope);
  if (const Node* combine = keys.find("combine")) {
    block.combine =
        keyword<Combine>(*combine, {{"mean", Combine::mean}, {"worst", Combine::worst}});
  }
  if (const Node* tolerance = keys.find("tolerance");
      tolerance && (tolerance->is_map() || flag(tolerance))) {
    block.tolerance = errors;
    block.tolerance->samples.reset();  // A study's million would make each evaluation a study.
    if (tolerance->is_map()) {
      read_errors({*tolerance, {"spread", "distribution", "samples", "seed"}}, *block.tolerance,
                  scope);
    }
  }
  block.search = read_search(keys, block.of, scope);
  return block;
}

}  // namespace cloak::cli
