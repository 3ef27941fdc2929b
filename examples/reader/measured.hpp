// A measured material of a design file: one with the key `file` or `table`.
#pragma once

#include "cloak/medium/tabulated.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// Adds the material's warnings to the scope's.
Tabulated read_measured(const Keys& keys, Scope& scope);

}  // namespace cloak::cli
