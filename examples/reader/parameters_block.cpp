#include "reader/parameters_block.hpp"

#include <cmath>

#include "reader/formula_parser.hpp"
#include "reader/series.hpp"

namespace cloak::cli {
namespace {

void check_name(const Node& node, const Scope& scope) {
  if (!is_identifier(node.key)) {
    fail(node, "a parameter's name is up to 64 letters, digits and '_', and starts with no digit");
  }
  // A sweep prints these beside the parameters.
  for (const char* taken : {"scattering", "extinction", "absorption", "backscatter", "gain",
                            "failure", "failures", "cancelled"}) {
    if (node.key == taken) fail(node, "that is the name of a result; choose another");
  }
  if (scope.names.parameters.contains(node.key)) fail(node, "duplicate key; remove one");
}

Parameter read_parameter(const Node& node, Dimension& dimension, Scope& scope) {
  const auto number = [&](const Node* value) -> std::optional<double> {
    if (value == nullptr) return std::nullopt;
    const std::string_view text = text_of(*value, "a number, or {value: , min: , max: }");
    if (text.find('$') != std::string_view::npos) {
      fail(*value, "a parameter cannot depend on another; write the arithmetic where it is used");
    }
    const Dimension own =
        blaming(*value, [&] { return Expression::dimension_of(text, scope.names); });
    if (dimension == Dimension::none) dimension = own;
    return scope.constant(*value, dimension);
  };
  if (!node.is_map()) return {.name = node.key, .value = number(&node)};

  const Keys keys(node, {"value", "min", "max", "scale", "spread", "absolute_spread"});
  keys.exclude("spread", {"absolute_spread"});
  Parameter parameter{.name = node.key, .value = number(keys.find("value"))};
  parameter.scale = read_scale(keys.find("scale"));
  if (keys.find("min") || keys.find("max")) {
    parameter.min = *number(&keys.need("min", "1"));
    parameter.max = *number(&keys.need("max", "10"));
    if (parameter.min > parameter.max) fail(*keys.find("max"), "it must not be less than min");
    if (parameter.scale == Scale::log && parameter.min <= 0 && parameter.max >= 0) {
      fail(*keys.find("scale"), "on a log scale, min and max must have the same sign and not be 0");
    }
    if (!parameter.value && parameter.min == parameter.max) parameter.value = parameter.min;
  }
  if (const Node* spread = keys.find("spread")) parameter.spread = scope.share(*spread);
  parameter.absolute_spread = number(keys.find("absolute_spread"));
  if (parameter.absolute_spread.value_or(0) < 0) {
    fail(*keys.find("absolute_spread"), "it must not be negative");
  }
  return parameter;
}

}  // namespace

std::vector<Parameter> read_parameters(const Node& node, Scope& scope) {
  if (!node.is_map() && node.kind != Node::Kind::empty) {
    fail(node, "expected names with their values, as in 'ez: {value: 3.4, min: 1, max: 10}'");
  }
  if (node.children.size() > max_parameters) {
    fail(node, "their number is past the limit of " + std::to_string(max_parameters), Cause::limit);
  }
  std::vector<Parameter> parameters;
  for (const Node& child : node.children) {
    check_name(child, scope);
    Dimension dimension = Dimension::none;
    parameters.push_back(read_parameter(child, dimension, scope));
    scope.names.parameters[child.key] = {scope.nominal.size(), dimension};
    scope.nominal.push_back(parameters.back().value.value_or(NAN));
  }
  return parameters;
}

}  // namespace cloak::cli
