#include "reader/series.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {

void require_at_most(const Node& node, double count, std::uint64_t most) {
  if (!(count <= static_cast<double>(most))) {
    fail(node, readable(count, 9) + " points are past the limit of " + std::to_string(most),
         Cause::limit);
  }
}

Scale read_scale(const Node* node) {
  return node ? keyword<Scale>(*node, {{"linear", Scale::linear}, {"log", Scale::log}})
              : Scale::linear;
}

Series::Series(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope) {
  scope.bare_numbers.begin_group();
  if (node.is_map()) {
    read_range(node, dimension, most, scope);
  } else {
    const auto items = one_or_more(node);
    require_at_most(node, static_cast<double>(items.size()), most);
    for (const Node& item : items) listed_.push_back(scope.constant(item, dimension));
    size_ = listed_.size();
  }
  unit_ = scope.bare_numbers.end_group(scope.warnings);
}

void Series::read_range(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope) {
  const Keys keys(node, {"from", "to", "points", "step", "scale"});
  keys.exclude("points", {"step"});
  from_ = scope.constant(keys.need("from", "1"), dimension);
  to_ = scope.constant(keys.need("to", "2"), dimension);
  scale_ = read_scale(keys.find("scale"));
  if (scale_ == Scale::log) {
    keys.forbid({"step"}, "a log scale takes 'points'");
    if (!(to_ / from_ > 0) || std::isinf(to_ / from_)) {
      fail(node, "on a log scale, from and to must have the same sign and not be 0");
    }
  }
  const bool has_length = from_ != to_;
  if (const Node* step = keys.find("step")) {
    read_step(*step, dimension, most, scope);
  } else {
    size_ = scope.count(keys.need("points", "101"), 1, most);
  }
  if (size_ == 1 && has_length) {
    scope.warnings.add(node,
                       "this gives the one value of 'from', and never reaches 'to'; give more "
                       "points or a smaller step");
  }
}

void Series::read_step(const Node& step, Dimension dimension, std::uint64_t most, Scope& scope) {
  const double width = std::abs(scope.constant(step, dimension));
  if (width == 0) fail(step, "it must not be 0");
  const double exact = std::abs(to_ - from_) / width;
  const double steps = std::floor((exact * (1 + 1e-13)) + 1e-9);
  // A warning would scroll away at the head of hours of work.
  const TypedUnit* meant = scope.bare_numbers.unit_of_step(step);
  if (meant != nullptr && steps > 1e8 && exact >= meant->size) {
    const std::string number = readable(width, 9) + " ";
    fail(step, quote(step.text) + " has no unit, so it is read as " + number +
                   base_unit(dimension) + ", which gives " + readable(steps + 1, 3) +
                   " points; write the unit, as in " + number + meant->symbol);
  }
  require_at_most(step, steps + 1, most);
  if (steps < (exact * (1 - 1e-13)) - 1e-9) to_ = from_ + std::copysign(steps * width, to_ - from_);
  size_ = static_cast<std::size_t>(steps) + 1;
}

double Series::operator[](std::size_t index) const {
  if (!listed_.empty()) return listed_[index];
  if (index == 0) return from_;
  if (index + 1 == size_) return to_;
  const auto i = static_cast<double>(index);
  const auto steps = static_cast<double>(size_ - 1);
  // Dividing last keeps round values round.
  return scale_ == Scale::log ? from_ * std::pow(to_ / from_, i / steps)
                              : ((from_ * (steps - i)) + (to_ * i)) / steps;
}

std::vector<double> Series::all() const {
  std::vector<double> values(size_);
  for (std::size_t i = 0; i < size_; ++i) values[i] = (*this)[i];
  return values;
}

}  // namespace cloak::cli
