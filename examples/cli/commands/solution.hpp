// All that `cloak solve` reports, in one shape for both geometries.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <vector>

#include "cloak/study/quantity_values.hpp"
#include "commands/report.hpp"

namespace cloak::cli {

inline std::string bare_name_of(const Report& report) {
  return std::string("bare_") + report.where().subject.usual_result();
}

struct Solution {
  Stack stack{};  ///< Under a distribution, a typical one.
  Report report;
  std::vector<double> row{};
  int modes = 0;
  double error_estimate = 0;
  std::optional<std::size_t> solves{};  ///< Of a mean.
  plot::Unit unit{};                    ///< Of all its cross sections.

  /// The first value of an item, or NaN if there is no such item.
  [[nodiscard]] double operator[](std::string_view name) const {
    const Report::Item* item = report.find(name);
    return item ? row[item->offset] : NAN;
  }
  /// The item that the gain compares with.
  [[nodiscard]] std::string bare_name() const { return bare_name_of(report); }
  [[nodiscard]] plot::Unit unit_of(const DesignFile& design, Measure measure) const {
    return measure == Measure::cross_section ? unit : result_unit(design, measure, 0, nullptr);
  }
};

void write_solution(const Job& job, const Solution& solution);

/// Reads further quantities of the same body, as closely as a picture needs.
using ReadMore = std::function<QuantityValues(const std::vector<Quantity>&)>;

/// Refuses a --show that one solve cannot draw.
void check_shown(const Job& job, const Report& report);
void draw_solution(const Job& job, const Solution& solution, const ReadMore& read);

}  // namespace cloak::cli
