// Reads quantities from a response, or from many problems that are posed one by one.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include "cloak/study/detail/stream_rows.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// `take(set, response, row)` takes the readings of one body.
template <Geometry G, class AnyResponse, class Take>
QuantityValues read_point(const std::vector<Quantity>& of, const AnyResponse& response,
                          const AnyResponse* bare, const Take& take) {
  const QuantityPlan<G> plan(of);
  std::vector<double> row(plan.row_size(), std::numeric_limits<double>::quiet_NaN());
  take(plan.readings(Covering::cloaked), response, row.data());
  if (bare) take(plan.readings(Covering::bare), *bare, row.data() + plan.start(Covering::bare));
  QuantityValues results{.points = 1, .offsets = plan.offsets()};
  results.values.resize(plan.width());
  plan.finish(row.data(), results.values.data());
  return results;
}

}  // namespace detail

/// One point. Without `bare`, the quantities that use the bare body are NaN.
template <Geometry G>
[[nodiscard]] QuantityValues read_quantities(const std::vector<Quantity>& of,
                                             const Response<G>& response,
                                             const Response<G>* bare = nullptr) {
  detail::ResponseReader<G> reader;
  return detail::read_point<G>(
      of, response, bare,
      [&](const auto& set, const Response<G>& one, double* row) { reader.read(set, one, row); });
}

/// Overwrites a reused problem with the one at `index`, or with its bare body. It runs on many
/// threads at once, and an `Error` that it throws fails only that point.
template <Geometry G>
using CoveredPose = std::function<void(std::size_t index, Covering body, Problem<G>& problem)>;

/// Solves `count` problems in constant memory. `consume` gets them in order, many at a time, on the
/// calling thread. Returns how many were solved, which is fewer if cancelled.
template <Geometry G>
std::size_t stream_quantities(std::size_t count, const CoveredPose<G>& pose,
                              const std::vector<Quantity>& of,
                              const std::function<void(const QuantityValues&)>& consume,
                              const Options& options = {}, const RunOptions& run = {}) {
  const auto make_pose = [&pose] {
    return [&pose](std::size_t index, Covering body, Problem<G>& spare) -> const Problem<G>& {
      pose(index, body, spare);
      return spare;
    };
  };
  return detail::stream_rows(count, detail::QuantityPlan<G>(of), make_pose, consume, options, run);
}

template <Geometry G>
[[nodiscard]] QuantityValues solve_quantities(std::size_t count, const CoveredPose<G>& pose,
                                              const std::vector<Quantity>& of,
                                              const Options& options = {},
                                              const RunOptions& run = {}) {
  return detail::collect_rows<G>(count, of, [&](const auto& consume) {
    return stream_quantities<G>(count, pose, of, consume, options, run);
  });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
