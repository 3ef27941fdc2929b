// Finds the best design within its bounds.
#pragma once

#include <concepts>
#include <span>
#include <vector>

#include "cloak/optimize/detail/function_landscape.hpp"
#include "cloak/optimize/detail/objective_landscape.hpp"
#include "cloak/optimize/detail/run_search.hpp"
#include "cloak/optimize/detail/widest_band_landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Throws only for bad settings, or if no candidate at all could be solved.
template <Geometry G>
SearchSummary optimize(const Design<G>& design, const Objective<G>& objective,
                       const Search& search = {}, const Options& options = {},
                       const RunOptions& run = {}) {
  return detail::searching::run_search(
      detail::searching::ObjectiveLandscape<G>(design, objective, options), design.parameters(),
      search, run);
}

// The extra parameter lets a braced list mean an `Objective`.
template <Geometry G, std::same_as<WidestBand<G>> Wanted>
SearchSummary optimize(const Design<G>& design, const Wanted& objective, const Search& search = {},
                       const Options& options = {}, const RunOptions& run = {}) {
  return detail::searching::run_search(
      detail::searching::WidestBandLandscape<G>(design, objective, options), design.parameters(),
      search, run);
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
  const detail::searching::ObjectiveLandscape<G> landscape(design, objective, options);
  return landscape.objective(landscape.cost_of(values));
}

template <Geometry G, std::same_as<WidestBand<G>> Wanted>
double evaluate(const Design<G>& design, Values values, const Wanted& objective,
                const Options& options = {}) {
  const detail::searching::WidestBandLandscape<G> landscape(design, objective, options);
  return landscape.objective(landscape.cost_of(values));
}

#ifdef CLOAK_PRECOMPILED_SEARCH
// The optimisers are compiled once, optimised, from optimize/instantiate.hpp.
namespace detail::searching {
extern template Candidate levenberg<>(Terms&, const Position&, Descent&);
extern template Candidate quasi_newton<>(Terms&, const Position&, Descent&);
extern template SearchSummary run_search<>(const Landscape&, std::span<const Parameter>,
                                           const Search&, const RunOptions&);
extern template class ObjectiveLandscape<Cylinder2D>;
extern template class ObjectiveLandscape<Sphere3D>;
extern template class WidestBandLandscape<Cylinder2D>;
extern template class WidestBandLandscape<Sphere3D>;
}  // namespace detail::searching
#endif

}  // namespace cloak

CLOAK_END_PRECISE_MATH
