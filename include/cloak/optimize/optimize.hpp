// Finds the best design within its bounds.
#pragma once

#include <concepts>
#include <functional>
#include <span>
#include <vector>

#include "cloak/optimize/objective.hpp"
#include "cloak/optimize/search.hpp"
#include "cloak/response/gradient.hpp"
#ifndef CLOAK_PRECOMPILED_SEARCH
#include "cloak/optimize/detail/entry_points.hpp"
#endif

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

#ifdef CLOAK_PRECOMPILED_SEARCH
// optimize/instantiate.hpp compiles these, so neither the optimisers nor Eigen need be read.
namespace detail::searching {
template <Geometry G, class Wanted>
SearchSummary search_design(const Design<G>& design, const Wanted& wanted, const Search& search,
                            const Options& options, const RunOptions& run);
template <Geometry G, class Wanted>
double evaluate_design(const Design<G>& design, Values values, const Wanted& wanted,
                       const Options& options);
template <class Function>
SearchSummary search_function(std::span<const Parameter> parameters, const Function& function,
                              Goal goal, const Search& search, const RunOptions& run);
}  // namespace detail::searching
#endif

/// Throws only for bad settings, or if no candidate at all could be solved.
template <Geometry G>
SearchSummary optimize(const Design<G>& design, const Objective<G>& objective,
                       const Search& search = {}, const Options& options = {},
                       const RunOptions& run = {}) {
  return detail::searching::search_design(design, objective, search, options, run);
}

// The extra parameter lets a braced list mean an `Objective`.
template <Geometry G, std::same_as<WidestBand<G>> Wanted>
SearchSummary optimize(const Design<G>& design, const Wanted& objective, const Search& search = {},
                       const Options& options = {}, const RunOptions& run = {}) {
  return detail::searching::search_design(design, objective, search, options, run);
}

/// Any function of the parameters, such as one that compares several solves. It runs on many
/// threads at once, and an `Error` that it throws fails only that candidate.
template <std::invocable<Values> Function>
SearchSummary optimize(const std::vector<Parameter>& parameters, const Function& function,
                       Goal goal = Goal::minimize, const Search& search = {},
                       const RunOptions& run = {}) {
  const std::function<double(Values)> erased = [&function](Values values) {
    return static_cast<double>(function(values));
  };
  return detail::searching::search_function(parameters, erased, goal, search, run);
}

/// The objective of one design, as a search sees it. The values may lie outside the bounds.
template <Geometry G>
double evaluate(const Design<G>& design, Values values, const Objective<G>& objective,
                const Options& options = {}) {
  return detail::searching::evaluate_design(design, values, objective, options);
}

template <Geometry G, std::same_as<WidestBand<G>> Wanted>
double evaluate(const Design<G>& design, Values values, const Wanted& objective,
                const Options& options = {}) {
  return detail::searching::evaluate_design(design, values, objective, options);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
