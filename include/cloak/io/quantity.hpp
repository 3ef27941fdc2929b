// Numbers and units as people type them. Each function throws `Error` on text that it cannot read.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"
#include "cloak/io/scan.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

enum class Dimension : std::uint8_t { none, length, wavelengths, frequency, angle };

/// A value in metres, wavelengths, hertz or degrees, or a bare number.
struct TypedQuantity {
  double value = 0;
  Dimension dimension = Dimension::none;
};

struct Unit {
  std::string_view names;  ///< Separated by spaces, the usual one first.
  Dimension dimension = Dimension::none;
  int exponent = 0;
  double factor = 1;
};

inline constexpr std::array<Unit, 15> units{{
    {"\u00C5 \u212B angstrom angstroms", Dimension::length, -10},
    {"nm", Dimension::length, -9},
    {"um \u00B5m \u03BCm micron microns", Dimension::length, -6},
    {"mm", Dimension::length, -3},
    {"cm", Dimension::length, -2},
    {"m", Dimension::length},
    {"lambda lambda0 λ λ0 λ₀ wavelength wavelengths wl", Dimension::wavelengths},
    {"Hz", Dimension::frequency},
    {"kHz", Dimension::frequency, 3},
    {"MHz", Dimension::frequency, 6},
    {"GHz", Dimension::frequency, 9},
    {"THz", Dimension::frequency, 12},
    {"PHz", Dimension::frequency, 15},
    {"deg ° º degree degrees", Dimension::angle},
    {"rad radian radians", Dimension::angle, 0, radians(1).degrees()},
}};

/// Whether `word` is one of the space-separated `words`.
inline bool is_among(std::string_view word, std::string_view words) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

inline std::optional<Unit> find_unit(std::string_view name) {
  for (const Unit& unit : units) {
    if (is_among(name, unit.names)) return unit;
  }
  return std::nullopt;
}

inline Unit unit_named(std::string_view name) {
  if (const auto unit = find_unit(name)) return *unit;
  std::string advice = "use nm, um, mm, cm, m or lambda; Hz, kHz, MHz, GHz or THz; deg or rad";
  for (const Unit& unit : units) {
    if (is_among(lower_case(name), lower_case(unit.names))) {
      advice = "letter case matters in units: did you mean " +
               quote(unit.names.substr(0, unit.names.find(' '))) + "?";
    }
  }
  throw Error(Cause::invalid_input, "unknown unit " + quote(name) + "; " + advice);
}

/// Takes the letters that follow, and any digits among them.
inline std::string_view take_word(std::string_view& text) {
  std::size_t size = 0;
  for (; size < text.size(); ++size) {
    std::string_view rest = text.substr(size);
    skip_space(rest);
    if (rest.size() != text.size() - size || take_sign(rest) != 0) break;
    const char c = text[size];
    if (!is_letter(c) && static_cast<unsigned char>(c) < 0x80 && (size == 0 || !is_digit(c))) break;
  }
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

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
inline TypedQuantity take_quantity(std::string_view& text) {
  std::string_view rest = text;
  skip_space(rest);
  const auto number = take_decimal(rest);
  if (!number) refuse_text(text, "a number");
  std::string_view after = rest;
  skip_space(after);
  const std::string_view name = take_word(after);
  const Unit unit = name.empty() ? Unit{} : unit_named(name);
  const double value = finite(number->value(unit.exponent) * unit.factor, text);
  text = name.empty() ? rest : after;
  return {value, unit.dimension};
}

/// One of a unit, such as 0.001 and `length` for "mm".
inline TypedQuantity parse_unit(std::string_view name) {
  const Unit unit = unit_named(trimmed(name));
  return {Decimal{"1"}.value(unit.exponent) * unit.factor, unit.dimension};
}

/// The whole text as a bare number or as one of two dimensions.
inline TypedQuantity parse_as(std::string_view text, Dimension one, Dimension other,
                              std::string_view wanted) {
  std::string_view rest = trimmed(text);
  if (std::string_view probe = rest; !take_decimal(probe)) refuse_text(text, wanted);
  const TypedQuantity reading = take_quantity(rest);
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

}  // namespace detail

/// A finite number with no unit.
inline double parse_real(std::string_view text) {
  std::string_view rest = detail::trimmed(text);
  const auto number = detail::take_decimal(rest);
  if (!number || !rest.empty()) detail::refuse_text(text, "a plain real number, such as 2.25");
  return number->value();
}

/// 2, 2-0.1j, 2 - 0.1i, (2-0.1j), 2-j0.1 and the like. i and j are the same: the letter does not
/// choose a convention.
inline Complex parse_complex(std::string_view text) {
  const char* wanted = "a real or complex number, such as 2.25 or 2.25-0.1j";
  std::string_view rest = detail::trimmed(text);
  if (rest.starts_with('(') && rest.ends_with(')')) {
    rest = detail::trimmed(rest.substr(1, rest.size() - 2));
  }
  std::array<std::optional<double>, 2> parts;
  do {
    int sign = detail::take_sign(rest);
    if (sign == 0 && (parts[0] || parts[1])) detail::refuse_text(text, wanted);
    detail::skip_space(rest);
    if (sign > 0 && detail::take_sign(rest) < 0) sign = -1;  // Programs print 2+-0.1j.
    bool imaginary = false;
    const auto term = detail::take_term(rest, imaginary);
    auto& part = parts.at(imaginary ? 1 : 0);
    if (!term || part) detail::refuse_text(text, wanted);
    part = sign < 0 && *term != 0 ? -*term : *term;
    detail::skip_space(rest);
  } while (!rest.empty());
  return {parts[0].value_or(0), parts[1].value_or(0)};
}

/// A bare number is in metres. "0.5 lambda" is in vacuum wavelengths at `frequency`.
inline Length parse_length(std::string_view text, std::optional<Frequency> frequency = {}) {
  const detail::TypedQuantity reading =
      detail::parse_as(text, detail::Dimension::length, detail::Dimension::wavelengths,
                       "a length, such as 2.71 cm or 0.5 lambda");
  if (reading.dimension != detail::Dimension::wavelengths) return metres(reading.value);
  if (!frequency) {
    throw Error(Cause::invalid_input, detail::quote(detail::trimmed(text)) +
                                          " is in wavelengths, but no frequency applies here; "
                                          "use a unit from nm to m");
  }
  return metres(detail::finite(reading.value * frequency->wavelength().metres(), text));
}

/// A bare number is in hertz.
inline Frequency parse_frequency(std::string_view text) {
  constexpr detail::Dimension only = detail::Dimension::frequency;
  return hertz(detail::parse_as(text, only, only, "a frequency, such as 8.5 GHz").value);
}

/// A bare number is in degrees.
inline Angle parse_angle(std::string_view text) {
  constexpr detail::Dimension only = detail::Dimension::angle;
  return degrees(detail::parse_as(text, only, only, "an angle, such as 75 or 1.3 rad").value);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
