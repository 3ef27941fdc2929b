// Sums up the points of a sweep that could not be solved, or not closely enough: one message for
// each cause.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "commands/sweep_sink.hpp"

namespace cloak::cli {

class FailureLog {
 public:
  /// `tolerance` is that of means.
  explicit FailureLog(double tolerance) : tolerance_(tolerance) {}

  void add(const QuantityValues& chunk);
  /// Warns, or refuses the sweep if none of the `done` points was solved.
  void report(const Job& job, const SweepGrid& grid, std::size_t done) const;

 private:
  struct Kind {
    std::string wording;  // The message without its values.
    Failure first;
    std::size_t last_index;
    std::size_t count;
  };

  static constexpr std::size_t max_kinds = 10;
  std::size_t count_ = 0;
  std::vector<Kind> kinds_;
  std::optional<Failure> first_bare_;
  std::size_t bare_count_ = 0;
  double tolerance_;
  std::size_t rough_count_ = 0;  // Of the means that missed the tolerance.
  struct {
    double error = 0;
    std::size_t index = 0;
    std::size_t solves = 0;
  } roughest_;
};

/// The points at which a cluster's solve misses the accuracy.
class MissedAccuracy {
 public:
  explicit MissedAccuracy(const DesignFile& design) : aim_(design.options.accuracy) {}

  void add(double error, std::size_t index);
  void report(const Job& job, const SweepGrid& grid, std::size_t done) const;

 private:
  double aim_;
  std::size_t count_ = 0;
  double worst_ = 0;
  std::size_t worst_index_ = 0;
};

}  // namespace cloak::cli
