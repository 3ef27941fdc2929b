// What optimize() and evaluate() call: each pairs an objective with its landscape.
#pragma once

#include <concepts>
#include <memory>
#include <span>
#include <type_traits>

#include "cloak/optimize/detail/constraint_limits.hpp"
#include "cloak/optimize/detail/function_landscape.hpp"
#include "cloak/optimize/detail/objective_landscape.hpp"
#include "cloak/optimize/detail/run_search.hpp"
#include "cloak/optimize/detail/widest_band_landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

template <Geometry G, class Wanted>
using LandscapeOf = std::conditional_t<std::same_as<Wanted, WidestBand<G>>, WidestBandLandscape<G>,
                                       ObjectiveLandscape<G>>;

template <Geometry G>
Objective<G> waves_of(const Objective<G>& objective) {
  return {objective.frequencies, objective.incidences};
}

template <Geometry G>
Objective<G> waves_of(const WidestBand<G>& band) {
  return {{band.frequency}, {band.incidence}};
}

template <Geometry G, class Wanted>
SearchSummary search_design(const Design<G>& design, const Wanted& wanted, const Search& search,
                            const Options& options, const RunOptions& run) {
  const LandscapeOf<G, Wanted> landscape(design, wanted, options);
  const Cube cube(design.parameters());
  const Limits limits = limits_of(search.constraints, cube, design, waves_of(wanted), options);
  return run_search(landscape, cube, limits, search, run);
}

template <Geometry G, class Wanted>
double evaluate_design(const Design<G>& design, Values values, const Wanted& wanted,
                       const Options& options) {
  const LandscapeOf<G, Wanted> landscape(design, wanted, options);
  return landscape.objective(landscape.cost_of(values));
}

template <class Function>
SearchSummary search_function(std::span<const Parameter> parameters, const Function& function,
                              Goal goal, const Search& search, const RunOptions& run) {
  check_parameters(parameters);
  const Cube cube(parameters);
  const auto refuse_quantity = [](const Constraint&,
                                  Goal) -> std::shared_ptr<const SmoothLandscape> {
    throw Error(Cause::invalid_input, "a quantity needs a Design; give a function of the values");
  };
  return run_search(FunctionLandscape(cube, function, goal), cube,
                    limits_of(search.constraints, cube, refuse_quantity), search, run);
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
