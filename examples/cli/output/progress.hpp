// The progress bar of work that Ctrl-C can stop.
#pragma once

#include <chrono>
#include <string>

#include "cloak/core/run.hpp"

namespace cloak::cli {

/// From its construction on, Ctrl-C asks the work to stop, and a later one ends the program. The
/// bar appears on a terminal only, and only if the work lasts.
class LongWork {
 public:
  LongWork(std::string name, int threads, bool may_draw = true);
  LongWork(const LongWork&) = delete;
  LongWork& operator=(const LongWork&) = delete;
  ~LongWork();

  [[nodiscard]] RunOptions run();

 private:
  using Clock = std::chrono::steady_clock;

  void draw(Progress progress);

  std::string name_;
  int threads_;
  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::milliseconds(400);
};

}  // namespace cloak::cli
