// Solves any number of points for their cross sections, and hands those over a round at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "cloak/study/batch_results.hpp"
#include "cloak/study/detail/problem_queue.hpp"
#include "cloak/study/detail/rounds.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G>
struct PointSource {
  /// Returns a problem, which it may have posed in `spare`.
  std::function<const Problem<G>&(std::size_t index, Problem<G>& spare)> problem{};
  /// Without that, one body at a list of frequencies.
  Points spectrum{};
};

inline OutputColumns columns_of(CrossSections* first) {
  constexpr std::ptrdiff_t stride = sizeof(CrossSections) / sizeof(double);
  return {{{&first->scattering, stride},
           {&first->extinction, stride},
           {&first->absorption, stride},
           {&first->backscatter, stride}}};
}

/// Calls `consume` with each finished round, and returns the number of points in them.
template <Geometry G>
std::size_t stream_points(std::size_t count, const PointSource<G>& source,
                          const std::function<void(const Batch&)>& consume, Options options,
                          const RunOptions& run) {
  check_accuracy(options);
  resolve(options.instruction_set);
  options.conditioning = false;  // A batch reports no estimate.
  Rounds<ProblemQueue<G, false>> rounds(count, task_size(count, 256), run);
  Batch chunk;
  while (rounds.next() > 0) {
    chunk.first = rounds.done();
    chunk.cross_sections.resize(rounds.next());
    const OutputColumns out = columns_of(chunk.cross_sections.data());
    chunk.failures =
        rounds.solve([&](ProblemQueue<G, false>& queue, std::size_t first, std::size_t size) {
          if (!source.problem) {
            const Points points{source.spectrum.columns, source.spectrum.frequencies + chunk.first};
            return queue.solve(points, first - chunk.first, size, out, options);
          }
          for (std::size_t index = first; index < first + size; ++index) {
            try {
              const Problem<G>& problem = source.problem(index, queue.spare);
              if (problem.scene) refuse(Cause::invalid_input, "a scene needs solve_quantities");
              queue.add(problem, index - chunk.first, out, options);
            } catch (const Error& error) {
              queue.fail(index - chunk.first, error, out);
            }
          }
          queue.finish(out, options);
        });
    for (Failure& failure : chunk.failures) failure.index += chunk.first;
    consume(chunk);
    rounds.report();
  }
  return rounds.done();
}

#ifdef CLOAK_PRECOMPILED
extern template std::size_t stream_points(std::size_t, const PointSource<Sphere3D>&,
                                          const std::function<void(const Batch&)>&, Options,
                                          const RunOptions&);
extern template std::size_t stream_points(std::size_t, const PointSource<Cylinder2D>&,
                                          const std::function<void(const Batch&)>&, Options,
                                          const RunOptions&);
#endif

template <Geometry G>
Batch collect_points(std::size_t count, const PointSource<G>& source, const Options& options,
                     const RunOptions& run) {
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
  all.cancelled = stream_points(count, source, append, options, run) < count;
  return all;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
