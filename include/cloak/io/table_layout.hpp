// Finds the headers and the rows of a table among its titles, comments and empty lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/table_columns.hpp"
#include "cloak/io/text.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct TableRow {
  std::size_t line = 0;
  std::string_view text{};
};

/// A header and the rows under it. A file may give n in one block and k in the next.
struct TableBlock {
  std::vector<Column> columns{};
  char separator = ' ';
  std::vector<TableRow> rows{};
};

inline std::string line_name(std::size_t line) { return "line " + std::to_string(line); }

/// Whether a cell is a number, or a number with a unit of the axis.
inline bool is_value(std::string_view cell) {
  if (is_number(cell)) return true;
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  return is_number(cell.substr(0, end)) && find_axis_unit(trimmed(cell.substr(end)));
}

inline std::size_t count_values(const std::vector<std::string>& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(cells, is_value));
}

/// The separator under which the line is most like a row of numbers, if it is like one at all.
inline std::optional<char> separator_of(std::string_view line) {
  std::optional<char> best;
  std::size_t fewest_words = max_table_columns;
  for (const char separator : separators) {
    std::vector<std::string> cells = split_cells(line, separator);
    std::erase(cells, "");
    const std::size_t values = count_values(cells);
    const std::size_t words = cells.size() - values;
    if (values < 2 || words > values) continue;
    // Tabs and semicolons do not occur within numbers or by chance, as commas and blanks do.
    if (separator == '\t' || separator == ';') return separator;
    if (words < fewest_words) best = separator;
    fewest_words = std::min(fewest_words, words);
  }
  return best;
}

