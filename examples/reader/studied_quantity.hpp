// The quantity that a block is about: a name or a formula, with the keys that say where to read it.
#pragma once

#include "reader/named_quantity.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// `of` is null for the usual result. `keys` may have angles, part, points, orders, layers, bodies
/// and sources, and `output` stands in for those that it lacks.
NamedQuantity read_studied_quantity(const Node* of, const Keys& keys, const Selection& output,
                                    Scope& scope);

}  // namespace cloak::cli
