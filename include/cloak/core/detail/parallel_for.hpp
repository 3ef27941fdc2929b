// Shares a loop among threads: OpenMP's, or in a child of fork() threads of its own.
#pragma once

#include <cstddef>

#ifdef _OPENMP
#include <omp.h>

#include <atomic>
#include <exception>
#include <vector>
#ifndef _WIN32
#include <pthread.h>
#endif
#endif

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

#ifdef _OPENMP

/// Hands out a loop's indices one at a time. An exception cannot leave a thread, so the one with
/// the lowest index is kept for the caller.
class SharedLoop {
 public:
  template <class Body>
  SharedLoop(std::size_t count, const Body& body)
      : count_(count),
        body_(&body),
        call_([](const void* erased, std::size_t index, std::size_t thread) {
          (*static_cast<const Body*>(erased))(index, thread);
        }),
        first_thrown_(count) {}

  void work(std::size_t thread) noexcept {
    for (std::size_t index = next_++; index < count_; index = next_++) {
      try {
        call_(body_, index, thread);
      } catch (...) {
        while (busy_.test_and_set()) {
        }
        if (index < first_thrown_) {
          first_thrown_ = index;
          thrown_ = std::current_exception();
        }
        busy_.clear();
      }
    }
  }

  void rethrow() const {
    if (thrown_) std::rethrow_exception(thrown_);
  }

 private:
  std::size_t count_;
  const void* body_;
  void (*call_)(const void*, std::size_t, std::size_t);
  std::atomic<std::size_t> next_ = 0;
  std::atomic_flag busy_;  // Guards the two below.
  std::size_t first_thrown_;
  std::exception_ptr thrown_;
};

#ifndef _WIN32
// A child of fork() inherits GNU OpenMP's record of its threads, but not the threads, and would
// wait for them for ever. Any code in the parent may have started them, so the watch begins when
// the program is loaded.
inline bool forked = false;
inline const bool watches_for_fork = pthread_atfork(nullptr, nullptr, [] { forked = true; }) == 0;

/// The caller is thread 0. As under OpenMP, a loop inside another gets no further threads.
inline void work_on_new_threads(SharedLoop& loop, std::size_t threads) {
  struct Helper {
    SharedLoop* loop;
    std::size_t number;
    pthread_t handle;
  };
  static thread_local bool nested = false;
  if (nested || omp_in_parallel() != 0) {
    loop.work(0);
    return;
  }
  const auto help = [](void* self) -> void* {
    nested = true;
    const Helper& helper = *static_cast<Helper*>(self);
    helper.loop->work(helper.number);
    return nullptr;
  };
  std::vector<Helper> helpers(threads - 1);
  std::size_t started = 0;
  for (Helper& helper : helpers) {
    helper = {&loop, started + 1, {}};
    if (pthread_create(&helper.handle, nullptr, help, &helper) != 0) break;  // Fewer will do.
    ++started;
  }
  nested = true;
  loop.work(0);
  nested = false;
  for (std::size_t i = 0; i < started; ++i) pthread_join(helpers[i].handle, nullptr);
}
#endif

inline void work_on_threads(SharedLoop& loop, int threads) {
#ifndef _WIN32
  if (watches_for_fork && forked) {
    work_on_new_threads(loop, static_cast<std::size_t>(threads));
    return;
  }
#endif
#pragma omp parallel num_threads(threads)
  loop.work(static_cast<std::size_t>(omp_get_thread_num()));
}

#endif  // _OPENMP

/// Calls `body(index, thread)` for each index, where thread 0 is the caller's. If calls throw, the
/// exception of the lowest index is thrown.
template <class Body>
void parallel_for(std::size_t count, [[maybe_unused]] int threads, const Body& body) {
#ifdef _OPENMP
  if (threads > 1 && count > 1) {
    SharedLoop loop(count, body);
    work_on_threads(loop, threads);
    loop.rethrow();
    return;
  }
#endif
  for (std::size_t index = 0; index < count; ++index) body(index, std::size_t{0});
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
