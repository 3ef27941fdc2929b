#include "reader/source_block.hpp"

#include <algorithm>

namespace cloak::cli {
namespace {

std::array<Expression, 3> read_direction(const Node& node, Scope& scope) {
  if (node.is_scalar()) {
    std::array<Expression, 3> axis{};
    axis.at(keyword<std::size_t>(node, {{"x", 0}, {"y", 1}, {"z", 2}})) = 1.0;
    return axis;
  }
  if (!node.is_list() || node.children.size() != 3) {
    fail(node, "give x, y or z, or a list of three numbers, as in [1, 0, 1]");
  }
  if (std::ranges::any_of(node.children, [](const Node& part) { return part.text.ends_with('j'); }))
    fail(node, "it must be real; for a circular dipole give two, with the strengths 1 and 1j");
  std::array parts{scope.real(node.children[0]), scope.real(node.children[1]),
                   scope.real(node.children[2])};
  const auto is_zero = [](const Expression& part) { return !part.varies() && part({}) == 0; };
  if (std::ranges::all_of(parts, is_zero)) fail(node, "all three parts are 0; give it a direction");
  return parts;
}

Lighting kind_of(const Keys& keys, const Scope& scope) {
  const Node& node = keys.need("kind", scope.sphere ? "dipole" : "line");
  const int kind = keyword<int>(node, {{"line", 0}, {"beam", 1}, {"dipole", 2}});
  if (scope.sphere != (kind == 2)) {
    fail(node, scope.sphere ? "a sphere takes only a dipole" : "a cylinder takes a line or a beam");
  }
  return kind == 1 ? Lighting::beam : Lighting::emitter;
}

SourceModel read_source(const Keys& keys, Lighting lighting, Scope& scope) {
  SourceModel source{.is_beam = lighting == Lighting::beam};
  if (const Node* strength = keys.find("strength"))
    source.strength = read_complex(*strength, scope);
  if (lighting == Lighting::beam) {
    keys.forbid({"position"}, "a beam has a 'focus' in its place");
    keys.forbid({"type"}, "a beam takes its polarisation from 'incidence'");
    keys.forbid({"direction"}, "a beam travels along +x");
    const Node& waist = keys.need("waist", "4 cm");
    source.waist = scope.real(waist, Dimension::length);
    if (!source.waist.varies() && source.waist({}) <= 0) fail(waist, "it must be positive");
    if (const Node* focus = keys.find("focus")) source.position = read_position(*focus, scope);
    return source;
  }
  keys.forbid({"waist", "focus"}, "only a beam has it");
  if (const Node* type = keys.find("type")) {
    source.type = keyword<SourceType>(
        *type, {{"electric", SourceType::electric}, {"magnetic", SourceType::magnetic}});
  }
  source.position =
      read_position(keys.need("position", scope.sphere ? "[0, 0, 45 nm]" : "[-9 cm, 0]"), scope);
  if (scope.sphere) {
    source.direction = read_direction(keys.need("direction", "[0, 0, 1]"), scope);
  } else {
    keys.forbid({"direction"}, "a line source runs along the axis; 'type' gives its polarisation");
  }
  return source;
}

}  // namespace

PositionModel read_position(const Node& node, Scope& scope) {
  const std::size_t given = node.is_list() ? node.children.size() : 0;
  if (given != 3 && (scope.sphere || given != 2)) {
    fail(node, scope.sphere ? "give a list of x, y and z, as in [0, 0, 45 nm]"
                            : "give a list of x and y, as in [-9 cm, 2 cm]");
  }
  PositionModel position;
  scope.bare_numbers.begin_group();
  for (std::size_t i = 0; i < given; ++i)
    position.parts.at(i) = scope.real(node.children[i], Dimension::length);
  scope.bare_numbers.end_group(scope.warnings);
  if (Expression& z = position.parts[2]; !scope.sphere && (z.varies() || z({}) != 0)) {
    scope.warnings.add(node.children[2], "it is ignored, as nothing changes along the axis");
    z = 0.0;
  }
  return position;
}

SourceBlock read_sources(const Node& node, Scope& scope) {
  if (!node.is_scalar() && node.children.empty()) {
    fail(node, "it is empty; give a source, or remove the key to have a plane wave");
  }
  SourceBlock block;
  for (const Node& item : node.is_list() ? std::span(node.children) : std::span(&node, 1)) {
    const Keys keys(item, {"kind", "type", "position", "direction", "strength", "waist", "focus"});
    const Lighting lighting = kind_of(keys, scope);
    if (block.lighting != Lighting::emitter) block.lighting = lighting;
    block.models.push_back(read_source(keys, lighting, scope));
  }
  return block;
}

}  // namespace cloak::cli
