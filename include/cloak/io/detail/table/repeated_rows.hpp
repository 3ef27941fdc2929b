// Tells several materials in one block from repeated measurements of one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/numeric_block.hpp"
#include "cloak/io/detail/table/selection.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline constexpr std::string_view material_words =
    "material materials tissue tissues organ substance compound medium liquid glass species";
inline constexpr std::string_view condition_words =
    "sample specimen name id label type grade composition concentration conc fraction content wt "
    "vol salinity moisture doping pressure bias field axis polarization polarisation phase model "
    "substrate laminate product absorber ferrite alloy metal polymer crystal mineral solvent film";
inline constexpr std::string_view repeat_words =
    "run trial repeat repetition rep replicate measurement scan sweep pass date day time timestamp "
    "operator source reference note notes comment comments remark remarks # row point";

/// Some of a block's rows: those with one label, or one pass over the axis.
struct RowGroup {
  std::string_view name{};
  std::vector<std::size_t> rows{};  ///< The first thousand are enough to compare.
  std::size_t last = 0;
  bool contiguous = true;

  void add(std::size_t row) {
    contiguous = contiguous && (rows.empty() || row == last + 1);
    last = row;
    if (rows.size() < 1000) rows.push_back(row);
  }
};

/// How far each row of `b` lies from the group `a`, relative to the size of its n, ε or μ, in
/// ascending order. Only rows at a frequency of `a` count, or `between` its frequencies too.
inline std::vector<double> differences(const NumericBlock& block, const RowGroup& a,
                                       const RowGroup& b, bool between) {
  std::vector<std::pair<double, std::size_t>> sorted;
  sorted.reserve(a.rows.size());
  for (const std::size_t row : a.rows) sorted.emplace_back(block.frequencies[row].hertz(), row);
  std::ranges::sort(sorted);
  std::vector<double> found;
  for (const std::size_t row : b.rows) {
    const double f = block.frequencies[row].hertz();
    const auto above = std::ranges::lower_bound(sorted, std::pair(f, std::size_t{0}));
    if (above == sorted.end() || (above->first != f && (!between || above == sorted.begin())))
      continue;
    const auto below = above->first == f ? above : above - 1;
    const double t = below == above ? 0 : (f - below->first) / (above->first - below->first);
    std::array<double, 5> apart{};
    std::array<double, 5> size{};
    for (const ColumnValues& values : block.columns) {
      if (!values.column.is_data()) continue;
      const double here = values.real[row];
      const double there = std::lerp(values.real[below->second], values.real[above->second], t);
      if (std::isnan(here + there)) continue;
      const auto property = static_cast<std::size_t>(values.column.property);
      apart.at(property) = std::max(apart.at(property), std::abs(here - there));
      size.at(property) = std::max({size.at(property), std::abs(here), std::abs(there)});
    }
    double most = -1;
    for (std::size_t i = 0; i < size.size(); ++i) {
      if (size.at(i) > 0) most = std::max(most, apart.at(i) / size.at(i));
    }
    if (most >= 0) found.push_back(most);
  }
  std::ranges::sort(found);
  return found;
}

/// The rows by the text of a column, for its first few texts. An empty cell continues the one
/// above it.
inline std::vector<RowGroup> groups_by(const Cells& labels) {
  std::vector<RowGroup> groups;
  std::map<std::string, std::size_t> places;
  std::size_t current = 0;
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (!labels[row].empty() && (groups.empty() || labels[row] != groups[current].name)) {
      current = places.try_emplace(material_key(labels[row]), groups.size()).first->second;
      if (current == 200) break;
      if (current == groups.size()) groups.push_back({labels[row]});
    }
    if (!groups.empty()) groups[current].add(row);
  }
  return groups;
}

/// Whether a column of numbers is a condition that was set, and not one that was logged row by row.
inline bool is_setting(const NumericBlock& block, const Column& column,
                       const std::vector<RowGroup>& groups) {
  if (has_word(column.heading, temperature_words)) {
    const auto degrees = [](const RowGroup& g) { return real_in(g.name).value_or(0); };
    const auto [low, high] = std::ranges::minmax_element(groups, {}, degrees);
    if (degrees(*high) - degrees(*low) < 1) return false;
  }
  const auto differs = [](Frequency a, Frequency b) { return a.hertz() != b.hertz(); };
  return std::ranges::all_of(groups | std::views::take(2),
                             [](const RowGroup& g) { return g.rows.size() > 1; }) ||
         std::ranges::adjacent_find(block.frequencies, differs) == block.frequencies.end();
}

/// Sorted by wavelength, the rows of two materials on different grids alternate. Each then lies
/// off the line through the other's. A few marked rows of one curve may too, but not so the rest.
inline bool zigzags(const NumericBlock& block, const RowGroup& a, const RowGroup& b) {
  const auto lies_off = [&](const RowGroup& line, const RowGroup& rows) {
    const auto found = differences(block, line, rows, true);
    return !found.empty() && 2 * found.size() >= rows.rows.size() && found[found.size() / 4] > 0.05;
  };
  return lies_off(a, b) && lies_off(b, a);
}

