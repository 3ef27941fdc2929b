// The `distribution` and `averaging` blocks.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cloak/study/distribution.hpp"
#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// One parameter's distribution. Its numbers may use parameters, so that a sweep can move them.
struct DistributionModel {
  std::size_t parameter = 0;
  ParameterDistribution fixed{};  ///< Its name, its kind and any table.
  std::string kind{};
  std::optional<Expression> centre{};  ///< By default the parameter's own value.
  Expression width{};
  bool is_share = false;  ///< The width is one of the centre.
  std::optional<Expression> min{};
  std::optional<Expression> max{};

  [[nodiscard]] ParameterDistribution at(Values values) const;
  [[nodiscard]] bool uses(std::size_t index) const;
};

struct DistributionBlock {
  std::vector<DistributionModel> models{};
  Averaging averaging{};

  [[nodiscard]] bool empty() const { return models.empty(); }
  /// Whether the parameter is distributed.
  [[nodiscard]] bool has(std::size_t parameter) const;
  /// Whether some distribution depends on the parameter's value.
  [[nodiscard]] bool uses(std::size_t parameter) const;
  /// Whether every particle is the one that these values describe.
  [[nodiscard]] bool is_sharp(Values values) const;
  /// The values of a typical particle.
  [[nodiscard]] std::vector<double> typical(Values values) const;
};

DistributionBlock read_distribution(const Node& node, const Node& averaging,
                                    std::span<const Parameter> parameters, Scope& scope);

}  // namespace cloak::cli
