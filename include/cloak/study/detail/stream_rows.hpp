// Reads quantities at any number of points, and hands them over a round at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "cloak/study/detail/quantity_solver.hpp"
#include "cloak/study/detail/rounds.hpp"
#include "cloak/study/quantity_values.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// With a report to make, rounds begin short and grow only while they are quick, which bounds their
/// memory however wide a row is.
inline RunOptions with_short_rounds(RunOptions run) {
  if (!run.progress) run.progress = [](Progress) { return true; };
  return run;
}

/// `make_pose()` gives each task its own `pose(index, body, spare)`, which returns a problem and
/// may keep what it likes between calls. Returns the number of points that were done.
template <Geometry G, class MakePose>
std::size_t stream_rows(std::size_t count, const QuantityPlan<G>& plan, const MakePose& make_pose,
                        const std::function<void(const QuantityValues&)>& consume,
                        const Options& options, const RunOptions& run) {
  struct Worker {
    QuantitySolver<G> solver;
    std::vector<Failure> failures;
  };
  study_options(options, true);
  const std::size_t most = QuantitySolver<G>::run_length(plan);
  const std::size_t task = std::min(task_size(count, most), most);
  const RunOptions reported = with_short_rounds(run);
  Rounds<Worker> rounds(count, task, reported);
  QuantityValues chunk{.offsets = plan.offsets()};
  std::vector<std::vector<Failure>> bare_failures;
  while (rounds.next() > 0) {
    chunk.first = rounds.done();
    chunk.points = rounds.next();
    chunk.values.resize(chunk.points * plan.width());
    bare_failures.assign((chunk.points + task - 1) / task, {});
    chunk.failures = rounds.solve([&](Worker& worker, std::size_t first, std::size_t size) {
      auto pose = make_pose();
      QuantitySolver<G>& solver = worker.solver;
      solver.solve(
          plan, size,
          [&](std::size_t i, Covering body, Problem<G>& spare) -> const Problem<G>& {
            return pose(first + i, body, spare);
          },
          options);
      solver.finish(plan, size, &chunk.values[(first - chunk.first) * plan.width()]);
      for (const auto& [i, error] : solver.failures) worker.failures.push_back({first + i, error});
      for (const auto& [i, error] : solver.bare_failures) {
        bare_failures[(first - chunk.first) / task].push_back({first + i, error});
      }
    });
    chunk.bare_failures.clear();
    for (const auto& some : bare_failures) {
      chunk.bare_failures.insert(chunk.bare_failures.end(), some.begin(), some.end());
    }
    consume(chunk);
    rounds.report();
  }
  return rounds.done();
}

/// Joins the pieces that `stream(consume)` gives.
template <Geometry G, class Stream>
QuantityValues collect_rows(std::size_t count, const std::vector<Quantity>& of,
                            const Stream& stream) {
  QuantityValues all{.offsets = QuantityPlan<G>(of).offsets()};
  const double values = static_cast<double>(count) * static_cast<double>(all.offsets.back());
  if (count > limits::max_points || values > 8.0 * limits::max_points) {
    refuse(Cause::limit,
           "%.9g points with %.9g values are past the limit of %.9g points, or 8 times as many "
           "values; a stream has none",
           static_cast<double>(count), values, limits::max_points);
  }
  all.values.reserve(count * all.offsets.back());
  const auto append = [](auto& to, const auto& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  all.points = stream([&](const QuantityValues& chunk) {
    append(all.values, chunk.values);
    append(all.error_estimates, chunk.error_estimates);
    append(all.solves, chunk.solves);
    append(all.failures, chunk.failures);
    append(all.bare_failures, chunk.bare_failures);
  });
  all.cancelled = all.points < count;
  return all;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
