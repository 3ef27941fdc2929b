// Lets another front end, such as Python, run a command in place of a terminal.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/run.hpp"

namespace cloak::cli {

/// While one lives, the commands on its thread touch no standard stream and no signal. Their JSON
/// has each complex number as an object of `re` and `im`, so that it differs from a pair.
class Embedding {
 public:
  std::optional<std::string> design{};       ///< Stands for standard input.
  std::function<bool(Progress)> progress{};  ///< Returns false to stop, as Ctrl-C does.
  std::atomic<bool> stopped = false;

  std::ostringstream out{};
  std::vector<std::string> notes{};
  Cause cause = Cause::invalid_input;  ///< Of a refusal, whose message is the last note.
  std::optional<std::size_t> region{};

  Embedding() : outer_(std::exchange(current(), this)) {}
  Embedding(const Embedding&) = delete;
  Embedding& operator=(const Embedding&) = delete;
  ~Embedding() { current() = outer_; }

  /// Without `now`, it repeats the last progress.
  bool goes_on(std::optional<Progress> now = {}) {
    last_ = now.value_or(last_);
    stopped = !progress(last_);
    return !stopped;
  }

  /// Null in the program itself.
  static Embedding*& current() {
    thread_local Embedding* own = nullptr;
    return own;
  }

 private:
  Embedding* outer_;
  Progress last_{};
};

}  // namespace cloak::cli
