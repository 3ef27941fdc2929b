// How a parameter is distributed among many particles, and how closely to take their mean.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// It needs `min` and `max`.
struct UniformDensity {};

/// exp(−(x − mean)² / (2 std²))
struct NormalDensity {
  double mean = 0;
  double std = 0;
};

/// exp(−ln²(x/median) / (2 ln² gsd)) / x
struct LognormalDensity {
  double median = 0;
  double gsd = 1;  ///< The geometric standard deviation, from 1 up.
};

/// x^(1/variance − 3) exp(−x / (effective · variance)), as in Hansen and Travis, "Light scattering
/// in planetary atmospheres".
struct GammaDensity {
  double effective = 0;
  double variance = 0;
};

/// Give `weights` or `densities`, with one for each value.
struct TableDensity {
  std::vector<double> values{};     ///< Ascending.
  std::vector<double> weights{};    ///< How many particles have exactly each value.
  std::vector<double> densities{};  ///< The density at each value. It is linear between them.
};

using Density =
    std::variant<UniformDensity, NormalDensity, LognormalDensity, GammaDensity, TableDensity>;

/// The density is by number. It is cut off at `min` and `max`, and then scaled to 1. Several
/// parameters are independent of each other.
struct ParameterDistribution {
  std::string parameter{};
  Density density{};
  std::optional<double> min{};
  std::optional<double> max{};
};

struct Averaging {
  double tolerance = 1e-6;  ///< The relative error to aim for.
  /// A mean is refined no further once it has taken about this many solves. By default the bound is
  /// on the work, so that large bodies get fewer solves.
  std::optional<std::size_t> max_solves{};
};

/// Each parameter more costs about four times as much.
inline constexpr std::size_t max_distributed_parameters = 8;

}  // namespace cloak

CLOAK_END_PRECISE_MATH
