// Text, numbers and units as people save and type them.
#include <numbers>
#include <sstream>
#include <string>

#include "cloak/io/quantity.hpp"
#include "cloak/io/scanner.hpp"
#include "cloak/io/text.hpp"
#include "messages.hpp"

using namespace cloak;
using detail::parse_unit, detail::take_quantity;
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

TEST_CASE("photon energies and wavenumbers are frequencies") {
  using namespace literals;
  // hc = 1239.84198433 eV nm, and 1 eV is 8065.543937 cm-1 (CODATA 2018).
  CHECK(parse_frequency("1 eV").wavelength() / 1_nm ==
        doctest::Approx(1239.84198433).epsilon(1e-11));
  CHECK((1_eV).per_centimetre() == doctest::Approx(8065.543937).epsilon(1e-10));
  for (const char* text : {"2.5 eV", "2.5eV", "2500 meV", "2.5e-3keV"}) {
    CHECK(parse_frequency(text) == 2.5_eV);
  }
  for (const char* text : {"500 cm-1", "500cm^-1", "500 cm⁻¹", "500 1/cm", "500/cm", "500 cm−1"}) {
    CHECK(parse_frequency(text) == 500_per_cm);
  }
  CHECK((500_per_cm).wavelength() / 20_um == doctest::Approx(1).epsilon(1e-15));
  CHECK((23_meV).electronvolts() == doctest::Approx(0.023).epsilon(1e-15));
  CHECK_REFUSED(parse_frequency("2 ev"), "did you mean 'eV'");
  CHECK_REFUSED(parse_length("500 cm-1"), "is not a length");
}

TEST_CASE("times read in every unit") {
  for (const char* text : {"9.2 ps", "9200fs", "0.0092 ns", "9.2e-6 µs", "9.2e-9 ms", "9.2e-12"}) {
    CHECK(parse_duration(text).seconds() == 9.2e-12);
  }
  using namespace literals;
  CHECK(9.2_ps / from_seconds(9.2e-12) == doctest::Approx(1).epsilon(1e-15));
  CHECK(parse_dimensioned("3 s").dimension == Dimension::time);
  CHECK_REFUSED(parse_duration("17 GHz"), "is not a time");
}

TEST_CASE("a scanner tells cm-1 from a subtraction") {
  Scanner in(" 3 cm-1 - 2");
  CHECK(in.take_number() == 3);
  CHECK(in.take_unit() == "cm-1");
  CHECK_FALSE(in.take({"+"}));
  CHECK(in.take_sign() == -1);
  CHECK(in.rest() == " 2");
  for (const char* text : {"cm-1 mm", "cm-10", "cm-1.5", "cm-1e-3", "cm×2"}) {
    CHECK(Scanner(text).take_unit() == "cm");
  }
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
