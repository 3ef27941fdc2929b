// Runs the chosen method over a landscape, and sums up what it found.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "cloak/optimize/detail/constrained_landscape.hpp"
#include "cloak/optimize/detail/discrete_landscape.hpp"
#include "cloak/optimize/detail/enumeration.hpp"
#include "cloak/optimize/detail/multistart.hpp"
#include "cloak/optimize/detail/particle_swarm.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

template <class State>
SearchSummary summarize(const Landscape& landscape, const Cube& cube, std::size_t optima,
                        State& state) {
  const Effort& effort = state.effort();
  std::vector<Candidate>& elite = state.elite();
  if (elite.empty()) {
    throw Error(
        effort.first_failure->cause(),
        "optimize: none of the " + std::to_string(effort.evaluations) +
            " candidates could be solved. The first failed with: " + effort.first_failure->what());
  }
  // Confirming a cost can only raise it, so the rest need confirming only if they come to the fore.
  const auto better = [](const Candidate& a, const Candidate& b) { return a.cost < b.cost; };
  std::vector<Candidate> confirmed;
  for (Candidate& candidate : elite) {
    if (confirmed.size() >= optima && !better(candidate, confirmed[optima - 1])) break;
    landscape.confirm(candidate);
    confirmed.insert(std::upper_bound(confirmed.begin(), confirmed.end(), candidate, better),
                     candidate);
  }
  confirmed.resize(std::min(confirmed.size(), optima));

  elite = confirmed;

  const Candidate& best = confirmed.front();
  SearchSummary summary{.objective = landscape.objective(best.cost),
                        .values = cube.values(best.x),
                        .feasible = landscape.feasible(best.cost),
                        .evaluations = effort.evaluations,
                        .gradients = effort.gradients,
                        .failed = effort.failures,
                        .first_failure = effort.first_failure};
  for (const Candidate& candidate : confirmed) {
    if (&candidate != &best && !landscape.feasible(candidate.cost)) break;
    summary.optima.push_back({landscape.objective(candidate.cost), cube.values(candidate.x)});
  }
  for (const auto& [evaluations, cost] : state.history()) {
    if (breaks_limits(cost)) continue;
    const double objective = landscape.objective(std::max(cost, best.cost));
    if (summary.history.empty() || summary.history.back().objective != objective) {
      summary.history.push_back({evaluations, objective});
    }
  }
  return summary;
}

template <class State = SearchState<>, class Real = double>
SearchSummary run_search(const Landscape& plain, const Cube& cube, const Limits& limits,
                         const Search& search, const RunOptions& run) {
  check_search(search);
  require(cube.dimensions() > 0,
          "optimize: no parameter is free; give at least one a min and a max, or choices");
  const ConstrainedLandscape<Real> constrained(plain, limits);
  const Landscape& limited = limits.all().empty() ? plain : constrained;
  const DiscreteLandscape<Real> discrete(limited, cube);
  const Landscape& landscape = cube.discrete().empty() ? limited : discrete;

  State state(landscape, search, run);
  const int threads = thread_count(run);
  const bool in_turn =
      search.method == Method::automatic && worth_enumerating(landscape, cube, search);
  Stop stop{};
  if (in_turn) {
    stop = enumerate(landscape, cube, threads, state);
  } else if (search.method == Method::automatic) {
    stop = Multistart(landscape, cube, search, state).run(threads);
  } else {
    stop = ParticleSwarm(landscape, cube.nominal(), search, state).run(threads);
  }
  SearchSummary summary = summarize(landscape, cube, search.optima, state);
  summary.stop = stop;
  summary.exhaustive = in_turn && static_cast<double>(summary.evaluations) == cube.combinations();
  const Candidate& best = state.elite().front();
  summary.constraints = limits.values(best.x);
  if (breaks_limits(best.cost)) {
    Candidate own{best.x};
    Effort uncounted;
    plain.evaluate({&own, 1}, 1, uncounted);
    summary.objective = own.cost < unsolved ? plain.objective(own.cost) : NAN;
    summary.optima.front().objective = summary.objective;
  }
  return summary;
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
