#include "reader/study_blocks.hpp"

#include "reader/studied_quantity.hpp"
#include "reader/sweep_block.hpp"

namespace cloak::cli {
namespace {

Requirement read_requirement(const Keys& keys, const Selection& output, Scope& scope) {
  Requirement wanted{read_studied_quantity(keys.find("of"), keys, output, scope)};
  if (const Node* limit = keys.find("limit"))
    wanted.limit = read_level(*limit, wanted.of.measure, scope);
  if (wanted.of.name == "gain" || wanted.of.name.starts_with("reduction."))
    wanted.goal = Goal::maximize;
  if (const Node* goal = keys.find("goal")) {
    wanted.goal =
        keyword<Goal>(*goal, {{"minimize", Goal::minimize}, {"maximize", Goal::maximize}});
  }
  return wanted;
}

}  // namespace

BandwidthBlock read_bandwidth(const Node& node, const Selection& output, Scope& scope) {
  const Keys keys(node, {"resolution", "min_gain", "range", "of", "limit", "goal", "angles", "part",
                         "points", "orders", "layers", "bodies", "sources"});
  keys.exclude("limit", {"min_gain"});
  BandwidthBlock block{read_requirement(keys, output, scope)};
  BandOptions& band = block.scan;
  if (const Node* resolution = keys.find("resolution")) band.resolution = scope.share(*resolution);
  if (const Node* min_gain = keys.find("min_gain")) {
    band.min_gain = read_level(*min_gain, Measure::ratio, scope);
    if (band.min_gain <= 0)
      fail(*min_gain, "it is " + quote(min_gain->text) + ", but must be positive");
  }
  if (const Node* range = keys.find("range")) band.range = scope.positive(*range);
  return block;
}

void read_errors(const Keys& keys, Tolerance& errors, Scope& scope) {
  if (const Node* spread = keys.find("spread")) errors.spread = scope.spread(*spread);
  if (const Node* distribution = keys.find("distribution")) {
    errors.distribution = keyword<Distribution>(
        *distribution, {{"uniform", Distribution::uniform}, {"normal", Distribution::normal}});
  }
  if (const Node* samples = keys.find("samples")) {
    errors.samples = scope.count(*samples, 1, max_sweep_points);
  }
  if (const Node* seed = keys.find("seed")) errors.seed = scope.seed(*seed);
}

ToleranceBlock read_tolerance(const Node& node, const Selection& output, Scope& scope) {
  const Keys keys(node, {"spread", "distribution", "samples", "seed", "of", "limit", "goal", "over",
                         "combine", "angles", "part", "points", "orders", "layers", "bodies",
                         "sources", "quantiles", "bins"});
  ToleranceBlock block{read_requirement(keys, output, scope)};
  read_errors(keys, block.errors, scope);
  block.over = read_waves(keys, scope);
  if (const Node* quantiles = keys.find("quantiles")) {
    block.quantiles.clear();
    for (const Node& item : one_or_more(*quantiles)) {
      block.quantiles.push_back(scope.share(item));
      if (block.quantiles.back() > 1) fail(item, "give a share from 0 to 1, such as 0.95 or 95 %");
    }
  }
  if (const Node* bins = keys.find("bins")) block.bins = scope.count(*bins, 1, 10'000);
  return block;
}

}  // namespace cloak::cli
