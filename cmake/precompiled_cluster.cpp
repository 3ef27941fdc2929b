// The solver for clusters, cloak::precompiled_cluster.

// Eigen aligns its memory to suit the -m flags. A program that uses Eigen with other flags must not
// share functions with this copy, or one would free what the other had allocated.
#define Eigen cloak_eigen

#include <cloak/cluster/instantiate.hpp>
