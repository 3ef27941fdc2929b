// Long work runs without the GIL, and takes it back now and then for Ctrl-C and for progress.
#pragma once

#include <chrono>
#include <exception>
#include <memory>
#include <utility>

#include "native/common.hpp"

namespace cloak::python {

/// Lives while a thread does long work. Python raises Ctrl-C only on its main thread, and the other
/// threads would call their functions until the end of their share. So it is passed on to them.
class InterruptRelay {
 public:
  InterruptRelay();
  InterruptRelay(const InterruptRelay&) = delete;
  InterruptRelay& operator=(const InterruptRelay&) = delete;
  ~InterruptRelay();

  /// Both need the GIL.
  static void note(const nb::python_error& raised);
  static void raise_if_noted();

 private:
  InterruptRelay* outer_;
  bool noted_ = false;
};

class Work {
 public:
  Options options;

  /// `progress` is None, or gets (done, total).
  Work(int threads, double accuracy, bool conditioning, nb::object progress)
      : options{accuracy, conditioning}, threads_(threads), progress_(std::move(progress)) {
    if (threads < 0) refuse("threads: it must be positive, or 0 for every core");
  }

  /// Returns `call()`, or raises what stopped it.
  template <class Call>
  auto operator()(const Call& call) {
    const InterruptRelay relay;
    const Running running(*this);
    next_ = Clock::now() + pause;
    auto result = [&] {
      const nb::gil_scoped_release release;
      try {
        return call();
      } catch (const Error&) {  // A search that is stopped at once has no result.
        if (stop_) std::rethrow_exception(stop_);
        throw;
      }
    }();
    if (stop_) std::rethrow_exception(std::exchange(stop_, nullptr));
    return result;
  }

  [[nodiscard]] RunOptions run() {
    return {threads_, [this](Progress progress) { return goes_on(progress); }};
  }

  /// For one part of the work, which has `before` of `total` points before it.
  [[nodiscard]] RunOptions run(std::size_t before, std::size_t total) {
    return {threads_,
            [=, this](Progress progress) { return goes_on({before + progress.done, total}); }};
  }

  /// Call on the thread that began the work.
  bool goes_on(Progress progress);
  /// For a long solve deep inside the work, on any of its threads.
  static bool running_goes_on();
  [[nodiscard]] bool stopped() const { return stop_ != nullptr; }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds pause{50};

  /// Makes a work the one that its thread is running.
  class Running {
   public:
    explicit Running(Work& work);
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running();

   private:
    Work* outer_;
  };

  int threads_;
  Progress last_{};
  bool interrupted_ = false;
  nb::object progress_;
  Clock::time_point next_;
  std::exception_ptr stop_;
};

/// A Python function that any thread may copy, call or drop.
class Callback {
 public:
  explicit Callback(nb::object function);

  /// A `cloak.Error` that it raises becomes the library's, and so fails only one point.
  template <class Result, class... Arguments>
  [[nodiscard]] Result call(Arguments&&... arguments) const {
    const nb::gil_scoped_acquire acquire;
    InterruptRelay::raise_if_noted();
    try {
      return nb::cast<Result>((*function_)(std::forward<Arguments>(arguments)...));
    } catch (const nb::python_error& raised) {
      InterruptRelay::note(raised);
      throw_if_ours(raised);
      throw;
    }
  }

 private:
  static void throw_if_ours(const nb::python_error& raised);

  std::shared_ptr<nb::object> function_;
};

}  // namespace cloak::python
