#include "reader/result_unit.hpp"

#include <cmath>

#include "reader/scope.hpp"

namespace cloak::cli {
namespace {

bool take_ending(std::string_view& text, std::string_view ending) {
  if (!text.ends_with(ending)) return false;
  text.remove_suffix(ending.size());
  return true;
}

ResultUnit parse_unit(std::string_view text, const Node& node, bool sphere) {
  const auto refuse = [&, whole = text] {
    fail(node, quote(whole) + " is no unit of a " +
                   (sphere ? "sphere's cross section; write dBsm, dB lambda^2, lambda^2, "
                             "efficiency, or an area such as cm^2"
                           : "cylinder's width; write dB m, dB lambda, lambda, efficiency, or a "
                             "length such as cm"));
  };
  ResultUnit unit{.decibels = text.starts_with("dB")};
  if (unit.decibels) text = trimmed(text.substr(2));
  if (same_word(text, "efficiency"))
    return {"efficiency", 1, ResultUnit::Per::shadow, unit.decibels};
  if (unit.decibels && text == "sm") text = "m^2";
  const bool squared = take_ending(text, "^2") || take_ending(text, "²") || take_ending(text, "2");
  const char* power = sphere ? "²" : "";
  if (squared && !sphere) refuse();
  if (text == "lambda" || text == "λ") {
    return {std::string("λ") + power, 1, ResultUnit::Per::wavelength, unit.decibels};
  }
  if (squared != sphere || text.empty() || is_digit(text[0])) refuse();
  try {
    unit.size = std::pow(parse_length("1 " + std::string(text)).metres(), sphere ? 2 : 1);
  } catch (const Error&) {
    refuse();
  }
  unit.symbol = std::string(text == "um" ? "µm" : text) + power;
  return unit;
}

/// What 0 dB stands for.
double reference_of(std::string_view text, const Node& node, Measure measure, const Scope& scope) {
  if (measure == Measure::number) fail(node, "this quantity has no decibels; give a plain number");
  if (measure == Measure::ratio) {
    if (text != "dB") fail(node, "this quantity is a ratio; write plain dB, as in 10 dB");
    return 1;
  }
  const ResultUnit unit = parse_unit(text, node, scope.sphere);
  if (unit.per == ResultUnit::Per::fixed) return unit.size;
  if (unit.per == ResultUnit::Per::shadow) {
    fail(node, "to limit an efficiency, name it as the quantity, as in efficiencies.scattering");
  }
  if (!scope.names.frequency) fail(node, "lambda needs a fixed 'frequency' or 'wavelength'");
  return std::pow(scope.names.frequency->wavelength().metres(), scope.sphere ? 2 : 1);
}

}  // namespace

ResultUnit read_unit(const Node& node, const Scope& scope) {
  return parse_unit(text_of(node, "a unit, such as dBsm or efficiency"), node, scope.sphere);
}

double read_level(const Node& node, Measure measure, Scope& scope) {
  const std::string_view text = text_of(node, "a number");
  if (const std::size_t at = text.rfind("dB");
      at != std::string_view::npos && at > 0 && !is_letter(text[at - 1]) && text[at - 1] != '$') {
    const auto compile = [&] {
      return Expression::compile(trimmed(text.substr(0, at)), Dimension::none, scope.names);
    };
    const double level = std::pow(10.0, blaming(node, compile)({scope.nominal}) / 10) *
                         reference_of(text.substr(at), node, measure, scope);
    if (!std::isfinite(level)) fail(node, quote(text) + " is not a finite number");
    return level;
  }
  if (measure != Measure::cross_section) {
    return text.ends_with('%') ? scope.share(node) : scope.constant(node);
  }
  const double level = scope.cross_section(node);
  const bool is_bare = is_digit(text.back()) && text.find_first_of("m$") == std::string_view::npos;
  const std::string si =
      quote(text) + " has no unit, so it is read in " + (scope.sphere ? "m^2" : "m");
  const std::string advice = si + "; write its unit, such as " + (scope.sphere ? "dBsm" : "dB m");
  if (is_bare && level < 0 && scope.unit && scope.unit->decibels) fail(node, advice);
  if (is_bare && scope.unit && scope.unit->per == ResultUnit::Per::shadow) {
    scope.warnings.add(node, si + "; to limit an efficiency, name it as the quantity, as in "
                                  "efficiencies.scattering");
  } else if (is_bare &&
             (level < 0 || (scope.unit &&
                            (scope.unit->decibels || scope.unit->per != ResultUnit::Per::fixed)))) {
    scope.warnings.add(node, advice);
  }
  return level;
}

}  // namespace cloak::cli
