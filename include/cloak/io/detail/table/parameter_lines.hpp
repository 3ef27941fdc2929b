// Tells a first line of parameters, such as a count and a density, from a row of data.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/cell_numbers.hpp"
#include "cloak/io/detail/table/table.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Weighs the signs that one of a block's first rows is no data, against the rows from `first` on.
/// No one sign is enough: real rows may be out of order, or far from the others.
class ParameterLineTest {
 public:
  ParameterLineTest(const TableBlock& block, std::size_t first, char mark)
      : block_(&block), first_(first), mark_(mark), axis_(axis_of(block.columns)) {
    // The next rows and the last one tell enough, and a table may have a million.
    const std::size_t size = block.rows.size();
    for (std::size_t row = first; row < size;
         row = row == first + 50 && row + 1 < size ? size - 1 : row + 1) {
      Cells cells = split_cells(block.rows[row].text, block.separator);
      if (const double at = number(cells, axis_); at > 0)
        rest_.push_back({std::log(at), std::move(cells)});
    }
  }

  [[nodiscard]] bool rejects(std::size_t row) const {
    const Cells cells = split_cells(block_->rows[row].text, block_->separator);
    const double at = number(cells, axis_);
    if (rest_.size() < 2 || !(at > 0)) return false;
    const double x = std::log(at);
    // A small number may equal the count of rows by chance.
    const std::size_t rows = block_->rows.size() - first_;
    const bool counts =
        std::ranges::any_of(std::span(cells).first(rows < 20 ? 1 : cells.size()),
                            [&](std::string_view cell) { return count_in(cell) == rows; });
    const bool other_width =
        std::ranges::none_of(rest_, [&](const Row& r) { return r.cells.size() == cells.size(); });
    const bool far = distance(x) > std::max(std::log(10.0), 2 * widest_step());
    const double ratio = unlikeness(cells, x);
    if (ratio < 1.3 && !other_width) return false;
    const bool unlike = ratio > 10;
    const bool disordered = (far || rest_.size() > 2) && is_out_of_order(x);
    const std::array signs{counts, other_width, far, unlike, disordered, !far && dwarfs(cells, x)};
    const bool telling = unlike || (counts && (other_width || distance(x) > widest_step())) ||
                         (far && (other_width || disordered)) || distance(x) > std::log(1e9);
    return telling && std::ranges::count(signs, true) >=
                          (block_->under_header && !(counts && other_width) ? 3 : 2);
  }

  /// Whether a row lies a hundred times further out than any other, or both stretches the range
  /// and is out of order.
  [[nodiscard]] bool is_remote(std::size_t row) const {
    const double at = number(split_cells(block_->rows[row].text, block_->separator), axis_);
    if (rest_.size() < 2 || !(at > 0)) return false;
    const double x = std::log(at);
    return distance(x) > widest_step() + (is_out_of_order(x) ? 0 : std::log(100.0));
  }

 private:
  struct Row {
    double x = 0;  ///< The logarithm of its place on the axis.
    Cells cells{};
  };

  /// Zero for what is no real number.
  [[nodiscard]] double number(const Cells& cells, std::size_t i) const {
    return i < cells.size() ? real_in(cells[i], mark_).value_or(0) : 0;
  }

  /// From the range of the other rows.
  [[nodiscard]] double distance(double x) const {
    const auto [low, high] = std::ranges::minmax_element(rest_, {}, &Row::x);
    return std::max({low->x - x, x - high->x, 0.0});
  }

  [[nodiscard]] double widest_step() const {
    double widest = 0;
    for (std::size_t i = 1; i < std::min<std::size_t>(rest_.size(), 50); ++i) {
      widest = std::max(widest, std::abs(rest_[i].x - rest_[i - 1].x));
    }
    return widest;
  }

  [[nodiscard]] bool is_out_of_order(double x) const {
    if (std::ranges::is_sorted(rest_, {}, &Row::x)) return x > rest_.front().x;
    return std::ranges::is_sorted(rest_, std::greater{}, &Row::x) && x < rest_.front().x;
  }

  [[nodiscard]] const Row& nearest_to(double x) const {
    return *std::ranges::min_element(rest_, {}, [x](const Row& r) { return std::abs(r.x - x); });
  }

  /// No n or ε falls a thousandfold from one row to a near one, as a plasma frequency would.
  [[nodiscard]] bool dwarfs(const Cells& cells, double x) const {
    for (std::size_t i = 0; i < block_->columns.size(); ++i) {
      const double usual = std::max(std::abs(number(nearest_to(x).cells, i)), 10.0);
      const Column& column = block_->columns[i];
      if (column.is_data() && column.part != Part::conductivity &&
          std::abs(number(cells, i)) > 1000 * usual)
        return true;
    }
    return false;
  }

  /// The greatest factor by which a real part differs from the nearest row's. A loss spans decades
  /// in real data, so it counts only where it is vastly greater.
  [[nodiscard]] double unlikeness(const Cells& cells, double x) const {
    const Row& nearest = nearest_to(x);
    double most = 1;
    for (std::size_t i = 0; i < block_->columns.size(); ++i) {
      const Column& column = block_->columns[i];
      const double a = std::abs(number(cells, i));
      const double b = std::abs(number(nearest.cells, i));
      if (!column.is_data() || a == 0) continue;
      if (column.part != Part::real) {
        most = std::max(most, a / (100 * std::max(b, 0.1)));
      } else if (b > 0) {
        most = std::max({most, a / b, b / a});
      }
    }
    return most;
  }

  const TableBlock* block_;
  std::size_t first_;
  char mark_;
  std::size_t axis_;
  std::vector<Row> rest_;
};

/// Left among the rows, such a line would stretch the range over wavelengths with no data.
inline void drop_parameter_lines(TableBlock& block, char mark, Warnings& warnings) {
  for (std::size_t count = 3; count > 0; --count) {
    const ParameterLineTest test(block, count, mark);
    std::size_t rejected = 0;
    while (rejected < count && count < block.rows.size() && test.rejects(rejected)) ++rejected;
    if (rejected < count) continue;
    for (const TextLine& row : std::span(block.rows).first(count)) {
      warnings.push_back(line_name(row.number) + ", " + quote(trimmed(row.text)) +
                         ", is not used: it looks like parameters, and not like the rows below it");
    }
    keep_rows(block, [count](std::size_t row) { return row >= count; });
    return;
  }
  if (!block.under_header && ParameterLineTest(block, 1, mark).is_remote(0)) {
    warnings.push_back(line_name(block.rows[0].number) +
                       " is used as data, though it lies far from the other rows; if it holds "
                       "parameters, start it with #");
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
