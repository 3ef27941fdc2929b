#include "reader/optimize_block.hpp"

#include "reader/studied_quantity.hpp"
#include "reader/study_blocks.hpp"
#include "reader/sweep_block.hpp"

namespace cloak::cli {
namespace {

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

Search read_search(const Keys& keys, const OptimizeBlock& block, Scope& scope) {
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
  if (const Node* most = keys.find("max_seconds")) {
    // The key names its unit, so a plain number has lost none.
    const bool is_plain =
        most->text.find('s') == std::string::npos && most->text.find('$') == std::string::npos;
    search.max_seconds = scope.positive(*most, is_plain ? Dimension::none : Dimension::time);
  }
  if (const Node* target = keys.find("target")) {
    search.target =
        block.widest_band ? scope.share(*target) : read_level(*target, block.of.measure, scope);
  }
  if (const Node* patience = keys.find("patience"))
    search.patience = scope.count(*patience, 1, 1'000'000'000);
  if (const Node* optima = keys.find("optima")) search.optima = scope.count(*optima, 1, 1000);
  if (const Node* swarm = keys.find("swarm")) search.swarm = read_swarm(*swarm, scope);
  return search;
}

}  // namespace

OptimizeBlock read_optimize(const Node& node, const Selection& output, const Tolerance& errors,
                            Scope& scope) {
  const Keys keys(node, {"minimize",    "maximize",       "angles",   "part",
                         "points",      "orders",         "layers",   "bodies",
                         "sources",     "max_scattering", "over",     "combine",
                         "tolerance",   "method",         "seed",     "max_evaluations",
                         "max_seconds", "target",         "patience", "optima",
                         "swarm",       "constraints"});
  keys.exclude("minimize", {"maximize"});
  OptimizeBlock block;
  if (keys.find("maximize")) block.goal = Goal::maximize;
  const Node* of = keys.find(block.goal == Goal::maximize ? "maximize" : "minimize");
  block.widest_band = of != nullptr && same_word(trimmed(of->text), "bandwidth");
  if (block.widest_band) {
    if (block.goal == Goal::minimize)
      fail(*of, "a band can only be widened; write 'maximize: bandwidth'");
    keys.forbid({"over", "combine", "tolerance"}, "it does not apply to the objective 'bandwidth'");
    keys.forbid({"angles", "part", "points", "orders", "layers", "bodies", "sources"},
                "a band's quantity stands in the block 'bandwidth'");
    if (const Node* cap = keys.find("max_scattering")) {
      block.max_scattering = read_level(*cap, Measure::cross_section, scope);
    }
  } else {
    block.of = read_studied_quantity(of, keys, output, scope);
    keys.forbid({"max_scattering"}, "it applies only to the objective 'bandwidth'");
  }
  block.over = read_waves(keys, scope);
  if (const Node* tolerance = keys.find("tolerance");
      tolerance && (tolerance->is_map() || flag(tolerance))) {
    block.tolerance = errors;
    block.tolerance->samples.reset();  // A study's million would make each evaluation a study.
    if (tolerance->is_map()) {
      read_errors({*tolerance, {"spread", "distribution", "samples", "seed"}}, *block.tolerance,
                  scope);
    }
  }
  block.search = read_search(keys, block, scope);
  if (const Node* constraints = keys.find("constraints")) {
    block.constraints = read_constraints(*constraints, output, scope);
  }
  return block;
}

}  // namespace cloak::cli
