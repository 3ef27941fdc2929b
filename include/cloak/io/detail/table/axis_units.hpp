// The units of a table's axis: wavelength, frequency, photon energy or wavenumber.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/core/units.hpp"
#include "cloak/io/detail/table/cell_numbers.hpp"
#include "cloak/io/detail/unit_names.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct AxisUnit {
  bool is_wavelength = false;
  int exponent = 0;
  double factor = 1;

  friend bool operator==(const AxisUnit&, const AxisUnit&) = default;
  /// `shifted` is the number times ten to the `exponent`.
  [[nodiscard]] Frequency of(double shifted) const {
    return is_wavelength ? wavelength(metres(shifted * factor)) : hertz(shifted * factor);
  }
};

inline std::optional<AxisUnit> find_axis_unit(std::string_view name) {
  if (name.empty() || name.size() > 12) return std::nullopt;
  // Headings such as FREQ (MHZ) and freq_ghz have no letter case to go by.
  const bool capitals = std::ranges::none_of(name, [](char c) { return c >= 'a'; });
  const std::string lower = lower_case(name);
  const bool caseless = capitals || name == lower;
  const auto is = [&](std::string_view names) {
    return caseless ? is_among(lower, lower_case(names)) : is_among(name, names);
  };
  if (name == "MEV") return std::nullopt;  // Milli or mega.
  if (is_among(lower, "angstrom angstroms")) return AxisUnit{true, -10};
  if (is_among(lower, "micron microns micrometer micrometers micrometre micrometres")) {
    return AxisUnit{true, -6};
  }
  if (is_among(lower, "nanometer nanometers nanometre nanometres")) return AxisUnit{true, -9};
  for (const Unit& unit : photon_units) {
    if (is(unit.names)) return AxisUnit{false, unit.exponent, unit.factor};
  }
  for (const Unit& unit : units) {
    const bool is_length = unit.dimension == Dimension::length;
    if ((is_length || unit.dimension == Dimension::frequency) && is(unit.names)) {
      return AxisUnit{is_length, unit.exponent};
    }
  }
  return std::nullopt;
}

/// What follows the number in a cell such as "500 nm".
inline std::string_view unit_in(std::string_view cell) {
  if (cell.size() < 2 || (is_digit(cell.back()) && cell[cell.size() - 2] != '-')) return {};
  for (const std::string_view wavenumber : {"cm-1", "cm^-1", "1/cm"}) {
    if (cell.ends_with(wavenumber)) return wavenumber;
  }
  return trimmed_cell(cell.substr(cell.find_last_of("0123456789") + 1));
}

/// Looking a unit up is slow, and a table's cells have few.
class AxisUnitCache {
 public:
  const std::optional<AxisUnit>& operator()(std::string_view name) {
    auto known = std::ranges::find(known_, name, &Entry::first);
    if (known != known_.end()) return known->second;
    if (known_.size() == 32) known_.clear();
    return known_.emplace_back(name, find_axis_unit(name)).second;
  }

 private:
  using Entry = std::pair<std::string, std::optional<AxisUnit>>;
  std::vector<Entry> known_;
};

/// Tells the cells that are a number, or a number with a unit of the axis.
class ValueTest {
 public:
  bool operator()(std::string_view cell) {
    if (short_decimal(cell, '.')) return true;
    if (std::ranges::none_of(cell, is_digit)) return false;
    const std::string_view unit = unit_in(cell);
    if (units_(unit)) return is_number(trimmed_cell(cell.substr(0, cell.size() - unit.size())));
    return is_number(cell);
  }

 private:
  AxisUnitCache units_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
