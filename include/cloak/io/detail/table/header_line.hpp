// Reads a line as the header of a table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/neighbours.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Blanks stand both between headings and within them. This finds where each heading may end.
class BlankSeparatedHeadings {
 public:
  explicit BlankSeparatedHeadings(const Words& words) : options_(words.size()) {
    for (std::size_t first = 0; first < words.size(); ++first) {
      std::string heading = words[first];
      options_[first].push_back({column_headed(heading), first + 1});
      for (std::size_t last = first + 1; last < std::min(first + 4, words.size()); ++last) {
        heading += " " + words[last];
        const bool bracketed =
            last == options_[first].back().end && words[last].find_first_of("([") == 0;
        Column longer =
            column_headed(heading, bracketed ? HeadingForms::arithmetic : HeadingForms::names);
        const bool fits = longer.is_axis() ? longer.unit.empty() || find_axis_unit(longer.unit)
                                           : longer.is_data();
        if (!fits && !bracketed) continue;
        std::vector<Option>& options = options_[first];
        if (bracketed) options.pop_back();
        // In "eps tan delta mu", eps and mu are columns more often than they are part of a name.
        const bool doubtful = !bracketed && longer.part == Part::tangent &&
                              (is_real_part(words[first]) || is_real_part(words[last]));
        options.insert(options.end() - (doubtful ? 1 : 0), {std::move(longer), last + 1});
      }
    }
  }

  /// Each heading takes as many words as make sense.
  [[nodiscard]] Columns longest() const {
    Columns columns;
    for (std::size_t at = 0; at < options_.size(); at = options_[at].back().end) {
      columns.push_back(options_[at].back().column);
    }
    return columns;
  }

  /// The same with up to two headings cut otherwise, if that gives `width` columns and leaves no
  /// word over.
  [[nodiscard]] std::optional<Columns> of_width(std::size_t width) const {
    Columns columns;
    return extend(0, width, 2, columns) ? std::optional(columns) : std::nullopt;
  }

 private:
  struct Option {
    Column column;
    std::size_t end = 0;
  };

  static bool is_real_part(const std::string& word) {
    const Column column = column_headed(word, HeadingForms::names);
    return column.is_data() && column.part == Part::real;
  }

  bool extend(std::size_t at, std::size_t width, int cuts, Columns& columns) const {
    if (at == options_.size() || columns.size() == width) {
      return at == options_.size() && columns.size() == width;
    }
    for (const Option& option : std::views::reverse(options_[at])) {
      const int left = &option == &options_[at].back() ? cuts : cuts - 1;
      if (left < 0 || (left < 2 && !option.column.is_read())) continue;
      columns.push_back(option.column);
      if (extend(option.end, width, left, columns)) return true;
      columns.pop_back();
    }
    return false;
  }

  std::vector<std::vector<Option>> options_;  // For each word, with the likeliest last.
};

inline bool names_plain_property(const Columns& columns) {
  return std::ranges::any_of(columns,
                             [](const Column& c) { return c.is_data() && c.label.empty(); });
}

/// Whether there is nothing in a header but the names of an axis and of properties.
inline bool is_all_names(const Columns& columns) {
  return std::ranges::all_of(columns,
                             [](const Column& c) { return c.is_read() && c.label.empty(); });
}

/// The line with a tab for each run of blanks, where a header is aligned over its columns.
inline std::string with_wide_gaps_as_tabs(std::string_view line) {
  std::string text;
  for (const char c : trimmed(line)) {
    if (is_blank(c) && is_blank(text.back())) {
      text.back() = '\t';
    } else {
      text += c;
    }
  }
  return text;
}

