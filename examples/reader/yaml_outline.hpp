// A long YAML text without its comments and its plain items, which leaves yaml-cpp little to read.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "reader/yaml_plain_items.hpp"

namespace cloak::cli {

struct YamlOutline {
  /// One item with this text stands for each run of plain items.
  static constexpr std::string_view stand_in = "_plain_items_";

  std::string text{};
  std::vector<PlainItems> runs{};
  std::vector<int> lines{};  ///< Where each line of `text` stood. Empty if nothing was taken out.

  /// From the parser's count, which starts at 0, to the user's.
  [[nodiscard]] int line(int parsed) const;
};

YamlOutline outline_of(std::string_view text);

}  // namespace cloak::cli
