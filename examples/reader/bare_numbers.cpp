#include "reader/bare_numbers.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {
namespace {

/// The factor by which a size lies outside a range: 1 within it.
double distance(double size, double least, double most) {
  return std::max({1.0, least / size, size / most});
}

}  // namespace

const char* base_unit(Dimension dimension) {
  switch (dimension) {
    case Dimension::length:
      return "m";
    case Dimension::frequency:
      return "Hz";
    case Dimension::angle:
      return "deg";
    case Dimension::time:
      return "s";
    case Dimension::resistance:
      return "ohm";
    case Dimension::conductance:
      return "S";
    case Dimension::inductance:
      return "H";
    case Dimension::capacitance:
      return "F";
    case Dimension::temperature:
      return "K";
    default:
      return "";
  }
}

void UnitsSeen::add(const TypedUnit& unit, double si) {
  if (first_.symbol.empty()) first_ = unit;
  // 0 mm shows the unit, but no size.
  const double size = si == 0 ? unit.size : std::abs(si);
  Range& range = ranges_.try_emplace(unit.symbol, Range{unit, size, size}).first->second;
  range.least = std::min(range.least, size);
  range.most = std::max(range.most, size);
}

const TypedUnit* UnitsSeen::better_than_si(double bare, Dimension dimension) const {
  const TypedUnit* best = nullptr;
  double least = HUGE_VAL;
  for (const auto& [symbol, range] : ranges_) {
    const double in_unit = distance(bare * range.unit.size, range.least, range.most);
    if (range.unit.dimension == dimension && in_unit < least &&
        in_unit < distance(bare, range.least, range.most)) {
      least = in_unit;
      best = &range.unit;
    }
  }
  return best;
}

const TypedUnit* UnitsSeen::plausible(double bare, Dimension dimension, bool is_difference) const {
  if (const TypedUnit* better = better_than_si(bare, dimension)) return better;
  for (const auto& [symbol, range] : ranges_) {
    if (range.unit.dimension != dimension || range.unit.size == 1) continue;
    if (!is_difference && distance(bare, range.least, range.most) == 1) return nullptr;
    const double in_unit = bare * range.unit.size;
    if (in_unit > range.least / (is_difference ? 1e5 : 1e3) && in_unit < 1e3 * range.most)
      return &range.unit;
  }
  return nullptr;
}

const TypedUnit* UnitsSeen::customary(double bare, Dimension dimension) const {
  static const TypedUnit picosecond{.symbol = "ps", .size = 1e-12, .dimension = Dimension::time};
  static const TypedUnit nanohenry{
      .symbol = "nH", .size = 1e-9, .dimension = Dimension::inductance};
  static const TypedUnit picofarad{
      .symbol = "pF", .size = 1e-12, .dimension = Dimension::capacitance};
  static const TypedUnit electronvolt{
      .symbol = "eV", .size = electronvolts(1).hertz(), .dimension = Dimension::frequency};
  const auto measures_it = [=](const auto& entry) {
    return entry.second.unit.dimension == dimension;
  };
  if (std::ranges::any_of(ranges_, measures_it)) return nullptr;
  if (dimension == Dimension::time && bare > 0.1) return &picosecond;
  if (dimension == Dimension::inductance && bare > 1e-3) return &nanohenry;
  if (dimension == Dimension::capacitance && bare > 1e-4) return &picofarad;
  const bool optical = ranges_.contains("nm");
  return dimension == Dimension::frequency && optical && bare < 100 ? &electronvolt : nullptr;
}

void BareNumbers::add(const Node& node, double si, Dimension dimension, const UnitUse& use,
                      int power) {
  if (dimension == Dimension::none || !std::isfinite(si)) return;
  const double size = power == 2 ? std::sqrt(std::abs(si)) : std::abs(si);
  if (use.is_bare && size != 0) bare_.push_back({&node, si, size, dimension, power});
  if (use.unit.dimension != dimension) return;
  in_group_.add(use.unit, size);
  in_design_.add(use.unit, size);
}

void BareNumbers::add_replaced(const Node& node) {
  if (node.is_scalar()) {
    try {
      Names none;
      UnitUse use;
      const Dimension dimension = Expression::dimension_of(node.text, none);
      const double value = Expression::compile(node.text, dimension, none, &use)({});
      if (!use.is_bare) add(node, value, dimension, use);
    } catch (const Error&) {
      return;  // It was a word, or it needs the design's parameters.
    }
  }
  // The first few items show a list's units.
  for (std::size_t i = 0; i < std::min<std::size_t>(node.children.size(), 8); ++i) {
    add_replaced(node.children[i]);
  }
}

void BareNumbers::begin_group() {
  group_start_ = bare_.size();
  in_group_ = {};
}

const TypedUnit* BareNumbers::unit_of_step(const Node& step) const {
  if (bare_.empty() || bare_.back().node != &step) return nullptr;
  return in_group_.plausible(bare_.back().size, bare_.back().dimension, true);
}

TypedUnit BareNumbers::end_group(Warnings& warnings) {
  if (in_group_.first().symbol.empty()) return {};
  for (std::size_t i = group_start_; i < bare_.size(); ++i) {
    const Bare& bare = bare_[i];
    const bool is_difference =
        same_word(bare.node->key, "step") || same_word(bare.node->key, "absolute_spread");
    if (const TypedUnit* unit = in_group_.plausible(bare.size, bare.dimension, is_difference)) {
      warn(bare, *unit, warnings);
    }
  }
  bare_.resize(group_start_);
  return in_group_.first();
}

void BareNumbers::check(Warnings& warnings) const {
  for (const Bare& bare : bare_) {
    const TypedUnit* unit = in_design_.better_than_si(bare.size, bare.dimension);
    if (unit == nullptr) unit = in_design_.customary(bare.size, bare.dimension);
    if (unit != nullptr) warn(bare, *unit, warnings);
  }
}

void BareNumbers::warn(const Bare& bare, const TypedUnit& unit, Warnings& warnings) {
  const std::string number = readable(bare.si, 9) + " ";
  const char* square = bare.power == 2 ? "^2" : "";
  warnings.add(*bare.node, quote(trimmed(bare.node->text)) + " has no unit, so it is read as " +
                               number + base_unit(bare.dimension) + square + "; if you meant " +
                               number + unit.symbol + square + ", write the unit");
}

}  // namespace cloak::cli
