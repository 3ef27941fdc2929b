// What one column of a table holds.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

enum class Property : std::uint8_t { unknown, axis, index, eps, mu };

enum class Part : std::uint8_t {
  real,          ///< Or the whole complex number.
  loss,          ///< k or ε″, which are positive for loss in either convention.
  imaginary,     ///< Its sign depends on the convention.
  tangent,       ///< ε″/ε′
  conductivity,  ///< ωε₀ε″
};

struct Column {
  std::string heading{};
  Property property = Property::unknown;
  Part part = Part::real;
  std::string unit{};   ///< Of an axis or a conductivity, as it was written.
  std::string label{};  ///< The rest of a heading such as Ag_n, which may name a material.
  /// The value is offset + factor · cell, as for n − 1.
  double offset = 0;
  double factor = 1;
  bool skipped = false;  ///< Its heading is understood, but it is not read.

  [[nodiscard]] bool is_axis() const { return property == Property::axis && !skipped; }
  [[nodiscard]] bool is_data() const { return property > Property::axis && !skipped; }
  [[nodiscard]] bool is_read() const { return is_axis() || is_data(); }
};

using Columns = std::vector<Column>;

/// The place of the first axis, or the number of columns.
inline std::size_t axis_of(const Columns& columns) {
  return static_cast<std::size_t>(std::ranges::find_if(columns, &Column::is_axis) -
                                  columns.begin());
}

/// The axis, in `unit`, and then n and k.
inline Columns index_columns(const std::string& unit) {
  return {{unit, Property::axis, Part::real, unit},
          {"n", Property::index},
          {"k", Property::index, Part::loss}};
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
