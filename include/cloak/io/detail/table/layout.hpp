// Finds the headers and the rows of a table among its titles, comments and empty lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/header_line.hpp"
#include "cloak/io/detail/table/table.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The number of words in a line that has at least two values, and no more words than values.
inline std::optional<std::size_t> words_in_row(const Cells& cells, ValueTest& is_value) {
  std::size_t values = 0;
  std::size_t words = 0;
  for (const std::string_view cell : cells) {
    if (!cell.empty()) ++(is_value(cell) ? values : words);
  }
  return values >= 2 && words <= values ? std::optional(words) : std::nullopt;
}

/// The separator under which the line is most like a row of numbers, if it is like one at all.
inline std::optional<char> separator_of(std::string_view line) {
  std::optional<char> best;
  std::size_t fewest_words = max_table_columns;
  ValueTest is_value;
  for (const char separator : separators) {
    const auto words = words_in_row(split_cells(line, separator), is_value);
    if (!words) continue;
    // Tabs and semicolons do not occur within numbers or by chance, as commas and blanks do.
    if (separator == '\t' || separator == ';') return separator;
    if (*words < fewest_words) best = separator;
    fewest_words = std::min(fewest_words, *words);
  }
  return best;
}

/// Such as "110  2x,f6.1,2x,f5.3", which Fortran programs write above their rows.
inline bool is_fortran_format(std::string_view line) {
  const std::size_t at = line.find("x,");
  return at != std::string_view::npos && at > 0 && is_digit(line[at - 1]) &&
         line.find_first_not_of("0123456789 \t.,()xfepi") == std::string_view::npos &&
         line.find('f', at) != std::string_view::npos;
}

struct LayoutOptions {
  std::optional<Columns> columns{};  ///< Replaces the file's header.
  bool selecting = false;            ///< Whether text between the rows may name a material.
  std::size_t first_line = 1;        ///< The number of the text's first line in its file.
};

class TableLayout {
 public:
  static Table of(std::string_view text, LayoutOptions options) {
    TableLayout layout(std::move(options));
    TextLine line{layout.options_.first_line - 1};
    try {
      while (!text.empty()) {
        line = {line.number + 1, take_line(text)};
        if (!layout.read(line)) break;
      }
    } catch (const Error& error) {
      throw Error(error.cause(), line_name(line.number) + ": " + error.what());
    }
    return layout.finish();
  }

 private:
  struct Header {
    std::string_view line{};
    Columns columns{};
    bool commented = false;
    std::string_view units{};  ///< The row under it, if that has units.
  };

  explicit TableLayout(LayoutOptions options) : options_(std::move(options)) {}

  Table finish() {
    if (table_.blocks.empty() && !stray_.empty()) {
      throw Error(Cause::invalid_input,
                  "no header says what the columns hold; put a line such as 'wavelength (nm), n, "
                  "k' above the rows, or give the same as columns");
    }
    if (table_.blocks.empty()) {
      throw Error(Cause::invalid_input,
                  "it has no rows of numbers; a table needs a wavelength or a frequency, and then "
                  "n and k, or eps and mu, in each row");
    }
    if (!stray_.empty()) {
      table_.warnings.push_back(
          line_name(stray_.front().number) + ", " + quote(stray_.front().text) +
          (stray_.size() > 1 ? ", and " + std::to_string(stray_.size() - 1) + " more lines hold"
                             : ", holds") +
          " numbers outside the table, which are not used");
    }
    return std::move(table_);
  }

  /// Searching for a header is slow, so this bounds the work on a file that is no table.
  bool may_search(std::string_view line) {
    searched_ += std::max<std::size_t>(line.size(), 10);
    return searched_ < 200'000;
  }

  /// Returns false if nothing is to be gained by going on.
  bool read(TextLine line) {
    std::string_view text = trimmed_cell(line.text);
    if (text.empty() || (!is_digit(text.front()) && is_filler(text))) return true;
    if (is_fortran_format(text)) return true;
    if (take_comment_marks(text)) {
      if (!may_search(text) || !note_header(text, true)) note_title(text);
      return true;
    }
    const TextLine row{line.number, without_remark(line.text)};
    const bool in_block = !table_.blocks.empty() && headers_.empty();
    if (in_block && is_row_of(table_.blocks.back(), row.text)) {
      add(row);
    } else if (!may_search(text)) {
      if (table_.blocks.empty() && !stray_.empty()) return false;
      throw Error(Cause::invalid_input, "this is no table: too many of its lines are text");
    } else if (const auto separator = separator_of(row.text)) {
      if (in_block || start_block(row.text, *separator)) {
        add(row);
      } else {
        stray_.push_back({line.number, text});
      }
    } else if (!note_second_line(line.text) && !note_header(line.text, false) &&
               !note_units(line.text) && !starts_rows(line)) {
      note_text({line.number, text});
    }
    return true;
  }

  bool is_row_of(const TableBlock& block, std::string_view line) {
    split_cells(line, block.separator, cells_);
    return (axis_ < cells_.size() && is_value_(cells_[axis_])) || words_in_row(cells_, is_value_);
  }

  bool note_header(std::string_view line, bool commented, bool in_text = true) {
    if (options_.columns) return false;
    auto columns = as_header(line);
    if (!columns) return false;
    // A line that reads as a header takes the longest to search.
    searched_ += 4 * line.size();
    // Among the rows, what only resembles a header is a remark.
    const bool prose = commented ? !is_all_names(*columns) : !names_plain_property(*columns);
    if (prose && !table_.blocks.empty() &&
        (commented || columns->size() != table_.blocks.back().columns.size())) {
      return false;
    }
    if (in_text && !is_all_names(*columns)) note_title(line);
    headers_.push_back({line, std::move(*columns), commented});
    end_interruption();
    return true;
  }