/// Whether a column's texts tell materials apart. The less its heading says so, the more their
/// rows must differ.
inline bool names_materials(const NumericBlock& block, const Column& column,
                            const std::vector<RowGroup>& groups, bool repeats) {
  const std::string& heading = column.heading;
  const bool numeric = is_number(groups[0].name);
  if (has_word(heading, material_words) && (!numeric || heading_words(heading).size() == 1))
    return true;
  if (numeric && (!repeats || !is_setting(block, column, groups))) return false;
  const bool telling = has_word(heading, condition_words) || has_word(heading, temperature_words) ||
                       has_word(heading, material_words);
  if (!repeats) return telling && zigzags(block, groups[0], groups[1]);
  for (std::size_t i = 1; i < std::min<std::size_t>(groups.size(), 16); ++i) {
    for (const std::size_t other : {std::size_t{0}, i - 1}) {
      const auto found =
          differences(block, groups[other], groups[i],
                      (telling || !numeric) && groups[other].contiguous && groups[i].contiguous);
      if (!found.empty() && (telling ? found.back() > 0 : found[found.size() / 2] > 0.05))
        return true;
    }
  }
  return false;
}

/// The first few runs of rows in which the axis keeps its direction.
inline std::vector<RowGroup> passes_of(const NumericBlock& block) {
  std::vector<RowGroup> passes;
  auto title = block.titles.begin();
  double direction = 0;
  for (std::size_t row = 0; row < block.frequencies.size(); ++row) {
    const Title* above = nullptr;
    for (; title != block.titles.end() && title->row <= row; ++title) above = &*title;
    const double step =
        row == 0 ? 0 : block.frequencies[row].hertz() - block.frequencies[row - 1].hertz();
    if (row == 0 || step * direction < 0 || (step == 0 && above != nullptr)) {
      if (passes.size() == 16) break;
      passes.push_back({above != nullptr ? trimmed(above->last) : ""});
      direction = 0;
    } else if (direction == 0) {
      direction = step;
    }
    passes.back().add(row);
  }
  return passes;
}

/// With no column to name them, materials show as passes over one range that disagree throughout.
inline void check_passes(const NumericBlock& block, const std::vector<RowGroup>& passes) {
  for (std::size_t i = 1; i < passes.size(); ++i) {
    const RowGroup& first = passes[0];
    const RowGroup& pass = passes[i];
    const bool titled =
        !pass.name.empty() && pass.name != first.name && !has_word(pass.name, repeat_words);
    // Rows in no order make short passes, which a straight line does not join.
    const bool between =
        titled || (passes.size() < 16 && std::min(first.rows.size(), pass.rows.size()) > 4);
    const auto found = differences(block, first, pass, between);
    const bool same_range = 2 * found.size() > std::max(first.rows.size(), pass.rows.size());
    if (titled && !found.empty() && found[found.size() / 2] > 0.02) {
      refuse_several_materials("the rows under " + quote(pass.name) +
                               " differ from the first ones" +
                               (first.name.empty() ? "" : ", under " + quote(first.name)));
    }
    if (same_range && found.size() > 1 && found[found.size() / 4] > 0.25) {
      refuse_several_materials(
          "the rows start again at " + show(block.frequencies[pass.rows[0]]) +
          " with other values, and need a title such as '# gold' above each run");
    }
  }
}

/// Names the rows that will be averaged, if they differ.
inline void warn_of_averages(const NumericBlock& block, Warnings& warnings) {
  std::vector<std::pair<double, std::size_t>> sorted;
  sorted.reserve(block.frequencies.size());
  for (const Frequency f : block.frequencies) sorted.emplace_back(f.hertz(), sorted.size());
  std::ranges::sort(sorted);
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i].first != sorted[i - 1].first) continue;
    for (const ColumnValues& values : block.columns) {
      if (!values.column.is_data()) continue;
      const double a = values.real[sorted[i - 1].second];
      const double b = values.real[sorted[i].second];
      if (a == b || std::isnan(a + b)) continue;
      warnings.push_back("rows at the same frequency are averaged, such as " + show(a) + " and " +
                         show(b) + " for " + quote(values.column.heading) + " at " +
                         show(block.frequencies[sorted[i].second]));
      return;
    }
  }
}

/// Refuses a block that holds several materials.
inline void check_one_material(const NumericBlock& block, Warnings& warnings) {
  const std::vector<RowGroup> passes = passes_of(block);
  const auto same = [](Frequency a, Frequency b) { return a.hertz() == b.hertz(); };
  const bool repeats = passes.size() > 1 || std::ranges::adjacent_find(block.frequencies, same) !=
                                                block.frequencies.end();
  bool has_runs = false;
  for (const ColumnValues& values : block.columns) {
    const std::string& heading = values.column.heading;
    if (values.column.property != Property::unknown || has_word(heading, uncertainty_words))
      continue;
    if (!repeats && !has_word(heading, material_words) && !has_word(heading, condition_words))
      continue;
    const std::vector<RowGroup> groups = groups_by(values.text);
    if (groups.size() < 2) continue;
    if (has_word(heading, repeat_words) && !has_word(heading, material_words)) {
      has_runs = has_runs ||
                 has_word(heading,
                          "run trial repeat repetition rep replicate measurement scan sweep pass");
    } else if (names_materials(block, values.column, groups, repeats)) {
      Cells names;
      for (const RowGroup& group : groups) names.push_back(group.name);
      refuse_several_materials("the column " + quote(heading) + " has " + listed(names));
    }
  }
  if (!repeats) return;
  if (!has_runs) check_passes(block, passes);
  warn_of_averages(block, warnings);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
