#include "reader/constraints_block.hpp"

#include <algorithm>

#include "reader/studied_quantity.hpp"

namespace cloak::cli {
namespace {

/// Whether the $names in a formula are parameters, and not results.
bool names_parameters(const Node& of, Scope& scope) {
  const std::string_view text = text_of(of, "a result, or a formula such as $t1 + $t2");
  std::string_view parameter;
  std::string_view result;
  for (auto at = text.find('$'); at != std::string_view::npos; at = text.find('$', at + 1)) {
    std::string_view name = text.substr(at + 1);
    if (name.starts_with('{')) name.remove_prefix(1);
    const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
    name = {name.begin(), std::ranges::find_if_not(name, is_part)};
    (scope.names.find(name) ? parameter : result) = name;
  }
  if (!parameter.empty() && !result.empty()) {
    fail(of, "$" + std::string(parameter) + " is a parameter, but $" + std::string(result) +
                 " is not; a constraint is on parameters or on results, not on both");
  }
  if (scope.names.find(text) && text.find('$') == std::string_view::npos) {
    fail(of, quote(text) + " needs a $ before it, as it is a parameter");
  }
  return !parameter.empty();
}

double limit_in_si(const Node& of, const Node& limit, Scope& scope) {
  const double value =
      blaming(limit, [&] { return Expression::compile_any(limit.text, scope.names); })({});
  try {
    static_cast<void>(
        Expression::compile_any("(" + of.text + ") - (" + limit.text + ")", scope.names));
  } catch (const Error&) {
    fail(limit, quote(limit.text) + " does not measure what " + quote(of.text) + " does");
  }
  return value;
}

void read_on_parameters(const Keys& keys, const Node& of, ConstraintBlock& block, Scope& scope) {
  keys.forbid(
      {"over", "combine", "angles", "part", "points", "orders", "layers", "bodies", "sources"},
      "it applies only to a constraint on a result");
  const Node* min = keys.find("min");
  const Node* max = keys.find("max");
  for (const Node* part : {&of, max, min}) {
    if (part == nullptr || block.dimension != Dimension::none) continue;
    const std::string_view text = text_of(*part, "a number");
    block.dimension = blaming(*part, [&] { return Expression::dimension_of(text, scope.names); });
  }
  block.of.name = trimmed(of.text);
  // A product of lengths, such as a volume, has no dimension of its own here, and is read in SI.
  block.formula = block.dimension == Dimension::none
                      ? blaming(of, [&] { return Expression::compile_any(of.text, scope.names); })
                      : scope.real(of, block.dimension);
  for (const auto& [node, limit] : {std::pair(min, &block.min), std::pair(max, &block.max)}) {
    if (node == nullptr) continue;
    if (block.dimension == Dimension::none) {
      *limit = limit_in_si(of, *node, scope);
    } else {
      *limit = scope.constant(*node, block.dimension);
      block.unit = typed_unit(*node, block.dimension, scope);
    }
  }
}

ConstraintBlock read_constraint(const Node& node, const Selection& output, Scope& scope) {
  const Keys keys(node, {"of", "min", "max", "over", "combine", "angles", "part", "points",
                         "orders", "layers", "bodies", "sources"});
  const Node& of = keys.need("of", "$t1 + $t2");
  if (!keys.find("min") && !keys.find("max")) fail(node, "give it a min or a max");
  for (const Node* limit : {keys.find("min"), keys.find("max")}) {
    if (limit != nullptr && limit->text.find('$') != std::string::npos) {
      fail(*limit, "a limit is a number; move the $names into 'of', as in {of: $r1 - $r2, max: 0}");
    }
  }
  ConstraintBlock block{&node};
  if (names_parameters(of, scope)) {
    read_on_parameters(keys, of, block, scope);
  } else {
    block.of = read_studied_quantity(&of, keys, output, scope);
    if (const Node* min = keys.find("min")) block.min = read_level(*min, block.of.measure, scope);
    if (const Node* max = keys.find("max")) block.max = read_level(*max, block.of.measure, scope);
    block.over = read_waves(keys, scope);
    if (!keys.find("combine")) block.over.combine = Combine::worst;
  }
  if (block.min && block.max && *block.min > *block.max) {
    fail(*keys.find("max"), "it must not be less than min");
  }
  return block;
}

}  // namespace

std::vector<ConstraintBlock> read_constraints(const Node& node, const Selection& output,
                                              Scope& scope) {
  std::vector<ConstraintBlock> all;
  if (node.kind == Node::Kind::empty || (node.is_list() && node.children.empty())) return all;
  for (const Node& item : one_or_more(node)) all.push_back(read_constraint(item, output, scope));
  return all;
}

}  // namespace cloak::cli
