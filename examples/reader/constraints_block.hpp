// The key `optimize.constraints`: limits on formulas of the parameters, and on quantities.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reader/named_quantity.hpp"
#include "reader/over_block.hpp"

namespace cloak::cli {

struct ConstraintBlock {
  const Node* node = nullptr;
  std::optional<Expression> formula{};  ///< Of the parameters. Without one, it is on `of`.
  Dimension dimension = Dimension::none;
  TypedUnit unit{};  ///< That of a formula's limit.
  NamedQuantity of{};
  std::optional<double> min{};
  std::optional<double> max{};
  Waves over{};  ///< What it leaves empty is as for the objective.
};

std::vector<ConstraintBlock> read_constraints(const Node& node, const Selection& output,
                                              Scope& scope);

}  // namespace cloak::cli
