#include "reader/studied_quantity.hpp"

#include <algorithm>
#include <cmath>

#include "reader/output_blocks.hpp"
#include "reader/series.hpp"

namespace cloak::cli {
namespace {

std::vector<int> read_whole_numbers(const Node& node, int least, Scope& scope) {
  std::vector<int> numbers;
  for (const double value : Series(node, Dimension::none, max_orders, scope).all()) {
    if (std::abs(value - std::round(value)) > 1e-9 || value < least || value > max_orders) {
      fail(node, "give whole numbers from " + std::to_string(least) + " to " +
                     std::to_string(max_orders));
    }
    numbers.push_back(static_cast<int>(std::lround(value)));
  }
  return numbers;
}

Selection read_selection(const Keys& keys, Selection where, Scope& scope) {
  if (const Node* angles = keys.find("angles")) {
    where.angles = read_angles(*angles, scope);
    if (where.angles.empty()) fail(*angles, "give at least one direction");
  }
  if (const Node* points = keys.find("points")) where.points = read_points(*points, scope);
  if (const Node* orders = keys.find("orders"))
    where.orders = read_whole_numbers(*orders, -max_orders, scope);
  if (const Node* layers = keys.find("layers"))
    where.layers = read_whole_numbers(*layers, 0, scope);
  if (const Node* bodies = keys.find("bodies"))
    where.bodies = read_whole_numbers(*bodies, 1, scope);
  if (const Node* sources = keys.find("sources"))
    where.sources = read_whole_numbers(*sources, 1, scope);
  return where;
}

/// Each $name is a result. Returns them in `operands`.
NamedQuantity formula_of(std::string_view text, const Selection& where,
                         std::vector<NamedQuantity>& operands) {
  Names names;
  for (std::size_t at = text.find('$'); at != std::string_view::npos; at = text.find('$', at + 1)) {
    std::size_t end = at + 1;
    while (end < text.size() && (is_letter(text[end]) || is_digit(text[end]) || text[end] == '_'))
      ++end;
    const std::string name(text.substr(at + 1, end - at - 1));
    if (end + 1 < text.size() && text[end] == '.' && is_letter(text[end + 1])) {
      throw Error(Cause::invalid_input,
                  "in a formula, write an underscore for the dot after $" + name);
    }
    if (name.empty() || names.parameters.contains(name)) continue;
    names.parameters[name] = {operands.size()};
    operands.push_back(real_quantity_named(name, where));
  }
  const Expression formula = Expression::compile(text, Dimension::none, names);
  NamedQuantity named;
  std::vector<Quantity> quantities;
  for (const NamedQuantity& operand : operands) {
    quantities.push_back(operand.quantity);
    if (operand.quantity.size() > named.quantity.size()) named = operand;
  }
  named.name = text;
  named.measure = Measure::number;
  named.quantity = Quantity::formula(
      quantities, [formula](std::span<const double> values) { return formula({values}); });
  return named;
}

}  // namespace

NamedQuantity read_studied_quantity(const Node* of, const Keys& keys, const Selection& output,
                                    Scope& scope) {
  const Selection where = read_selection(keys, output, scope);
  std::string text(of ? text_of(*of, "the name of a result, such as backscatter")
                      : where.subject.usual_result());
  if (const Node* part = keys.find("part")) {
    if (!lower_case(text).ends_with("bistatic"))
      keys.forbid({"part"}, "it applies only to 'bistatic'");
    const std::array<std::string_view, 3> parts{"total", scope.sphere ? "e_plane" : "co",
                                                scope.sphere ? "h_plane" : "cross"};
    text.append(".").append(parts.at(choice_of(*part, parts)));
  }
  std::vector<NamedQuantity> operands;
  NamedQuantity named = quantity_named(where.subject.usual_result(), where);
  if (of) {
    named = blaming(*of, [&] {
      if (text.find('$') != std::string::npos) return formula_of(text, where, operands);
      return operands.emplace_back(real_quantity_named(text, where));
    });
  }
  for (const auto& [along, example] : {std::pair{Along::angles, "bistatic"},
                                       {Along::points, "enhancement"},
                                       {Along::orders, "multipoles.scattering"},
                                       {Along::layers, "layer_absorption"},
                                       {Along::bodies, "body_absorption"},
                                       {Along::sources, "impedance_change_abs"}}) {
    if (std::ranges::find(operands, along, &NamedQuantity::along) != operands.end()) continue;
    keys.forbid({key_of(along)},
                std::string("it applies only to a quantity such as '") + example + "'");
  }
  return named;
}

}  // namespace cloak::cli
