// What is done to YAML text before the parser sees it.
#pragma once

#include <string>
#include <string_view>

namespace cloak::cli {

/// Refuses text past the limits, and respells what the parser would misread: no-break spaces that
/// stand for plain ones, and JSON's surrogate pairs. Every line keeps its number.
std::string screened_yaml(std::string_view text, const std::string& name);

}  // namespace cloak::cli
