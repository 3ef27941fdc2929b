// The `optimize` block: what to search for, and how.
#pragma once

#include <optional>
#include <vector>

#include "cloak/optimize/objective.hpp"
#include "cloak/optimize/search.hpp"
#include "reader/constraints_block.hpp"
#include "reader/named_quantity.hpp"
#include "reader/over_block.hpp"

namespace cloak::cli {

struct OptimizeBlock {
  Goal goal = Goal::minimize;
  NamedQuantity of{};
  bool widest_band = false;  ///< The objective is that of the `bandwidth` block, and not `of`.
  std::optional<double> max_scattering{};
  Waves over{};
  std::optional<Tolerance> tolerance{};
  Search search{};  ///< Without its constraints.
  std::vector<ConstraintBlock> constraints{};
};

/// `errors` are those of the design's `tolerance` block.
OptimizeBlock read_optimize(const Node& node, const Selection& output, const Tolerance& errors,
                            Scope& scope);

}  // namespace cloak::cli
