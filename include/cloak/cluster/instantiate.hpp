// Compiles the solver for clusters once for a whole project. Include this in one optimised source
// file, and define CLOAK_PRECOMPILED_CLUSTER in all of them.
#pragma once

#include "cloak/cluster/detail/entry_points.hpp"

namespace cloak {

template class ClusterResponse<Cylinder2D>;
template class ClusterResponse<Sphere3D>;
template ClusterResponse<Cylinder2D> solve(ClusterStack, const ClusterLighting<Cylinder2D>&,
                                           const ClusterOptions&, const RunOptions&);
template ClusterResponse<Sphere3D> solve(ClusterStack, const ClusterLighting<Sphere3D>&,
                                         const ClusterOptions&, const RunOptions&);
template OrientationAverage orientation_average<Sphere3D>(const ClusterStack&,
                                                          const ClusterOptions&, const RunOptions&);
template TMatrix tmatrix<Sphere3D>(const ClusterStack&, int, const ClusterOptions&,
                                   const RunOptions&);

}  // namespace cloak
