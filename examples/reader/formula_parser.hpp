// The parser behind `Expression`.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "reader/expression.hpp"

namespace cloak::cli {

/// The powers of length, frequency, angle, resistance and temperature in a value.
struct Powers {
  std::array<int, 5> exponents{};
  bool known = true;  ///< Not for a parameter that was given without a unit.

  static Powers of(Dimension dimension);

  /// A bare number is SI, and so fits anywhere.
  [[nodiscard]] bool fits(const Powers& wanted) const {
    return !known || *this == Powers{} || *this == wanted;
  }
  friend bool operator==(const Powers&, const Powers&) = default;
};

struct Formula {
  std::vector<Expression::Step> steps{};
  Powers powers{};
  bool is_complex = false;
  UnitUse use{};
};

/// `wanted` only settles what cm-1 means. The caller checks the powers.
Formula parse_formula(std::string_view text, Names& names, Dimension wanted = Dimension::none);

/// Whether `$name` can refer to it.
bool is_identifier(std::string_view name);

}  // namespace cloak::cli
