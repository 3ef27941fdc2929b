// Reads measured materials in every format that cloak knows. Link yaml-cpp to use it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "cloak/io/detail/formats/refractiveindex_info.hpp"
#include "cloak/io/material_table.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// `text` is decoded already.
inline Tabulated any_material(std::string_view text, const std::string& name,
                              const MaterialFileOptions& options) {
  if (!is_database_file(text)) return table_material(text, name, options);
  if (!options.unit.empty() || !options.columns.empty() || !options.select.empty() ||
      options.loss_sign != LossSign::automatic) {
    throw Error(Cause::invalid_input,
                "unit, columns, select and loss_sign are for plain tables; a refractiveindex.info "
                "file holds one material, always in micrometres, with k > 0 for loss");
  }
  return material_of(database_spectra(text), name, options);
}

}  // namespace detail

/// Reads a refractiveindex.info file or a table, whichever the text is. Messages start with `name`.
inline Tabulated parse_material(std::string_view text, const std::string& name,
                                const MaterialFileOptions& options = {}) {
  return detail::reading(
      name, [&] { return detail::any_material(detail::decode_text(text), name, options); });
}

/// The same for a file.
inline Tabulated read_material(const std::filesystem::path& file,
                               const MaterialFileOptions& options = {}) {
  const std::string text = read_text(file);
  return detail::reading(file.string(),
                         [&] { return detail::any_material(text, file.string(), options); });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
