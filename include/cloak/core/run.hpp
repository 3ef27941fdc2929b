// Threads, progress and cancellation for long runs.
#pragma once

#include <cstddef>
#include <functional>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "cloak/core/detail/parallel_for.hpp"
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

}  // namespace detail

/// A program can share its own work among the threads that the library's batches use.
using detail::parallel_for;
using detail::thread_count;

}  // namespace cloak

CLOAK_END_PRECISE_MATH
