// Chooses one material of a table: by the labels of columns, the text of cells, or a title.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/detail/table/headings.hpp"
#include "cloak/io/detail/table/table.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

[[noreturn]] inline void refuse_several_materials(const std::string& evidence) {
  throw Error(Cause::invalid_input,
              "it holds several materials: " + evidence + "; choose one with select");
}

/// Lean and lean are one material, but Co and CO are two.
inline std::string material_key(std::string_view name) {
  return name.size() > 3 ? lower_case(name) : std::string(name);
}

/// The labels under which a table has n or ε, each once. That of plain columns is empty.
inline Words column_labels(const Table& table) {
  Words labels;
  for (const TableBlock& block : table.blocks) {
    for (const Column& column : block.columns) {
      if (column.is_data() && column.part == Part::real && column.property != Property::mu &&
          std::ranges::find(labels, column.label) == labels.end()) {
        labels.push_back(column.label);
      }
    }
  }
  return labels;
}

/// Leaves the columns with this label, and the plain ones that add to them. If the user has
/// `chosen` it, the other materials' columns go without a word.
inline void keep_label(Table& table, const std::string& label, bool chosen) {
  const Words labels = column_labels(table);
  for (TableBlock& block : table.blocks) {
    const Columns before = block.columns;
    for (Column& column : block.columns) {
      if (!column.is_data()) continue;
      const auto replaces = [&](const Column& c) {
        return c.label == label && c.property == column.property &&
               (c.part == Part::real) == (column.part == Part::real);
      };
      const bool foreign = std::ranges::find(labels, column.label) != labels.end();
      if (column.label == label ||
          (column.label.empty() && !foreign && std::ranges::none_of(before, replaces))) {
        column.label.clear();
      } else if (chosen && foreign) {
        column = {"-"};
      } else {
        column.skipped = true;
      }
    }
  }
  if (chosen) {
    std::erase_if(table.blocks, [](const TableBlock& b) {
      return std::ranges::none_of(b.columns, &Column::is_data);
    });
  }
}

/// Applies one part of `select` to a table.
class Selection {
 public:
  explicit Selection(std::string_view wanted)
      : wanted_(trimmed(wanted)),
        words_(spelled(wanted_)),
        letters_(letters_of(wanted_)),
        number_(real_in(wanted_)) {}

  /// Returns whether anything matched. An exact match comes before one in another letter case.
  bool apply(Table& table) {
    for (const bool exact : {true, false}) {
      exact_ = exact;
      if (by_label(table) || by_cell(table)) return true;
    }
    for (const auto match : {TitleMatch::whole, TitleMatch::last_line, TitleMatch::any_line}) {
      if (by_title(table, match)) return true;
    }
    return false;
  }

  /// Some of the names that were passed over.
  [[nodiscard]] const Words& seen() const { return seen_; }

 private:
  enum class TitleMatch : std::uint8_t { whole, last_line, any_line };

  /// Between spaces, so that only whole words are found in it.
  static std::string spelled(std::string_view text) {
    return " " + joined_words(heading_words(text.substr(0, 2000))) + " ";
  }

  static std::string letters_of(std::string_view text) {
    std::string letters(text);
    std::erase_if(letters, [](char c) {
      return std::string_view(" .,_-*").find(c) != std::string_view::npos;
    });
    return material_key(letters);
  }

  void see(std::string_view name) {
    if (seen_.size() < 13 && !name.empty() && std::ranges::find(seen_, name) == seen_.end()) {
      seen_.emplace_back(name);
    }
  }

  [[nodiscard]] bool same(std::string_view a, std::string_view b) const {
    if (a.size() != b.size()) return false;
    return exact_ ? material_key(a) == material_key(b) : lower_case(a) == lower_case(b);
  }

  bool by_label(Table& table) {
    for (const std::string& label : column_labels(table)) {
      see(label);
      if (label.empty() || !same(trimmed(spelled(label)), trimmed(words_))) continue;
      keep_label(table, label, true);
      return true;
    }
    return false;
  }

