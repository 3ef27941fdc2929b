// A list of values, or a range that is never stored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

class Series {
 public:
  /// One value, a list, or `{from, to, points or step, scale}`, of at most `most` values.
  Series(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope);
  /// The indices of a list.
  explicit Series(std::size_t size) : to_(static_cast<double>(size - 1)), size_(size) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Scale scale() const { return scale_; }
  [[nodiscard]] const TypedUnit& unit() const { return unit_; }
  double operator[](std::size_t index) const;
  [[nodiscard]] std::vector<double> all() const;

 private:
  void read_range(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope);
  void read_step(const Node& step, Dimension dimension, std::uint64_t most, Scope& scope);

  std::vector<double> listed_;
  double from_ = 0;
  double to_ = 0;
  std::size_t size_ = 0;
  Scale scale_ = Scale::linear;
  TypedUnit unit_;
};

Scale read_scale(const Node* node);

/// Refuses more than `most` points.
void require_at_most(const Node& node, double count, std::uint64_t most);

}  // namespace cloak::cli
