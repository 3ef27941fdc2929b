// Headings whose meaning shows only beside their neighbours.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/io/detail/table/headings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Such as "Ag_wl (nm)". It may as well be a plasma frequency, so any plain axis comes first.
inline std::optional<Column> as_labelled_axis(std::string_view heading) {
  if (heading.size() > 60 || heading.find('_') == std::string_view::npos) return std::nullopt;
  const Words words = heading_words(heading);
  auto axis = words.size() > 2 ? as_axis({words.end() - 2, words.end()}) : std::nullopt;
  if (!axis || !find_axis_unit(axis->unit)) return std::nullopt;
  axis->heading = heading;
  return axis;
}

/// The words of a heading, in which nAg and ko are two each.
inline Words twin_words(std::string_view heading) {
  Words words = heading_words(heading);
  if (words.size() != 1 || words[0].size() < 2 || words[0].find_first_of("nk") != 0) return words;
  const std::string rest = words[0].substr(1);
  const bool is_name = (rest[0] >= 'A' && rest[0] <= 'Z') || is_among(rest, "o e x y z");
  return is_name ? Words{words[0].substr(0, 1), rest} : words;
}

/// Whether a word beside both n and k makes other quantities of them.
inline bool changes_both(const std::string& word) {
  const std::string lower = lower_case(word);
  return is_among(lower, uncertainty_words) ||
         is_among(lower,
                  "delta δ d sigma σ log ln log10 squared minus ppm % db cm-1 mu magnetic") ||
         lower.find_first_of("^*<>") != std::string::npos || lower.starts_with("×") ||
         lower.starts_with("1e") || lower.starts_with("x1");
}

/// Neighbours that differ only in n and k, or in e1 and e2, belong to one material. The rest is
/// then its name, however much that looks like a quantity, as in K_n and K_k.
inline void read_twins(Column& real, Column& loss) {
  const bool understood = real.is_data() && loss.is_data() && real.label == loss.label;
  if (understood || std::max(real.heading.size(), loss.heading.size()) > 100) return;
  Words words = twin_words(real.heading);
  const Words others = twin_words(loss.heading);
  if (words.size() < 2 || words.size() != others.size()) return;
  const auto [own, other] = std::ranges::mismatch(words, others);
  if (own == words.end() || !std::equal(own + 1, words.end(), other + 1)) return;
  const auto first = as_property({own, 1});
  const auto second = as_property({other, 1});
  if (!first || !second || first->property != second->property || first->part != Part::real ||
      second->part != Part::loss)
    return;
  words.erase(own);
  // An element's symbol is a capital, and a differential's d is not.
  if (std::ranges::any_of(words, [](const std::string& w) { return w != "D" && changes_both(w); }))
    return;
  real = {real.heading, first->property, Part::real, "", joined_words(words)};
  loss = {loss.heading, first->property, Part::loss, "", joined_words(words)};
}

/// Mie theory calls the index m. Beside ε, or over frequency, that letter could be μ.
inline void read_m_as_index(Columns& columns) {
  const auto unit = find_axis_unit(columns[axis_of(columns)].unit);
  if (!unit || !unit->is_wavelength || std::ranges::any_of(columns, &Column::is_data)) return;
  for (Column& column : columns) {
    const std::string name = lower_case(joined_words(heading_words(column.heading.substr(0, 20))));
    if (name == "re m" || name == "m re" || name == "m real") {
      column.property = Property::index;
    } else if (name == "im m" || name == "m im" || name == "m imag") {
      column = {column.heading, Property::index, Part::imaginary};
    }
  }
}

/// Settles the headings whose meaning depends on their neighbours.
inline void read_in_context(Columns& columns) {
  // Beside eps-2 or k-1, "-1" is a number and no subtraction.
  const bool numbered = std::ranges::any_of(columns, [](const Column& c) {
    return c.heading.ends_with("-2") || (c.part == Part::loss && c.heading.ends_with("-1"));
  });
  for (Column& column : columns) {
    if (numbered && column.heading.ends_with("-1")) {
      column = column_headed(std::string(column.heading), HeadingForms::labelled);
    }
  }
  if (axis_of(columns) == columns.size()) {
    for (Column& column : columns) column = as_labelled_axis(column.heading).value_or(column);
    if (axis_of(columns) == columns.size()) return;
  }
  for (std::size_t i = 1; i < columns.size(); ++i) {
    read_twins(columns[i - 1], columns[i]);
    read_twins(columns[i], columns[i - 1]);
  }
  read_m_as_index(columns);
  const Column* previous = nullptr;
  bool has_tangent = false;
  for (Column& column : columns) {
    if (column.part == Part::tangent && column.property == Property::eps) {
      // A second plain tan δ that follows μ is the magnetic one.
      if (has_tangent && previous->property == Property::mu &&
          !has_word(column.heading, "e eps d dielectric electric")) {
        column.property = Property::mu;
      }
      has_tangent = true;
    }
    if (column.is_data()) previous = &column;
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
