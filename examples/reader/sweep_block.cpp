#include "reader/sweep_block.hpp"

#include <utility>

#include "reader/choices.hpp"
#include "reader/wave.hpp"

namespace cloak::cli {
namespace {

SweepAxis read_polarizations(const Node& node, Scope& scope) {
  if (scope.sphere && !scope.cluster)
    fail(node, "a sphere looks the same in every polarisation; remove it");
  std::vector<JonesVector> all;
  for (const Node& item : one_or_more(node))
    all.push_back(read_polarization(item, scope)({scope.nominal}));
  return {
      "polarization", SweepAxis::Target::polarization, 0, Dimension::none, Series(all.size()), all};
}

SweepAxis read_named_axis(const Node& node, std::size_t index, const Parameter& p, Scope& scope) {
  Node indices{.kind = Node::Kind::list};
  for (const Node& item : one_or_more(node)) {
    const std::size_t choice = index_of_choice(item, p.choices);
    indices.children.push_back({.kind = Node::Kind::scalar, .text = std::to_string(choice)});
  }
  return {p.name,
          SweepAxis::Target::parameter,
          index,
          Dimension::none,
          Series(indices, Dimension::none, max_sweep_points, scope),
          {},
          p.choices.names()};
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
    if (same_word(name, "polarization") && declared == nullptr)
      return read_polarizations(node, scope);
    if (same_word(name, "theta")) {
      if (scope.sphere && !scope.cluster)
        fail(node, "a sphere looks the same from every angle; remove it");
      return axis("theta", Target::theta, 0, Dimension::angle);
    }
  }
  if (declared == nullptr) {
    std::vector<std::string_view> names{"frequency", "wavelength", "theta", "polarization"};
    for (const Parameter& p : parameters) names.emplace_back(p.name);
    fail(node, "unknown key " + quote(name) + ", which is not declared under 'parameters'; " +
                   suggestion(name, names));
  }
  if (declared->things)
    return read_named_axis(node, declared->index, parameters[declared->index], scope);
  const Node* first = node.is_list() ? node.children.data() : entry(node, "from");
  return axis(parameters[declared->index].name, Target::parameter, declared->index,
              dimension_for(*declared, name, node.children.empty() ? nullptr : first, scope));
}

}  // namespace

Dimension dimension_for(const Names::Entry& parameter, std::string_view name, const Node* first,
                        Scope& scope) {
  Dimension dimension = parameter.dimension;
  if (dimension == Dimension::none && first != nullptr && first->is_scalar()) {
    dimension = blaming(*first, [&] { return Expression::dimension_of(first->text, scope.names); });
    if (dimension != Dimension::none && parameter.scaled) {
      fail(*first->parent,
           "the design puts a unit after $" + std::string(name) + ", so give bare numbers");
    }
  }
  return dimension == Dimension::none && !parameter.scaled ? parameter.stands_for : dimension;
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
