#include "reader/study_blocks.hpp"

#include <array>

#include "reader/sweep_block.hpp"

namespace cloak::cli {

const char* name_of(CrossSection which) {
  constexpr std::array names{"scattering", "extinction", "absorption", "backscatter"};
  return names.at(static_cast<std::size_t>(which));
}

BandOptions read_bandwidth(const Node& node, Scope& scope) {
  const Keys keys(node, {"resolution", "min_gain", "range"});
  BandOptions band;
  if (const Node* resolution = keys.find("resolution")) band.resolution = scope.share(*resolution);
  if (const Node* min_gain = keys.find("min_gain")) band.min_gain = scope.positive(*min_gain);
  if (const Node* range = keys.find("range")) band.range = scope.positive(*range);
  return band;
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

ToleranceBlock read_tolerance(const Node& node, Scope& scope) {
  const Keys keys(
      node, {"spread", "distribution", "samples", "seed", "of", "limit", "quantiles", "bins"});
  ToleranceBlock block;
  read_errors(keys, block.errors, scope);
  if (const Node* of = keys.find("of")) {
    using enum CrossSection;
    block.of = keyword<CrossSection>(*of, {{"scattering", scattering},
                                           {"extinction", extinction},
                                           {"absorption", absorption},
                                           {"backscatter", backscatter}});
  }
  if (const Node* limit = keys.find("limit")) block.limit = scope.cross_section(*limit);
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
