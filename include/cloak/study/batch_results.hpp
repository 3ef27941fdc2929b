// The cross sections of a batch, or of a piece of one.
#pragma once

#include <cstddef>
#include <vector>

#include "cloak/response/response.hpp"
#include "cloak/study/failure.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Batch {
  /// The index of the first point here. It is 0 unless the batch is streamed.
  std::size_t first = 0;
  std::vector<CrossSections> cross_sections{};  ///< NaN where a point failed.
  std::vector<Failure> failures{};              ///< In order.
  bool cancelled = false;                       ///< Only the leading points were solved.
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