  /// Tables of tissues break their long headings over two lines.
  bool note_second_line(std::string_view line) {
    if (headers_.empty() || headers_.back().commented || is_all_names(headers_.back().columns))
      return false;
    auto joined = joined_header(headers_.back().line, line);
    return joined && note_header(joined_headers_.emplace_back(std::move(*joined)), false, false);
  }

  bool note_units(std::string_view line) {
    if (headers_.empty() || !headers_.back().units.empty()) return false;
    if (!read_unit_row(line, headers_.back().columns)) return false;
    headers_.back().units = line;
    return true;
  }

  void note_title(std::string_view text) {
    if (is_filler(text)) return;
    title_.all = title_.all.empty() ? text : spanning(title_.all, text);
    title_.last = text;
  }

  /// A first row that is spoilt, or that has many words, must not pass for text.
  bool starts_rows(TextLine line) {
    const bool given = options_.columns && table_.blocks.empty();
    if (!given && (headers_.empty() || headers_.back().commented)) return false;
    const Columns& columns = given ? *options_.columns : headers_.back().columns;
    if (!given && !names_plain_property(columns) && !std::ranges::all_of(columns, &Column::is_read))
      return false;
    const std::size_t axis = axis_of(columns);
    const auto* const separator = std::ranges::find_if(separators, [&](char candidate) {
      const Cells cells = split_cells(line.text, candidate);
      // With no header to stand under, a title may start with a number too.
      return cells.size() <= columns.size() && axis < cells.size() && is_value_(cells[axis]) &&
             line.text.find(candidate) != std::string_view::npos &&
             (!given || std::ranges::count_if(cells, is_number) > 1);
    });
    if (separator == separators.end()) return false;
    start_block(line.text, *separator);
    add(line);
    return true;
  }

  /// Text may stand above and below the rows.
  void note_text(TextLine line) {
    note_title(line.text);
    if (table_.blocks.empty() || !headers_.empty()) return;
    if (!interruption_) interruption_ = line;
    if (std::ranges::any_of(line.text, is_digit)) stray_.push_back(line);
  }

  /// A title or a comment may read like a header too.
  [[nodiscard]] const Header& best_header(std::size_t width, char separator) const {
    const auto rank = [=](const Header& header) {
      const auto columns = as_header(header.line, width);
      const bool fits = columns->size() == width;
      const bool sound = names_plain_property(*columns)
                             ? fits || separator != ' '
                             : fits && std::ranges::all_of(*columns, &Column::is_read);
      return (fits ? 1 : 0) + (header.commented ? 0 : 2) + (sound ? 4 : 0);
    };
    const Header* best = nullptr;
    int highest = -1;
    for (const Header& header :
         std::span(headers_).last(std::min<std::size_t>(headers_.size(), 20))) {
      const int value = rank(header);
      if (value >= highest) best = &header;
      highest = std::max(highest, value);
    }
    return *best;
  }

  /// Returns false for a title that is made of numbers, such as a date.
  bool start_block(std::string_view line, char separator) {
    if (!options_.columns && headers_.empty()) return false;
    const std::size_t width = split_cells(line, separator).size();
    TableBlock block{options_.columns.value_or(Columns{}), separator};
    if (!options_.columns) {
      const Header& header = best_header(width, separator);
      block.columns = *as_header(header.line, width);
      block.under_header = !header.commented;
      if (!header.units.empty()) read_unit_row(header.units, block.columns);
      // A header that is a title's last line names no material.
      if (title_.last.data() == header.line.data()) title_.last = {};
    }
    // Tabs that only align the columns leave empty cells.
    if (separator == '\t' && width > block.columns.size()) block.separator = ' ';
    axis_ = axis_of(block.columns);
    table_.blocks.push_back(std::move(block));
    headers_.clear();
    return true;
  }

  void add(TextLine row) {
    if (interruption_) {
      if (!options_.selecting || is_digit(interruption_->text.front())) {
        throw Error(Cause::invalid_input,
                    "the rows go on after " + quote(interruption_->text) + " in " +
                        line_name(interruption_->number) +
                        "; mend that line or start it with #, or if it names another material, "
                        "choose one with select");
      }
      end_interruption();
    }
    TableBlock& block = table_.blocks.back();
    if (!title_.all.empty()) block.titles.push_back({block.rows.size(), title_.all, title_.last});
    title_ = {};
    block.rows.push_back(row);
  }

  /// The text since the last row has turned out to be the title of more rows.
  void end_interruption() {
    while (interruption_ && !stray_.empty() && stray_.back().number >= interruption_->number) {
      stray_.pop_back();
    }
    interruption_.reset();
  }

  LayoutOptions options_;
  Table table_;
  std::vector<Header> headers_;            // Those since the last row.
  std::list<std::string> joined_headers_;  // The text of those that had two lines.
  Title title_;                            // The text since the last row.
  std::optional<TextLine> interruption_;   // The first text since the last row.
  std::vector<TextLine> stray_;            // Lines with numbers that are no rows.
  std::size_t axis_ = 0;                   // Of the last block.
  std::size_t searched_ = 0;
  Cells cells_;
  ValueTest is_value_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
