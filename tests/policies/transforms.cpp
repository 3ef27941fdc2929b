#include "policies/common.hpp"

namespace {

constexpr CloakRadii shell{1_m, 2_m, 0.1_m};

template <class T>
void check_power_law(const T& transform, double p) {
  CAPTURE(p);
  for (const double r : {1.0, 1.001, 1.3, 2.0}) {
    const Mapped f = transform.map(shell, metres(r));
    const double gain = 1.9 / (std::pow(2, p) - 1);
    CHECK(gap(f.radius.metres(), 0.1 + (gain * (std::pow(r, p) - 1))) < 1e-13);
    CHECK(gap(f.slope, gain * p * std::pow(r, p - 1)) < 1e-13);
  }
}

TEST_CASE("the mappings are power laws") {
  check_power_law(Linear{}, 1);
  for (const double x : {0.1, 1.0, 5.0}) {
    check_power_law(ConcaveUp{x}, x);
    check_power_law(ConcaveDown{x}, -x);
  }
}

TEST_CASE("a small exponent tends to the logarithmic mapping") {
  const double wanted = 0.1 + (1.9 * std::log2(1.5));
  for (const double x : {0.0, 1e-300, 1e-14}) {
    CHECK(gap(ConcaveUp{x}.map(shell, 1.5_m).radius.metres(), wanted) < 1e-14);
    CHECK(gap(ConcaveDown{x}.map(shell, 1.5_m).radius.metres(), wanted) < 1e-14);
  }
}

/// One layer from 1 to 2 m, whose centre has r = 1.5, f = 1 and f′ = 2.
template <class G, class T>
Material one_layer(const Setting& setting = {}) {
  const Scatterer<G, Uniaxial, T> body{{1_m, pec}, {.radius = 2_m, .layers = 1}, setting};
  return body.stack(1_GHz).regions.at(1).material;
}

TEST_CASE("each cloak has its tensors") {
  const Tensor rod{1.0 / 3, 3, 4.0 / 3};
  const Tensor ball = Tensor::uniaxial(2.0 / 9, 2);
  CHECK(gap(one_layer<Cylinder2D, Linear>(), {rod, rod}) < 1e-14);
  CHECK(gap(one_layer<Sphere3D, Linear>(), {ball, ball}) < 1e-14);
  CHECK(gap(one_layer<Cylinder2D, Schurig>(), {4, {1.0 / 9, 1, 1}}) < 1e-14);
  CHECK(gap(one_layer<Cylinder2D, Cai>(), {{4.0 / 9, 4, 4}, 1}) < 1e-14);
}

TEST_CASE("a cloak's tensors are multiplied by the host's") {
  const Material wanted{Tensor::uniaxial(2.0 / 3, 6), Tensor::uniaxial(4.0 / 9, 4)};
  CHECK(gap(one_layer<Sphere3D, Linear>({.host = Isotropic{3, 2}}), wanted) < 1e-14);
}

TEST_CASE("layers are equally thick in the spacing's coordinate, and sampled at its centre") {
  for (const Spacing spacing : {Spacing::physical, Spacing::virtual_radius}) {
    const Scatterer<Sphere3D, Uniaxial, ConcaveUp> body{
        {1_m, pec}, {.radius = 2_m, .layers = 3, .transform = {2}, .spacing = spacing}};
    // f = 2 (r² − 1) / 3
    const auto radius = [&](double i) {
      return spacing == Spacing::physical ? 1 + (i / 3) : std::sqrt(1 + i);
    };
    REQUIRE(body.layers().size() == 3);
    double i = 0;
    for (const auto& layer : body.layers()) {
      CHECK(gap(layer.medium.eps.phi, 4 * radius(i + 0.5) / 3) < 1e-14);
      CHECK(gap(layer.radius.metres(), radius(++i)) < 1e-14);
    }
    CHECK(body.radius() == 2_m);
  }
}

TEST_CASE("ten rings have the known gains") {
  const auto gain = [](const auto& body, Polarization wave) { return body.gain(8.5_GHz, wave); };
  CHECK(std::abs(gain(ten_rings<Uniaxial, Schurig>(), Polarization::tm) - 3.267) < 5e-4);
  CHECK(std::abs(gain(ten_rings<Uniaxial, Cai>(), Polarization::te) - 3.200) < 5e-4);
  CHECK(std::abs(gain(ten_rings<Uniaxial, Linear>(), Polarization::tm) - 14.00) < 5e-3);
  CHECK(std::abs(gain(ten_rings<Uniaxial, Linear>(), Polarization::te) - 64.47) < 5e-3);
}

TEST_CASE("a cloak wraps a layered body, and that body is the bare one") {
  const Scatterer<Sphere3D, Isotropic> coated{{0.5_m, pec}, {{1_m, {.eps = 4}}}};
  const Scatterer<Sphere3D, Uniaxial, Linear> body{coated, {.radius = 2_m, .layers = 1}};
  const Stack stack = body.stack(1_GHz);
  REQUIRE(stack.regions.size() == 3);
  CHECK(stack.regions[1].material == Material{4, 1});
  CHECK(stack.regions[2].material == one_layer<Sphere3D, Linear>());
  const double bare = coated.solve(unit_wavenumber).scattering();
  CHECK(body.bare().solve(unit_wavenumber).scattering() == bare);
  CHECK(Scatterer<Sphere3D>(body).gain(unit_wavenumber) == body.gain(unit_wavenumber));
}

TEST_CASE("a cloak that makes no sense is refused") {
  const auto with = [](const Cloak<Uniaxial, ConcaveUp>& cloak) {
    return [=] { return Scatterer<Sphere3D, Uniaxial, ConcaveUp>{{1_m, pec}, cloak}; };
  };
  const Cause bad = Cause::invalid_input;
  refused(with({.radius = 1_m, .layers = 2}), bad, {"cloak", "larger than the body"});
  refused(with({.radius = metres(not_a_number), .layers = 2}), bad, {"finite"});
  refused(with({.radius = 2_m, .layers = 0}), bad, {"at least one layer"});
  refused(with({.radius = 2_m, .layers = 2, .virtual_radius = 2_m}), bad, {"virtual_radius"});
  refused(with({.radius = 2_m, .layers = 2, .virtual_radius = -1_m}), bad, {"virtual_radius"});
  refused(with({.radius = 2_m, .layers = 2, .transform = {-1}}), bad, {"exponent"});
  refused(with({.radius = 2_m, .layers = 2, .transform = {1e6}}), bad, {"exponent"});
  refused(with({.radius = 2_m, .layers = 2'000'000'000}), Cause::limit, {"2000000000 layers"});
}

}  // namespace
