// Puts a typed number together with its unit or its j.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/io/detail/unit_names.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

[[noreturn]] inline void refuse_text(std::string_view text, std::string_view wanted) {
  text = trimmed(text);
  std::string message = text.empty() ? "there is no value; give " : quote(text) + " is not ";
  message += wanted;
  const std::size_t comma = text.find(',');
  if (comma != std::string_view::npos && comma > 0 && is_digit(text[comma - 1])) {
    message += "; write a decimal point, and no comma";
  }
  throw Error(Cause::invalid_input, message);
}

inline double finite(double value, std::string_view text) {
  if (!std::isfinite(value)) refuse_text(text, "within the range of a double");
  return value;
}

/// Takes a number and its unit, if it has one, from the front of `text`. This is for readers of
/// longer expressions.
inline DimensionedValue take_quantity(std::string_view& text) {
  std::string_view rest = text;
  skip_space(rest);
  const auto number = take_decimal(rest);
  if (!number) refuse_text(text, "a number");
  std::string_view after = rest;
  skip_space(after);
  const std::string_view name = take_unit_name(after);
  const Unit unit = name.empty() ? Unit{} : unit_named(name);
  const double value = finite(number->value(unit.exponent) * unit.factor, text);
  text = name.empty() ? rest : after;
  return {value, unit.dimension};
}

/// One of a unit, such as 0.001 and `length` for "mm".
inline DimensionedValue parse_unit(std::string_view name) {
  const Unit unit = unit_named(trimmed(name));
  return {Decimal{"1"}.value(unit.exponent) * unit.factor, unit.dimension};
}

/// The whole text as a bare number or as one of two dimensions.
inline DimensionedValue parse_as(std::string_view text, Dimension one, Dimension other,
                                 std::string_view wanted) {
  std::string_view rest = trimmed(text);
  if (std::string_view probe = rest; !take_decimal(probe)) refuse_text(text, wanted);
  const DimensionedValue reading = take_quantity(rest);
  const Dimension found = reading.dimension;
  if (!rest.empty() || (found != Dimension::none && found != one && found != other)) {
    refuse_text(text, wanted);
  }
  return reading;
}

/// Takes 2, 0.1j, 0.1*j, j0.1, j*0.1 or j, and says whether it was imaginary.
inline std::optional<double> take_term(std::string_view& text, bool& imaginary) {
  const auto take_j = [](std::string_view& from) { return take(from, {"j", "i", "J", "I"}); };
  const auto past_times = [](std::string_view from) {
    skip_space(from);
    take(from, {"*", "·", "×"});
    skip_space(from);
    return from;
  };
  imaginary = take_j(text);
  std::string_view rest = imaginary ? past_times(text) : text;
  // A sign belongs to the next term: j-2 is j − 2.
  std::string_view probe = rest;
  const auto number = take_sign(probe) == 0 ? take_decimal(rest) : std::nullopt;
  if (!number) return imaginary ? std::optional(1.0) : std::nullopt;
  text = rest;
  rest = past_times(text);
  if (!imaginary && take_j(rest)) {
    imaginary = true;
    text = rest;
  }
  return number->value();
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
