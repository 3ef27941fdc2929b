// --set key=value changes the tree before it is read, so the new value is checked like any other.
#pragma once

#include <string_view>

#include "reader/node.hpp"
#include "reader/warnings.hpp"

namespace cloak::cli {

/// Applies "key=value", where the key is a parameter's name or a path such as layers.2.radius.
/// Returns what it replaced, which is empty if the key is new.
Node apply_setting(Node& root, std::string_view setting, Warnings& warnings);

/// The first part of the node, or the node itself, that a setting gave. Null if there is none.
const Node* find_setting(const Node& node);

}  // namespace cloak::cli
