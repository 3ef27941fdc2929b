// The first lines of a file, by which its format is recognised.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/layout.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct FileStart {
  std::string_view text{};        ///< The whole file.
  std::vector<TextLine> lines{};  ///< Trimmed, and without the empty ones.

  explicit FileStart(std::string_view whole) : text(whole) {
    std::string_view rest = whole;
    for (std::size_t number = 1;
         !rest.empty() && lines.size() < 500 && whole.size() - rest.size() < 50'000; ++number) {
      const std::string_view line = trimmed_cell(take_line(rest));
      if (!is_filler(line)) lines.push_back({number, line});
    }
  }

  [[nodiscard]] std::string_view after(const TextLine& line) const {
    std::string_view rest(line.text.end(), text.end());
    take_line(rest);
    return rest;
  }

  /// The rows below a line, in columns that the format fixes.
  [[nodiscard]] Table rows_after(const TextLine& line, Columns columns, bool selecting) const {
    Table table = TableLayout::of(after(line), {std::move(columns), selecting, line.number + 1});
    table.has_own_format = true;
    return table;
  }

  /// Whether a plain table's header stands above the line at this place. With `needs_unit`, a
  /// comment counts only if it gives the unit of the axis.
  [[nodiscard]] bool has_header_before(std::size_t place, bool needs_unit = false) const {
    return std::ranges::any_of(std::span(lines).first(place), [=](const TextLine& line) {
      std::string_view words = line.text;
      const bool commented = take_comment_marks(words) || take(words, {"*"});
      const auto columns = as_header(words, 3);
      if (columns && commented && needs_unit && (*columns)[axis_of(*columns)].unit.empty())
        return false;
      // A comment in prose may name the columns too, among many other words.
      return columns && (commented ? is_all_names(*columns) || columns->size() == 3
                                   : names_plain_property(*columns) ||
                                         std::ranges::all_of(*columns, &Column::is_read));
    });
  }
};

/// The words of a line, whichever separator a spreadsheet has put between them.
inline Cells fields_of(std::string_view line) {
  Cells fields;
  line = line.substr(0, 4096);
  while (!line.empty() && fields.size() <= max_table_columns) {
    const std::size_t end =
        std::min({line.find_first_of(" \t,;|\""), line.find("\u00A0"), line.size()});
    if (const auto field = trimmed_cell(line.substr(0, end)); !field.empty())
      fields.push_back(field);
    line.remove_prefix(end);
    if (!take(line, {"\u00A0"}) && !line.empty()) line.remove_prefix(1);
  }
  return fields;
}

/// The cells of a line that holds only numbers, or none.
inline Cells numbers_of(std::string_view line) {
  line = without_remark(line);
  Cells cells = split_cells(line, separator_of(line).value_or(' '));
  std::erase(cells, "");
  return std::ranges::all_of(cells, is_number) ? cells : Cells{};
}

inline std::size_t count_rows(const Table& table) {
  std::size_t rows = 0;
  for (const TableBlock& block : table.blocks) rows += block.rows.size();
  return rows;
}

inline std::string count_mismatch(const TextLine& line, std::size_t announced, std::size_t found) {
  return line_name(line.number) + " announces " + std::to_string(announced) + " rows, but " +
         std::to_string(found) + " follow";
}

/// Too few rows mean a file that was cut short, perhaps within a number.
inline void check_count(Table& table, const TextLine& line, std::size_t announced) {
  const std::size_t found = count_rows(table);
  if (found < announced) {
    throw Error(Cause::invalid_input, count_mismatch(line, announced, found) +
                                          "; mend the count, unless the file was cut short");
  }
  if (found > announced)
    table.warnings.push_back(count_mismatch(line, announced, found) + ", and all are used");
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
