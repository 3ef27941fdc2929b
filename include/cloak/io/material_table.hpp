// Reads a table of n and k, or of ε and μ. docs/materials.md lists the formats.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/recognise.hpp"
#include "cloak/io/detail/table/read_table.hpp"
#include "cloak/io/material_options.hpp"
#include "cloak/io/text.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

namespace detail {

inline Tabulated material_of(Spectra spectra, const std::string& name,
                             const MaterialFileOptions& options) {
  spectra.lossless_beyond_k = options.missing_k == MissingK::zero;
  return {std::move(spectra), name, options.gain};
}

/// `text` is decoded already.
inline Tabulated table_material(std::string_view text, const std::string& name,
                                const MaterialFileOptions& options) {
  return material_of(spectra_of(find_table(text, name, options), options), name, options);
}

}  // namespace detail

/// Reads any format but that of refractiveindex.info, from text in any encoding. Messages start
/// with `name`.
inline Tabulated parse_material_table(std::string_view text, const std::string& name,
                                      const MaterialFileOptions& options = {}) {
  return detail::reading(
      name, [&] { return detail::table_material(detail::decode_text(text), name, options); });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
