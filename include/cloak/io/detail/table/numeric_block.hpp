// Turns the rows of a block into columns of numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/axes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Bounds the memory for a wide header over very many short rows.
inline constexpr std::size_t max_table_cells = std::size_t{1} << 24U;

struct ColumnValues {
  Column column{};
  std::vector<double> real{};       ///< NaN for an empty cell.
  std::vector<double> imaginary{};  ///< Empty unless a cell is complex.
  Cells text{};                     ///< Instead, for a column that is not read.
};

struct NumericBlock {
  std::vector<Frequency> frequencies{};
  std::vector<ColumnValues> columns{};
  std::vector<Title> titles{};
};

/// The one decimal mark of the columns that are read.
inline char decimal_mark(const Table& table) {
  DecimalMark decimal;
  Cells cells;
  for (const TableBlock& block : table.blocks) {
    for (const TextLine& row : block.rows) {
      if (!decimal.may_learn_from(row.text, block.separator)) continue;
      split_cells(row.text, block.separator, cells);
      for (std::size_t i = 0; i < std::min(cells.size(), block.columns.size()); ++i) {
        if (block.columns[i].is_read()) decimal.see(cells[i]);
      }
    }
  }
  return decimal.mark();
}

/// After 900, the 1,000 of an axis more likely groups thousands, whatever the other columns do.
inline void warn_of_thousands(const TableBlock& block, char mark, Warnings& warnings) {
  const std::size_t axis = axis_of(block.columns);
  std::string_view doubtful;
  bool has_hundreds = false;
  Cells cells;
  for (const TextLine& row :
       std::span(block.rows).first(std::min<std::size_t>(block.rows.size(), 10'000))) {
    split_cells(row.text, block.separator, cells);
    if (axis >= cells.size()) continue;
    const std::string_view cell = cells[axis];
    if (cell.find(mark) == std::string_view::npos) {
      has_hundreds = has_hundreds || (cell.size() == 3 && count_in(cell));
    } else if (!groups_thousands(cell, mark)) {
      return;
    } else if (doubtful.empty()) {
      doubtful = cell;
    }
  }
  if (has_hundreds && !doubtful.empty()) {
    warnings.push_back("the mark in " + quote(doubtful) +
                       " is taken as a decimal mark; if it groups thousands, leave it out");
  }
}

/// "Index" and "Nr" may head the rows' numbers as well as n.
inline void skip_row_numbers(TableBlock& block) {
  if (block.rows.size() < 2) return;
  for (std::size_t i = 0; i < block.columns.size(); ++i) {
    Column& column = block.columns[i];
    if (!is_among(lower_case(column.heading), "index nr nr.")) continue;
    const auto count_at = [&](std::size_t row) {
      const Cells cells = split_cells(block.rows[row].text, block.separator);
      return i < cells.size() ? count_in(cells[i]) : std::nullopt;
    };
    const auto first = count_at(0);
    const bool counts = first && count_at(1) == *first + 1 &&
                        count_at(block.rows.size() - 1) == *first + block.rows.size() - 1;
    if (counts && std::ranges::count_if(block.columns, [](const Column& c) {
                    return c.is_data() && c.part == Part::real;
                  }) > 1) {
      column = {column.heading};
    }
  }
}

class BlockReader {
 public:
  static NumericBlock read(const TableBlock& block, std::string_view unit, char mark,
                           Warnings& warnings) {
    if (block.rows.size() > max_table_cells / block.columns.size()) {
      throw Error(Cause::limit, "it has more than " + std::to_string(max_table_cells) + " cells");
    }
    BlockReader reader(block, unit, mark);
    std::size_t row = 0;
    try {
      for (; row < block.rows.size(); ++row) reader.read_row(row);
    } catch (const Error& error) {
      throw Error(error.cause(), line_name(block.rows[row].number) + ": " + error.what());
    }
    reader.check_columns(warnings);
    return std::move(reader.numbers_);
  }

 private:
  static constexpr double gap = std::numeric_limits<double>::quiet_NaN();

  BlockReader(const TableBlock& block, std::string_view unit, char mark)
      : block_(&block),
        axis_(axis_of(block.columns)),
        frequency_in_(block.columns.at(axis_), unit, mark),
        mark_(mark),
        title_(block.titles.begin()) {
    for (const Column& column : block.columns) numbers_.columns.push_back({column});
  }

  void read_row(std::size_t row) {
    split_cells(block_->rows[row].text, block_->separator, cells_);
    if (!block_->grid.empty()) cells_.insert(cells_.begin(), "");
    const std::size_t width = block_->columns.size();
    // A second tab that only aligns a cell leaves an empty one.
    if (block_->separator == '\t' && cells_.size() > width && block_->grid.empty() &&
        std::cmp_equal(std::ranges::count(cells_, ""), cells_.size() - width)) {
      std::erase(cells_, "");
    }
    // Between blanks, nothing shows which cell is missing.
    if (cells_.size() > width || (cells_.size() < width && block_->separator == ' ')) {
      throw Error(Cause::invalid_input,
                  "it has " + std::to_string(cells_.size()) + " cells, but the header names " +
                      std::to_string(width) + " columns" +
                      (block_->separator == ',' ? "; decimal commas need semicolons or tabs" : ""));
    }
    cells_.resize(width);
    if (title_ != block_->titles.end() && title_->row == row) {
      numbers_.titles.push_back({numbers_.frequencies.size(), title_->all, title_->last});
      ++title_;
    }
    if (block_->grid.empty() && cells_[axis_].empty() && has_no_data()) return;
    numbers_.frequencies.push_back(block_->grid.empty() ? frequency_in_(cells_[axis_])
                                                        : block_->grid[row]);
    for (std::size_t i = 0; i < width; ++i) {
      ColumnValues& values = numbers_.columns[i];
      if (values.column.is_data()) {
        read_cell(cells_[i], values);
      } else if (i != axis_) {
        values.text.push_back(cells_[i]);
      }
    }
  }

  /// One of two grids that stand side by side may end before the other.
  [[nodiscard]] bool has_no_data() const {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (block_->columns[i].is_data() && !cells_[i].empty()) return false;
    }
    return true;
  }

  void read_cell(std::string_view cell, ColumnValues& values) {
    const Column& column = values.column;
    Complex value = gap;
    const auto number = short_decimal(cell, mark_);
    if (const auto real = number ? number->value() : std::nullopt) {
      value = *real;
    } else if (block_->nan_is_gap && lower_case(cell) == "nan") {
      ++nans_;
    } else if (!cell.empty()) {
      const std::string plain = with_decimal_point(cell, mark_);
      value = column.part == Part::real ? parse_complex(plain) : parse_real(plain);
      if (cell.starts_with('(') && cell.find_first_of("ijIJ") == std::string_view::npos) {
        refuse_text(cell,
                    "clear: a spreadsheet may mean a negative number; write it with its sign");
      }
    }
    // A column may mix real and complex cells.
    if (value.imag() != 0 || !values.imaginary.empty()) {
      values.imaginary.resize(values.real.size());
      values.imaginary.push_back(value.imag());
    }
    values.real.push_back(column.offset + (column.factor * value.real()));
  }

  static bool has_numbers(const ColumnValues& values) {
    return std::ranges::any_of(values.real, [](double v) { return !std::isnan(v); });
  }

  /// An instrument may leave one form of the loss empty. Any other empty column means that the
  /// headings are not over their numbers.
  [[nodiscard]] bool may_be_empty(const Column& column) const {
    return column.part == Part::conductivity ||
           (column.part != Part::real &&
            std::ranges::any_of(numbers_.columns, [&](const ColumnValues& other) {
              const Part part = other.column.part;
              return other.column.property == column.property && part != Part::real &&
                     part != column.part && has_numbers(other);
            }));
  }

  void check_columns(Warnings& warnings) {
    for (ColumnValues& values : numbers_.columns) {
      if (!values.column.is_data() || has_numbers(values)) continue;
      const std::string fault = "the column " + quote(values.column.heading) + " is empty";
      if (!may_be_empty(values.column)) {
        throw Error(Cause::invalid_input,
                    fault + "; name all columns in columns, with - for one to skip");
      }
      values.column.skipped = true;
      warnings.push_back(fault);
    }
    if (nans_ > 0) {
      warnings.push_back(
          "its NaN cells, " + std::to_string(nans_) +
          " in all, are left out; n and k are interpolated across any that lie between numbers");
    }
  }

  const TableBlock* block_;
  std::size_t axis_;
  AxisReader frequency_in_;
  char mark_;
  std::vector<Title>::const_iterator title_;
  NumericBlock numbers_;
  Cells cells_;
  std::size_t nans_ = 0;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
