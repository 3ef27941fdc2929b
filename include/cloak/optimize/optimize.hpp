// Finds the best design within its bounds.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cloak/optimize/function.hpp"
#include "cloak/optimize/multistart.hpp"
#include "cloak/optimize/observed.hpp"
#include "cloak/optimize/swarm.hpp"
#include "cloak/optimize/widest.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail::searching {

template <class Books>
SearchSummary summarize(const Landscape& landscape, const Cube& cube, std::size_t optima,
                        Books& ledger) {
  const Effort& effort = ledger.effort();
  std::vector<Candidate>& elite = ledger.elite();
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
  for (const auto& [evaluations, cost] : ledger.history()) {
    const double objective = landscape.objective(std::max(cost, best.cost));
    if (summary.history.empty() || summary.history.back().objective != objective) {
      summary.history.push_back({evaluations, objective});
    }
  }
  return summary;
}

template <class Books = Ledger>
SearchSummary run_search(const Landscape& landscape, std::span<const Parameter> parameters,
                         const Search& search, const RunOptions& run) {
  check_search(search);
  const Cube cube(parameters);
  require(cube.dimensions() > 0,
          "optimize: no parameter is free; give at least one a min and a max");
  Books ledger(landscape, search, run);
  const int threads = thread_count(run);
  const Stop stop = search.method == Method::automatic
                        ? multistart(landscape, cube.nominal(), search, threads, ledger)
                        : ParticleSwarm(landscape, cube.nominal(), search, ledger).run(threads);
  SearchSummary summary = summarize(landscape, cube, search.optima, ledger);
  summary.stop = stop;
  return summary;
}

}  // namespace detail::searching

/// Throws only for bad settings, or if no candidate at all could be solved.
template <Geometry G>
SearchSummary optimize(const Design<G>& design, const Objective<G>& objective,
                       const Search& search = {}, const Options& options = {},
                       const RunOptions& run = {}) {
  return detail::searching::run_search(detail::searching::Observed<G>(design, objective, options),
                                       design.parameters(), search, run);
}

// The extra parameter lets a braced list mean an `Objective`.
template <Geometry G, std::same_as<WidestBand<G>> Wanted>
SearchSummary optimize(const Design<G>& design, const Wanted& objective, const Search& search = {},
                       const Options& options = {}, const RunOptions& run = {}) {
  return detail::searching::run_search(detail::searching::Widest<G>(design, objective, options),
                                       design.parameters(), search, run);
}

/// Any function of the parameters, such as one that compares several solves. It runs on many
/// threads at once, and an `Error` that it throws fails only that candidate.
template <std::invocable<Values> Function>
SearchSummary optimize(const std::vector<Parameter>& parameters, const Function& function,
                       Goal goal = Goal::minimize, const Search& search = {},
                       const RunOptions& run = {}) {
  detail::check_parameters(parameters);
  return detail::searching::run_search(
      detail::searching::FunctionLandscape(detail::searching::Cube(parameters), function, goal),
      parameters, search, run);
}

/// The objective of one design, as a search sees it. The values may lie outside the bounds.
template <Geometry G>
double evaluate(const Design<G>& design, Values values, const Objective<G>& objective,
                const Options& options = {}) {
  const detail::searching::Observed<G> landscape(design, objective, options);
  return landscape.objective(landscape.cost_of(values));
}

template <Geometry G, std::same_as<WidestBand<G>> Wanted>
double evaluate(const Design<G>& design, Values values, const Wanted& objective,
                const Options& options = {}) {
  const detail::searching::Widest<G> landscape(design, objective, options);
  return landscape.objective(landscape.cost_of(values));
}

#ifdef CLOAK_PRECOMPILED_SEARCH
// The optimisers are compiled once, optimised, from optimize/instantiate.hpp.
namespace detail::searching {
extern template Candidate levenberg<>(Terms&, const Position&, Descent&);
extern template Candidate quasi_newton<>(Terms&, const Position&, Descent&);
extern template SearchSummary run_search<>(const Landscape&, std::span<const Parameter>,
                                           const Search&, const RunOptions&);
extern template class Observed<Cylinder2D>;
extern template class Observed<Sphere3D>;
extern template class Widest<Cylinder2D>;
extern template class Widest<Sphere3D>;
}  // namespace detail::searching
#endif

}  // namespace cloak

CLOAK_END_PRECISE_MATH
