#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <string>

#include "reader/expression.hpp"

namespace {

using namespace cloak;
using namespace cloak::cli;

constexpr std::array formula_values{2.0, 0.03};

Names formula_names() {
  return {.parameters = {{"a", {0}}, {"len", {1, Dimension::length}}},
          .frequency = wavelength(metres(0.5))};
}

double real_value(const std::string& text, Dimension wanted = Dimension::none) {
  Names names = formula_names();
  return Expression::compile(text, wanted, names)({formula_values});
}

Complex complex_value(const std::string& text) {
  Names names = formula_names();
  return Expression::compile_complex(text, names).complex({formula_values});
}

}  // namespace

TEST_CASE("arithmetic has the usual precedence") {
  CHECK(real_value("1 + $a * 3") == 7);
  CHECK(real_value("8 - $a - 1") == 5);
  CHECK(real_value("8 / $a / 2") == 2);
  CHECK(real_value("-$a^2") == -4);
  CHECK(real_value("$a^3**2") == 512);
  CHECK(real_value("$a^-1") == 0.5);
  CHECK(real_value("3 − ${a}×-(1 + 1)") == 7);
  CHECK(real_value("sqrt(8 * $A) + exp(0) + log(1)") == 5);
  CHECK(real_value("$a-1") == 1);
}

TEST_CASE("an angle in a phase, a sine or a cosine counts with its unit") {
  for (const char* text : {"exp(j * 90 deg)", "exp(j * 45 deg * $a)", "exp(j * ($a * pi / 4) rad)",
                           "exp(j * pi / $a)", "j * sin(30 deg + 60 deg) + cos(pi / 2)"}) {
    CAPTURE(text);
    CHECK(std::abs(complex_value(text) - Complex(0, 1)) < 1e-15);
  }
  CHECK(real_value("$len * cos($a deg * 30)", Dimension::length) == doctest::Approx(0.015));
  CHECK(real_value("10 deg * cos(60 deg) + 1 deg", Dimension::angle) == doctest::Approx(6));
  CHECK(real_value("exp(60 deg / 30 deg)") == std::exp(2.0));
  CHECK_THROWS_WITH(real_value("cos(30)"), doctest::Contains("the unit of its angle"));
  CHECK_THROWS_WITH(real_value("tanh(1)"), doctest::Contains("unknown function 'tanh'"));
}

TEST_CASE("units carry through arithmetic") {
  CHECK(real_value("$a mm", Dimension::length) == 0.002);
  CHECK(real_value("($a + 1) lambda", Dimension::length) == 1.5);
  CHECK(real_value("$len + 1 cm", Dimension::length) == 0.04);
  CHECK(real_value("$len / 3 cm") == 1);
  CHECK(real_value("(pi / 2) rad", Dimension::angle) == doctest::Approx(90));
  for (const char* wrong : {"$len mm", "$len + 1 GHz", "1 / 2 cm", "2 cm^2", "2 cm^3", "2j"}) {
    CAPTURE(wrong);
    CHECK_THROWS_AS(real_value(wrong, Dimension::length), Error);
  }
  CHECK_THROWS_AS(real_value("$len"), Error);
}

TEST_CASE("the power in an area belongs to its unit") {
  Names names = formula_names();
  for (const char* area : {"3 cm^2", "3cm²", "3 cm2", "300 mm**2", "($a + 1) cm^2", "3e-4"}) {
    CAPTURE(area);
    CHECK(Expression::compile_area(area, names)({formula_values}) * 1e4 == doctest::Approx(3));
  }
  CHECK_THROWS_AS(Expression::compile_area("3 cm", names), Error);
}

TEST_CASE("complex arithmetic") {
  CHECK(complex_value("$a - 0.1j") == Complex(2, -0.1));
  CHECK(complex_value("3 - j * $a") == Complex(3, -2));
  CHECK(complex_value("3 - $a j") == Complex(3, -2));
  CHECK(complex_value("($a - 1j)^2") == Complex(3, -4));
  CHECK(complex_value("(0j - $a)^2") == Complex(4, 0));
  CHECK_FALSE(std::signbit(complex_value("-($a + 0j)").imag()));
}

TEST_CASE("broken and runaway formulas are refused") {
  for (const char* broken : {"", "$", "$b", "a", "2 $a", "($a", "$a)", "$a +", "1/0", "r", "${a"}) {
    CAPTURE(broken);
    CHECK_THROWS_AS(real_value(broken), Error);
  }
  CHECK_THROWS_AS(real_value(std::string(900, '(') + "1" + std::string(900, ')')), Error);
  CHECK_THROWS_AS(real_value(std::string(900, '-') + "1"), Error);
}

TEST_CASE("the deepest formula fits the stack of an evaluation") {
  std::string text = "$a";
  for (std::size_t depth = 1; depth < Expression::max_depth; ++depth)
    text.insert(0, "1 + 1 * (").append(")");
  CHECK(real_value(text) == 1 + Expression::max_depth);
  CHECK_THROWS_AS(real_value("(" + text + ")"), Error);
}
