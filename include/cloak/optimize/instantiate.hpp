// Compiles the optimisers once for a whole project. Include this in one optimised source file, and
// define CLOAK_PRECOMPILED_SEARCH in all of them.
#pragma once

// The declarations come before their definitions.
// clang-format off
#include "cloak/optimize/optimize.hpp"
#include "cloak/optimize/detail/entry_points.hpp"
// clang-format on

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define CLOAK_INSTANTIATE(G, Wanted)                                                      \
  template SearchSummary search_design(const Design<G>&, const Wanted<G>&, const Search&, \
                                       const Options&, const RunOptions&);                \
  template double evaluate_design(const Design<G>&, Values, const Wanted<G>&, const Options&)
// NOLINTEND(bugprone-macro-parentheses)
CLOAK_INSTANTIATE(Cylinder2D, Objective);
CLOAK_INSTANTIATE(Sphere3D, Objective);
CLOAK_INSTANTIATE(Cylinder2D, WidestBand);
CLOAK_INSTANTIATE(Sphere3D, WidestBand);
#undef CLOAK_INSTANTIATE

template SearchSummary search_function(std::span<const Parameter>,
                                       const std::function<double(Values)>&, Goal, const Search&,
                                       const RunOptions&);

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
