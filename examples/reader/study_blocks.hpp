// The `bandwidth` and `tolerance` blocks.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "cloak/study/bandwidth.hpp"
#include "cloak/study/tolerance.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

struct ToleranceBlock {
  Tolerance errors{};
  CrossSection of = CrossSection::scattering;
  std::optional<double> limit{};
  std::vector<double> quantiles{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99};
  std::size_t bins = 50;
};

BandOptions read_bandwidth(const Node& node, Scope& scope);
ToleranceBlock read_tolerance(const Node& node, Scope& scope);

/// Changes what `keys` has of spread, distribution, samples and seed.
void read_errors(const Keys& keys, Tolerance& errors, Scope& scope);

const char* name_of(CrossSection which);

}  // namespace cloak::cli
