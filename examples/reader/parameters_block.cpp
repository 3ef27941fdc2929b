#include "reader/parameters_block.hpp"

#include <cmath>

#include "reader/choices.hpp"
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

/// That of the first of its numbers to have a unit.
Dimension dimension_of(const Node& parameter, Scope& scope) {
  const auto of = [&](const Node* value) {
    if (value == nullptr) return Dimension::none;
    const std::string_view text = text_of(*value, "a number, or {value: , min: , max: }");
    if (text.find('$') != std::string_view::npos) {
      fail(*value, "a parameter cannot depend on another; write the arithmetic where it is used");
    }
    return blaming(*value, [&] { return Expression::dimension_of(text, scope.names); });
  };
  if (!parameter.is_map()) return of(&parameter);
  Dimension first = Dimension::none;
  if (const Node* choices = entry(parameter, "choices")) {
    if (lists_things(*choices)) return first;
    for (const Node& choice : choices->children) {
      const Dimension own = of(&choice);
      if (first == Dimension::none) first = own;
    }
  }
  for (const char* key : {"value", "min", "max", "step", "absolute_spread"}) {
    const Dimension own = of(entry(parameter, key));
    if (first == Dimension::none) first = own;
  }
  return first;
}

void check_bounds(const Node& node, const Parameter& p, Dimension dimension, Scope& scope) {
  if (entry(node, "min") == nullptr) {
    if (p.scale == Scale::log && p.choices.empty()) {
      scope.warnings.add(*entry(node, "scale"),
                         "it is ignored without min and max; add them, or remove it");
    }
    return;
  }
  if (p.step && p.min < p.max && *p.step > (p.max - p.min) * (1 + 1e-9)) {
    scope.warnings.add(*entry(node, "step"),
                       "it is longer than the way from min to max, so a search keeps to min");
  }
  if (!p.value || (*p.value >= p.min && *p.value <= p.max)) return;
  const auto shown = [&](double value) {
    return readable(value, 9) + (dimension == Dimension::none ? "" : " ") + base_unit(dimension);
  };
  scope.warnings.add(*entry(node, "value"), shown(*p.value) + " lies outside the bounds, from " +
                                                shown(p.min) + " to " + shown(p.max) +
                                                "; only a search keeps to them");
}

/// Its value is the index of one of the materials or sheets.
Parameter read_named(const Keys& keys, const std::string& name) {
  keys.forbid({"scale", "spread", "absolute_spread"},
              "it applies only to a parameter that is a number");
  Parameter parameter{.name = name, .choices = named_choices(*keys.find("choices"))};
  if (const Node* value = keys.find("value")) {
    parameter.value = static_cast<double>(index_of_choice(*value, parameter.choices));
  }
  return parameter;
}

Parameter read_parameter(const Node& node, Dimension dimension, Scope& scope) {
  const auto number = [&](const Node* value) {
    return value ? std::optional(scope.constant(*value, dimension)) : std::nullopt;
  };
  if (!node.is_map()) return {.name = node.key, .value = number(&node)};

  const Keys keys(node,
                  {"value", "min", "max", "step", "choices", "scale", "spread", "absolute_spread"});
  keys.exclude("spread", {"absolute_spread"});
  keys.exclude("choices", {"min", "max", "step"});
  const Node* choices = keys.find("choices");
  if (choices != nullptr && choices->children.empty()) {
    fail(*choices, "expected a list such as [2.2, 3.66], or names with their materials or sheets");
  }
  if (choices != nullptr && lists_things(*choices)) return read_named(keys, node.key);
  Parameter parameter{.name = node.key, .value = number(keys.find("value"))};
  parameter.scale = read_scale(keys.find("scale"));
  if (choices != nullptr) {
    std::vector<double> listed;
    for (const Node& choice : choices->children) {
      listed.push_back(*number(&choice));
      if (parameter.scale == Scale::log && !(listed.back() / listed.front() > 0)) {
        fail(choice, "on a log scale, the choices must have the same sign and not be 0");
      }
    }
    parameter.choices = listed;
  }
  if (keys.find("min") || keys.find("max") || keys.find("step")) {
    parameter.min = *number(&keys.need("min", "1"));
    parameter.max = *number(&keys.need("max", "10"));
    if (parameter.min > parameter.max) fail(*keys.find("max"), "it must not be less than min");
    if (parameter.scale == Scale::log && parameter.min <= 0 && parameter.max >= 0) {
      fail(*keys.find("scale"), "on a log scale, min and max must have the same sign and not be 0");
    }
    if (!parameter.value && parameter.min == parameter.max) parameter.value = parameter.min;
  }
  if (const Node* step = keys.find("step")) {
    parameter.step = scope.positive(*step, dimension);
    if (parameter.max - parameter.min > 1e9 * *parameter.step) {
      fail(*step, "there are more than 1e9 steps from min to max; leave the step out");
    }
  }
  if (const Node* spread = keys.find("spread")) parameter.spread = scope.spread(*spread);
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
  std::vector<Parameter> parameters;
  for (const Node& child : node.children) {
    check_name(child, scope);
    const Dimension dimension = dimension_of(child, scope);
    scope.bare_numbers.begin_group();
    const Parameter& p = parameters.emplace_back(read_parameter(child, dimension, scope));
    scope.names.parameters[child.key] = {.index = scope.nominal.size(),
                                         .dimension = dimension,
                                         .unit = scope.bare_numbers.end_group(scope.warnings)};
    if (p.choices.named()) scope.names.parameters[child.key].things = entry(child, "choices");
    check_bounds(child, p, dimension, scope);
    scope.nominal.push_back(p.value.value_or(NAN));
    const double bound = p.choices.empty() ? p.max : p.choices.values().back();
    scope.typical.push_back(p.value.value_or(p.is_free() ? bound : NAN));
  }
  return parameters;
}

}  // namespace cloak::cli
