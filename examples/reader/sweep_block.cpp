#include "reader/sweep_block.hpp"

#include <utility>

namespace cloak::cli {
namespace {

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
  if (dimension == Dimension::none && !declared->scaled) dimension = declared->stands_for;
  return axis(parameters[declared->index].name, Target::parameter, declared->index, dimension);
}

}  // namespace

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
