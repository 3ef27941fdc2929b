// One solve of a design, whatever its bodies and its lighting.
#pragma once

#include <functional>
#include <vector>

#include "cloak/study/quantity_values.hpp"
#include "commands/common.hpp"

namespace cloak::cli {

struct Solved {
  Stack stack{};  ///< Of a cluster, its first body's.
  int modes = 0;
  double error_estimate = 0;
  /// Those of the bare body are NaN unless it was solved too.
  std::function<QuantityValues(const std::vector<Quantity>&)> read{};
  std::function<std::vector<Field>(const Grid&, FieldPart, const RunOptions&)> fields{};
};

/// Solves the design at its own values, and reports the warnings that come of it.
Solved solve_design(const Job& job, bool with_bare);

void warn_of_bare(const Job& job, const Error& error);

}  // namespace cloak::cli
