#include "reader/scope.hpp"

#include <charconv>
#include <cmath>
#include <limits>

namespace cloak::cli {
namespace {

double finite_value(const Expression& number, std::span<const double> values, const Node& node) {
  const double value = number({values});
  if (!std::isfinite(value)) {
    fail(node, quote(node.text) + " is not a finite number; give each parameter in it a value");
  }
  return value;
}

}  // namespace

Expression Scope::real(const Node& node, Dimension dimension) {
  const std::string_view text = text_of(node, "a number");
  UnitUse use;
  Expression number =
      blaming(node, [&] { return Expression::compile(text, dimension, names, &use); });
  bare_numbers.add(node, number({typical}), dimension, use);
  if (use.is_bare && dimension != Dimension::none && text.starts_with('$')) {
    if (Names::Entry* whole = names.find(text.substr(1))) whole->stands_for = dimension;
  }
  if (use.adds_bare) {
    warnings.add(node, quote(text) +
                           " adds a number without a unit, which is read as SI, to one with a "
                           "unit; give each its unit");
  }
  return number;
}

Expression Scope::real_or(const Node* node, double fallback, Dimension dimension) {
  return node ? real(*node, dimension) : Expression(fallback);
}

double Scope::constant(const Node& node, Dimension dimension) {
  return finite_value(real(node, dimension), nominal, node);
}

double Scope::cross_section(const Node& node) {
  if (!sphere) return constant(node, Dimension::length);
  const std::string_view text = text_of(node, "an area");
  UnitUse use;
  const auto compile = [&] { return Expression::compile_area(text, names, &use); };
  const double area = finite_value(blaming(node, compile), nominal, node);
  bare_numbers.add(node, area, Dimension::length, use, 2);
  return area;
}

double Scope::share(const Node& node) {
  std::string_view text = text_of(node, "a share, such as 0.02 or 2 %");
  const bool percent = text.ends_with('%');
  if (percent) text = trimmed(text.substr(0, text.size() - 1));
  const auto compile = [&] { return Expression::compile(text, Dimension::none, names); };
  const double value = finite_value(blaming(node, compile), nominal, node);
  if (value < 0) fail(node, "it is " + quote(node.text) + ", but must not be negative");
  return percent ? value / 100 : value;
}

double Scope::spread(const Node& node) {
  const double value = share(node);
  if (value >= 1) {
    warnings.add(node,
                 quote(node.text) + " is an error of " + readable(100 * value) +
                     " %, which turns the sign of a value; one per cent is written 0.01 or 1 %");
  }
  return value;
}

double Scope::positive(const Node& node, Dimension dimension) {
  const double value = constant(node, dimension);
  if (value <= 0) fail(node, "it is " + quote(node.text) + ", but must be positive");
  return value;
}

std::uint64_t Scope::count(const Node& node, std::uint64_t least, std::uint64_t most) {
  const double value = constant(node);
  if (value > static_cast<double>(most)) {
    fail(node, quote(node.text) + " is past the limit of " + std::to_string(most), Cause::limit);
  }
  if (value < static_cast<double>(least) || value != std::floor(value)) {
    fail(node, "it is " + quote(node.text) + ", but must be a whole number, at least " +
                   std::to_string(least));
  }
  return static_cast<std::uint64_t>(value);
}

std::uint64_t Scope::seed(const Node& node) {
  // A double would lose the last digits of a long seed.
  const std::string_view text = text_of(node, "a whole number");
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size()) return value;
  return count(node, 0, std::uint64_t{1} << std::numeric_limits<double>::digits);
}

TypedUnit typed_unit(const Node& node, Dimension dimension, Scope& scope) {
  UnitUse use;
  const Expression number = Expression::compile(trimmed(node.text), dimension, scope.names, &use);
  if (use.unit.dimension == dimension) return use.unit;
  for (const auto& [name, p] : scope.names.parameters) {
    if (number.uses(p.index) && p.unit.dimension == dimension) return p.unit;
  }
  return {};
}

ComplexNumber read_complex(const Node& node, Scope& scope, Dimension dimension) {
  if (node.is_map() && !node.children.empty()) {
    const Keys keys(node, {"re", "im"});
    return {scope.real_or(keys.find("re"), 0, dimension),
            scope.real_or(keys.find("im"), 0, dimension)};
  }
  const std::string_view text = text_of(node, "a number, such as 2.25 or 2.25-0.1j");
  return {blaming(node, [&] { return Expression::compile_complex(text, scope.names, dimension); })};
}

}  // namespace cloak::cli
