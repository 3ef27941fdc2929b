// Lays some quantities out as one row of numbers: the readings, and then the arithmetic on them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/design.hpp"
#include "cloak/study/detail/reading_set.hpp"
#include "cloak/study/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// A row has the readings of the whole body, then those of the bare one, and then each step's
/// values.
template <Geometry G>
class QuantityPlan {
  using Node = QuantityNode;
  using Step = Node::Step;

 public:
  /// The readings of `helpers` are taken too, but they are not among the results.
  explicit QuantityPlan(std::vector<Quantity> quantities, const std::vector<Quantity>& helpers = {})
      : quantities_(std::move(quantities)) {
    require(!quantities_.empty(), "of: a study needs at least one quantity");
    const std::size_t results = quantities_.size();
    quantities_.insert(quantities_.end(), helpers.begin(), helpers.end());
    for (const Quantity& quantity : quantities_) gather(QuantityAccess::node(quantity));
    row_size_ = readings_size();
    for (std::size_t k = 0; k < quantities_.size(); ++k) {
      const Node& node = QuantityAccess::node(quantities_[k]);
      places_.push_back(place(node));
      if (k < results) offsets_.push_back(offsets_.back() + node.width());
    }
  }

  [[nodiscard]] const ReadingSet<G>& readings(Covering body) const { return sets_[int(body)]; }
  [[nodiscard]] std::size_t start(Covering body) const {
    return body == Covering::bare ? sets_[0].width() : 0;
  }
  [[nodiscard]] std::size_t readings_size() const { return sets_[0].width() + sets_[1].width(); }
  [[nodiscard]] std::size_t row_size() const { return row_size_; }

  /// As in `QuantityValues`.
  [[nodiscard]] const std::vector<std::size_t>& offsets() const { return offsets_; }
  [[nodiscard]] std::size_t width() const { return offsets_.back(); }

  /// Where a quantity stands in the row. The helpers count on from the results.
  [[nodiscard]] std::size_t place_of(std::size_t quantity) const { return places_[quantity]; }

  /// Takes a row that has its readings, and writes `width()` results.
  void finish(double* row, double* out) const {
    for (const Task& task : tasks_) run(task, row);
    for (std::size_t k = 0; k + 1 < offsets_.size(); ++k) {
      const double* values = row + places_[k];
      for (std::size_t i = offsets_[k]; i < offsets_[k + 1]; ++i) out[i] = *values++;
    }
  }

 private:
  struct Task {
    const Node* node;
    std::size_t place;
    std::vector<std::size_t> operands;
  };

  void gather(const Node& node) {
    if (node.reading) sets_[int(node.bare)].add(*node.reading, node.width());
    for (const auto& operand : node.operands) gather(*operand);
  }

  std::size_t place(const Node& node) {
    if (node.reading) {
      return start(Covering(node.bare)) + sets_[int(node.bare)].add(*node.reading, node.width());
    }
    for (const Task& task : tasks_) {
      if (task.node == &node) return task.place;
    }
    std::vector<std::size_t> operands;
    operands.reserve(node.operands.size());
    for (const auto& operand : node.operands) operands.push_back(place(*operand));
    tasks_.push_back({&node, row_size_, std::move(operands)});
    // A formula's arguments are gathered behind its values.
    row_size_ += node.width() + (node.step == Step::formula ? node.operands.size() : 0);
    return tasks_.back().place;
  }

  static void run(const Task& task, double* row) {
    const Node& node = *task.node;
    double* out = row + task.place;
    if (node.step == Step::pick) {
      const std::size_t each = node.is_complex ? 2 : 1;
      for (const std::size_t index : node.indices) {
        out = std::copy_n(row + task.operands[0] + (index * each), each, out);
      }
    } else if (node.step >= Step::largest) {
      *out = reduced(node.step, {row + task.operands[0], node.operands[0]->size});
    } else if (node.step >= Step::real) {
      const double* in = row + task.operands[0];
      const bool pairs = node.operands[0]->is_complex;
      for (std::size_t i = 0; i < node.size; ++i) {
        const Complex value = pairs ? Complex(in[2 * i], in[(2 * i) + 1]) : in[i];
        out[i] = node.step == Step::real ? value.real() : value.imag();
        if (node.step == Step::abs) out[i] = std::abs(value);
      }
    } else {
      for (std::size_t i = 0; i < node.size; ++i) out[i] = value_of(task, row, i, out + node.size);
    }
  }

  /// `spare` has room for a formula's arguments.
  static double value_of(const Task& task, const double* row, std::size_t i, double* spare) {
    const Node& node = *task.node;
    const auto in = [&](std::size_t k) {
      return row[task.operands[k] + (node.operands[k]->size > 1 ? i : 0)];
    };
    switch (node.step) {
      case Step::constant:
        return node.number;
      case Step::add:
        return in(0) + in(1);
      case Step::subtract:
        return in(0) - in(1);
      case Step::multiply:
        return in(0) * in(1);
      case Step::divide:
        return in(0) / in(1);
      case Step::share:
        return in(1) == 0 ? 0 : in(0) / in(1);
      case Step::decibels:
        return 10 * std::log10(in(0));
      default:
        for (std::size_t k = 0; k < task.operands.size(); ++k) spare[k] = in(k);
        return node.formula({spare, task.operands.size()});
    }
  }

  /// NaN if any value is.
  static double reduced(Step step, std::span<const double> values) {
    double result = step == Step::mean ? 0 : values[0];
    for (const double value : values) {
      if (step == Step::mean) {
        result += value / static_cast<double>(values.size());
      } else if (std::isnan(value) || (step == Step::largest ? value > result : value < result)) {
        result = value;
      }
    }
    return result;
  }

  std::vector<Quantity> quantities_;  // They own the nodes.
  std::array<ReadingSet<G>, 2> sets_;
  std::vector<Task> tasks_;
  std::vector<std::size_t> places_;
  std::vector<std::size_t> offsets_{0};
  std::size_t row_size_ = 0;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
