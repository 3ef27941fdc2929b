// A table whose columns and rows have been found, but whose numbers are still text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/core/units.hpp"
#include "cloak/io/detail/table/cells.hpp"
#include "cloak/io/detail/table/column.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

using Warnings = std::vector<std::string>;

/// The text and comments that stand above a row.
struct Title {
  std::size_t row = 0;
  std::string_view all{};
  std::string_view last{};  ///< Its last line.
};

/// A header and the rows under it. A file may give n in one block and k in the next.
struct TableBlock {
  Columns columns{};
  char separator = ' ';
  std::vector<TextLine> rows{};
  std::vector<Title> titles{};
  bool under_header = false;      ///< One that is neither a comment nor given by the user.
  bool nan_is_gap = false;        ///< Whether its format writes NaN for what was not measured.
  std::vector<Frequency> grid{};  ///< Stands for the axis, in a format whose rows have none.
};

/// Its rows are views of the file's text.
struct Table {
  std::vector<TableBlock> blocks{};
  Warnings warnings{};
  bool has_own_format = false;  ///< If not, its first rows may be something other than data.
};

/// Such as "'a', 'b' and 'c'". A long list is cut short.
template <class Names>
std::string listed(const Names& names, std::size_t most = 12) {
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    if (i > 0) text += i + 1 == names.size() ? " and " : ", ";
    text += quote(names[i]);
  }
  return names.size() > most ? text + " and more" : text;
}

/// Keeps the rows that pass a test of their place, with the titles above them.
template <class Test>
void keep_rows(TableBlock& block, const Test& passes) {
  std::size_t kept = 0;
  std::vector<Title> titles;
  auto title = block.titles.begin();
  for (std::size_t row = 0; row < block.rows.size(); ++row) {
    const bool keep = passes(row);
    if (title != block.titles.end() && title->row == row) {
      if (keep) titles.push_back({kept, title->all, title->last});
      ++title;
    }
    if (!keep) continue;
    if (!block.grid.empty()) block.grid[kept] = block.grid[row];
    block.rows[kept++] = block.rows[row];
  }
  block.rows.resize(kept);
  block.titles = std::move(titles);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
