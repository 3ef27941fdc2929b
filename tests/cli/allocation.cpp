#include <doctest/doctest.h>

#include "reader/design_file.hpp"
#include "support/allocations.hpp"

TEST_CASE("new values for the parameters allocate nothing") {
  using namespace cloak;
  const cli::DesignFile design = cli::parse_design(R"(
geometry: cylinder
frequency: 8.5 GHz
parameters: {p: 0.5}
core: {radius: $p cm, material: {n: 2 + $p, k: 0.1}}
layers:
  - thickness: 1 mm
    material:
      eps: {sum: {terms: [{drude: {zero: $p GHz}}, {conductivity: $p}]}}
      mu: {r: {resonator: {model: lorentz, value: $p}}, phi: 1 - $p j, z: 1}
  - {radius: 2 cm, material: {eps: 2}, sheet: {patch_grid: {period: 3 mm, gap: $p mm}}}
  - {radius: 3 cm, material: {eps: 2}, sheet: {z: {series_rlc: {inductance: $p nH}}}}
cloak: {radius: 4 cm, transform: schurig, layers: 5, dispersion: {model: lorentz}}
)",
                                                   "design", std::nullopt);
  const cli::StackBuilder<Cylinder2D> builder(design.body);
  Stack stack;
  builder.fill(design.values(), hertz(8e9), stack);
  const std::size_t before = allocations;
  for (const double p : {0.2, 0.7}) builder.fill({&p, 1}, hertz(9e9), stack);
  CHECK(allocations == before);
  CHECK(stack.regions[1].radius.metres() == doctest::Approx(0.008));
  CHECK(stack.regions[1].material.mu.phi == Complex(1, -0.7));
}
