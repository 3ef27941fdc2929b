// B. T. Draine's tables of dust, which give n − 1 and ε − 1, and those of his program DDSCAT.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline std::optional<Column> draine_column(std::string_view heading) {
  const std::string name = lower_case(heading);
  Column column = column_headed(heading);
  if (name == "w(micron)") column = index_columns("um")[0];
  if (is_among(name, "re(m-1) re(m)-1")) column = {.property = Property::index, .offset = 1};
  if (is_among(name, "im(m) im(n)")) column = {{}, Property::index, Part::loss};
  column.heading = heading;
  return column.is_read() && column.label.empty() ? std::optional(column) : std::nullopt;
}

/// Lines such as "837 = number of wavelengths" stand above a header that has Re(n)-1 or Re(m-1).
inline std::optional<Table> read_draine(const FileStart& start, bool selecting) {
  std::optional<TextLine> count_line;
  for (const TextLine& line : start.lines) {
    const std::string lower = lower_case(line.text.substr(0, 200));
    const auto has = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
    if (has("number of wavelengths") || has("nwav")) count_line = line;
    if (!has("re(n)-1") && !has("re(m-1)") && !has("re(m)-1")) continue;
    std::string_view text = line.text;
    take_comment_marks(text);
    const Cells headings = fields_of(text);
    Columns columns;
    for (const std::string_view heading : headings) {
      if (auto column = draine_column(heading)) columns.push_back(std::move(*column));
    }
    if (columns.size() != headings.size() || axis_of(columns) == columns.size() ||
        columns[axis_of(columns)].unit.empty())
      continue;
    Table table = start.rows_after(line, std::move(columns), selecting);
    const auto count = count_line ? count_in(fields_of(count_line->text).front()) : std::nullopt;
    if (count) check_count(table, *count_line, *count);
    return table;
  }
  return std::nullopt;
}

/// "1 2 3 0 0 = columns for wave, Re(n), Im(n), eps1, eps2" gives the place of each, or 0.
/// Wavelengths are in µm, unless the user gives another `unit`.
inline std::optional<Table> read_ddscat(const FileStart& start, std::string_view unit) {
  const auto says_columns = [](const TextLine& line) {
    const Cells fields = fields_of(line.text);
    constexpr std::array<std::string_view, 3> words{"columns", "for", "wave"};
    return line.text.find('=') != std::string_view::npos &&
           !std::ranges::search(fields, words).empty();
  };
  const auto line = std::ranges::find_if(start.lines, says_columns);
  const auto is_row = [](const TextLine& l) { return !numbers_of(l.text).empty(); };
  const auto row = std::find_if(line, start.lines.end(), is_row);
  if (row == start.lines.end() || row == line) return std::nullopt;
  if (unit.empty()) unit = has_word((row - 1)->text, "nm") ? "nm" : "um";
  Columns known = index_columns(std::string(unit));
  known.push_back({"eps1", Property::eps});
  known.push_back({"eps2", Property::eps, Part::loss});
  Columns columns(numbers_of(row->text).size());
  const Cells places = fields_of(line->text);
  for (std::size_t i = 0; i < known.size(); ++i) {
    const auto place = i < places.size() ? count_in(places[i]) : std::nullopt;
    if (!place || *place > columns.size() ||
        (*place == 0 ? i == 0 : columns[*place - 1].is_read())) {
      throw Error(Cause::invalid_input, line_name(line->number) +
                                            ": it needs five numbers of columns that the rows "
                                            "have, with 0 for what is not given");
    }
    if (*place > 0) columns[*place - 1] = known[i];
  }
  return start.rows_after(*(row - 1), std::move(columns), false);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
