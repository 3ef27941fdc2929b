// Copies the library's results into NumPy's arrays.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "native/common.hpp"

namespace cloak::python {

/// The points that could not be solved.
struct Failures {
  std::size_t count = 0;
  std::vector<Failure> listed{};

  /// Their indices count from `first`.
  void add(const std::vector<Failure>& more, std::size_t first = 0) {
    for (const Failure& failure : more) {
      if (count++ < limits::max_listed_failures)
        listed.push_back({first + failure.index, failure.error});
    }
  }

  [[nodiscard]] nb::tuple for_python() const { return nb::make_tuple(count, failure_list(listed)); }
};

/// One array for each quantity, with a row for each point.
class QuantityTables {
 public:
  QuantityTables(const std::vector<Quantity>& of, const std::vector<OutputArray>& arrays,
                 std::size_t points) {
    for (std::size_t k = 0; k < of.size(); ++k) {
      const std::size_t width = of[k].size() * (of[k].is_complex() ? 2 : 1);
      tables_.push_back(storage_of<double>(arrays.at(k), points * width));
    }
  }

  void write(const QuantityValues& piece) const {
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      for (std::size_t i = 0; i < piece.points; ++i) {
        const std::span<const double> row = piece.at(i, k);
        std::copy(row.begin(), row.end(), tables_[k] + ((piece.first + i) * row.size()));
      }
    }
  }

 private:
  std::vector<double*> tables_;
};

/// E, η₀H and the Poynting vector, with three components at each point.
class FieldTables {
 public:
  FieldTables(const std::array<OutputArray, 3>& arrays, std::size_t points)
      : e_(storage_of<Complex>(arrays[0], 3 * points)),
        h_(storage_of<Complex>(arrays[1], 3 * points)),
        flow_(storage_of<double>(arrays[2], 3 * points)) {}

  void write(std::size_t first, std::span<const Field> fields) const {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::ranges::copy(fields[i].e, e_ + (3 * (first + i)));
      std::ranges::copy(fields[i].eta0_h, h_ + (3 * (first + i)));
      std::ranges::copy(fields[i].poynting(), flow_ + (3 * (first + i)));
    }
  }

  void write_nan(std::size_t first, std::size_t count) const {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    std::fill_n(e_ + (3 * first), 3 * count, Complex(nan, nan));
    std::fill_n(h_ + (3 * first), 3 * count, Complex(nan, nan));
    std::fill_n(flow_ + (3 * first), 3 * count, nan);
  }

 private:
  Complex* e_;
  Complex* h_;
  double* flow_;
};

}  // namespace cloak::python
