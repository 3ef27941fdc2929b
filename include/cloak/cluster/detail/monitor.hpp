// Reports a solve's progress, and turns a request to stop into an exception.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>

#include "cloak/cluster/options.hpp"
#include "cloak/core/run.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// The number of iterations is not known beforehand, so progress is in thousandths, and never
/// falls.
class Monitor {
 public:
  explicit Monitor(const RunOptions& run) : run_(&run) {}

  [[nodiscard]] int threads() const { return thread_count(*run_); }

  /// The shares that follow are of this part of the whole.
  void span(double from, double to) { span_ = {from, to}; }

  /// These three are for the calling thread.
  void reach(double share) {
    const double whole = span_[0] + (std::min(share, 1.0) * (span_[1] - span_[0]));
    if (whole > 0) done_ = std::max(done_, static_cast<std::size_t>(whole * 990));
    pulse();
  }
  void pulse() {
    if (!run_->progress) return;
    const auto now = std::chrono::steady_clock::now();
    if (done_ < next_ && now < last_ + std::chrono::milliseconds(50)) return;
    last_ = now;
    next_ = done_ + 10;
    if (!run_->progress({done_, total})) stopped_ = true;
    check();
  }
  void finish() const {
    if (run_->progress) run_->progress({total, total});
  }

  /// For any thread.
  void check() const {
    if (stopped_) throw Cancelled();
  }

 private:
  static constexpr std::size_t total = 1000;

  const RunOptions* run_;
  std::array<double, 2> span_{0, 1};
  std::size_t done_ = 0;
  std::size_t next_ = 0;
  std::chrono::steady_clock::time_point last_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
