// The values of some quantities at many points.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cloak/study/failure.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct QuantityValues {
  /// The index of the first point here. It is 0 unless the results are streamed.
  std::size_t first = 0;
  std::size_t points = 0;
  /// Where each quantity begins in a point's row, and at the end the length of the row.
  std::vector<std::size_t> offsets{0};
  /// Row after row. A complex value is its real and its imaginary part. A failed point has NaN.
  std::vector<double> values{};

  /// For means over a distribution: each point's estimated relative error, and its count of solves.
  std::vector<double> error_estimates{};
  std::vector<std::size_t> solves{};

  std::vector<Failure> failures{};  ///< In order.
  /// Points at which only the bare body failed. Just the quantities that use it have NaN.
  std::vector<Failure> bare_failures{};
  bool cancelled = false;  ///< Only the leading points were solved.

  /// All the values of one quantity at one point, which counts from `first`.
  [[nodiscard]] std::span<const double> at(std::size_t point, std::size_t quantity = 0) const {
    return {&values.at((point * offsets.back()) + offsets.at(quantity)),
            offsets.at(quantity + 1) - offsets[quantity]};
  }

  /// The values of one quantity, point after point.
  [[nodiscard]] std::vector<double> column(std::size_t quantity = 0) const {
    std::vector<double> all;
    for (std::size_t point = 0; point < points; ++point) {
      for (const double value : at(point, quantity)) all.push_back(value);
    }
    return all;
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
