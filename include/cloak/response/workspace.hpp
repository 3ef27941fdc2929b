// Memory that one solve can leave to the next.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// Columns rounded up to whole packs of any width.
inline std::ptrdiff_t padded(std::ptrdiff_t columns) {
  return (columns + most_lanes - 1) / most_lanes * most_lanes;
}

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
  Buffer<Real> state, table, rungs, host, spare;
};

struct Access;

}  // namespace detail

/// Lets a loop of solves run without allocating. Each thread needs its own.
template <class Real = double>
class Workspace {
  friend struct detail::Access;
  detail::Scratch<Real> scratch_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
