// A loss tangent, and the models of Debye and of Cole and Cole.
#include <numbers>
#include <variant>
#include <vector>

#include "cloak/medium/any_medium.hpp"
#include "cloak/medium/dispersive.hpp"
#include "cloak/medium/loss_tangent.hpp"
#include "samples.hpp"

using namespace cloak;
using namespace cloak::literals;

TEST_CASE("a positive loss tangent is loss in either convention") {
  const LossTangent absorber{.eps = 4, .tan_delta = 0.25, .mu = -2, .tan_delta_mu = 0.5};
  CHECK(absorber.at(1_GHz) == Material{Complex(4, -1), Complex(-2, -1)});
  Region region;
  AnyMedium(absorber).fill(1_GHz, Convention::physics, region);
  CHECK(region.material == Material{Complex(4, 1), Complex(-2, 1)});
  const LossTangent crystal{Tensor::uniaxial(2, 4), 0.5, Complex(1, -3)};
  CHECK(crystal.at(1_GHz) == Material{Tensor::uniaxial({2, -1}, {4, -2}), Complex(1, -3)});
  CHECK_REFUSED((LossTangent{Complex(2, -1), 0.1}.at(1_GHz)), "a second time");
}

TEST_CASE("Debye and Cole-Cole") {
  const Frequency peak = hertz(1 / (2 * std::numbers::pi * 9.2e-12));
  const Debye water{80, 4, 9.2_ps};
  check_near(water.at(peak), {42, -38});
  check_near(Component(water).at(peak, Convention::physics), {42, 38});
  check_near(Dispersive{water}.at(peak).eps.z, {42, -38});
  const Debye broad{80, 4, 9.2_ps, 0.3};
  check_near(broad.at(3 * peak), 4.0 + 76.0 / (1.0 + std::pow(Complex(0, 3), 0.7)));
  const Sum tissue{.background = 2, .terms = {Conductivity{0.2}}, .debye = {water, broad}};
  check_near(tissue.at(peak), 2.0 + (Conductivity{0.2}.at(peak) - 1.0) + (water.at(peak) - 4.0) +
                                  (broad.at(peak) - 4.0));
  CHECK_REFUSED((Debye{80, 4}.at(peak)), "positive tau");
  CHECK_REFUSED((Debye{80, 4, 1_ps, 1}.at(peak)), "alpha from 0 to below 1");
}

TEST_CASE("the variants of models are those that programs have spelled out") {
  const std::vector<std::variant<Lorentz, Drude, Conductivity>> terms{Drude{9_eV}};
  const std::variant<Complex, Lorentz, Drude, Conductivity, Sum> model =
      Component(Sum{2, terms}).model();
  check_near(std::get<Sum>(model).at(3_eV), -7);
}
