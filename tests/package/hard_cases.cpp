// Results that a compiler's liberties would spoil. toolchains.py builds this with each toolchain,
// and compares what they print.

// A user's file may read these before any of cloak's, and so under its own flags.
// clang-format off
#include <cmath>
#include <complex>
// clang-format on
#include <cloak/io/quantity.hpp>
#include <cloak/scatterer.hpp>
#include <cloak/study/sweep.hpp>
#include <cstdio>

int main() {
  using namespace cloak;
  using namespace cloak::literals;

  const Frequency green = wavelength(parse_length("0.55 um"));
  const Isotropic glass = refractive_index(1.5);
  const auto print = [green](const Scatterer<Sphere3D>& body) {
    const CrossSections alone = body.solve(green).efficiencies();
    std::printf("%.17g %.17g %.17g\n", alone.scattering, alone.extinction, alone.backscatter);
    for (const CrossSections& point :
         sweep(body, linspace(green, green * 1.1, 16)).cross_sections) {
      std::printf("%.17g ", point.scattering);
    }
    std::puts("");
  };
  print({{500_nm, refractive_index(parse_complex("2-0.01j"))}, {{650_nm, glass}}});
  print({{500_nm, glass}, {{650_nm, Isotropic{.eps = -4.65, .mu = -1}}}});
  print({{500_nm, Isotropic{.eps = {1, -1e9}}}, {{501_nm, glass}}});
  print({{0.01_nm, glass}, {{0.02_nm, Isotropic{.eps = {-2, -1e-3}}}}});
  print({{500_nm, pec}, {{900_nm, Uniaxial{.eps = Tensor::uniaxial(0.05, {3, -0.1})}}}});
  print({{20_um, refractive_index(1.33)}});

  try {
    print({{500_nm, Isotropic{.eps = std::nan("")}}});
  } catch (const Error& error) {
    std::printf("%d\n", static_cast<int>(error.cause()));
  }
}
