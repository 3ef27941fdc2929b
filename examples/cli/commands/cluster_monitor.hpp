// Follows the solves of a cluster within a study: how accurate they are, and whether to stop.
#pragma once

#include <atomic>
#include <chrono>
#include <string>

#include "output/embedding.hpp"
#include "output/warning_log.hpp"
#include "reader/design_file.hpp"

namespace cloak::cli {

class ClusterMonitor {
 public:
  /// Becomes the design's `watch`, so it must outlive the design's studies.
  explicit ClusterMonitor(DesignFile& design);
  ClusterMonitor(const ClusterMonitor&) = delete;
  ClusterMonitor& operator=(const ClusterMonitor&) = delete;
  ~ClusterMonitor() = default;

  /// Forgets the solves so far, such as a search's other candidates.
  void restart() { worst_ = 0; }
  /// Warns if any solve has missed the accuracy.
  void report(WarningLog& warnings) const;

 private:
  using Clock = std::chrono::steady_clock;

  bool goes_on();

  const DesignFile* design_;
  Embedding* embedding_ = Embedding::current();
  std::atomic<double> worst_ = 0;
  std::atomic<Clock::time_point> deadline_{Clock::time_point::max()};
};

/// The end of a sentence on a cluster whose orders did not suffice, with the way out.
std::string missed_accuracy(const DesignFile& design, double error);

}  // namespace cloak::cli
