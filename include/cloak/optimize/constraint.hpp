// What a design must keep to, whatever its objective.
#pragma once

#include <functional>
#include <optional>
#include <variant>
#include <vector>

#include "cloak/core/incidence.hpp"
#include "cloak/study/goal.hpp"
#include "cloak/study/parameter.hpp"
#include "cloak/study/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Limits on a function of the parameters, such as a total thickness, or on a quantity. They hold
/// for the design without manufacturing errors.
struct Constraint {
  /// A function runs on many threads at once, and before any solve: a design that breaks it need
  /// not be one that can be built.
  std::variant<Quantity, std::function<double(Values)>> of{};
  std::optional<double> min{};
  std::optional<double> max{};
  std::vector<Frequency> frequencies{};  ///< Of a quantity. If empty, the objective's.
  std::vector<Incidence> incidences{};   ///< The same, for a cylinder.
  Combine combine = Combine::worst;      ///< Whether each value keeps the limits, or their mean.
};

struct ConstraintValue {
  double value = 0;  ///< The one that is nearest to a limit, or farthest past it.
  bool met = true;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