/// The columns that a line names, if they include an axis and a property. Where it can be cut in
/// several ways, one that gives `width` columns is preferred.
inline std::optional<Columns> as_header(std::string_view line, std::size_t width = 0) {
  if (line.size() < 3 || line.size() > 4096) return std::nullopt;
  std::vector<Columns> readings;
  const auto offer = [&](Columns columns) {
    read_in_context(columns);
    if (axis_of(columns) == columns.size() || std::ranges::none_of(columns, &Column::is_data))
      return;
    readings.push_back(std::move(columns));
  };
  const auto offer_cut = [&](std::string_view text, char separator) {
    const Words headings = split_headings(text, separator);
    // Prose has no axis, and that is the quicker test.
    const auto is_axis = [](const std::string& h) {
      return as_axis(heading_words(h)) || as_labelled_axis(h);
    };
    if (headings.size() < 2 || std::ranges::none_of(headings, is_axis)) return;
    Columns columns;
    for (const std::string& heading : headings) columns.push_back(column_headed(heading));
    offer(std::move(columns));
  };
  for (const char separator : {'\t', ';', ',', '|'}) offer_cut(line, separator);
  const Words words = heading_words(line);
  const auto hints_at_axis = [](const std::string& word) { return as_axis({word}).has_value(); };
  if (std::ranges::any_of(words, hints_at_axis)) {
    const BlankSeparatedHeadings between_blanks(split_headings(line, ' '));
    offer(between_blanks.longest());
    if (width > 0) {
      offer_cut(with_wide_gaps_as_tabs(line), '\t');
      if (auto columns = between_blanks.of_width(width)) offer(std::move(*columns));
    }
  }
  if (readings.empty()) return std::nullopt;
  const auto fits = std::ranges::find(readings, width, &Columns::size);
  return std::move(fits != readings.end() ? *fits : readings.front());
}

/// One header for two lines, if the headings run on from the first into the second, as in
/// "Relative" over "permittivity". The unit of the axis under its name shows that they do.
inline std::optional<std::string> joined_header(std::string_view upper, std::string_view lower) {
  const auto named = [](std::string_view line) {
    return std::ranges::count_if(as_header(line).value_or(Columns{}), &Column::is_read);
  };
  for (const char separator : separators) {
    const Cells above = split_cells(upper, separator);
    const Cells below = split_cells(lower, separator);
    if (above.size() < 3 || above.size() != below.size()) continue;
    std::string line;
    bool has_unit = false;
    for (std::size_t i = 0; i < above.size(); ++i) {
      line.append(above[i]).append(" ").append(below[i]).append("\t");
      const Words unit = heading_words(below[i].substr(0, 20));
      has_unit = has_unit ||
                 (unit.size() == 1 && find_axis_unit(unit[0]) && column_headed(above[i]).is_axis());
    }
    return has_unit && named(line) > std::max(named(upper), named(lower)) ? std::optional(line)
                                                                          : std::nullopt;
  }
  return std::nullopt;
}

/// Reads a row of units that stands under the names. Returns whether it has a unit of the axis.
inline bool read_unit_row(std::string_view line, Columns& columns) {
  const std::size_t axis = axis_of(columns);
  for (const char separator : separators) {
    const Cells cells = split_cells(line, separator);
    if (axis >= cells.size()) continue;
    const Words words = heading_words(cells[axis]);
    if (words.size() != 1 || !find_axis_unit(words[0])) continue;
    if (columns[axis].unit.empty()) columns[axis].unit = words[0];
    // Between blanks, nothing shows which columns have no unit.
    const bool aligned = separator != ' ' || cells.size() == columns.size();
    for (std::size_t i = 0; aligned && i < std::min(cells.size(), columns.size()); ++i) {
      if (!columns[i].is_data() || !columns[i].unit.empty()) continue;
      const bool changes_it = columns[i].part == Part::conductivity
                                  ? !cells[i].empty()
                                  : has_word(cells[i], "% cm-1 ppm 1e x10");
      if (changes_it)
        columns[i] = column_headed(columns[i].heading + " (" + std::string(cells[i]) + ")");
    }
    return true;
  }
  return false;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
