// The `sweep` block.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "reader/series.hpp"

namespace cloak::cli {

/// One name of a sweep.
struct SweepAxis {
  enum class Target : std::uint8_t { parameter, frequency, wavelength, theta };

  std::string name;
  Target target;
  std::size_t parameter;
  Dimension dimension;
  Series values;
};

inline constexpr std::uint64_t max_sweep_points = 1'000'000'000'000;

/// Call it after the body is read, when it is known which parameters are in use.
std::vector<SweepAxis> read_sweep(const Node& node, std::span<const Parameter> parameters,
                                  Scope& scope);

}  // namespace cloak::cli
