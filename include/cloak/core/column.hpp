// Views of the numbers that a batch reads or writes, one for each point.
#pragma once

#include <concepts>
#include <cstddef>
#include <limits>
#include <span>  // It brings the range concepts, and is far quicker to compile than <ranges>.
#include <type_traits>

#include "cloak/core/detail/access.hpp"
#include "cloak/core/material.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

namespace detail {

/// The size of a column that was made from a pointer or a constant.
inline constexpr std::size_t unknown_size = std::numeric_limits<std::size_t>::max();

/// An array that outlives the expression which names it.
template <class R>
concept LastingArray = std::ranges::contiguous_range<R> && std::ranges::sized_range<R> &&
                       std::ranges::borrowed_range<R>;

/// Real numbers may stand for complex ones.
template <class Number, class T>
concept ReadsAs = std::same_as<Number, T> || std::same_as<Number, double>;

}  // namespace detail

/// A `double` or a `Complex` for each point. It refers to the caller's array, and copies nothing.
template <class T>
class InputColumn {
  static_assert(std::same_as<T, double> || std::same_as<T, Complex>);

 public:
  /// The same value at every point.
  template <std::convertible_to<T> Number>
  InputColumn(Number value) : constant_(static_cast<T>(value)) {}

  /// Point i is `first[i * stride]`, so a stride of 0 repeats one value.
  template <detail::ReadsAs<T> Number>
  InputColumn(const Number* first, std::ptrdiff_t stride)
      : first_(reinterpret_cast<const double*>(first)),
        stride_(std::same_as<Number, Complex> ? 2 * stride : stride),
        complex_(std::same_as<Number, Complex>) {}

  /// A vector, an array or a span, with one value for each point.
  template <detail::LastingArray R>
    requires detail::ReadsAs<std::ranges::range_value_t<R>, T>
  InputColumn(R&& values) : InputColumn(std::ranges::data(values), 1) {
    size_ = std::ranges::size(values);
  }

  [[nodiscard]] T operator[](std::size_t point) const {
    if (first_ == nullptr) return constant_;
    const double* value = first_ + (static_cast<std::ptrdiff_t>(point) * stride_);
    if constexpr (std::same_as<T, Complex>) {
      return {value[0], complex_ ? value[1] : 0};
    } else {
      return *value;
    }
  }

  /// Whether two columns are the same view or the same constant.
  friend bool operator==(const InputColumn&, const InputColumn&) = default;

 private:
  friend struct detail::Access;

  const double* first_ = nullptr;
  std::ptrdiff_t stride_ = 0;  // In doubles.
  std::size_t size_ = detail::unknown_size;
  T constant_{};
  bool complex_ = false;
};

/// Where a result goes. One that is left empty is not computed. A result with several values at a
/// point, such as one for each angle, has them side by side.
template <class T>
class OutputColumn {
 public:
  OutputColumn() = default;

  /// Value k of point i goes to `first[i * stride + k * inner_stride]`.
  OutputColumn(T* first, std::ptrdiff_t stride, std::ptrdiff_t inner_stride = 1)
      : first_(first), stride_(stride), inner_stride_(inner_stride) {}

  /// A vector, an array or a span that holds all the values, point after point.
  template <detail::LastingArray R>
    requires std::same_as<std::ranges::range_reference_t<R>, T&>
  OutputColumn(R&& values) : first_(std::ranges::data(values)), size_(std::ranges::size(values)) {}

 private:
  friend struct detail::Access;

  T* first_ = nullptr;
  std::ptrdiff_t stride_ = 0;
  std::ptrdiff_t inner_stride_ = 1;
  std::size_t size_ = detail::unknown_size;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
