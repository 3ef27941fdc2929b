#include "digits.hpp"
#include "zamel/cloaks.hpp"

namespace papers::zamel {

TEST_SUITE("zamel_cylinders") {
  TEST_CASE("the innermost sub-layer") {
    const auto innermost = [](double c, Sample sample) {
      return CylinderCloak{.c = c, .sample = sample}.around().stack(frequency).regions[1].material;
    };
    check_digits(innermost(0.05, Sample::sublayer).eps.r.real(), "53.07");
    check_digits(innermost(0.025, Sample::sublayer).eps.r.real(), "80.48");
    check_digits(innermost(0.05, Sample::pair).mu.z.real(), "0.188");
    check_digits(innermost(0.025, Sample::pair).mu.z.real(), "0.143");
  }

  TEST_CASE("the TE scattering width of the conductor") {
    const auto width = [](const Scatterer<Cylinder2D>& body) {
      return body.solve(frequency, Polarization::te).scattering() / r1.metres();
    };
    check_digits(width(conductor()), "3.432");
    check_digits(width(CylinderCloak{.c = 0.05}.around()), "0.3768");
    check_digits(width(CylinderCloak{.c = 0.05, .sample = Sample::sublayer}.around()), "0.1604");
  }
}

TEST_SUITE("zamel_spheres") {
  constexpr double unit = Sphere3D::shadow(r1);

  TEST_CASE("cases I to III") {
    const auto ideal = [](PairOrder order, Sample sample = Sample::pair) {
      return SphereCloak{true, 0.1, 0, order, sample}.around().solve(frequency);
    };
    check_sphere(Scatterer<Sphere3D>(conductor()).solve(frequency), unit, "2.094", "43.34",
                 "1.014");
    check_sphere(ideal(PairOrder::case_i), unit, "0.4049", "72.64", "1.1e-8");
    check_sphere(ideal(PairOrder::case_ii), unit, "0.02844", "0.07142", "6.3e-4");
    check_sphere(ideal(PairOrder::case_iii), unit, "0.02846", "0.07181", "6.7e-4");
    check_digits(ideal(PairOrder::case_iii, Sample::sublayer).bistatic({}).e_plane /
                     ideal(PairOrder::case_ii, Sample::sublayer).bistatic({}).e_plane,
                 "0.996");
  }

  TEST_CASE("a steep concave-down cloak fails through its layering") {
    const SphereCloak steep{false, 5};
    check_sphere(SphereCloak{false, 0.6}.around().solve(frequency), unit, "0.02016", "0.05024",
                 "9.2e-5");
    check_sphere(steep.around().solve(frequency), unit, "2.961", "32.49", "0.7948");
    check_digits(steep.around<Uniaxial>().solve(frequency).scattering() / unit, "0.00626");
  }
}

}  // namespace papers::zamel
