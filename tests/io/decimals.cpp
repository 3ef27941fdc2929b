// Decimal numbers are rounded correctly, to the ends of a double's range.
#include <array>
#include <bit>
#include <charconv>
#include <cloak/io/quantity.hpp>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <string>

#include "support/checks.hpp"

TEST_CASE("every double reads back from its shortest digits") {
  std::mt19937_64 bits(1);
  for (int i = 0; i < 2000; ++i) {
    const auto value = std::bit_cast<double>(bits());
    if (!std::isfinite(value)) continue;
    std::array<char, 32> text{};
    const std::string digits(text.data(),
                             std::to_chars(text.data(), text.data() + text.size(), value).ptr);
    CHECK(cloak::parse_real(digits) == value);
  }
}

TEST_CASE("a number is read up to the ends of the range, and refused past them") {
  using Limits = std::numeric_limits<double>;
  CHECK(cloak::parse_real("1.7976931348623157e308") == Limits::max());
  CHECK(cloak::parse_real("4.9e-324") == Limits::denorm_min());
  CHECK(cloak::parse_real("-0.000e999") == 0);
  CHECK(cloak::parse_real("-.5") == -0.5);
  CHECK(cloak::parse_real("9007199254740993.00000000000000000001") == 9007199254740994.0);
  for (const char* text : {"1.8e308", "-1e999", "1e-325", "0.001e-99999999999"}) {
    checks::refused([text] { return cloak::parse_real(text); }, cloak::Cause::invalid_input,
                    {"too large or too small"});
  }
}
