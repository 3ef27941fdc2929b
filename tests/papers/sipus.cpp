#include "digits.hpp"
#include "sipus/cloaks.hpp"

namespace papers::sipus {

TEST_SUITE("sipus") {
  constexpr Incidence te{Polarization::te};

  TEST_CASE("the conductor and the transformation cloaks") {
    check_digits(100 * bare().solve(frequency).scattering(), "12.7095");
    check_digits(100 * bare().solve(frequency, te).scattering(), "8.9820");
    check_digits(width(layered<Schurig>()), "0.71770");
    check_digits(layered<Schurig>().gain(frequency), "3.267");
    check_digits(layered<Cai>().gain(frequency, te), "3.200");
    check_digits(layered<Linear>().gain(frequency), "14.00");
    check_digits(layered<Linear>().gain(frequency, te), "64.47");
    for (const auto& [size, expected] :
         {std::pair{0.5, "0.9393"}, {1, "0.7158"}, {2, "0.7026"}, {3, "0.6236"}}) {
      check_digits(width(layered<Schurig>(10, of_diameter(size))), expected);
    }
  }

  TEST_CASE("the published designs") {
    check_digits(100 * rings(table_4_4).solve(frequency).scattering(), "0.02178");
    check_digits(width(rings(table_4_5)), "0.46875");
    constexpr std::array expected{"0.0090", "0.2064", "0.4404", "0.5607"};
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const FreeRadiusDesign& row = table_4_6.at(i);
      check_digits(width(rings(row.values, of_diameter(row.diameter, row.ratio))), expected.at(i));
    }
  }

  TEST_CASE("the band edges that do not depend on the resolution") {
    const auto check_band = [](const Cylinder& body, const Incidence& wave, const char* lower,
                               const char* upper) {
      const Band band = bandwidth(body, frequency, wave, {.resolution = 1e-4});
      CHECK((band.lower_edge == Edge::among_resonances) == (lower == nullptr));
      if (lower) check_digits(100 * (1 - band.lower / frequency), lower);
      check_digits(100 * (band.upper / frequency - 1), upper);
    };
    check_band(split_rings(), {}, nullptr, "0.0878");
    check_band(split_rings(1.02, 1e-3), {}, "0.1064", "0.1137");
    check_band(split_rings(1.5), {}, nullptr, "1.1581");
    check_band(wires(), te, nullptr, "1.2047");
    check_band(wires(1e-3), te, "0.8438", "1.2381");
    check_band(table_3_1(), {}, nullptr, "1.0788");
    check_band(resonators(table_4_4), {}, nullptr, "0.0376");
  }

  TEST_CASE("three rings, optimised and under errors") {
    const double across = Cylinder2D::shadow(Size{}.a);
    check_digits(
        optimize(ring_design(3), {.frequencies = {frequency}}, {.patience = 100}).objective /
            across,
        "0.4678");
    const ToleranceSummary study =
        tolerance_study(ring_design(3), table_4_5, {.frequency = frequency});
    check_digits(study.mean / across, "0.505");
    check_digits(study.std / across, "0.033");
  }

  TEST_CASE("oblique incidence") {
    check_digits(lowest_useful_angle(layered<Schurig>(), Polarization::tm).degrees(), "68.41");
    // The oracle's gain is 0.9999933 at 76.4349° and 1.0000003 at 76.4350°. So 76.44° is the lowest
    // useful hundredth of a degree, though the crossing lies just below the half.
    check_digits(lowest_useful_angle(layered<Cai>(), Polarization::te).degrees(), "76.4350");
    check_digits(width(rings(table_5_1), {Polarization::tm, 75_deg}), "1.21");
    check_digits(width(rings(table_4_5), {Polarization::tm, 75_deg}), "1.81");
  }

  TEST_CASE("spheres") {
    const double unit = Sphere3D::shadow(sphere_radius);
    check_sphere(pendry(2).bare().solve(frequency), unit, "2.118", "25.0", "1.398");
    check_sphere(pendry(1.06).solve(frequency), unit, "0.009094", "0.2678", "3.3e-6");
    check_sphere(pendry(2).solve(frequency), unit, "0.05159", "3.993", "3.0e-4");
    check_sphere(table_6_1().solve(frequency), unit, "3.678", "75.13", "1.523");
  }
}

}  // namespace papers::sipus
