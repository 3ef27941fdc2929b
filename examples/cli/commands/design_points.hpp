// Reads quantities of a design at many values of its parameters and under many waves.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "cloak/study/quantity_values.hpp"
#include "commands/common.hpp"

namespace cloak::cli {

/// Of the wave, what is not set follows the values. Every point of a run sets the same parts.
struct DesignPoint {
  std::vector<double> values{};
  std::optional<Frequency> frequency{};
  std::optional<Angle> theta{};
  std::optional<JonesVector> polarization{};
};

struct DesignPoints {
  std::size_t count = 1;
  /// Changes a point that has the nominal values. It runs on many threads at once.
  std::function<void(std::size_t index, DesignPoint&)> at{};
  /// If it is set, each point is a mean over the design's distribution.
  std::optional<Averaging> averaging{};

  /// Returns how many were done.
  std::size_t stream(const DesignFile& design, const std::vector<Quantity>& of,
                     const std::function<void(const QuantityValues&)>& consume,
                     const RunOptions& run) const;

  /// Each quantity's values, point after point.
  [[nodiscard]] std::vector<std::vector<double>> columns(const DesignFile& design,
                                                         const std::vector<Quantity>& of,
                                                         const RunOptions& run) const;
};

/// The end of a sentence on a mean that stopped short of its tolerance, with the way out.
std::string missed_tolerance(const DesignFile& design, double error, std::size_t solves);

}  // namespace cloak::cli
