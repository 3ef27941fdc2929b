// Shares the points of a batch among threads, in rounds between which the caller gets a turn.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/kernel/simd/pack.hpp"
#include "cloak/study/failure.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// How many points go to a thread at a time. A result's last bits depend on its neighbours in a
/// pack, so this must not depend on the number of threads.
inline std::size_t task_size(std::size_t count, std::size_t most) {
  return std::max<std::size_t>(std::min(count / 32, most) / most_lanes, 1) * most_lanes;
}

/// Each thread has a `Worker`, with a list of `failures`.
template <class Worker>
class Rounds {
 public:
  Rounds(std::size_t count, std::size_t task, const RunOptions& run)
      : count_(count),
        task_(task),
        run_(&run),
        workers_(std::min(static_cast<std::size_t>(thread_count(run)), (count + task - 1) / task)),
        tasks_(run.progress ? workers_.size() : most_tasks()) {}

  [[nodiscard]] std::size_t done() const { return done_; }
  /// How many points the next round has, or 0 at the end.
  [[nodiscard]] std::size_t next() const {
    return cancelled_ ? 0 : std::min(tasks_ * task_, count_ - done_);
  }

  /// Calls `work(worker, first, count)` for each task, and returns the failures in order.
  template <class Work>
  std::vector<Failure> solve(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t size = next();
    parallel_for((size + task_ - 1) / task_, static_cast<int>(workers_.size()),
                 [&](std::size_t k, std::size_t thread) {
                   work(workers_[thread].worker, done_ + (k * task_),
                        std::min(task_, size - (k * task_)));
                 });
    done_ += size;
    // Threads wait for each other after each round, so rounds grow until they take a while.
    if (tasks_ < most_tasks() &&
        std::chrono::steady_clock::now() - start < std::chrono::milliseconds(50)) {
      tasks_ *= 2;
    }
    std::vector<Failure> failures;
    for (Padded& one : workers_) {
      failures.insert(failures.end(), one.worker.failures.begin(), one.worker.failures.end());
      one.worker.failures.clear();
    }
    std::sort(failures.begin(), failures.end(),
              [](const Failure& a, const Failure& b) { return a.index < b.index; });
    return failures;
  }

  /// Call when a round's results have been dealt with.
  void report() { cancelled_ = run_->progress && !run_->progress({done_, count_}); }

 private:
  struct alignas(128) Padded {
    Worker worker;
  };

  [[nodiscard]] std::size_t most_tasks() const { return 64 * workers_.size(); }

  std::size_t count_;
  std::size_t task_;
  const RunOptions* run_;
  std::vector<Padded> workers_;
  std::size_t tasks_;  // In a round.
  std::size_t done_ = 0;
  bool cancelled_ = false;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
