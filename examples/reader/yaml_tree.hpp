// Between YAML text and the tree.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "reader/node.hpp"

namespace cloak::cli {

/// Room for 100,000 anisotropic layers, and no more than 2 GiB of memory holds.
inline constexpr std::size_t max_design_size = std::size_t{32} << 20U;  ///< Bytes.
inline constexpr std::size_t max_design_values = 3'000'000;             ///< With aliases expanded.
inline constexpr std::size_t max_nesting = 32;

/// One document, with aliases and merge keys expanded. `name` becomes the root's key.
Node parse_yaml(std::string text, const std::string& name);

std::string to_yaml(const Node& root);

/// Applies "key=value", where the key is a parameter's name or a path such as layers.2.radius.
void apply_setting(Node& root, std::string_view setting);

}  // namespace cloak::cli
