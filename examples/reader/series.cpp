#include "reader/series.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {
namespace {

void require_at_most(const Node& node, double count, std::uint64_t most) {
  if (!(count <= static_cast<double>(most))) {
    fail(node, readable(count, 9) + " points are past the limit of " + std::to_string(most),
         Cause::limit);
  }
}

SweepAxis read_axis(const Node& node, std::span<const Parameter> parameters, Scope& scope) {
  using Target = SweepAxis::Target;
  const auto axis = [&](std::string name, Target target, std::size_t index, Dimension dimension) {
    return SweepAxis{std::move(name), target, index, dimension,
                     Series(node, dimension, max_sweep_points, scope)};
  };
  std::string_view name = node.key;
  if (name.starts_with('$')) name.remove_prefix(1);
  const Names::Entry* declared = scope.names.find(name);
  // A parameter called frequency stands for the frequency only where the design uses it so.
  if (declared == nullptr || !declared->used) {
    if (same_word(name, "frequency"))
      return axis("frequency", Target::frequency, 0, Dimension::frequency);
    if (same_word(name, "wavelength"))
      return axis("wavelength", Target::wavelength, 0, Dimension::length);
    if (same_word(name, "theta")) {
      if (scope.sphere) fail(node, "a sphere looks the same from every angle; remove it");
      return axis("theta", Target::theta, 0, Dimension::angle);
    }
  }
  if (declared == nullptr) {
    std::vector<std::string_view> names{"frequency", "wavelength", "theta"};
    for (const Parameter& p : parameters) names.emplace_back(p.name);
    fail(node, "unknown key " + quote(name) + ", which is not declared under 'parameters'; " +
                   suggestion(name, names));
  }
  Dimension dimension = declared->dimension;
  if (dimension == Dimension::none && !node.children.empty()) {
    const Node* first = node.is_list() ? node.children.data() : entry(node, "from");
    if (first && first->is_scalar()) {
      dimension =
          blaming(*first, [&] { return Expression::dimension_of(first->text, scope.names); });
    }
    if (dimension != Dimension::none && declared->scaled) {
      fail(node, "the design puts a unit after $" + std::string(name) + ", so give bare numbers");
    }
  }
  return axis(parameters[declared->index].name, Target::parameter, declared->index, dimension);
}

}  // namespace

Scale read_scale(const Node* node) {
  return node ? keyword<Scale>(*node, {{"linear", Scale::linear}, {"log", Scale::log}})
              : Scale::linear;
}

Series::Series(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope) {
  if (!node.is_map()) {
    const auto items = one_or_more(node);
    require_at_most(node, static_cast<double>(items.size()), most);
    for (const Node& item : items) listed_.push_back(scope.constant(item, dimension));
    size_ = listed_.size();
    return;
  }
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
  if (const Node* step = keys.find("step")) {
    const double width = std::abs(scope.constant(*step, dimension));
    if (width == 0) fail(*step, "it must not be 0");
    const double exact = std::abs(to_ - from_) / width;
    const double steps = std::floor(exact * (1 + 1e-13) + 1e-9);
    require_at_most(*step, steps + 1, most);
    if (steps < exact * (1 - 1e-13) - 1e-9) to_ = from_ + std::copysign(steps * width, to_ - from_);
    size_ = static_cast<std::size_t>(steps) + 1;
  } else {
    size_ = scope.count(keys.need("points", "101"), 1, most);
  }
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

std::vector<SweepAxis> read_sweep(const Node& node, std::span<const Parameter> parameters,
                                  Scope& scope) {
  if (!node.is_map() && node.kind != Node::Kind::empty) {
    fail(node, "expected names with their values, as in 'frequency: [8 GHz, 9 GHz]'");
  }
  std::vector<SweepAxis> axes;
  double points = 1;
  for (const Node& child : node.children) {
    SweepAxis axis = read_axis(child, parameters, scope);
    const auto is_spectral = [](const SweepAxis& a) {
      return a.target == SweepAxis::Target::frequency || a.target == SweepAxis::Target::wavelength;
    };
    for (const SweepAxis& earlier : axes) {
      if (earlier.name == axis.name) fail(child, "duplicate key; remove one");
      if (is_spectral(earlier) && is_spectral(axis)) {
        fail(child, "give 'frequency' or 'wavelength', not both");
      }
    }
    points *= static_cast<double>(axis.values.size());
    require_at_most(child, points, max_sweep_points);
    axes.push_back(std::move(axis));
  }
  return axes;
}

}  // namespace cloak::cli
