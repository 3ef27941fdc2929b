// Bodies with every kind of sheet on every kind of interface.
#pragma once

#include <cloak/cloak.hpp>
#include <vector>

#include "kernel/common.hpp"

/// Radii are size parameters. With `axes`, some sheets are anisotropic.
inline std::vector<Stack> covered_stacks(bool axes) {
  const auto ohms = [axes](Complex phi, Complex z) { return Impedance::axes(axes ? phi : z, z); };
  const Material ring{Tensor::uniaxial(2, 3), Tensor::uniaxial(0.5, 1)};
  std::vector<Stack> all{
      sized({{1.25_m, {4.0}, {}, ohms({0, 300}, {0, -200})}}),
      sized({{1_m, {}, {}, ohms({40, -90}, {50, 120})}, {1.5_m, {2.25}}}),
      sized({{0.5_m, {Complex(3, -0.25)}, {}, ohms({0, -80}, {10, 400})},
             {1_m, ring, {}, ohms({200, 0}, {0, -700})},
             {1.5_m, {2.0}},
             {2_m, {1.5}, {}, ohms({0, 900}, {377, 0})}}),
      sized({{1_m},
             {1.5_m, {2.0}, {}, ohms({0, -150}, 0)},
             {2_m, {3.0}, {}, ohms({5, 500}, {0, 250})}}),
      sized({{1_m, {Complex(2, 0.5)}, {}, ohms(0, {30, -100})}, {1.75_m, {4.0}}})};
  all[1].conductor = pmc;
  all[3].conductor = pec;
  all[4].convention = Convention::physics;
  all[4].host = {1.75, 1.25};
  return all;
}

/// Calls `test(geometry, stack, incidence)`.
template <class Test>
void for_each_covered(const Test& test) {
  int index = 0;
  for (const Stack& stack : covered_stacks(false)) {
    ++index;
    CAPTURE(index);
    test(Sphere3D{}, stack, AxialIncidence{});
  }
  for (const Stack& stack : covered_stacks(true)) {
    for (const Incidence& wave :
         {Incidence{Polarization::tm}, {Polarization::te}, {{1, {0.5, 1}}, 55_deg}}) {
      ++index;
      CAPTURE(index);
      test(Cylinder2D{}, stack, wave);
    }
  }
}
