// The units that people type, and what each is worth.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/core/units.hpp"
#include "cloak/io/detail/number_scanning.hpp"
#include "cloak/io/dimension.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct Unit {
  std::string_view names;  ///< Separated by spaces, the usual one first.
  Dimension dimension = Dimension::none;
  int exponent = 0;
  double factor = 1;
};

inline constexpr std::array<Unit, 35> units{{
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
    {"s sec second seconds", Dimension::time},
    {"ms", Dimension::time, -3},
    {"us \u00B5s \u03BCs", Dimension::time, -6},
    {"ns", Dimension::time, -9},
    {"ps", Dimension::time, -12},
    {"fs", Dimension::time, -15},
    {"ohm ohms Ohm Ohms \u03A9 \u2126", Dimension::resistance},
    {"kohm kOhm k\u03A9 k\u2126", Dimension::resistance, 3},
    {"S", Dimension::conductance},
    {"mS", Dimension::conductance, -3},
    {"uS \u00B5S \u03BCS", Dimension::conductance, -6},
    {"H", Dimension::inductance},
    {"uH \u00B5H \u03BCH", Dimension::inductance, -6},
    {"nH", Dimension::inductance, -9},
    {"pH", Dimension::inductance, -12},
    {"F", Dimension::capacitance},
    {"nF", Dimension::capacitance, -9},
    {"pF", Dimension::capacitance, -12},
    {"fF", Dimension::capacitance, -15},
    {"K", Dimension::temperature},
}};

/// Spectroscopists give a frequency as a photon's energy or as a wavenumber.
inline constexpr std::array<Unit, 4> photon_units{{
    {"eV", Dimension::frequency, 0, electronvolts(1).hertz()},
    {"meV", Dimension::frequency, -3, electronvolts(1).hertz()},
    {"keV", Dimension::frequency, 3, electronvolts(1).hertz()},
    {"cm-1 cm\u22121 cm\u20131 cm^-1 cm^\u22121 cm^(-1) cm**-1 cm⁻¹ 1/cm /cm", Dimension::frequency,
     0, per_centimetre(1).hertz()},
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
  for (const Unit& unit : photon_units) {
    if (is_among(name, unit.names)) return unit;
  }
  return std::nullopt;
}

inline Unit unit_named(std::string_view name) {
  if (const auto unit = find_unit(name)) return *unit;
  std::string advice =
      "use nm, um, mm, cm, m or lambda; Hz, kHz, MHz, GHz, THz, eV or cm-1; deg or rad; s, ns or "
      "ps; ohm, mS, nH, pF or K";
  const auto compare = [&](const Unit& unit) {
    if (!is_among(lower_case(name), lower_case(unit.names))) return;
    advice = "letter case matters in units: did you mean " +
             quote(unit.names.substr(0, unit.names.find(' '))) + "?";
  };
  std::ranges::for_each(units, compare);
  std::ranges::for_each(photon_units, compare);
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

/// Takes the word that may be a unit. In 3 cm-1 mm and 3 cm-1.5 the sign is a subtraction.
inline std::string_view take_unit_name(std::string_view& text) {
  std::string_view rest = text;
  const bool is_wavenumber = take(rest, {"1/cm", "/cm"}) ||
                             (take(rest, {"cm"}) && take(rest, {"-1", "\u22121", "\u20131", "^-1",
                                                                "^\u22121", "^(-1)", "**-1"}));
  std::string_view after = rest;
  skip_space(after);
  const bool ends = take_sign(after) != 0 || take(after, {"·", "×"}) ||
                    (!take(after, {"."}) && take_digits(after).empty() && take_word(after).empty());
  if (is_wavenumber && ends) {
    const std::string_view name = text.substr(0, text.size() - rest.size());
    text = rest;
    return name;
  }
  rest = text;
  std::string_view word = take_word(rest);
  word = word.substr(0, std::min(word.find("·"), word.find("×")));
  text.remove_prefix(word.size());
  return word;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
