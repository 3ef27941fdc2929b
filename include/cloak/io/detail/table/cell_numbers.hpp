// Reads the numbers in a table's cells, with either decimal mark.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "cloak/io/detail/table/cells.hpp"
#include "cloak/io/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The usual cell, which is read without allocating, and exactly.
struct ShortDecimal {
  double digits = 0;  ///< A whole number below 2⁵³, with the sign.
  int exponent = 0;

  /// Powers of ten are exact up to 10²², so that there is one rounding. Nothing beyond that.
  [[nodiscard]] std::optional<double> value(int shift = 0) const {
    const int power = exponent + shift;
    if (std::abs(power) > 22) return std::nullopt;
    double scale = 1;
    for (int i = std::abs(power); i > 0; --i) scale *= 10;
    if (digits == 0) return 0.0;
    return power < 0 ? digits / scale : digits * scale;
  }
};

inline std::optional<ShortDecimal> short_decimal(std::string_view cell, char mark) {
  std::size_t at = 0;
  const auto next_is = [&](char c) {
    const bool found = at < cell.size() && cell[at] == c;
    if (found) ++at;
    return found;
  };
  const auto sign = [&] { return !next_is('+') && next_is('-') ? -1 : 1; };
  const auto digits_into = [&](double& number) {
    int count = 0;
    for (; count < 16 && at < cell.size() && is_digit(cell[at]); ++at, ++count) {
      number = (10 * number) + (cell[at] - '0');
    }
    return count;
  };
  const int leading_sign = sign();
  double digits = 0;
  const int whole = digits_into(digits);
  const int fraction = next_is(mark) ? digits_into(digits) : 0;
  if (whole + fraction == 0 || whole + fraction > 15) return std::nullopt;
  double power = 0;
  if (next_is('e') || next_is('E')) {
    const int power_sign = sign();
    if (digits_into(power) == 0 || power > 999) return std::nullopt;
    power *= power_sign;
  }
  if (at != cell.size()) return std::nullopt;
  return ShortDecimal{leading_sign * digits, static_cast<int>(power) - fraction};
}

/// Whether a cell is a real or complex number, with either decimal mark.
inline bool is_number(std::string_view cell) {
  if (short_decimal(cell, '.') || short_decimal(cell, ',')) return true;
  take(cell, {"("});
  take_sign(cell);
  take(cell, {".", ","});
  if (cell.empty() || !is_digit(cell.front())) return false;
  while (!cell.empty()) {
    const std::size_t size = cell.size();
    if (take(cell, {" "}) && !cell.empty() && is_digit(cell.front())) return false;  // Two numbers.
    if (take_sign(cell) != 0) skip_space(cell);
    take_digits(cell);
    take(cell, {".", ",", "e", "E", "d", "D", "i", "j", "*", ")", "\u00A0", "\u202F", "'"});
    if (cell.size() == size) return false;
  }
  return true;
}

/// Whether `mark` could be grouping the thousands of the number that the cell starts with.
inline bool groups_thousands(std::string_view cell, char mark) {
  take_sign(cell);
  const std::string_view lead = take_digits(cell);
  if (lead.empty() || lead.size() > 3 || lead.front() == '0' || !cell.starts_with(mark)) {
    return false;
  }
  while (take(cell, {std::string_view(&mark, 1)})) {
    if (take_digits(cell).size() != 3) return false;
  }
  return cell.empty() || cell.front() == '.' || cell.front() == ',' || cell.front() == ' ';
}

/// Finds whether a table has decimal points or decimal commas. One cell such as 1,250 cannot tell.
class DecimalMark {
 public:
  void see(std::string_view cell) {
    for (Evidence& evidence : evidence_) {
      if (!evidence.proof.empty() || cell.find(evidence.mark) == std::string_view::npos) continue;
      if (evidence.seen.empty()) evidence.seen = cell;
      if (!groups_thousands(cell, evidence.mark)) evidence.proof = cell;
    }
  }

  /// Spares the splitting of nearly every row.
  [[nodiscard]] bool may_learn_from(std::string_view row, char separator) const {
    return std::ranges::any_of(evidence_, [&](const Evidence& evidence) {
      const char sign = evidence.mark == separator ? '"' : evidence.mark;
      return evidence.proof.empty() && row.find(sign) != std::string_view::npos;
    });
  }

  [[nodiscard]] char mark() const {
    const auto& [point, comma] = evidence_;
    if (point.proof.empty() != comma.proof.empty()) return point.proof.empty() ? ',' : '.';
    if (point.seen.empty() || comma.seen.empty()) return comma.seen.empty() ? '.' : ',';
    const bool proven = !point.proof.empty();
    throw Error(Cause::invalid_input, "it has both " + quote(proven ? point.proof : point.seen) +
                                          " and " + quote(proven ? comma.proof : comma.seen) +
                                          "; write decimal points or decimal commas throughout");
  }

 private:
  struct Evidence {
    char mark = '.';
    std::string seen{};
    std::string proof{};  ///< A cell in which the mark cannot be grouping thousands.
  };
  std::array<Evidence, 2> evidence_{{{'.'}, {','}}};
};

/// The cell with a decimal point, and with nothing between its thousands.
inline std::string with_decimal_point(std::string_view cell, char mark) {
  std::string plain;
  while (!cell.empty()) {
    std::string_view rest = cell;
    const bool grouping = !plain.empty() && is_digit(plain.back()) &&
                          take(rest, {mark == '.' ? "," : ".", "\u00A0", "\u202F", "'", " "});
    if (std::string_view digits = rest; grouping && take_digits(digits).size() == 3) cell = rest;
    plain += cell.front() == mark ? '.' : cell.front();
    cell.remove_prefix(1);
  }
  return plain;
}

/// The cell's value, if it is one real number.
inline std::optional<double> real_in(std::string_view cell, char mark) {
  if (const auto number = short_decimal(cell, mark)) {
    if (const auto value = number->value()) return value;
  }
  if (!is_number(cell)) return std::nullopt;
  const std::string plain = with_decimal_point(cell, mark);
  std::string_view rest = plain;
  const auto number = take_decimal(rest);
  if (!number || !rest.empty()) return std::nullopt;
  return number->value();
}

/// The same where the decimal mark is not known, and no thousands are grouped.
inline std::optional<double> real_in(std::string_view cell) {
  return real_in(cell, cell.find(',') == std::string_view::npos ? '.' : ',');
}

/// The cell's value, if it is a count: digits alone.
inline std::optional<std::size_t> count_in(std::string_view cell) {
  if (cell.empty() || cell.size() > 9 || !std::ranges::all_of(cell, is_digit)) return std::nullopt;
  return static_cast<std::size_t>(short_decimal(cell, '.')->digits);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
