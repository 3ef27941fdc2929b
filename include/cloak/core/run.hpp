// Threads, progress and cancellation for long runs.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Progress {
  std::size_t done = 0;
  std::size_t total = 0;
};

struct RunOptions {
  int threads = 0;  ///< 0 uses every core. Without OpenMP there is one thread.
  /// Called now and then on the calling thread. Return false to cancel and keep what is finished.
  std::function<bool(Progress)> progress{};
};

namespace detail {

inline int thread_count([[maybe_unused]] const RunOptions& run) {
#ifdef _OPENMP
  const int most = omp_get_max_threads();
  return run.threads > 0 && run.threads < most ? run.threads : most;
#else
  return 1;
#endif
}

/// Calls `body(index, thread)` for each index. An exception cannot leave an OpenMP region, so the
/// one with the lowest index is thrown afterwards.
template <class Body>
void parallel_for(std::size_t count, [[maybe_unused]] int threads, const Body& body) {
#ifdef _OPENMP
  if (threads > 1 && count > 1) {
    std::exception_ptr thrown;
    std::size_t first = count;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (std::size_t index = 0; index < count; ++index) {
      try {
        body(index, static_cast<std::size_t>(omp_get_thread_num()));
      } catch (...) {
#pragma omp critical(cloak_parallel_for)
        if (index < first) {
          first = index;
          thrown = std::current_exception();
        }
      }
    }
    if (thrown) std::rethrow_exception(thrown);
    return;
  }
#endif
  for (std::size_t index = 0; index < count; ++index) body(index, std::size_t{0});
}

}  // namespace detail

/// A program can share its own work among the threads that the library's batches use.
using detail::parallel_for;
using detail::thread_count;

}  // namespace cloak

CLOAK_END_PRECISE_MATH
