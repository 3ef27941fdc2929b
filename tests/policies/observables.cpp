// What a response derives from its coefficients, against integrals of its own patterns.
#include "policies/common.hpp"

namespace {

/// Simpson's rule over the angle from 0 to π.
template <class F>
double over_half_turn(const F& f) {
  constexpr int steps = 2000;
  double sum = f(0_deg) + f(180_deg);
  for (int i = 1; i < steps; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(180_deg * i / steps);
  return sum * pi / (3 * steps);
}

TEST_CASE("a sphere's observables agree with its pattern") {
  const Scatterer<Sphere3D> drop{{3_m, refractive_index({1.5, -0.1})}};
  const auto response = drop.solve(unit_wavenumber);
  const auto ring = [&](Angle theta) {
    const auto pattern = response.bistatic(theta);
    return (pattern.e_plane + pattern.h_plane) / 4 * std::sin(theta.radians());
  };
  const double forward = over_half_turn([&](Angle a) { return ring(a) * std::cos(a.radians()); });
  CHECK(gap(response.scattering(), over_half_turn(ring)) < 1e-9);
  CHECK(gap(response.asymmetry(), forward / response.scattering()) < 1e-9);
  CHECK(gap(response.radiation_pressure(), response.extinction() - forward) < 1e-9);
  CHECK(gap(response.extinction(), 4 * pi * response.amplitude(0_deg).s1.real()) < 1e-12);
  CHECK(gap(response.efficiencies().absorption, response.absorption() / (9 * pi)) < 1e-14);

  const auto [s1, s2] = response.amplitude(70_deg);
  const auto mueller = response.mueller(70_deg);
  CHECK(gap(mueller.s11, (std::norm(s2) + std::norm(s1)) / 2) < 1e-14);
  CHECK(gap(mueller.s12, (std::norm(s2) - std::norm(s1)) / 2) < 1e-13);
  CHECK(gap(mueller.s33, (s2 * std::conj(s1)).real()) < 1e-14);
  // Bohren and Huffman's Im(S₂S₁*), whose amplitudes are the conjugates of these.
  CHECK(gap(mueller.s34, -(s2 * std::conj(s1)).imag()) < 1e-13);
}

TEST_CASE("a cylinder's observables agree with its pattern") {
  const Scatterer<Cylinder2D> rod{{3_m, refractive_index({1.5, -0.1})}};
  for (const Angle theta : {90_deg, 40_deg}) {
    const auto response = rod.solve(unit_wavenumber, Incidence{Polarization::te, theta});
    const double power = over_half_turn(
        [&](Angle phi) { return response.bistatic(phi).co + response.bistatic(phi).cross; });
    CHECK(gap(response.scattering(), power * std::sin(theta.radians()) / pi) < 1e-12);
    CHECK(gap(response.extinction(), 2 * response.blockage_width().real()) < 1e-12);
    CHECK(gap(response.efficiencies().scattering, response.scattering() / 6) < 1e-14);
  }
}

TEST_CASE("the number of modes follows the accuracy, which is met") {
  const Scatterer<Sphere3D> drop{{30_m, refractive_index({1.33, -0.01})}};
  const auto best = drop.solve(unit_wavenumber, {}, {.accuracy = 1e-15});
  int modes = 0;
  for (const double accuracy : {1e-3, 1e-6, 1e-9, 1e-12}) {
    CAPTURE(accuracy);
    const auto response = drop.solve(unit_wavenumber, {}, {.accuracy = accuracy});
    CHECK(response.modes() > modes);
    modes = response.modes();
    CHECK(gap(response.extinction(), best.extinction()) <= response.error_estimate());
    CHECK(gap(response.backscatter(), best.backscatter()) < 10 * accuracy);
    CHECK(response.error_estimate() <= accuracy);
  }
}

}  // namespace
