// The `sweep` block.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "cloak/core/incidence.hpp"
#include "reader/series.hpp"

namespace cloak::cli {

/// One name of a sweep.
struct SweepAxis {
  enum class Target : std::uint8_t { parameter, frequency, wavelength, theta, polarization };

  std::string name;
  Target target;
  std::size_t parameter;
  Dimension dimension;
  Series values;  ///< Of polarisations, their indices.
  std::vector<JonesVector> polarizations{};
  std::vector<std::string> names{};  ///< Of a parameter's choices. Its values index them.

  [[nodiscard]] bool is_text() const { return !polarizations.empty() || !names.empty(); }
};

inline constexpr std::uint64_t max_sweep_points = 1'000'000'000'000;

/// What the values that a block gives a parameter measure. `first` is one of them, or null.
Dimension dimension_for(const Names::Entry& parameter, std::string_view name, const Node* first,
                        Scope& scope);

/// Call it after the body is read, when it is known which parameters are in use.
std::vector<SweepAxis> read_sweep(const Node& node, std::span<const Parameter> parameters,
                                  Scope& scope);

}  // namespace cloak::cli
