#include "commands/cluster_monitor.hpp"

#include "output/readable.hpp"
#include "output/signals.hpp"

namespace cloak::cli {

ClusterMonitor::ClusterMonitor(DesignFile& design) : design_(&design) {
  design.watch = {[this] { return goes_on(); },
                  [this](double error) {
                    for (double known = worst_; error > known;) {
                      if (worst_.compare_exchange_weak(known, error)) break;
                    }
                  }};
}

bool ClusterMonitor::goes_on() {
  if (embedding_ != nullptr) {
    // Only the thread that began the command may ask the front end.
    return Embedding::current() == embedding_ ? embedding_->goes_on() : !embedding_->stopped;
  }
  if (!interrupted()) return true;
  // Quick solves may finish, so that the study stops by itself, with no failed points.
  auto unset = Clock::time_point::max();
  deadline_.compare_exchange_strong(unset, Clock::now() + std::chrono::milliseconds(500));
  return Clock::now() < deadline_.load();
}

void ClusterMonitor::report(WarningLog& warnings) const {
  if (worst_ <= design_->options.accuracy) return;
  warnings.add(design_->block("bodies"), "the roughest solve " + missed_accuracy(*design_, worst_));
}

std::string missed_accuracy(const DesignFile& design, double error) {
  return "reached an estimated error of " + readable(error, 2) + ", short of the accuracy " +
         readable(design.options.accuracy) +
         ". Raise cluster.max_order, or part any bodies that nearly touch";
}

}  // namespace cloak::cli
