// Cuts a text into lines, and the lines of a table into cells.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/detail/number_scanning.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// In the order in which they are tried. A space stands for any run of blanks.
inline constexpr std::array<char, 5> separators{'\t', ';', ',', '|', ' '};
inline constexpr std::size_t max_table_columns = 256;

using Cells = std::vector<std::string_view>;

struct TextLine {
  std::size_t number = 0;  ///< From 1.
  std::string_view text{};
};

inline std::string line_name(std::size_t number) { return "line " + std::to_string(number); }

inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// The text from the start of one of its parts to the end of a later one.
inline std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.begin(), last.end()};
}

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

/// As `trimmed`, but quick enough for millions of cells.
inline std::string_view trimmed_cell(std::string_view cell) {
  while (!cell.empty() && is_blank(cell.front())) cell.remove_prefix(1);
  while (!cell.empty() && is_blank(cell.back())) cell.remove_suffix(1);
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  return cell.empty() || (is_ascii(cell.front()) && is_ascii(cell.back())) ? cell : trimmed(cell);
}

/// A spreadsheet's #N/A or #DIV/0! is a bad cell, and no comment.
inline bool is_spreadsheet_fault(std::string_view text) {
  return take(text, {"#N/A", "#NV", "#DIV/0", "#NUM!", "#REF!", "#VALUE!", "#NAME?", "#NULL!"});
}

/// Takes the marks that start a comment, if the text starts with any.
inline bool take_comment_marks(std::string_view& text) {
  if (text.empty() || is_digit(text.front()) || is_spreadsheet_fault(text)) return false;
  if (!take(text, {"#", "%", "!", "//", "\"#"})) return false;
  text.remove_prefix(std::min(text.find_first_not_of("#%!"), text.size()));
  return true;
}

inline std::string_view without_remark(std::string_view line) {
  const std::size_t hash = line.find('#');
  if (hash == std::string_view::npos || is_spreadsheet_fault(line.substr(hash))) return line;
  return line.substr(0, hash);
}

/// Whether a line is empty, an empty row of a spreadsheet, or a rule.
inline bool is_filler(std::string_view line) {
  return line.find_first_not_of(",;|\t \"-=_+:") == std::string_view::npos;
}

/// Takes a cell with its quotes, within which a separator is text and two quotes stand for one.
inline std::string_view take_cell(std::string_view& line, char separator) {
  if (separator == ' ') line = trimmed_cell(line);
  while (line.starts_with(' ')) line.remove_prefix(1);
  std::size_t end = 0;
  while (end < line.size() && line[end] == '"') {
    end = std::min(line.find('"', end + 1), line.size() - 1) + 1;
  }
  while (end < line.size() && (separator == ' ' ? !is_blank(line[end]) : line[end] != separator)) {
    ++end;
  }
  const std::string_view cell = line.substr(0, end);
  line.remove_prefix(std::min(end + 1, line.size()));
  return trimmed_cell(cell);
}

/// The trimmed cells of a line, without their quotes and without the empty ones at its end.
inline void split_cells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  while (!line.empty() && cells.size() <= max_table_columns) {
    std::string_view cell = take_cell(line, separator);
    if (cell.starts_with('"')) {
      cell.remove_prefix(1);
      if (cell.ends_with('"')) cell.remove_suffix(1);
      cell = trimmed_cell(cell);
    }
    cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

inline Cells split_cells(std::string_view line, char separator) {
  Cells cells;
  split_cells(line, separator, cells);
  return cells;
}

/// The same for a header, where a quote may be the double prime of ε″.
inline std::vector<std::string> split_headings(std::string_view line, char separator) {
  std::vector<std::string> headings;
  while (!line.empty() && headings.size() <= max_table_columns) {
    std::string_view cell = take_cell(line, separator);
    std::string heading;
    for (bool quoted = take(cell, {"\""}); quoted && !cell.empty(); cell.remove_prefix(1)) {
      if (take(cell, {"\""}) && !cell.starts_with('"')) break;
      heading += cell.front();
    }
    headings.emplace_back(trimmed(heading.append(cell)));
  }
  while (!headings.empty() && headings.back().empty()) headings.pop_back();
  return headings;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
