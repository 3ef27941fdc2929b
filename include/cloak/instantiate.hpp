// Compiles the solver once for a whole project. Include this in one source file, and define
// CLOAK_PRECOMPILED in all of them.
#pragma once

#include "cloak/response/solve.hpp"

namespace cloak::detail {

template void solve_far_field<double, false>(const Stack&, const Wave&, const Options&,
                                             Scratch<double>&, FarField<double>&);
template void solve_far_field<double, true>(const Stack&, const Wave&, const Options&,
                                            Scratch<double>&, FarField<double>&);

}  // namespace cloak::detail
