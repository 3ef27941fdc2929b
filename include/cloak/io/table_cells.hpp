// Cuts the lines of a table into cells, and reads the numbers in them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// In the order in which they are tried. A space stands for any run of blanks.
inline constexpr std::array<char, 5> separators{'\t', ';', ',', '|', ' '};
inline constexpr std::size_t max_table_columns = 256;

inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// Takes a cell in double quotes, within which two quotes stand for one.
inline std::string take_quoted(std::string_view& line) {
  std::string cell;
  line.remove_prefix(1);
  while (!line.empty()) {
    if (take(line, {"\""}) && !line.starts_with('"')) break;
    cell += line.front();
    line.remove_prefix(1);
  }
  return cell;
}

/// The trimmed cells of a line, without the empty ones at its end.
inline std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells;
  const std::string_view stops = separator == ' ' ? " \t" : std::string_view(&separator, 1);
  while (!line.empty() && cells.size() <= max_table_columns) {
    if (separator == ' ') skip_space(line);
    while (take(line, {" "})) {
    }
    std::string cell = line.starts_with('"') ? take_quoted(line) : "";
    const std::size_t end = std::min(line.find_first_of(stops), line.size());
    cell += line.substr(0, end);
    cells.emplace_back(trimmed(cell));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// Whether a cell is a real or complex number, with either decimal mark.
inline bool is_number(std::string_view cell) {
  take(cell, {"("});
  take_sign(cell);
  take(cell, {".", ","});
  if (cell.empty() || !is_digit(cell.front())) return false;
  while (!cell.empty()) {
    const std::size_t size = cell.size();
    if (take(cell, {" "}) && !cell.empty() && is_digit(cell.front())) return false;  // Two numbers.
    if (take_sign(cell) != 0) skip_space(cell);
    take_digits(cell);
    take(cell, {".", ",", "e", "E", "d", "D", "i", "j", "*", ")", "\u00A0", "\u202F", "'"});
    if (cell.size() == size) return false;
  }
  return true;
}

/// Whether `mark` could be grouping the thousands of the number that the cell starts with.
inline bool groups_thousands(std::string_view cell, char mark) {
  take_sign(cell);
  const std::string_view lead = take_digits(cell);
  if (lead.empty() || lead.size() > 3 || lead.front() == '0' || !cell.starts_with(mark)) {
    return false;
  }
  while (take(cell, {std::string_view(&mark, 1)})) {
    if (take_digits(cell).size() != 3) return false;
  }
  return cell.empty() || cell.front() == '.' || cell.front() == ',' || cell.front() == ' ';
}

/// Finds whether a table has decimal points or decimal commas. One cell such as 1,250 cannot tell.
class DecimalMark {
 public:
  void see(std::string_view cell) {
    for (Evidence& evidence : evidence_) {
      if (cell.find(evidence.mark) == std::string_view::npos) continue;
      if (evidence.seen.empty()) evidence.seen = cell;
      if (evidence.proof.empty() && !groups_thousands(cell, evidence.mark)) evidence.proof = cell;
    }
  }

  [[nodiscard]] char mark() const {
    const auto& [point, comma] = evidence_;
    if (point.proof.empty() != comma.proof.empty()) return point.proof.empty() ? ',' : '.';
    if (point.seen.empty() || comma.seen.empty()) return comma.seen.empty() ? '.' : ',';
    const bool proven = !point.proof.empty();
    throw Error(Cause::invalid_input, "it has both " + quote(proven ? point.proof : point.seen) +
                                          " and " + quote(proven ? comma.proof : comma.seen) +
                                          "; write decimal points or decimal commas throughout");
  }

 private:
  struct Evidence {
    char mark = '.';
    std::string seen{};
    std::string proof{};  ///< A cell in which the mark cannot be grouping thousands.
  };
  std::array<Evidence, 2> evidence_{{{'.'}, {','}}};
};

/// The cell with a decimal point, and with nothing between its thousands.
inline std::string with_decimal_point(std::string_view cell, char mark) {
  std::string plain;
  while (!cell.empty()) {
    std::string_view rest = cell;
    const bool grouping = !plain.empty() && is_digit(plain.back()) &&
                          take(rest, {mark == '.' ? "," : ".", "\u00A0", "\u202F", "'", " "});
    if (std::string_view digits = rest; grouping && take_digits(digits).size() == 3) cell = rest;
    plain += cell.front() == mark ? '.' : cell.front();
    cell.remove_prefix(1);
  }
  return plain;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
