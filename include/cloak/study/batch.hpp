// The cross sections of many problems that are posed one by one.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/detail/stream_points.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Overwrites a reused problem with the one at `index`. It runs on many threads at once, and an
/// `Error` that it throws fails only that point.
template <Geometry G>
using Pose = std::function<void(std::size_t index, Problem<G>& problem)>;

namespace detail {

template <Geometry G>
PointSource<Shape<G>> source_of(const Pose<G>& pose) {
  if constexpr (std::same_as<G, Shape<G>>) {
    return {[&pose](std::size_t index, Problem<G>& spare) -> const Problem<G>& {
      pose(index, spare);
      return spare;
    }};
  } else {
    return {[&pose](std::size_t index, Problem<Shape<G>>& spare) -> const Problem<Shape<G>>& {
      Problem<G> own{std::move(spare.stack), spare.incidence};
      pose(index, own);
      return spare = {std::move(own.stack), own.incidence};
    }};
  }
}

}  // namespace detail

/// Solves `count` problems in constant memory. `consume` gets them in order, some thousands at a
/// time, on the calling thread. Returns how many were solved, which is fewer if cancelled.
template <Geometry G>
std::size_t stream_batch(std::size_t count, const Pose<G>& pose,
                         const std::function<void(const Batch&)>& consume,
                         const Options& options = {}, const RunOptions& run = {}) {
  return detail::stream_points(count, detail::source_of<G>(pose), consume, options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(std::size_t count, const Pose<G>& pose, const Options& options = {},
                                const RunOptions& run = {}) {
  return detail::collect_points(count, detail::source_of<G>(pose), options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(std::span<const Problem<G>> problems, const Options& options = {},
                                const RunOptions& run = {}) {
  using Own = Problem<detail::Shape<G>>;
  const auto source = [problems](std::size_t index, [[maybe_unused]] Own& spare) -> const Own& {
    if constexpr (std::same_as<Problem<G>, Own>) {
      return problems[index];
    } else {
      return spare = {problems[index].stack, problems[index].incidence};
    }
  };
  return detail::collect_points<detail::Shape<G>>(problems.size(), {source}, options, run);
}

template <Geometry G>
[[nodiscard]] Batch solve_batch(const std::vector<Problem<G>>& problems,
                                const Options& options = {}, const RunOptions& run = {}) {
  return solve_batch<G>(std::span(problems), options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
