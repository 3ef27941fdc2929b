// The pieces of which typed numbers are made. Nothing here depends on the locale.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Word processors and spreadsheets put no-break and thin spaces between a number and its unit.
inline constexpr std::array<std::string_view, 8> spaces{" ",      "\t",     "\n",     "\r",
                                                        "\u00A0", "\u2009", "\u202F", "\u200B"};

/// Removes the first of `prefixes` that the text starts with.
inline bool take(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (text.starts_with(prefix)) {
      text.remove_prefix(prefix.size());
      return true;
    }
  }
  return false;
}

/// Most text has none of `spaces` at its ends, which one byte shows.
inline bool is_visible_ascii(char c) { return c > ' ' && c <= '~'; }

inline void skip_space(std::string_view& text) {
  if (text.empty() || is_visible_ascii(text.front())) return;
  const auto leads = [&](std::string_view space) { return take(text, {space}); };
  while (std::ranges::any_of(spaces, leads)) {
  }
}

inline std::string_view trimmed(std::string_view text) {
  skip_space(text);
  if (text.empty() || is_visible_ascii(text.back())) return text;
  const auto trails = [&](std::string_view space) {
    const bool found = text.ends_with(space);
    if (found) text.remove_suffix(space.size());
    return found;
  };
  while (std::ranges::any_of(spaces, trails)) {
  }
  return text;
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// Input as messages show it: short, and without control characters.
inline std::string quote(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size > 0 && size < text.size() && (static_cast<unsigned char>(text[size]) >> 6U) == 2) {
    --size;  // Never cut a character in two.
  }
  std::string shown(text.substr(0, size));
  for (char& c : shown) c = static_cast<unsigned char>(c) < 0x20 ? ' ' : c;
  return "'" + shown + (size < text.size() ? "...'" : "'");
}

/// +1 or −1, or 0 where there is no sign. Word processors turn a hyphen into a minus or a dash.
inline int take_sign(std::string_view& text) {
  if (take(text, {"-", "\u2212", "\u2013", "\u2011"})) return -1;
  return take(text, {"+"}) ? 1 : 0;
}

inline std::string_view take_digits(std::string_view& text) {
  std::size_t size = 0;
  while (size < text.size() && is_digit(text[size])) ++size;
  const std::string_view digits = text.substr(0, size);
  text.remove_prefix(size);
  return digits;
}

/// A number that is still in decimal. A unit then only moves the exponent, and one rounding
/// follows, so 2.71 cm and 27.1 mm are the same double.
struct Decimal {
  std::string digits{};  ///< With the sign and the point.
  long long exponent = 0;

  [[nodiscard]] double value(int shift = 0) const {
    // libc++ has no from_chars for doubles. strtod rounds correctly too, and without a decimal
    // point it does not depend on the locale.
    std::string text = digits;
    long long power = exponent + shift;
    if (const std::size_t point = text.find('.'); point != std::string::npos) {
      text.erase(point, 1);
      power -= static_cast<long long>(text.size() - point);
    }
    const bool zero = text.find_first_of("123456789") == std::string::npos;
    const double result =
        std::strtod(text.append("e").append(std::to_string(power)).c_str(), nullptr);
    if (std::isinf(result) || (result == 0 && !zero)) {
      throw Error(Cause::invalid_input, quote(digits + "e" + std::to_string(exponent)) +
                                            " is too large or too small for a double");
    }
    return result == 0 ? 0.0 : result;  // −0 would choose another branch of a root.
  }
};

/// Takes a number from the front of the text, if one stands there.
inline std::optional<Decimal> take_decimal(std::string_view& text) {
  std::string_view rest = text;
  const bool negative = take_sign(rest) < 0;
  const std::string_view whole = take_digits(rest);
  const std::string_view fraction = take(rest, {"."}) ? take_digits(rest) : "";
  if (whole.empty() && fraction.empty()) return std::nullopt;
  Decimal number{negative ? "-" : ""};
  number.digits += whole;
  if (!fraction.empty()) number.digits.append(".").append(fraction);
  text = rest;
  if (take(rest, {"e", "E", "d", "D"})) {  // Fortran writes D.
    const int sign = take_sign(rest);
    const std::string_view power = take_digits(rest);
    for (const char digit : power) {
      number.exponent = std::min((10 * number.exponent) + (digit - '0'), 1'000'000'000LL);
    }
    if (sign < 0) number.exponent = -number.exponent;
    if (!power.empty()) text = rest;
  }
  return number;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
