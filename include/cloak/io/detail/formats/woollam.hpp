// What the programs of J. A. Woollam's ellipsometers write: tabulated .mat files, and exports.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// A .mat file has a comment, a line with the unit, and a line with nk or e1e2.
inline std::optional<Table> read_woollam_mat(const FileStart& start, bool selecting) {
  const auto& lines = start.lines;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    std::string_view text = lines[i].text;
    take_comment_marks(text);
    const Cells fields = fields_of(text);
    const std::string kind = fields.size() == 1 ? lower_case(fields[0]) : "";
    if (!is_among(kind, "nk e1e2")) continue;
    std::string_view unit = lines[i - 1].text;
    take_comment_marks(unit);
    const std::string header =
        std::string(unit.substr(0, unit.find_first_of(";\t"))) + (kind == "nk" ? ";n;k" : ";e1;e2");
    if (auto columns = as_header(header))
      return start.rows_after(lines[i], std::move(*columns), selecting);
  }
  return std::nullopt;
}

/// An export is a plain table under "Opt. Const. of NAME vs. UNIT". Its header may lack the unit.
inline std::optional<Table> read_woollam_export(const FileStart& start, bool selecting) {
  if (start.lines.empty()) return std::nullopt;
  const std::string_view title = start.lines[0].text;
  const std::size_t versus = title.rfind(" vs. ");
  if (!title.starts_with("Opt. Const. of") || versus == std::string_view::npos) return std::nullopt;
  const Cells unit = fields_of(title.substr(versus + 5));
  Table table = TableLayout::of(start.after(start.lines[0]),
                                {.selecting = selecting, .first_line = start.lines[0].number + 1});
  for (TableBlock& block : table.blocks) {
    Column& axis = block.columns[axis_of(block.columns)];
    if (axis.unit.empty() && unit.size() == 1 && find_axis_unit(unit[0])) axis.unit = unit[0];
  }
  return table;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
