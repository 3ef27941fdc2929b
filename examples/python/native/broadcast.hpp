// NumPy's arrays as the library's columns. They are broadcast against each other, and never copied
// whole.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "native/common.hpp"

namespace cloak::python {

using Shape = std::vector<std::size_t>;

/// One input array, with a value for each point, and perhaps for each region.
class Operand {
 public:
  Operand(std::string name, const InputArray& array, bool has_regions);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Without the axis of the regions.
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] std::size_t regions() const { return regions_; }
  void require_real() const;

  /// Call before the rest, with the shape of all the points.
  void broadcast_to(const Shape& whole);

  [[nodiscard]] Complex at(std::size_t point, std::size_t region = 0) const;

  /// How many doubles `columns` gathers for each point.
  [[nodiscard]] std::size_t gathered_width() const { return step_ ? 0 : regions_ * width_; }

  /// One column for each region, of `count` points from `first`. Where no single stride leads
  /// through them, they are gathered into `spare`.
  template <class T>
  std::vector<InputColumn<T>> columns(std::size_t first, std::size_t count,
                                      std::vector<double>& spare) const;

 private:
  [[nodiscard]] const double* address(std::size_t point) const;

  std::string name_;
  InputArray array_;
  std::ptrdiff_t width_;  // Doubles in a value. Strides count doubles too.
  Shape shape_;
  std::vector<std::ptrdiff_t> strides_;
  std::size_t regions_ = 1;
  std::ptrdiff_t region_stride_ = 0;
  std::optional<std::ptrdiff_t> step_;  // From each point to the next, if that is always the same.
};

/// Broadcasts them all, and returns the shape of the points.
Shape broadcast(const std::vector<Operand*>& operands);

}  // namespace cloak::python
