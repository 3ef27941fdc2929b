// Between YAML text and the tree.
#pragma once

#include <cstddef>
#include <string>

#include "reader/node.hpp"
#include "reader/warnings.hpp"
#include "reader/yaml_limits.hpp"

namespace cloak::cli {

/// One document, with aliases and merge keys expanded. `name` becomes the root's key. In a text of
/// more than `long_text` bytes, the plain items of lists take a quicker way to the same tree.
Node parse_yaml(std::string text, const std::string& name, Warnings& warnings,
                std::size_t long_text = 65'536);

std::string to_yaml(const Node& root);

}  // namespace cloak::cli
