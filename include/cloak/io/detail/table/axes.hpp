// Chooses the axis of a table, and reads its cells.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/heading_words.hpp"
#include "cloak/io/detail/table/table.hpp"
#include "cloak/io/material_options.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Cuts a block such as "wl, n, wl, k" into one for each of its grids.
inline std::vector<TableBlock> split_at_axes(TableBlock block) {
  std::vector<std::size_t> starts{0};
  const Column& first = block.columns.at(axis_of(block.columns));
  bool has_data = false;
  for (std::size_t i = 0; i < block.columns.size(); ++i) {
    const Column& column = block.columns[i];
    const auto later = std::span(block.columns).subspan(i);
    if (column.is_axis() && &column != &first && column.unit == first.unit &&
        (has_data || block.columns[i - 1].heading == "-") &&
        std::ranges::any_of(later, &Column::is_data)) {
      starts.push_back(i);
      has_data = false;
    }
    has_data = has_data || column.is_data();
  }
  std::vector<TableBlock> blocks;
  if (starts.size() == 1) {
    blocks.push_back(std::move(block));
    return blocks;
  }
  starts.push_back(block.columns.size());
  for (std::size_t part = 0; part + 1 < starts.size(); ++part) {
    Columns side = block.columns;
    for (std::size_t i = 0; i < side.size(); ++i) {
      if (i < starts[part] || i >= starts[part + 1]) side[i] = {"-"};
    }
    if (std::ranges::any_of(side, &Column::is_data))
      blocks.emplace_back(block).columns = std::move(side);
    if (blocks.size() > 6) {
      throw Error(
          Cause::invalid_input,
          "it has many tables side by side; name all columns in columns, with - for those to skip");
    }
  }
  return blocks;
}

inline bool suits(const Column& axis, const AxisUnit& unit) {
  const auto stated = find_axis_unit(axis.unit);
  const Words words = heading_words(axis.heading);
  return (!stated || *stated == unit) &&
         (words.empty() ||
          !is_among(lower_case(words[0]), unit.is_wavelength ? frequency_names : wavelength_names));
}

/// Of several axes, such as wavelength and energy, the first with a unit serves. Beside a
/// frequency, a wavelength may be that within the material, as in tables of tissues.
inline void keep_one_axis(Columns& columns, std::string_view given_unit) {
  const auto given = find_axis_unit(trimmed(given_unit));
  const auto rank = [&](const Column& c) {
    if (!c.is_axis()) return 0;
    return 1 + (find_axis_unit(c.unit) ? 1 : 0) + (given && suits(c, *given) ? 2 : 0);
  };
  const Column* best = &*std::ranges::max_element(columns, {}, rank);
  const bool microwave =
      std::ranges::any_of(columns, [](const Column& c) { return c.part == Part::conductivity; });
  const auto is_frequency = [](const Column& c) {
    return c.is_axis() && has_word(c.heading, frequency_names);
  };
  if (const auto frequency = std::ranges::find_if(columns, is_frequency);
      microwave && frequency != columns.end()) {
    best = &*frequency;
  }
  for (Column& column : columns)
    column.skipped = column.skipped || (column.is_axis() && &column != best);
}

class AxisReader {
 public:
  AxisReader(Column axis, std::string_view given_unit, char mark)
      : axis_(std::move(axis)), given_(trimmed(given_unit)), mark_(mark) {}

  Frequency operator()(std::string_view cell) {
    const std::string_view in_cell = unit_in(cell);
    const bool has_unit = !in_cell.empty() && units_(in_cell);
    const std::string_view digits =
        has_unit ? trimmed_cell(cell.substr(0, cell.size() - in_cell.size())) : cell;
    const auto quick = short_decimal(digits, mark_);
    const AxisUnit* unit = quick ? &unit_for(has_unit ? in_cell : "") : nullptr;
    std::optional<double> shifted = quick ? quick->value(unit->exponent) : std::nullopt;
    if (!shifted) {
      const std::string plain = with_decimal_point(digits, mark_);
      std::string_view rest = plain;
      const auto number = take_decimal(rest);
      if (!number || !rest.empty()) refuse_text(cell, "a wavelength or a frequency");
      unit = &unit_for(has_unit ? in_cell : "");
      shifted = number->value(unit->exponent);
    }
    const Frequency f = unit->of(*shifted);
    if (f.hertz() <= 0 || !std::isfinite(f.hertz() + f.wavelength().metres())) {
      refuse_text(cell, "a positive wavelength or frequency");
    }
    return f;
  }

 private:
  const AxisUnit& unit_for(std::string_view in_cell) {
    const auto known = std::ranges::find(checked_, in_cell, &Checked::first);
    if (known != checked_.end()) return known->second;
    Column own = axis_;
    if (!in_cell.empty()) own.unit = in_cell;
    const std::string_view name = given_.empty() ? std::string_view(own.unit) : given_;
    const auto unit = find_axis_unit(name);
    if (!unit) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(axis_.heading) +
                      (name.empty() ? " has no unit" : " has the unknown unit " + quote(name)) +
                      "; write it as in 'wavelength (nm)' or 'frequency (GHz)', or give it as "
                      "unit. Units are nm to m, Hz to THz, eV and cm-1, in that letter case");
    }
    if (!suits(own, *unit)) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(axis_.heading) + " cannot be in " + quote(name));
    }
    if (checked_.size() == 32) checked_.clear();
    return checked_.emplace_back(in_cell, *unit).second;
  }

  using Checked = std::pair<std::string_view, AxisUnit>;

  Column axis_;
  std::string_view given_;
  char mark_;
  AxisUnitCache units_;
  std::vector<Checked> checked_;  // By the unit in the cell.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
