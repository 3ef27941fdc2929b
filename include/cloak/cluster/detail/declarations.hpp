// The functions of cloak/cluster/solve.hpp. A precompiled program reads no more than this.
#pragma once

#include "cloak/cluster/response.hpp"
#include "cloak/cluster/tmatrix.hpp"
#include "cloak/geometry/cylinder.hpp"
#include "cloak/geometry/sphere.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// If `run.progress` returns false, this and the next two throw `Cancelled`.
template <Geometry G>
[[nodiscard]] ClusterResponse<G> solve(ClusterStack stack, const ClusterLighting<G>& lighting = {},
                                       const ClusterOptions& options = {},
                                       const RunOptions& run = {});

template <std::same_as<Sphere3D> G = Sphere3D>
[[nodiscard]] OrientationAverage orientation_average(const ClusterStack& stack,
                                                     const ClusterOptions& options = {},
                                                     const RunOptions& run = {});

/// With `orders` 0, it has as many as the accuracy needs.
template <std::same_as<Sphere3D> G = Sphere3D>
[[nodiscard]] TMatrix tmatrix(const ClusterStack& stack, int orders = 0,
                              const ClusterOptions& options = {}, const RunOptions& run = {});

}  // namespace cloak

CLOAK_END_PRECISE_MATH
