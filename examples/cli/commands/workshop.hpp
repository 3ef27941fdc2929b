// What a drawing needs beyond a stack's numbers: the user's units, names, and the sizes of grids.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "commands/common.hpp"

namespace cloak::cli {

/// How a listed region is made. What does not apply is empty, or NaN.
struct Make {
  std::string material{};  ///< The name of its choice.
  std::string sheet{};     ///< The key of its sheet's model.
  double period = NAN;
  double gap = NAN;
  double width = NAN;
};

struct Workshop {
  std::vector<Make> regions{};  ///< The core, and the layers that are listed.
  plot::Unit radius{};
  plot::Unit thickness{};
  plot::Unit grid{};
};

/// `body` is the block that has its `core`.
Workshop workshop_of(const DesignFile& design, const Node& body, const Stack& stack);

}  // namespace cloak::cli
