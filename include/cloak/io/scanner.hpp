// Takes numbers and units from the front of a longer text, such as a formula.
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

#include "cloak/io/detail/unit_names.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Each `take` first passes over spaces, and takes nothing more unless it finds what it looks for.
/// The text must outlive the scanner. Copy a scanner to look ahead.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// Takes the first of `symbols` that stands next.
  bool take(std::initializer_list<std::string_view> symbols) {
    return detail::take(next(), symbols);
  }
  /// +1 or −1, or 0 where there is no sign.
  int take_sign() { return detail::take_sign(next()); }
  /// Throws `Error` if a double cannot hold it.
  std::optional<double> take_number() {
    const auto number = detail::take_decimal(next());
    return number ? std::optional(number->value()) : std::nullopt;
  }
  /// A word, known as a unit or not, or a form of cm-1. It is empty if neither stands next.
  std::string_view take_unit() { return detail::take_unit_name(next()); }

 private:
  std::string_view& next() {
    detail::skip_space(rest_);
    return rest_;
  }

  std::string_view rest_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
