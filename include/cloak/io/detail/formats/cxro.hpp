// The X-ray tables of the Center for X-Ray Optics, whose δ and β mean n = 1 − δ and k = β.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The header is "Energy(eV), Delta, Beta" or "Wavelength (nm), Delta, Beta".
inline std::optional<Table> read_cxro(const FileStart& start, bool selecting) {
  for (const TextLine& line : start.lines) {
    std::string_view text = line.text;
    take_comment_marks(text);
    const Cells fields = fields_of(text);
    const std::size_t size = fields.size();
    if (size < 3 || size > 6 || !is_among(lower_case(fields[size - 2]), "delta δ") ||
        !is_among(lower_case(fields[size - 1]), "beta β"))
      continue;
    std::string heading;
    for (const std::string_view word : std::span(fields).first(size - 2))
      heading.append(word).append(" ");
    Column axis = column_headed(trimmed(heading));
    if (!axis.is_axis()) continue;
    const Column delta{.heading = "Delta", .property = Property::index, .offset = 1, .factor = -1};
    return start.rows_after(line, {std::move(axis), delta, {"Beta", Property::index, Part::loss}},
                            selecting);
  }
  return std::nullopt;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
