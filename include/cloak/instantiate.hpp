// Compiles the solver once for a whole project. Include this in one source file, and define
// CLOAK_PRECOMPILED in all of them.
#pragma once

#include "cloak/response/gradient.hpp"
#include "cloak/response/near_field.hpp"
#include "cloak/study/batch.hpp"

namespace cloak::detail {

template void solve_far_field<double, false>(const Stack&, const Wave&, const Options&,
                                             Scratch<double>&, FarField<double>&);
template void solve_far_field<double, true>(const Stack&, const Wave&, const Options&,
                                            Scratch<double>&, FarField<double>&);

template std::vector<Field> near_fields<double>(const Posed&, double,
                                                const std::function<Point(std::size_t)>&, FieldPart,
                                                const RunOptions&);
template std::vector<double> absorption_by_region<double>(const Posed&, int, bool);
template class Sensitivity<double>;
template std::size_t stream_points<double>(std::size_t, const std::function<Source()>&,
                                           const std::function<void(const Batch&)>&, const Options&,
                                           const RunOptions&);

}  // namespace cloak::detail
