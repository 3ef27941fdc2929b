// Include this in one optimised source file, and define CLOAK_PRECOMPILED_SEARCH everywhere. The
// other files then compile quickly, and search at full speed even if they are not optimised.
#pragma once

#include "cloak/optimize/optimize.hpp"

namespace cloak::detail::searching {

template Candidate levenberg<>(Terms&, const Position&, Descent&);
template Candidate quasi_newton<>(Terms&, const Position&, Descent&);
template SearchSummary run_search<>(const Landscape&, std::span<const Parameter>, const Search&,
                                    const RunOptions&);
template class ObjectiveLandscape<Cylinder2D>;
template class ObjectiveLandscape<Sphere3D>;
template class WidestBandLandscape<Cylinder2D>;
template class WidestBandLandscape<Sphere3D>;

}  // namespace cloak::detail::searching
