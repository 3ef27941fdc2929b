// The `bandwidth` and `tolerance` blocks.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "cloak/study/bandwidth.hpp"
#include "cloak/study/tolerance.hpp"
#include "reader/named_quantity.hpp"
#include "reader/over_block.hpp"

namespace cloak::cli {

/// A quantity, and how good it must be.
struct Requirement {
  NamedQuantity of{};
  std::optional<double> limit{};
  Goal goal = Goal::minimize;
};

struct BandwidthBlock : Requirement {
  BandOptions scan{};
};

struct ToleranceBlock : Requirement {
  Tolerance errors{};
  Waves over{};
  std::vector<double> quantiles{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99};
  std::size_t bins = 50;
};

BandwidthBlock read_bandwidth(const Node& node, const Selection& output, Scope& scope);
ToleranceBlock read_tolerance(const Node& node, const Selection& output, Scope& scope);

/// Changes what `keys` has of spread, distribution, samples and seed.
void read_errors(const Keys& keys, Tolerance& errors, Scope& scope);

}  // namespace cloak::cli
