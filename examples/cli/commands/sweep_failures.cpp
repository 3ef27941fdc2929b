#include "commands/sweep_failures.hpp"

#include <algorithm>

#include "commands/design_points.hpp"

namespace cloak::cli {
namespace {

/// Leaves out each number and the word after it, which may be a unit whose prefix varies.
std::string wording_of(std::string_view message) {
  std::string wording;
  bool after_number = false;
  while (!message.empty()) {
    const std::string_view word = message.substr(0, message.find(' '));
    const bool is_number = std::ranges::any_of(word, is_digit);
    if (!is_number && !after_number) wording += word;
    after_number = is_number;
    message.remove_prefix(std::min(word.size() + 1, message.size()));
  }
  return wording;
}

}  // namespace

void FailureLog::add(const QuantityValues& chunk) {
  bare_count_ += chunk.bare_failures.size();
  if (!first_bare_ && bare_count_ > 0) first_bare_ = chunk.bare_failures.front();
  for (std::size_t i = 0; i < chunk.error_estimates.size(); ++i) {
    const double error = chunk.error_estimates[i];
    if (error > tolerance_) ++rough_count_;
    if (error > roughest_.error) roughest_ = {error, chunk.first + i, chunk.solves[i]};
  }
  count_ += chunk.failures.size();
  for (const Failure& failure : chunk.failures) {
    const std::string wording = wording_of(failure.error.what());
    if (const auto kind = std::ranges::find(kinds_, wording, &Kind::wording);
        kind != kinds_.end()) {
      kind->last_index = failure.index;
      ++kind->count;
    } else if (kinds_.size() < max_kinds) {
      kinds_.push_back({wording, failure, failure.index, 1});
    }
  }
}

void FailureLog::report(const Job& job, const SweepGrid& grid, std::size_t done) const {
  if (count_ > 0 && count_ == done) {
    const Error& error = kinds_.front().first.error;
    try {
      job.design.blame(error);
    } catch (const PlacedError& placed) {
      throw PlacedError(error.cause(), placed.what() + (". That is at " + grid.describe(0)) +
                                           ", and no point of the sweep could be solved");
    }
  }
  const auto point = [&](std::size_t index) {
    return "index " + std::to_string(index) + " (" + grid.describe(index) + ")";
  };
  std::size_t others = count_;
  for (const Kind& kind : kinds_) {
    others -= kind.count;
    const std::string first = point(kind.first.index) + " failed: " + kind.first.error.what();
    job.warnings.add(kind.count == 1
                         ? first
                         : first + ". In all, " + std::to_string(kind.count) + " of " +
                               counted(done, "point") + " failed in this way, the last at " +
                               point(kind.last_index));
  }
  if (others > 0)
    job.warnings.add(counted(others, "point") + " failed in other ways; --json lists the causes");
  if (first_bare_) {
    job.warnings.add("the bare body cannot be solved at " + counted(bare_count_, "point") +
                     ", the first at " + point(first_bare_->index) + ": " +
                     first_bare_->error.what());
  }
  if (rough_count_ > 0) {
    job.warnings.add(job.design.block("distribution"),
                     std::to_string(rough_count_) + " of " + counted(done, "mean") +
                         " missed the tolerance. The worst, at " + point(roughest_.index) + ", " +
                         missed_tolerance(job.design, roughest_.error, roughest_.solves));
  }
}

void MissedAccuracy::add(double error, std::size_t index) {
  if (!(error > aim_)) return;
  ++count_;
  if (error <= worst_) return;
  worst_ = error;
  worst_index_ = index;
}

void MissedAccuracy::report(const Job& job, const SweepGrid& grid, std::size_t done) const {
  if (count_ == 0) return;
  job.warnings.add(job.design.block("bodies"),
                   std::to_string(count_) + " of " + counted(done, "point") +
                       " missed the accuracy. The worst, at " + grid.describe(worst_index_) + ", " +
                       missed_accuracy(job.design, worst_));
}

}  // namespace cloak::cli
