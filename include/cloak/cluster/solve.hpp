// Solves a cluster's stack, with `solve`, `orientation_average` and `tmatrix`.
#pragma once

#include "cloak/cluster/detail/declarations.hpp"

#ifndef CLOAK_PRECOMPILED_CLUSTER
#include "cloak/cluster/detail/entry_points.hpp"
#endif