class TableLayout {
 public:
  /// `given` replaces the file's header.
  TableLayout(std::string_view text, std::optional<std::vector<Column>> given)
      : given_(std::move(given)) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = take_line(text);
      reading(line_name(number), [&] { read({number, line}); });
    }
    if (blocks_.empty() && headless_) {
      throw Error(Cause::invalid_input,
                  "no header says what the columns hold; put a line such as 'wavelength (nm), n, "
                  "k' above the rows, or give the same as columns");
    }
    if (blocks_.empty()) {
      throw Error(Cause::invalid_input,
                  "it has no rows of numbers; a table needs a wavelength or a frequency, and then "
                  "n and k, or eps and mu, in each row");
    }
  }

  [[nodiscard]] const std::vector<TableBlock>& blocks() const { return blocks_; }

 private:
  struct Header {
    std::vector<Column> columns{};
    bool commented = false;
  };

  /// Searching for a header is slow, so this bounds the work on a file that is no table.
  bool may_search(std::string_view line) {
    searched_ += line.size();
    return searched_ < 200'000;
  }

  /// A spreadsheet's #N/A or #DIV/0! is a bad cell, and no remark.
  static bool is_fault(std::string_view text) {
    return take(text, {"#N/A", "#NV", "#DIV/0", "#NUM!", "#REF!", "#VALUE!", "#NAME?", "#NULL!"});
  }

  static std::string_view without_remark(std::string_view line) {
    const std::size_t hash = std::min(line.find('#'), line.size());
    return is_fault(line.substr(hash)) ? line : line.substr(0, hash);
  }

  void read(TableRow row) {
    std::string_view text = trimmed(row.text);
    if (text.find_first_not_of(",;|\t \"-=_+:") == std::string_view::npos) return;
    if (!is_fault(text) && take(text, {"#", "%", "!", "//", "\"#"})) {
      while (take(text, {"#", "%", "!"})) {
      }
      if (may_search(text)) note_header(text, true);
      return;
    }
    const TableRow bare{row.line, without_remark(row.text)};
    const bool in_block = !blocks_.empty() && headers_.empty();
    if (in_block && has_axis_value(bare.text)) {
      add(bare);
    } else if (const auto separator = separator_of(bare.text)) {
      if (!in_block && !start_block(bare.text, *separator)) return;
      add(bare);
    } else if (!may_search(text)) {
      throw Error(Cause::invalid_input, "this is no table: too many of its lines are text");
    } else if (!note_header(row.text, false) && !note_units(row.text)) {
      note_text(row);
    }
    previous_ = text;
  }

  [[nodiscard]] bool has_axis_value(std::string_view line) const {
    const TableBlock& block = blocks_.back();
    const std::vector<std::string> cells = split_cells(line, block.separator);
    const std::size_t axis = axis_of(block.columns);
    return axis < cells.size() && is_value(cells[axis]);
  }

  static std::size_t axis_of(const std::vector<Column>& columns) {
    const auto is_axis = [](const Column& c) { return c.property == Property::axis; };
    return static_cast<std::size_t>(std::ranges::find_if(columns, is_axis) - columns.begin());
  }

  bool note_header(std::string_view line, bool commented) {
    if (given_) return false;
    auto columns = as_header(line);
    // Ellipsometers write the unit on one line, and nk or e1e2 on the next.
    const std::string word = lower_case(trimmed(line));
    if (word == "nk") columns = as_header(std::string(previous_) + ";n;k");
    if (word == "e1e2") columns = as_header(std::string(previous_) + ";e1;e2");
    if (!columns) return false;
    const auto unknown = [](const Column& c) { return c.property == Property::unknown; };
    const bool prose = std::ranges::any_of(*columns, unknown);
    if (commented && prose && !blocks_.empty()) return false;
    headers_.push_back({std::move(*columns), commented});
    interruption_.reset();
    return true;
  }

  /// A row of units may stand under the names.
  bool note_units(std::string_view line) {
    if (headers_.empty()) return false;
    std::vector<Column>& columns = headers_.back().columns;
    const std::size_t axis = axis_of(columns);
    for (const char separator : separators) {
      const std::vector<std::string> cells = split_cells(line, separator);
      if (axis >= cells.size() || !columns[axis].unit.empty()) continue;
      const std::vector<std::string> words = heading_words(cells[axis]);
      if (words.size() != 1 || !find_axis_unit(words[0])) continue;
      columns[axis].unit = words[0];
      return true;
    }
    return false;
  }

  /// Text may stand above and below the rows, but a spoilt row must not pass for it.
  void note_text(TableRow row) {
    if (!headers_.empty() && !headers_.back().commented) {
      const std::vector<Column>& columns = headers_.back().columns;
      for (const char separator : separators) {
        const std::vector<std::string> cells = split_cells(row.text, separator);
        const std::size_t axis = axis_of(columns);
        if (cells.size() > columns.size() || axis >= cells.size() || !is_value(cells[axis]))
          continue;
        if (row.text.find(separator) == std::string_view::npos) continue;
        start_block(row.text, separator);
        add(row);
        return;
      }
    }
    if (!blocks_.empty() && headers_.empty() && !interruption_) interruption_ = row;
  }

  /// Returns false for a title that is made of numbers, such as a date.
  bool start_block(std::string_view line, char separator) {
    const std::size_t width = split_cells(line, separator).size();
    if (given_) headers_ = {{*given_}};
    headless_ = headers_.empty();
    if (headless_) return false;
    // A title or a comment may read like a header too.
    const auto rank = [width](const Header& header) {
      return (header.columns.size() == width ? 1 : 0) + (header.commented ? 0 : 2);
    };
    const auto by_rank = [&](const Header& a, const Header& b) { return rank(a) < rank(b); };
    std::vector<Column> columns =
        std::ranges::max_element(std::views::reverse(headers_), by_rank)->columns;
    // Tabs that only align the columns leave empty cells.
    const bool aligned = separator == '\t' && width > columns.size();
    blocks_.push_back({std::move(columns), aligned ? ' ' : separator});
    headers_.clear();
    return true;
  }

  void add(TableRow row) {
    if (interruption_) {
      throw Error(Cause::invalid_input, "the rows go on after " + quote(interruption_->text) +
                                            " in " + line_name(interruption_->line) +
                                            "; mend that line, or start it with #");
    }
    blocks_.back().rows.push_back(row);
  }

  std::optional<std::vector<Column>> given_;
  std::vector<TableBlock> blocks_;
  std::vector<Header> headers_;  // Those since the last row.
  std::optional<TableRow> interruption_;
  std::string_view previous_;
  std::size_t searched_ = 0;
  bool headless_ = false;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
