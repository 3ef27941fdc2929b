// Linked beside the quick start: no header may define a symbol twice, and a unit that was compiled
// with other flags must get the same answers.
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstdio>

namespace {

bool solves_a_sphere() noexcept {
  using namespace cloak;
  const Scatterer<Sphere3D> drop{{metres(10), refractive_index(0.75)}};
  const auto response = drop.solve(wavelength(metres(2 * std::numbers::pi)));
  const double error = response.efficiencies().scattering - 2.232265;  // Wiscombe's table
  return std::abs(error) < 1e-6 && std::puts("the second unit agrees") >= 0;
}

[[maybe_unused]] const bool agrees = solves_a_sphere();

}  // namespace
