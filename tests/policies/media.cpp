#include "policies/common.hpp"

namespace {

TEST_CASE("the models follow their formulas") {
  const Lorentz ring{.pole = 3_GHz, .zero = 5_GHz, .gamma = 0.5_GHz};
  const Drude wires{.zero = 5_GHz, .gamma = 0.5_GHz, .eps_inf = 2};
  const Complex ring_part = -16.0 / Complex(7, -2);
  const Complex wire_part = -50.0 / Complex(16, -2);
  CHECK(gap(ring.at(4_GHz), 1.0 + ring_part) < 1e-15);
  CHECK(gap(wires.at(4_GHz), 2.0 + wire_part) < 1e-15);
  CHECK(gap(Sum{3, {ring, wires}}.at(4_GHz), 3.0 + ring_part + wire_part) < 1e-15);
  // The loss of 1 S/m is 60 λ, to the accuracy of η₀ = 120π.
  CHECK(gap(Conductivity{1}.at(wavelength(1_m)), Complex(1, -59.9584916)) < 1e-8);
}

TEST_CASE("a lossless model on its pole or its zero gives a limit or an error, never NaN") {
  const Dispersive ring{.mu = {Lorentz{.pole = 3_GHz, .zero = 5_GHz}, 1, 1}};
  const Scatterer<Cylinder2D, Dispersive> body{{1_cm, pec}, {{2_cm, ring}}};
  refused([&] { return body.solve(3_GHz); }, Cause::singular, {"layer 1", "pole", "loss"});
  refused([&] { return body.solve(5_GHz); }, Cause::singular, {"layer 1", "zero"});
}

template <class T>
Scatterer<Cylinder2D, Dispersive, T> resonant_rings(const Resonators& rings) {
  return {{2.71_cm, pec}, {.radius = 5.89_cm, .layers = 10, .dispersion = rings}};
}

TEST_CASE("resonators have the cloak's values at the design frequency") {
  const auto check = [](const Stack& got, const Stack& wanted) {
    for (std::size_t i = 1; i <= 10; ++i) {
      CHECK(gap(got.regions.at(i).material, wanted.regions.at(i).material) < 1e-11);
    }
  };
  check(resonant_rings<Schurig>({ResonatorModel::lorentz, 8.5_GHz}).stack(8.5_GHz),
        ten_rings<Uniaxial, Schurig>().stack(8.5_GHz));
  check(resonant_rings<Cai>({ResonatorModel::drude, 8.5_GHz}).stack(8.5_GHz),
        ten_rings<Uniaxial, Cai>().stack(8.5_GHz));
}

TEST_CASE("a fit keeps its ratio and its loss") {
  const Lorentz ring = Lorentz::fit(0.2, 8_GHz, 1.5, 0.01);
  CHECK(gap(ring.zero / ring.pole, 1.5) < 1e-15);
  CHECK(gap(ring.gamma / ring.pole, 0.01) < 1e-15);
  CHECK(ring.at(8_GHz).imag() < 0);
  const Drude wires = Drude::fit(1, 8_GHz, 4, 0.01);
  CHECK(gap(wires.zero / 8_GHz, std::sqrt(0.75)) < 1e-15);
  CHECK(gap(wires.gamma / wires.zero, 0.01) < 1e-15);
}

TEST_CASE("a value that no resonator has is refused") {
  const Cause bad = Cause::invalid_input;
  refused([] { return Lorentz::fit(1.01, 8_GHz); }, bad, {"Lorentz", "1.01"});
  refused([] { return Lorentz::fit(0.5, 8_GHz, 0.9); }, bad, {"ratio"});
  refused([] { return Drude::fit(2, 8_GHz); }, bad, {"Drude", "eps_inf"});
  refused([] { return resonant_rings<Schurig>({}); }, bad, {"design frequency"});
}

TEST_CASE("one stack mixes all kinds of medium") {
  const Drude metal{.zero = 9_GHz, .gamma = 1_GHz};
  const Tensor radial = Tensor::uniaxial(0.5, 2);
  const Graded ramp([](Length r) { return Material{r / 1_cm, 1}; });
  const Scatterer<Sphere3D> body{
      {1_cm, refractive_index({1.5, -0.5})},
      {{2_cm, Dispersive{.eps = metal}}, {3_cm, Uniaxial{.mu = radial}}, {4_cm, ramp}}};
  const Stack stack = body.stack(5_GHz);
  CHECK(stack.regions[0].material == Material{Complex(2, -1.5), 1});
  CHECK(stack.regions[1].material == Material{metal.at(5_GHz), 1});
  CHECK(stack.regions[2].material == Material{1, radial});
  CHECK(gap(stack.regions[3].profile->at(3.5_cm), {3.5, 1}) < 1e-15);
  CHECK(body.solve(5_GHz).absorption() > 0);
}

TEST_CASE("a table is interpolated linearly, and must span its region") {
  const Graded table = Graded::table<Isotropic>({{1_m, {4}}, {2_m, {2}}, {3_m, {3}}});
  const Graded same([](Length r) { return Isotropic{r < 2_m ? 6 - (r / 0.5_m) : r / 1_m}; }, {2_m});
  const auto scattering = [](const Graded& shell, Length outer) {
    return Scatterer<Sphere3D>{{1_m, pec}, {{outer, shell}}}.solve(unit_wavenumber).scattering();
  };
  CHECK(gap(scattering(table, 3_m), scattering(same, 3_m)) < 1e-10);
  const Cause bad = Cause::invalid_input;
  refused([&] { return scattering(table, 4_m); }, bad, {"layer 1", "span 1 to 3"});
  refused([] { return Graded::table<Isotropic>({{2_m, {4}}, {1_m, {2}}}); }, bad, {"ascending"});
}

TEST_CASE("a host must be lossless, unless its loss is dropped") {
  const auto drop = [](Complex n, bool ignore) {
    const Setting setting{.host = refractive_index(n), .ignore_host_loss = ignore};
    return Scatterer<Sphere3D>{{1_m, pec}, {}, setting}.solve(unit_wavenumber).scattering();
  };
  const Complex water(1.33, -1e-3);
  refused([&] { return drop(water, false); }, Cause::invalid_input, {"host", "ignore_host_loss"});
  CHECK(gap(drop(water, true), drop(1.33, false)) < 1e-14);
}

}  // namespace
