// Numbers and units as people type them. Each function throws `Error` on text that it cannot read.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"
#include "cloak/io/detail/typed_values.hpp"
#include "cloak/io/dimension.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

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
  const DimensionedValue reading = detail::parse_as(text, Dimension::length, Dimension::wavelengths,
                                                    "a length, such as 2.71 cm or 0.5 lambda");
  if (reading.dimension != Dimension::wavelengths) return metres(reading.value);
  if (!frequency) {
    throw Error(Cause::invalid_input, detail::quote(detail::trimmed(text)) +
                                          " is in wavelengths, but no frequency applies here; "
                                          "use a unit from nm to m");
  }
  return metres(detail::finite(reading.value * frequency->wavelength().metres(), text));
}

/// A bare number is in hertz. A photon's energy in eV and a wavenumber in cm-1 are frequencies too.
inline Frequency parse_frequency(std::string_view text) {
  constexpr Dimension only = Dimension::frequency;
  return hertz(detail::parse_as(text, only, only, "a frequency, such as 8.5 GHz").value);
}

/// A bare number is in degrees.
inline Angle parse_angle(std::string_view text) {
  constexpr Dimension only = Dimension::angle;
  return degrees(detail::parse_as(text, only, only, "an angle, such as 75 or 1.3 rad").value);
}

/// A bare number is in seconds.
inline Duration parse_duration(std::string_view text) {
  constexpr Dimension only = Dimension::time;
  return from_seconds(detail::parse_as(text, only, only, "a time, such as 9.2 ps").value);
}

/// A number with any unit, or with none.
inline DimensionedValue parse_dimensioned(std::string_view text) {
  std::string_view rest = detail::trimmed(text);
  const DimensionedValue reading = detail::take_quantity(rest);
  if (!rest.empty()) detail::refuse_text(text, "a number with a unit, such as 2.71 cm");
  return reading;
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
