// Columns in, columns out: the fastest way to solve many problems, straight from and into a
// caller's arrays.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "cloak/study/detail/column_checks.hpp"
#include "cloak/study/detail/column_solver.hpp"
#include "cloak/study/detail/rounds.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct ColumnSummary {
  std::size_t points = 0;  ///< How many were done, failures too. They are the leading ones.
  std::size_t failed = 0;  ///< Each has NaN in every column.
  std::vector<Failure> failures{};  ///< The first `limits::max_listed_failures` of them, in order.
  bool cancelled = false;
};

namespace detail {

/// Long enough to sort light problems well, and short enough to cancel heavy ones soon.
inline std::size_t column_task_size(const ProblemColumns& problems) {
  double size = 0;
  for (std::size_t i = 0; i < problems.points; i += (problems.points / 61) + 1) {
    const double one =
        Points{&problems}.frequency(i).wavenumber() * problems.regions.back().radius[i];
    if (one < limits::max_size_parameter) size = std::max(size, one);
  }
  const double work = (size + 10) * static_cast<double>(problems.regions.size());
  return task_size(problems.points, static_cast<std::size_t>(std::min(1024.0, 1e6 / work)));
}

template <Geometry G>
ColumnSummary solve_all_columns(const ProblemColumns& problems, OutputColumns out, Options options,
                                const RunOptions& run) {
  check_accuracy(options);
  resolve(options.instruction_set);
  check_problem_columns(problems, G::dimensions - 2);
  check_output_columns(out, problems, G::dimensions - 2);
  options.conditioning = options.conditioning && wanted(out.error_estimate);
  ColumnSummary summary;
  Rounds<ColumnSolver<G, true>> rounds(problems.points, column_task_size(problems), run);
  while (rounds.next() > 0) {
    for (Failure& failure : rounds.solve([&](auto& solver, std::size_t first, std::size_t count) {
           solver.solve({&problems}, first, count, out, options);
         })) {
      if (summary.failed++ < limits::max_listed_failures)
        summary.failures.push_back(std::move(failure));
    }
    rounds.report();
  }
  summary.points = rounds.done();
  summary.cancelled = summary.points < problems.points;
  return summary;
}

#ifdef CLOAK_PRECOMPILED
extern template ColumnSummary solve_all_columns<Sphere3D>(const ProblemColumns&, OutputColumns,
                                                          Options, const RunOptions&);
extern template ColumnSummary solve_all_columns<Cylinder2D>(const ProblemColumns&, OutputColumns,
                                                            Options, const RunOptions&);
#endif

}  // namespace detail

/// Fills the columns of `outputs` that are set, and computes nothing else. Columns that do not fit
/// together are refused. A point that cannot be solved loses no other.
template <Geometry G>
[[nodiscard]] ColumnSummary solve_columns(const ProblemColumns& problems,
                                          const OutputColumns& outputs, const Options& options = {},
                                          const RunOptions& run = {}) {
  return detail::solve_all_columns<detail::Shape<G>>(problems, outputs, options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
