// optool's .lnk files: comments, then the number of rows and the density, then λ in µm, n and k.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline bool has_optool_name(std::string_view name) { return lower_case(name).ends_with(".lnk"); }

inline std::optional<Table> read_optool(const FileStart& start, std::string_view name) {
  const auto& lines = start.lines;
  for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
    const Cells first = numbers_of(lines[i].text);
    if (first.empty()) continue;
    std::size_t next = i + 1;
    while (next + 1 < lines.size() && lines[next].text.find_first_of("#!*") == 0) ++next;
    const auto count = count_in(first[0]);
    if (first.size() != 2 || !count || numbers_of(lines[next].text).size() != 3 ||
        start.has_header_before(next, has_optool_name(name)))
      break;
    Table table = start.rows_after(lines[i], index_columns("um"), false);
    // Under another name, only the count shows that this is no plain table in some other unit.
    if (count_rows(table) != *count && !has_optool_name(name)) {
      throw Error(Cause::invalid_input,
                  "as an optool file, its " + count_mismatch(lines[i], *count, count_rows(table)) +
                      "; mend the count, or give columns if it is a plain table");
    }
    check_count(table, lines[i], *count);
    return table;
  }
  return std::nullopt;
}

/// optool also takes a file without that line. Only its name then tells it.
inline std::optional<Table> read_bare_optool(const FileStart& start, std::string_view name,
                                             std::string_view unit) {
  const auto is_row = [](const TextLine& line) { return !numbers_of(line.text).empty(); };
  if (!has_optool_name(name)) return std::nullopt;
  const auto row = std::ranges::find_if(start.lines, is_row);
  const auto place = static_cast<std::size_t>(row - start.lines.begin());
  const auto has_header = [](const TextLine& line) {
    return as_header(
               line.text.substr(std::min(line.text.find_first_not_of("#!%"), line.text.size())))
        .has_value();
  };
  if (row == start.lines.end() ||
      std::ranges::any_of(std::span(start.lines).first(place), has_header))
    return std::nullopt;
  Table table =
      TableLayout::of(start.text, {index_columns(unit.empty() ? "um" : std::string(unit))});
  if (unit.empty()) {
    table.warnings.emplace_back(
        "it has no header, and is taken by its name as wavelength (um), n and k");
  }
  return table;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
