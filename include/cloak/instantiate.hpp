// Compiles the solver once for a whole project. Include this in one source file, and define
// CLOAK_PRECOMPILED in all of them.
#pragma once

#include "cloak/response/gradient.hpp"
#include "cloak/response/near_field.hpp"
#include "cloak/study/batch.hpp"
#include "cloak/study/columns.hpp"
#include "cloak/study/detail/quantity_solver.hpp"

namespace cloak::detail {

template void solve_far_field<double, false>(const Stack&, const Wave&, const Options&,
                                             Scratch<double>&, FarField<double>&);
template void solve_far_field<double, true>(const Stack&, const Wave&, const Options&,
                                            Scratch<double>&, FarField<double>&);
template void carry<double, false, false>(Scratch<double>&);
template void carry<double, true, false>(Scratch<double>&);

template std::vector<Field> near_fields<double>(const Posed&, double,
                                                const std::function<Point(std::size_t)>&, FieldPart,
                                                const RunOptions&);
template std::vector<double> absorption_by_region<double>(const Posed&, int, bool);
template class Adjoint<double>;
template std::size_t stream_points(std::size_t, const PointSource<Sphere3D>&,
                                   const std::function<void(const Batch&)>&, Options,
                                   const RunOptions&);
template ColumnSummary solve_all_columns<Sphere3D>(const ProblemColumns&, OutputColumns, Options,
                                                   const RunOptions&);
template std::size_t stream_points(std::size_t, const PointSource<Cylinder2D>&,
                                   const std::function<void(const Batch&)>&, Options,
                                   const RunOptions&);
template ColumnSummary solve_all_columns<Cylinder2D>(const ProblemColumns&, OutputColumns, Options,
                                                     const RunOptions&);

template void QuantitySolver<Sphere3D>::solve(const QuantityPlan<Sphere3D>&, std::size_t,
                                              const Pose&, const Options&);
template void QuantitySolver<Sphere3D>::finish(const QuantityPlan<Sphere3D>&, std::size_t, double*);
template void QuantitySolver<Cylinder2D>::solve(const QuantityPlan<Cylinder2D>&, std::size_t,
                                                const Pose&, const Options&);
template void QuantitySolver<Cylinder2D>::finish(const QuantityPlan<Cylinder2D>&, std::size_t,
                                                 double*);

}  // namespace cloak::detail
