// The `parameters` block.
#pragma once

#include <vector>

#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// Declares each name in `scope`.
std::vector<Parameter> read_parameters(const Node& node, Scope& scope);

}  // namespace cloak::cli
