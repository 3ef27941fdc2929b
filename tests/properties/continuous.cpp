#include "properties/draws.hpp"

namespace {

TEST_CASE("the Luneburg sphere") {
  const Graded lens([](Length r) { return Isotropic{2 - std::pow(r / 10_m, 2)}; });
  const auto response = Scatterer<Sphere3D>{{10_m, lens}}.solve(unit_wavenumber, {}, tight);
  CHECK(std::abs(response.efficiencies().scattering - 2.20338818668) < 1e-11);
}

template <class G, class T>
void check_transformed_field(const T& transform, const typename G::Incidence& wave = {}) {
  const CloakRadii radii{3_m, 6_m, 0.4_m};
  const Scatterer<G, Graded, T> cloaked{
      {radii.inner, pec},
      {.radius = radii.outer, .virtual_radius = radii.virtual_radius, .transform = transform}};
  const auto got = cloaked.solve(unit_wavenumber, wave, tight);
  const auto bare = Scatterer<G>{{radii.virtual_radius, pec}}.solve(unit_wavenumber, wave, tight);
  CHECK(distance(got, bare) < tolerance);
  for (const Length r : {3.0001_m, 3.3_m, 4.5_m, 5.999_m}) {
    CAPTURE(r.metres());
    const Mapped f = transform.map(radii, r);
    const double across = f.radius / r;
    const Tensor jacobian{f.slope, across, G::dimensions == 2 ? 1 : across};
    const Field wanted = weighted<G>(bare.field(point_at<G>(f.radius)), {jacobian, jacobian});
    CHECK(distance(got.field(point_at<G>(r)), wanted) < 10 * tolerance);
  }
}

template <class T>
void check_all_waves(const T& transform) {
  check_transformed_field<Sphere3D>(transform);
  for (const Angle theta : {90_deg, 55_deg}) {
    CAPTURE(theta.degrees());
    check_transformed_field<Cylinder2D>(transform, {Polarization::tm, theta});
    check_transformed_field<Cylinder2D>(transform, {Polarization::te, theta});
  }
}

TEST_CASE("the field inside a continuous cloak is the transformed field of the virtual problem") {
  check_all_waves(Linear{});
  check_all_waves(ConcaveUp{3});
  check_all_waves(ConcaveDown{2});
}

TEST_CASE("a staircase tends to the profile with the square of its step") {
  const Core rod{1_m, pec};
  const Incidence wave{Polarization::tm, 70_deg};
  const auto exact =
      Scatterer<Cylinder2D, Graded, Schurig>{rod, {.radius = 2_m, .virtual_radius = 0.3_m}}.solve(
          unit_wavenumber, wave, tight);
  const auto error = [&](int layers) {
    const Scatterer<Cylinder2D, Uniaxial, Schurig> steps{
        rod, {.radius = 2_m, .layers = layers, .virtual_radius = 0.3_m}};
    return distance(steps.solve(unit_wavenumber, wave, tight), exact);
  };
  CHECK(gap(error(1000) / error(2000), 4.0) < 1e-3);
}

TEST_CASE("a profile that is too large is refused from a small part of its steps") {
  std::size_t samples = 0;
  const Graded lens([&samples](Length r) {
    ++samples;
    return Isotropic{2 - std::pow(r / 1e5_m, 2)};
  });
  checks::refused([&] { return Scatterer<Sphere3D>{{1e5_m, lens}}.solve(unit_wavenumber); },
                  Cause::limit, {"the profile needs more than"});
  CHECK(samples < 100'000);  // It would take about 500,000 to reach the limit.
}

TEST_CASE("with a little loss, a component may cross zero") {
  const auto absorbed = [](double loss) {
    const Graded plasma([=](Length r) { return Isotropic{{(r / 1_m) - 1.5, -loss}}; });
    return Scatterer<Sphere3D>{{1_m, pec}, {{2_m, plasma}}}.solve(unit_wavenumber).absorption();
  };
  // Resonant absorption stays as the loss vanishes.
  CHECK(absorbed(1e-6) > 0.1);
  CHECK(gap(absorbed(1e-6), absorbed(1e-5)) < 1e-3);
}

}  // namespace
