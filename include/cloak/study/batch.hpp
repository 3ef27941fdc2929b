// Many problems in one call: lanes across designs, and threads across packs of lanes.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <deque>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/solver/lanes.hpp"
#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Batch {
  std::size_t first =
      0;  ///< The index of the first point here. It is 0 unless the batch is streamed.
  std::vector<CrossSections> cross_sections{};  ///< NaN where a point failed.
  std::vector<Failure> failures{};              ///< In order.
  bool cancelled = false;                       ///< Only the leading points were solved.
};

/// Overwrites a reused problem with the one at `index`. It runs on many threads at once, and an
/// `Error` that it throws fails only that point.
template <Geometry G>
using Pose = std::function<void(std::size_t index, Problem<G>& problem)>;

namespace detail {

/// Calls `consume` with each finished chunk, and returns the number of points in them. There is one
/// source for each thread.
template <class Real>
std::size_t stream_points(std::size_t count, const std::function<Source()>& make_source,
                          const std::function<void(const Batch&)>& consume, const Options& options,
                          const RunOptions& run) {
  check_accuracy(options);
  resolve(options.instruction_set);
  // A result's last bits depend on its neighbours in a pack, so tasks depend only on the count.
  const std::size_t task =
      std::clamp<std::size_t>(count / 256 * most_lanes, most_lanes, LaneSolver<Real>::slots);
  const std::size_t tasks = (count + task - 1) / task;
  const auto threads = static_cast<std::size_t>(thread_count(run));
  struct alignas(128) Worker {
    Source source;
    LaneSolver<Real> solver;
    std::vector<Failure> failures;
  };
  std::vector<Worker> workers(std::min(threads, tasks));
  for (Worker& worker : workers) worker.source = make_source();

  Batch chunk;
  // Threads wait for each other after each chunk, so chunks grow until they take a while.
  std::size_t round = run.progress ? threads : 64 * threads;
  while (chunk.first < count) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t size = std::min(round * task, count - chunk.first);
    chunk.cross_sections.resize(size);
    parallel_for(
        (size + task - 1) / task, static_cast<int>(workers.size()),
        [&](std::size_t k, std::size_t thread) {
          Worker& worker = workers[thread];
          const auto out =
              std::span(chunk.cross_sections).subspan(k * task, std::min(task, size - (k * task)));
          worker.solver.solve(worker.source, chunk.first + (k * task), out, options,
                              worker.failures);
        });
    if (round < 64 * threads &&
        std::chrono::steady_clock::now() - start < std::chrono::milliseconds(50))
      round *= 2;
    chunk.failures.clear();
    for (Worker& worker : workers) {
      chunk.failures.insert(chunk.failures.end(), worker.failures.begin(), worker.failures.end());
      worker.failures.clear();
    }
    std::sort(chunk.failures.begin(), chunk.failures.end(),
              [](const Failure& a, const Failure& b) { return a.index < b.index; });
    consume(chunk);
    chunk.first += size;
    if (run.progress && !run.progress({chunk.first, count})) break;
  }
  return chunk.first;
}

#ifdef CLOAK_PRECOMPILED
extern template std::size_t stream_points<double>(std::size_t, const std::function<Source()>&,
                                                  const std::function<void(const Batch&)>&,
                                                  const Options&, const RunOptions&);
#endif

template <Geometry G>
std::function<Source()> sources_of(const Pose<G>& pose) {
  return [&pose]() -> Source {
    return [&pose, problems = std::deque<Problem<G>>()](std::size_t index, std::size_t slot,
                                                        Wave& wave) mutable -> const Stack& {
      if (slot == problems.size()) problems.emplace_back();
      Problem<G>& problem = problems[slot];
      pose(index, problem);
      wave = wave_of(problem.incidence, problem.stack.convention);
      return problem.stack;
    };
  };
}

template <class Real>
Batch collect_points(std::size_t count, const std::function<Source()>& make_source,
                     const Options& options, const RunOptions& run) {
  if (count > limits::max_points) {
    throw Error(Cause::limit, "a batch of " + std::to_string(count) +
                                  " points is past the limit of " +
                                  std::to_string(limits::max_points) + "; stream_batch has none");
  }
  Batch all;
  all.cross_sections.reserve(count);
  const auto append = [&all](const Batch& chunk) {
    all.cross_sections.insert(all.cross_sections.end(), chunk.cross_sections.begin(),
                              chunk.cross_sections.end());
    all.failures.insert(all.failures.end(), chunk.failures.begin(), chunk.failures.end());
  };
  all.cancelled = stream_points<Real>(count, make_source, append, options, run) < count;
  return all;
}

}  // namespace detail

/// Solves `count` problems in constant memory. `consume` gets them in order, some thousands at a
/// time, on the calling thread. Returns how many were solved, which is fewer if cancelled.
template <Geometry G>
std::size_t stream_batch(std::size_t count, const Pose<G>& pose,
                         const std::function<void(const Batch&)>& consume,
                         const Options& options = {}, const RunOptions& run = {}) {
  return detail::stream_points<double>(count, detail::sources_of<G>(pose), consume, options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(std::size_t count, const Pose<G>& pose, const Options& options = {},
                                const RunOptions& run = {}) {
  return detail::collect_points<double>(count, detail::sources_of<G>(pose), options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(std::span<const Problem<G>> problems, const Options& options = {},
                                const RunOptions& run = {}) {
  const auto source = [problems](std::size_t index, std::size_t /*slot*/,
                                 detail::Wave& wave) -> const Stack& {
    wave = detail::wave_of(problems[index].incidence, problems[index].stack.convention);
    return problems[index].stack;
  };
  return detail::collect_points<double>(
      problems.size(), [source] { return detail::Source(source); }, options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(const std::vector<Problem<G>>& problems,
                                const Options& options = {}, const RunOptions& run = {}) {
  return solve_batch<G>(std::span(problems), options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
