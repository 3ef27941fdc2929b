// A user of cloak::precompiled: steps 5 and 6 of the tutorial, which need both archives.
#include <cloak/cloak.hpp>
#include <cstdio>

#if !defined(CLOAK_PRECOMPILED) || !defined(CLOAK_PRECOMPILED_SEARCH)
#error "this would compile the library again"
#endif

int main() {
  using namespace cloak;
  using namespace cloak::literals;

  const auto rings = [](Values v) {
    const auto ring = [&](double mu_r) {
      return Dispersive{.eps = v[0], .mu = {Lorentz::fit(mu_r, 8.5_GHz), 1, 1}};
    };
    return Scatterer<Cylinder2D, Dispersive>{
        {2.71_cm, pec}, {{3.77_cm, ring(v[1])}, {4.83_cm, ring(v[2])}, {5.89_cm, ring(v[3])}}};
  };
  const Parameter mu{.min = 0.001, .max = 0.9, .scale = Scale::log};
  const Design design({{.min = 1, .max = 10}, mu, mu, mu}, rings);
  const SearchSummary best = optimize(design, {.frequencies = {8.5_GHz}}, {.target = 0.02536});
  const Band band = bandwidth(rings(best.values), 8.5_GHz, Polarization::tm);
  std::printf("%.3f cm, gain %.2f\n", 100 * best.objective, band.gain);
}
