// Lifts the long blocks of rows out of a database file, since yaml-cpp takes seconds over
// megabytes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/detail/table/cells.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

class YamlRows {
 public:
  explicit YamlRows(std::string_view text) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = take_line(text);
      outline_.append(line).append("\n");
      const std::string_view key = trimmed_cell(line);
      if (key == "data: |" || key == "data: |-") lift(text, line.find('d'), number);
    }
    // The database's own outlines have a few kilobytes, and a few hundred of these marks.
    const auto marks = std::ranges::count_if(outline_, [](char c) {
      return c == '\n' || c == ',' || c == ':' || c == '[' || c == '{' || c == '?';
    });
    if (outline_.size() > max_outline || marks > 50'000) {
      throw Error(
          Cause::limit,
          "it is too long for a refractiveindex.info file, unless its rows stand under 'data: |'");
    }
  }

  /// The file with one line in place of each block of rows.
  [[nodiscard]] const std::string& outline() const { return outline_; }

  /// The rows that a value of the outline stands for, or else the value itself.
  [[nodiscard]] std::string_view behind(std::string_view value) const {
    const auto block = std::ranges::find(blocks_, trimmed(value), &Block::token);
    return block == blocks_.end() ? value : block->rows;
  }

  [[nodiscard]] std::size_t line_in_file(std::size_t line_in_outline) const {
    std::size_t line = line_in_outline;
    for (const Block& block : blocks_) {
      if (block.opener < line_in_outline) line += block.lines - 1;
    }
    return line;
  }

 private:
  static constexpr std::size_t max_outline = std::size_t{2} << 20U;

  struct Block {
    std::string token;
    std::string_view rows;
    std::size_t opener = 0;  ///< The line of its key, in the outline.
    std::size_t lines = 0;
  };

  /// Takes the lines that are indented as far as the first one, and further than their key.
  void lift(std::string_view& text, std::size_t key_indent, std::size_t& number) {
    const std::size_t indent = text.find_first_not_of(' ');
    if (indent == std::string_view::npos || indent <= key_indent || !is_digit(text[indent]) ||
        blocks_.size() == 16)
      return;
    const std::string_view start = text;
    std::size_t lines = 0;
    for (std::string_view rest = text; !rest.empty(); text = rest, ++lines) {
      if (take_line(rest).find_first_not_of(' ') < indent) break;
    }
    blocks_.push_back({"@rows " + std::to_string(blocks_.size()),
                       start.substr(0, start.size() - text.size()), number, lines});
    outline_.append(indent, ' ').append(blocks_.back().token).append("\n");
    ++number;
  }

  std::string outline_;
  std::vector<Block> blocks_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
