// The ten-ring microwave cloak of Schurig et al. around a metal rod.
#include <cloak/cloak.hpp>
#include <cstdio>

int main() {
  using namespace cloak;
  using namespace cloak::literals;

  // A geometry, what the layers are made of, and the transform that sets their values.
  const Scatterer<Cylinder2D, Uniaxial, Schurig> rings{{2.71_cm, pec},
                                                       {.radius = 5.89_cm, .layers = 10}};

  const auto response = rings.solve(8.5_GHz, Polarization::tm);
  std::printf("scattering width  %.3f cm\n", 100 * response.scattering());
  std::printf("invisibility gain %.3f\n", rings.gain(8.5_GHz, Polarization::tm));
}
