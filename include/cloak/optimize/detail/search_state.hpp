// What a search has spent and found, and whether it must stop.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/optimize/detail/landscape.hpp"
#include "cloak/optimize/search.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Keeps `kept` as the best candidates, the best first, of which no two lie within `radius` of each
/// other in every coordinate.
template <class Candidates>
void keep_if_good(const Candidate& candidate, std::size_t room, double radius, Candidates& kept) {
  if (!(candidate.cost < (kept.size() < room ? unsolved : kept.back().cost))) return;
  const auto twin = [&](const Candidate& other) {
    return std::equal(other.x.begin(), other.x.end(), candidate.x.begin(),
                      [radius](double a, double b) { return std::abs(a - b) <= radius; });
  };
  auto place = kept.begin();
  for (; place != kept.end() && place->cost <= candidate.cost; ++place) {
    if (twin(*place)) return;
  }
  place = kept.insert(place, candidate);
  kept.erase(std::remove_if(place + 1, kept.end(), twin), kept.end());
  if (kept.size() > room) kept.pop_back();
}

/// Like most of the optimisers it is a template, so that a program without a search does not
/// compile it.
template <class Clock = std::chrono::steady_clock>
class SearchState {
 public:
  SearchState(const Landscape& landscape, const Search& search, const RunOptions& run)
      : landscape_(&landscape),
        search_(&search),
        run_(&run),
        budget_(search.max_evaluations.value_or(search.method == Method::automatic
                                                    ? std::numeric_limits<std::size_t>::max()
                                                    : 100'000)) {}

  [[nodiscard]] Effort& effort() { return effort_; }
  [[nodiscard]] std::size_t budget() const { return budget_; }
  [[nodiscard]] std::size_t left() const { return budget_ - effort_.evaluations; }
  /// The best cost after so many evaluations.
  [[nodiscard]] const std::vector<std::pair<std::size_t, double>>& history() const {
    return history_;
  }
  /// The best distinct candidates, the best first.
  [[nodiscard]] std::vector<Candidate>& elite() { return elite_; }
  [[nodiscard]] double best() const { return elite_.empty() ? unsolved : elite_.front().cost; }

  void offer(const Candidate& candidate) {
    if (candidate.cost < best()) {
      if (!history_.empty() && history_.back().first == effort_.evaluations) {
        history_.pop_back();
      }
      history_.emplace_back(effort_.evaluations, candidate.cost);
    }
    keep_if_good(candidate, std::max<std::size_t>(search_->optima, 48), 0.02, elite_);
  }

  /// Between batches: reports progress towards `expected` evaluations, and says why to stop.
  std::optional<Stop> check(std::size_t expected) {
    expected_ = std::max(std::min(expected, budget_), effort_.evaluations);
    if (!halted_) report();
    if (search_->target && !elite_.empty() && landscape_->feasible(best()) &&
        best() <= landscape_->sign() * *search_->target) {
      return Stop::target;
    }
    if (halted_) return reason_;
    if (left() == 0) return Stop::max_evaluations;
    return {};
  }

  /// Within a batch, from any thread. Only thread 0, the caller's, may call the user back.
  bool interrupted(std::size_t thread) {
    if (thread == 0 && !halted_ && seconds() - reported_ > 0.05) report();
    return halted_;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  void report() {
    reported_ = seconds();
    const bool cancelled = run_->progress && !run_->progress({effort_.evaluations, expected_});
    reason_ = cancelled ? Stop::cancelled : Stop::max_seconds;
    halted_ = cancelled || reported_ > search_->max_seconds.value_or(unsolved);
  }

  const Landscape* landscape_;
  const Search* search_;
  const RunOptions* run_;
  std::size_t budget_;
  std::size_t expected_ = 0;
  Effort effort_;
  std::vector<Candidate> elite_;
  std::vector<std::pair<std::size_t, double>> history_;
  typename Clock::time_point start_ = Clock::now();
  double reported_ = 0;
  Stop reason_ = Stop::cancelled;
  std::atomic<bool> halted_ = false;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
