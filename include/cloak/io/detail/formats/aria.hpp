// The .ri files of ARIA, the Aerosol Refractive Index Archive. #FORMAT= names their columns.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// WAVL is in µm and WAVN in cm⁻¹. DN and DK are the errors of N and K.
inline std::optional<Table> read_aria(const FileStart& start, bool selecting) {
  for (const TextLine& line : start.lines) {
    std::string_view text = line.text;
    if (!take_comment_marks(text)) continue;
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || lower_case(trimmed(text.substr(0, equals))) != "format")
      continue;
    Columns columns;
    bool is_aria = false;
    for (const std::string_view heading : fields_of(text.substr(equals + 1))) {
      const std::string name = lower_case(heading);
      Column column = is_among(name, "n k") ? column_headed(heading) : Column{std::string(heading)};
      if (is_among(name, "wavl wavn")) {
        column = {std::string(heading), Property::axis, Part::real, name == "wavl" ? "um" : "cm-1"};
        is_aria = true;
      }
      columns.push_back(std::move(column));
    }
    if (!is_aria) continue;
    Table table = start.rows_after(line, std::move(columns), selecting);
    table.blocks.front().nan_is_gap = true;
    return table;
  }
  return std::nullopt;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
