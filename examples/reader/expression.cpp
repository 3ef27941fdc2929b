#include "reader/expression.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "reader/formula_parser.hpp"
#include "reader/node.hpp"

namespace cloak::cli {
namespace {

using Operation = Expression::Operation;

double raised(double base, double exponent) { return std::pow(base, exponent); }

/// The complex power goes through a logarithm, which would give (−2)² a trace of gain.
Complex raised(Complex base, Complex exponent) {
  const double p = exponent.real();
  const bool whole = p == std::round(p);
  if (exponent.imag() != 0) return std::pow(base, exponent);
  if (base.imag() == 0 && (whole || base.real() >= 0)) return std::pow(base.real(), p);
  return p == 2 ? base * base : std::pow(base, p);
}

template <class T>
T combine(Operation operation, T a, T b) {
  switch (operation) {
    case Operation::add:
      return a + b;
    case Operation::subtract:
      return a - b;
    case Operation::multiply:
      return a * b;
    case Operation::divide:
      return a / b;
    default:
      return raised(a, b);
  }
}

template <class T>
T evaluate(std::span<const Expression::Step> steps, const Inputs& in) {
  // Each level of nesting leaves at most a sum's, a product's and a power's operand waiting.
  std::array<T, (3 * Expression::max_depth) + 5> stack;
  std::size_t size = 0;
  for (const auto& [operation, index, number] : steps) {
    switch (operation) {
      case Operation::number:
        stack[size++] = number;
        break;
      case Operation::imaginary:
        if constexpr (std::same_as<T, Complex>) stack[size++] = {0, number};
        break;
      case Operation::parameter:
        stack[size++] = in.values[index];
        break;
      case Operation::radius:
        stack[size++] = in.r;
        break;
      case Operation::negate:
        stack[size - 1] = T(0) - stack[size - 1];  // No −0, which chooses another root.
        break;
      case Operation::sqrt:
        stack[size - 1] = std::sqrt(stack[size - 1]);
        break;
      case Operation::exp:
        stack[size - 1] = std::exp(stack[size - 1]);
        break;
      case Operation::log:
        stack[size - 1] = std::log(stack[size - 1]);
        break;
      case Operation::sin:
        stack[size - 1] = std::sin(stack[size - 1]);
        break;
      case Operation::cos:
        stack[size - 1] = std::cos(stack[size - 1]);
        break;
      default:
        --size;
        stack[size - 1] = combine(operation, stack[size - 1], stack[size]);
    }
  }
  return size == 0 ? T(0) : stack[0];
}

const char* example_of(Dimension dimension) {
  switch (dimension) {
    case Dimension::length:
      return "a length, such as 2.71 cm";
    case Dimension::frequency:
      return "a frequency, such as 8.5 GHz or 2.1 eV";
    case Dimension::angle:
      return "an angle, such as 75 or 1.3 rad";
    case Dimension::time:
      return "a time, such as 9.2 ps";
    case Dimension::resistance:
      return "a value in ohms, such as 377 ohm";
    case Dimension::conductance:
      return "a value in siemens, such as 4 mS";
    case Dimension::inductance:
      return "an inductance, such as 2 nH";
    case Dimension::capacitance:
      return "a capacitance, such as 0.1 pF";
    case Dimension::temperature:
      return "a temperature, such as 300 K";
    default:
      return "a number without a unit";
  }
}

void require_dimension(const Formula& formula, Dimension wanted, std::string_view text) {
  if (!formula.powers.fits(Powers::of(wanted))) {
    const bool is_frequency = formula.powers == Powers::of(Dimension::frequency);
    throw Error(Cause::invalid_input, quote(text) + " has the wrong unit; give " +
                                          example_of(wanted) +
                                          (is_frequency && wanted == Dimension::length
                                               ? ". Hz, eV and cm-1 belong under 'frequency'"
                                               : ""));
  }
}

/// In 50+120j ohm, the unit is that of both parts.
Complex complex_in_si(std::string_view text, Dimension wanted) {
  const std::size_t end = text.find_last_of("0123456789.)ijIJ ");
  if (wanted == Dimension::none || end >= text.size() - 1) return parse_complex(text);
  const DimensionedValue unit = parse_dimensioned("1 " + std::string(text.substr(end + 1)));
  require_dimension({.powers = Powers::of(unit.dimension)}, wanted, text);
  return parse_complex(text.substr(0, end + 1)) * unit.value;
}

}  // namespace

Names::Entry* Names::find(std::string_view name) {
  if (const auto exact = parameters.find(name); exact != parameters.end()) return &exact->second;
  const auto fits = [name](const auto& item) { return same_word(item.first, name); };
  if (std::ranges::count_if(parameters, fits) != 1) return nullptr;
  return &std::ranges::find_if(parameters, fits)->second;
}

Expression::Expression(std::vector<Step> steps, bool is_complex, std::string_view text)
    : steps_(std::move(steps)), is_complex_(is_complex) {
  const auto is_input = [](const Step& step) {
    return step.operation == Operation::parameter || step.operation == Operation::radius;
  };
  if (std::ranges::any_of(steps_, is_input)) return;
  constant_ = run_complex({});
  steps_ = std::vector<Step>();
  if (!std::isfinite(constant_.real()) || !std::isfinite(constant_.imag())) {
    throw Error(Cause::invalid_input, quote(text) + " does not come to a finite number");
  }
}

Expression Expression::compile(std::string_view text, Dimension wanted, Names& names,
                               UnitUse* use) {
  Formula formula = parse_formula(text, names, wanted);
  if (use) *use = std::move(formula.use);
  if (formula.is_complex) {
    throw Error(Cause::invalid_input, quote(text) + " is complex; give a real number");
  }
  require_dimension(formula, wanted, text);
  return {std::move(formula.steps), false, text};
}

Expression Expression::compile_area(std::string_view text, Names& names, UnitUse* use) {
  Formula formula = parse_formula(text, names);
  if (use) *use = std::move(formula.use);
  if (formula.is_complex || !formula.powers.fits({{2, 0, 0}})) {
    throw Error(Cause::invalid_input, quote(text) + " is not an area, such as 2.5 cm^2");
  }
  return {std::move(formula.steps), false, text};
}

Expression Expression::compile_any(std::string_view text, Names& names) {
  Formula formula = parse_formula(text, names);
  if (formula.is_complex) {
    throw Error(Cause::invalid_input, quote(text) + " is complex; give a real number");
  }
  return {std::move(formula.steps), false, text};
}

Expression Expression::compile_complex(std::string_view text, Names& names, Dimension wanted) {
  try {
    if (text.find('$') == std::string_view::npos) return complex_in_si(text, wanted);
  } catch (const Error&) {
    // 2-0.1 has lost its j, and is not meant as a difference.
    if (text.find_first_of(names.in_profile ? "*/^(r" : "*/^(") == std::string_view::npos) throw;
  }
  Formula formula = parse_formula(text, names);
  require_dimension(formula, wanted, text);
  return {std::move(formula.steps), formula.is_complex, text};
}

Dimension Expression::dimension_of(std::string_view text, Names& names) {
  const Powers powers = parse_formula(text, names).powers;
  for (const Dimension dimension :
       {Dimension::length, Dimension::frequency, Dimension::angle, Dimension::time,
        Dimension::resistance, Dimension::conductance, Dimension::inductance,
        Dimension::capacitance, Dimension::temperature}) {
    if (powers == Powers::of(dimension)) return dimension;
  }
  return Dimension::none;
}

bool Expression::uses(std::size_t parameter) const {
  return std::ranges::any_of(steps_, [parameter](const Step& step) {
    return step.operation == Operation::parameter && step.index == parameter;
  });
}

double Expression::run_real(const Inputs& in) const { return evaluate<double>(steps_, in); }

Complex Expression::run_complex(const Inputs& in) const {
  return is_complex_ ? evaluate<Complex>(steps_, in) : run_real(in);
}

}  // namespace cloak::cli