  /// The rows that have the text in a column. An empty cell continues the one above it.
  std::vector<bool> matching_rows(TableBlock& block) {
    const std::size_t width = block.columns.size();
    std::vector<bool> matches(block.rows.size());
    std::size_t found = width;
    bool matching = false;
    Cells cells;
    for (std::size_t row = 0; row < block.rows.size(); ++row) {
      split_cells(block.rows[row].text, block.separator, cells);
      for (std::size_t i = 0; i < std::min(width, cells.size()); ++i) {
        if (block.columns[i].is_read() || cells[i].empty() || (found != width && i != found))
          continue;
        // A number must not be found among the rows' counts or errors.
        const bool usable = !number_ || !bookkeeping_[i];
        matching = usable && (same(cells[i], wanted_) ||
                              (!exact_ && number_ && real_in(cells[i]) == number_));
        if (matching) found = i;
        if (!matching && !number_ && misspelt_.empty() && letters_of(cells[i]) == letters_)
          misspelt_ = cells[i];
        if (usable && !exact_ && seen_.size() < 13 && (number_ || !is_number(cells[i])))
          see(cells[i]);
      }
      matches[row] = matching;
    }
    if (found != width) block.columns[found] = {"-"};
    return matches;
  }

  bool by_cell(Table& table) {
    std::vector<std::vector<bool>> matches;
    bool any = false;
    for (TableBlock& block : table.blocks) {
      bookkeeping_.clear();
      for (const Column& c : block.columns) {
        bookkeeping_.push_back(c.heading.empty() || c.property != Property::unknown ||
                               has_word(c.heading, "# row point") ||
                               has_word(c.heading, uncertainty_words));
      }
      const bool has_labels = !std::ranges::all_of(block.columns, &Column::is_read);
      matches.push_back(has_labels ? matching_rows(block) : std::vector<bool>());
      any = any || std::ranges::find(matches.back(), true) != matches.back().end();
    }
    if (!any) {
      misspelt_ = {};
      return false;
    }
    keep(table, matches);
    if (!misspelt_.empty()) {
      table.warnings.push_back("the rows of " + quote(misspelt_) +
                               " are not used, though that is nearly " + quote(wanted_));
    }
    return true;
  }

  /// A title holds until the next one, so a block of k may follow the block of n.
  bool by_title(Table& table, TitleMatch match) {
    const std::string wanted = lower_case(words_);
    std::vector<std::vector<bool>> matches;
    bool any = false;
    bool matching = false;
    for (const TableBlock& block : table.blocks) {
      matches.emplace_back(block.rows.size());
      auto title = block.titles.begin();
      for (std::size_t row = 0; row < block.rows.size(); ++row) {
        if (title != block.titles.end() && title->row == row) {
          std::string text(match == TitleMatch::any_line ? title->all.substr(0, 2000)
                                                         : title->last.substr(0, 2000));
          std::ranges::replace(text, '#', ' ');
          searched_ += text.size() + 10;
          text = searched_ < 1'000'000 ? lower_case(spelled(text)) : "";
          matching =
              match == TitleMatch::whole ? text == wanted : text.find(wanted) != std::string::npos;
          if (table.blocks.size() + block.titles.size() > 2) see(trimmed(title->last));
          ++title;
        }
        matches.back()[row] = matching;
        any = any || matching;
      }
    }
    if (any) keep(table, matches);
    return any;
  }

  /// A block with no verdicts has no labels, and stays whole.
  static void keep(Table& table, const std::vector<std::vector<bool>>& matches) {
    for (std::size_t i = 0; i < matches.size(); ++i) {
      if (!matches[i].empty())
        keep_rows(table.blocks[i], [&](std::size_t row) { return matches[i][row]; });
    }
    std::erase_if(table.blocks, [](const TableBlock& block) { return block.rows.empty(); });
  }

  std::string_view wanted_;
  std::string words_;
  std::string letters_;
  std::string_view misspelt_;  // A cell that differs only in its punctuation.
  std::optional<double> number_;
  bool exact_ = true;
  std::vector<bool> bookkeeping_;  // For each column of the block in hand.
  Words seen_;
  std::size_t searched_ = 0;  // Bounds the work on a file with a comment above every row.
};

/// `select` is one name, or several between commas, such as a liquid and its temperature.
inline void select_material(Table& table, std::string_view select) {
  if (!trimmed(select).empty()) {
    const Cells parts = split_cells(select, ',');
    if (parts.size() < 2 || !Selection(select).apply(table)) {
      for (const std::string_view part : parts) {
        Selection selection(part);
        if (selection.apply(table)) continue;
        throw Error(Cause::invalid_input,
                    "select names " + quote(part) + ", but " +
                        (selection.seen().empty() ? "no cell, heading or title has that text"
                                                  : "it has only " + listed(selection.seen())));
      }
    }
  }
  // Beside a plain n, a column such as "n (fit)" is an extra.
  const Words labels = column_labels(table);
  const bool plain = labels.empty() || std::ranges::find(labels, "") != labels.end();
  if (!plain && labels.size() > 1) refuse_several_materials("it has columns for " + listed(labels));
  keep_label(table, plain ? "" : labels.front(), false);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
