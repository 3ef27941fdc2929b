// Evaluates every combination of the choices, where there are few enough.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "cloak/optimize/detail/search_state.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Whether that takes at most about a million solves, or less than the descents that were asked
/// for.
inline bool worth_enumerating(const Landscape& landscape, const Cube& cube, const Search& search) {
  const double count = cube.combinations();
  const double most =
      std::max(1e6 / landscape.work(), static_cast<double>(search.patience.value_or(0)));
  return cube.discrete().size() == cube.dimensions() && count <= most &&
         (!search.max_evaluations || count <= static_cast<double>(*search.max_evaluations));
}

template <class State>
Stop enumerate(const Landscape& landscape, const Cube& cube, int threads, State& state) {
  const auto count = static_cast<std::size_t>(cube.combinations());
  const auto size = static_cast<std::size_t>(std::clamp(2e4 / landscape.work(), 32.0, 4096.0));
  std::vector<Candidate> batch;
  for (std::size_t first = 0; first < count; first += size) {
    if (const auto stop = first > 0 ? state.check(count) : std::nullopt) return *stop;
    batch.assign(std::min(size, count - first), {Position(cube.dimensions())});
    for (std::size_t i = 0; i < batch.size(); ++i) cube.set_combination(first + i, batch[i].x);
    landscape.evaluate(batch, threads, state.effort());
    for (const Candidate& candidate : batch) state.offer(candidate);
  }
  return state.check(count) == Stop::target ? Stop::target : Stop::converged;
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
