// Finds the rows of a file: by its format's own reader, or else as a plain table.
#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/aria.hpp"
#include "cloak/io/detail/formats/cxro.hpp"
#include "cloak/io/detail/formats/draine.hpp"
#include "cloak/io/detail/formats/hitran.hpp"
#include "cloak/io/detail/formats/optool.hpp"
#include "cloak/io/detail/formats/sopra.hpp"
#include "cloak/io/detail/formats/woollam.hpp"
#include "cloak/io/material_options.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline std::optional<Table> read_known_format(std::string_view text, std::string_view name,
                                              std::string_view unit, bool selecting) {
  const FileStart start(text);
  if (auto table = read_sopra_mat(start)) return table;
  if (auto table = read_aria(start, selecting)) return table;
  if (auto table = read_woollam_mat(start, selecting)) return table;
  if (auto table = read_woollam_export(start, selecting)) return table;
  if (auto table = read_cxro(start, selecting)) return table;
  if (auto table = read_draine(start, selecting)) return table;
  if (auto table = read_ddscat(start, unit)) return table;
  if (auto table = HitranReader::read(start)) return table;
  // These have only the pattern of their numbers to go by.
  if (auto table = read_optool(start, name)) return table;
  if (auto table = read_sopra_nk(start)) return table;
  return read_bare_optool(start, name, unit);
}

/// With `columns`, the user says what the file is, and it is a plain table.
inline Table find_table(std::string_view text, std::string_view name,
                        const MaterialFileOptions& options) {
  LayoutOptions layout{.selecting = !options.select.empty()};
  if (!options.columns.empty()) {
    layout.columns = as_header(options.columns);
    if (!layout.columns)
      refuse_text(options.columns, "a list of columns, such as 'wavelength (nm), n, k'");
  } else if (auto table = read_known_format(text, name, trimmed(options.unit), layout.selecting)) {
    return std::move(*table);
  }
  return TableLayout::of(text, std::move(layout));
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
