// The `optimize` block: what to search for, and how.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cloak/optimize/objective.hpp"
#include "cloak/optimize/search.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

struct OptimizeBlock {
  enum class Of : std::uint8_t { cross_section, bistatic, bandwidth, formula };

  Goal goal = Goal::minimize;
  Of of = Of::cross_section;
  std::string name = "scattering";
  CrossSection cross_section = CrossSection::scattering;
  Pattern pattern{};
  Expression formula{};  ///< Its parameters are the four cross sections, in the order of the enum.
  std::optional<double> max_scattering{};

  /// Where one is empty, the design's own value holds.
  std::vector<Frequency> frequencies{};
  std::vector<Angle> thetas{};
  std::vector<JonesVector> polarizations{};
  Combine combine = Combine::mean;
  std::optional<Tolerance> tolerance{};

  Search search{};

  /// Whether there is anything to combine.
  [[nodiscard]] bool has_several_values() const {
    return frequencies.size() > 1 || thetas.size() > 1 || polarizations.size() > 1 ||
           pattern.angles.size() > 1;
  }
};

/// `errors` are those of the design's `tolerance` block.
OptimizeBlock read_optimize(const Node& node, const Tolerance& errors, Scope& scope);

}  // namespace cloak::cli
