// Sums up the points of a sweep that could not be solved: one message for each cause.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "commands/sweep_sink.hpp"

namespace cloak::cli {

class FailureLog {
 public:
  void add(const Batch& batch);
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
};

}  // namespace cloak::cli
