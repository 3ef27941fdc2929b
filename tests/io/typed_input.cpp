// Text, numbers and units as people save and type them.
#include <numbers>
#include <sstream>
#include <string>

#include "cloak/io/quantity.hpp"
#include "cloak/io/text.hpp"
#include "messages.hpp"

using namespace cloak;
using detail::Dimension, detail::parse_unit, detail::take_quantity;
using namespace std::string_literals;

namespace {

std::string decoded(const std::string& bytes, std::size_t limit = 100) {
  std::istringstream in(bytes);
  return read_text(in, "input", limit);
}

}  // namespace

TEST_CASE("every encoding gives the same text") {
  for (const std::string& bytes : {"1 µm\n"s,
                                   "\xEF\xBB\xBF"
                                   "1 µm\r\n"s,
                                   "1 \xB5m\r"s, "1 \xB5m\r\n\x1A"s,
                                   "\xFF\xFE"
                                   "1\0 \0\xB5\0m\0\r\0\n\0"s,
                                   "\xFE\xFF\0"
                                   "1\0 \0\xB5\0m\0\n"s,
                                   "1\0 \0\xB5\0m\0\n\0"s,
                                   "\0"
                                   "1\0 \0\xB5\0m\0\n"s,
                                   "\xFF\xFE\0\0"
                                   "1\0\0\0 \0\0\0\xB5\0\0\0m\0\0\0\n\0\0\0"s}) {
    CHECK(decoded(bytes) == "1 µm\n");
  }
  CHECK(decoded("\x80\x96\x9F\xE9") == "€–Ÿé");
  CHECK(decoded("\xFF\xFE\x35\xD8\x00\xDF"s) == "\U0001D700");
  CHECK(decoded("").empty());
}

TEST_CASE("what is not text, or is too large, is refused by name") {
  CHECK_REFUSED(decoded("PK\x03\x04\0\0"s), "input: it is not a text file");
  CHECK_REFUSED(decoded("\xFF\xFE\x31"), "cut short");
  CHECK_REFUSED(decoded("\xFF\xFE\x35\xD8\x31\x00"s), "damaged");
  CHECK(decoded("12345", 5) == "12345");
  CHECK_REFUSED(decoded("123456", 5), "limit of 5 bytes");
  CHECK_REFUSED(read_text("no such file.txt"), "no such file.txt: cannot open");
  CHECK_REFUSED(read_text("."), "directory");
}

TEST_CASE("a quantity is the same double in every unit") {
  for (const char* text : {"2.71 cm", "27.1mm", "27100 um", "27100 \u00B5m", "2.71e4\u00A0\u03BCm",
                           "27100000 nm", " .0271 m ", "0.0271", "+2.71D-2"}) {
    CHECK(parse_length(text).metres() == 0.0271);
  }
  for (const char* text : {"8.3 GHz", "8300MHz", "0.0083 THz", "8.3e6 kHz", "83E8", "8.3e9Hz"}) {
    CHECK(parse_frequency(text).hertz() == 8.3e9);
  }
  for (const char* text : {"75", "75°", "75 deg", "75 degrees"}) {
    CHECK(parse_angle(text).degrees() == 75);
  }
  CHECK(parse_angle("3.141592653589793 rad").degrees() == 180);
  for (const char* text : {"0.5 lambda", "0.5λ", "0.5 λ0", "0.5 wavelengths"}) {
    CHECK(parse_length(text, wavelength(metres(3))).metres() == 1.5);
  }
  CHECK(parse_real("−1.5e−3") == -1.5e-3);
  CHECK(parse_real("5.") == 5);
  CHECK(parse_real("0e99999999999999999999") == 0);
  CHECK(parse_unit("mm").value == 1e-3);
  CHECK(parse_unit("GHz").dimension == Dimension::frequency);
}

TEST_CASE("take_quantity leaves the rest of an expression") {
  std::string_view text = " 2 mm−3 * $a";
  CHECK(take_quantity(text).value == 2e-3);
  CHECK(take_quantity(text).value == -3);
  CHECK(text == " * $a");
}

TEST_CASE("a bad quantity says what to change") {
  CHECK_REFUSED(parse_frequency("8.5 Ghz"), "did you mean 'GHz'");
  CHECK_REFUSED(parse_frequency("8.5 mHz"), "letter case matters");
  CHECK_REFUSED(parse_frequency("500 nm"), "is not a frequency");
  CHECK_REFUSED(parse_length("2 furlongs"), "unknown unit 'furlongs'");
  CHECK_REFUSED(parse_length("2,71 cm"), "decimal point");
  CHECK_REFUSED(parse_length("1 lambda"), "no frequency");
  CHECK_REFUSED(parse_length(" "), "there is no value");
  CHECK_REFUSED(parse_angle("1e308 rad"), "range of a double");
  CHECK_REFUSED(parse_real("1e999"), "too large");
  for (const char* text : {"nan", ".inf", "0x10", "1e", "1 2", "2 cm", "--1", ".", "1.2.3"}) {
    CHECK_REFUSED(parse_real(text), "is not a plain real number");
  }
}

TEST_CASE("complex numbers read in every usual form") {
  for (const char* text : {"2-0.1j", "2 - 0.1i", "(2-0.1j)", "2-j0.1", "2 − 0.1 j", "2–j*0.1",
                           "-1e-1J+2", "2+-0.1j", "( +2.0 - i 0.1 )", "20e-1-0.1*I"}) {
    CHECK(parse_complex(text) == Complex(2, -0.1));
  }
  CHECK(parse_complex("-j") == Complex(0, -1));
  CHECK(parse_complex("j-2") == Complex(-2, 1));
  CHECK(parse_complex("-4") == Complex(-4, 0));
  CHECK_FALSE(std::signbit(parse_complex("-4-0j").imag()));
  for (const char* text : {"2+3", "2j+3j", "j2j", "2 3j", "(2", "2-", "(2,1)", "inf", "2*", "()"}) {
    CHECK_REFUSED(parse_complex(text), "is not a real or complex number");
  }
}
