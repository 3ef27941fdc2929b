// The solver's working memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "cloak/solver/far_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Storage for a table. It only grows.
template <class Real>
class Buffer {
 public:
  /// The contents are left over from earlier use.
  Rows<Real> shape(std::ptrdiff_t rows, std::ptrdiff_t columns) {
    const std::ptrdiff_t stride = padded(columns);
    const auto needed = static_cast<std::size_t>((2 * rows * stride) + most_lanes);
    if (values_.size() < needed) values_.resize(needed);
    Real* first = values_.data();
    if constexpr (std::is_same_v<Real, double>) {
      // A pack that straddles two cache lines costs two loads.
      first += (-reinterpret_cast<std::uintptr_t>(first) % 64) / sizeof(double);
    }
    return {first, stride};
  }

 private:
  std::vector<Real> values_;
};

template <class Real>
struct Scratch {
  Body<Real> body;
  Buffer<RealOf<Real>> state, table, rungs, host, spare;
  std::vector<double> needs;  ///< For `plan_sleep`.
  FarField<Real> second;      ///< For a solve that checks the first.

  /// Room for `miller` to run at this width, for so many arguments.
  Rows<RealOf<Real>> miller_table(int arguments, std::ptrdiff_t width) {
    return table.shape(arguments, width * block_slots * blocks_for(body.modes.count));
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
