// A search's objective in each of its cases: at the start, for the bare body, and at the best.
#pragma once

#include <optional>
#include <ostream>
#include <vector>

#include "commands/design_points.hpp"

namespace cloak::cli {

class Comparison {
 public:
  /// `start` is empty unless every parameter has a value.
  Comparison(const Job& job, const std::vector<double>& start, const std::vector<double>& best);

  void write(Json& json) const;
  void write(const plot::Unit& unit, std::ostream& out) const;

 private:
  /// The wave of one case, where `over` sets it.
  void set_wave(std::size_t wave, DesignPoint& point) const;
  [[nodiscard]] std::string case_name(std::size_t index) const;
  [[nodiscard]] bool is_worse_than_bare(std::size_t index) const;
  [[nodiscard]] double combined(const std::vector<double>& values) const;

  const DesignFile* design_;
  const OptimizeBlock* block_;
  std::vector<double> values_;  // The best parameters.
  // For each wave, each of the quantity's values. The first two may be empty.
  std::vector<double> start_, bare_, best_;
};

}  // namespace cloak::cli
