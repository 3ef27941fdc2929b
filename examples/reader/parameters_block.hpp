// The `parameters` block.
#pragma once

#include <cstddef>
#include <vector>

#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

inline constexpr std::size_t max_parameters = 10'000;

/// Declares each name in `scope`.
std::vector<Parameter> read_parameters(const Node& node, Scope& scope);

}  // namespace cloak::cli
