#include "policies/common.hpp"

namespace {

const Setting physics{.convention = Convention::physics};

template <class G>
Scatterer<G> coated(Complex n, const Setting& setting = {}) {
  const Dispersive metal{.eps = Drude{.zero = 80_MHz, .gamma = 5_MHz}};
  return {{1_m, metal}, {{2_m, refractive_index(n)}}, setting};
}

TEST_CASE("gain is refused, with the convention and both ways out") {
  refused([] { return coated<Sphere3D>({1.5, 0.1}).solve(unit_wavenumber); }, Cause::gain,
          {"layer 1", "exp(+j", "physics", "allow_gain"});
  refused([] { return coated<Sphere3D>({1.5, -0.1}, physics).solve(unit_wavenumber); }, Cause::gain,
          {"layer 1", "exp(-i", "engineering", "allow_gain"});
}

TEST_CASE("gain is seen in any component, and inside a profile") {
  const Complex gain(2, 1e-9);
  for (const Tensor& tensor : {Tensor{gain, 2, 2}, Tensor{2, gain, 2}, Tensor{2, 2, gain}}) {
    for (const Uniaxial& medium : {Uniaxial{.eps = tensor}, Uniaxial{.mu = tensor}}) {
      refused([&] { return Scatterer<Cylinder2D>{{1_m, medium}}.solve(unit_wavenumber); },
              Cause::gain, {"core"});
    }
  }
  const Graded ramp([](Length r) { return Isotropic{{2, (r / 1_m) - 1.5}}; });
  refused([&] { return Scatterer<Sphere3D>{{1_m, pec}, {{2_m, ramp}}}.solve(unit_wavenumber); },
          Cause::gain, {"layer 1"});
}

TEST_CASE("gain that is allowed absorbs less than nothing") {
  const Scatterer<Sphere3D> laser{{1_m, refractive_index({1.5, 0.1})}, {}, {.allow_gain = true}};
  CHECK(laser.solve(unit_wavenumber).absorption() < -0.1);
}

template <class G>
void check_conjugates(const Response<G>& got, const Response<G>& usual) {
  CHECK(got.scattering() == usual.scattering());
  CHECK(got.absorption() == usual.absorption());
  const auto [first, second] = got.amplitude(40_deg);
  const auto [usual_first, usual_second] = usual.amplitude(40_deg);
  CHECK(gap(first, std::conj(usual_first)) < 1e-14);
  CHECK(gap(second, std::conj(usual_second)) < 1e-14);
  for (const Point point : {Point{0.3, 0.4, 0.2}, Point{1, 1, 0.5}, Point{-2, 1, 3}}) {
    const Field field = got.field(point);
    const Field wanted = usual.field(point);
    for (std::size_t i = 0; i < 3; ++i) {
      CHECK(gap(field.e[i], std::conj(wanted.e[i])) < 1e-13);
      CHECK(gap(field.eta0_h[i], std::conj(wanted.eta0_h[i])) < 1e-13);
      CHECK(gap(field.poynting()[i], wanted.poynting()[i]) < 1e-12);
    }
  }
}

TEST_CASE("the physics convention conjugates input and output, and keeps a model lossy") {
  const auto ball = coated<Sphere3D>({1.5, 0.1}, physics).solve(unit_wavenumber);
  const auto usual_ball = coated<Sphere3D>({1.5, -0.1}).solve(unit_wavenumber);
  check_conjugates(ball, usual_ball);
  CHECK(ball.coefficients().a(1) == std::conj(usual_ball.coefficients().a(1)));

  const auto rod = coated<Cylinder2D>({1.5, 0.1}, physics)
                       .solve(unit_wavenumber, Incidence{{1, Complex(0, 1)}, 50_deg});
  const auto usual_rod = coated<Cylinder2D>({1.5, -0.1})
                             .solve(unit_wavenumber, Incidence{{1, Complex(0, -1)}, 50_deg});
  check_conjugates(rod, usual_rod);
  CHECK(gap(rod.blockage_width(), std::conj(usual_rod.blockage_width())) < 1e-14);
}

TEST_CASE("lossy resonators absorb in either convention") {
  const auto absorption = [](const Setting& setting) {
    const Scatterer<Cylinder2D, Dispersive, Schurig> rings{
        {2.71_cm, pec},
        {.radius = 5.89_cm, .layers = 10, .dispersion = {.frequency = 8.5_GHz, .loss = 1e-3}},
        setting};
    return rings.solve(8.5_GHz).absorption();
  };
  CHECK(absorption({}) > 0);
  CHECK(absorption(physics) == absorption({}));
}

}  // namespace
