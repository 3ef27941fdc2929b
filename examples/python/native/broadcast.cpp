#include "native/broadcast.hpp"

#include <algorithm>
#include <utility>

namespace cloak::python {
namespace {

std::string text_of(const Shape& shape) {
  std::string text;
  for (const std::size_t size : shape) text += (text.empty() ? "" : ", ") + std::to_string(size);
  return "(" + text + (shape.size() == 1 ? ",)" : ")");
}

}  // namespace

Operand::Operand(std::string name, const InputArray& array, bool has_regions)
    : name_(std::move(name)), array_(array), width_(array.dtype() == nb::dtype<Complex>() ? 2 : 1) {
  if (width_ == 1 && array.dtype() != nb::dtype<double>()) refuse(name_ + ": it must hold numbers");
  for (std::size_t axis = 0; axis < array.ndim(); ++axis) {
    shape_.push_back(array.shape(axis));
    strides_.push_back(array.shape(axis) == 1 ? 0 : array.stride(axis) * width_);
  }
  if (!has_regions || shape_.empty()) return;
  regions_ = shape_.back();
  region_stride_ = strides_.back();
  shape_.pop_back();
  strides_.pop_back();
}

void Operand::require_real() const {
  if (width_ == 2) refuse(name_ + ": it must be real");
}

void Operand::broadcast_to(const Shape& whole) {
  strides_.insert(strides_.begin(), whole.size() - shape_.size(), 0);
  shape_ = whole;
  step_.reset();
  std::ptrdiff_t span = 1;
  for (std::size_t axis = whole.size(); axis-- > 0;) {
    if (whole[axis] == 1) continue;
    if (!step_) step_ = strides_[axis];
    if (strides_[axis] != *step_ * span) {
      step_.reset();
      return;
    }
    span *= static_cast<std::ptrdiff_t>(whole[axis]);
  }
  step_ = step_.value_or(0);
}

const double* Operand::address(std::size_t point) const {
  const auto* value = static_cast<const double*>(array_.data());
  if (step_) return value + (static_cast<std::ptrdiff_t>(point) * *step_);
  for (std::size_t axis = shape_.size(); axis-- > 0; point /= shape_[axis]) {
    value += static_cast<std::ptrdiff_t>(point % shape_[axis]) * strides_[axis];
  }
  return value;
}

Complex Operand::at(std::size_t point, std::size_t region) const {
  const double* value = address(point) + (static_cast<std::ptrdiff_t>(region) * region_stride_);
  return {value[0], width_ == 2 ? value[1] : 0};
}

template <class T>
std::vector<InputColumn<T>> Operand::columns(std::size_t first, std::size_t count,
                                             std::vector<double>& spare) const {
  const auto regions = static_cast<std::ptrdiff_t>(regions_);
  if (!step_) {
    spare.resize(count * gathered_width());
    double* to = spare.data();
    const std::size_t row = shape_.back();
    const double* from = nullptr;
    for (std::size_t i = 0, along = first % row; i < count; ++i, ++along) {
      if (along == row) along = 0;
      from = i == 0 || along == 0 ? address(first + i) : from + strides_.back();
      for (std::ptrdiff_t k = 0; k < regions; ++k, to += width_) {
        to[0] = from[k * region_stride_];
        to[width_ - 1] = from[(k * region_stride_) + width_ - 1];
      }
    }
  }
  const double* start = step_ ? address(first) : spare.data();
  const std::ptrdiff_t step = step_.value_or(regions * width_);
  std::vector<InputColumn<T>> all;
  for (std::ptrdiff_t k = 0; k < regions; ++k) {
    const double* value = start + (k * (step_ ? region_stride_ : width_));
    if constexpr (std::same_as<T, Complex>) {
      if (width_ == 2) {
        all.emplace_back(reinterpret_cast<const Complex*>(value), step / 2);
        continue;
      }
    }
    // As a constant, a default such as μ = 1 compares equal to the library's own.
    all.push_back(step == 0 ? InputColumn<T>(*value) : InputColumn<T>(value, step));
  }
  return all;
}

template std::vector<InputColumn<double>> Operand::columns(std::size_t, std::size_t,
                                                           std::vector<double>&) const;
template std::vector<InputColumn<Complex>> Operand::columns(std::size_t, std::size_t,
                                                            std::vector<double>&) const;

Shape broadcast(const std::vector<Operand*>& operands) {
  Shape whole;
  for (const Operand* operand : operands) {
    const Shape& own = operand->shape();
    if (own.size() > whole.size()) whole.insert(whole.begin(), own.size() - whole.size(), 1);
    for (std::size_t k = 0; k < own.size(); ++k) {
      std::size_t& size = whole[whole.size() - own.size() + k];
      if (size == 1) size = own[k];
      if (own[k] == 1 || own[k] == size) continue;
      std::string shapes;
      for (const Operand* other : operands) {
        if (!other->shape().empty()) shapes += ", " + other->name() + " " + text_of(other->shape());
      }
      refuse(
          "the arrays do not broadcast together. Without the last axis of the radii and the "
          "materials, which runs over the regions, their shapes are" +
          shapes.substr(1));
    }
  }
  for (Operand* operand : operands) operand->broadcast_to(whole);
  return whole;
}

}  // namespace cloak::python
