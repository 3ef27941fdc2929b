#include "digits.hpp"
#include "girish/coats.hpp"

namespace papers::girish {

TEST_CASE("the bands of reduced backscatter" * doctest::test_suite("girish_singh")) {
  const auto check_band = [](const std::vector<Coat>& coats, Polarization wave, const char* from,
                             const char* to) {
    // The reference edges are the outermost points of a 10 MHz scan that lie within the band.
    const Reduction band = reductions(coated(coats), wave, 1801).at(0);
    check_digits(band.from / 1_GHz, from);
    check_digits(band.to / 1_GHz, to);
  };
  check_band({{5_mm, -4.65, -1}}, Polarization::tm, "5.74", "7.02");
  check_band({{2_mm, -5, -2}, {1_mm, -6, -3}}, Polarization::te, "11.33", "12.67");
  check_band({{2_mm, -2.5, -1}, {1_mm, -9.8, -3}}, Polarization::tm, "6.86", "7.64");
  CHECK(reductions(coated({{2_mm, -4, -2}, {1_mm, 4, 2}}), Polarization::tm).empty());
}

}  // namespace papers::girish
