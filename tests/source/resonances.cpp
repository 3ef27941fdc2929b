// Bodies that amplify high orders, so that terms which have become small may rise again. The cases
// in tests/reference/cases/sources.jsonl hold their fields to the oracle's.
#include <cloak/source/decay_rates.hpp>

#include "common.hpp"

TEST_CASE("the powers reach a sheet's plasmon of order 27") {
  Stack bead = body_of({{metres(1e-4)}});
  bead.regions[0].sheet = Admittance(1.0 / Complex(5.17832939889949, 51783293.988994904));
  const double wanted = 61.1541557800253;  // From the oracle.
  const DecayRates rates = decay_rates(bead, std::vector{metres(2.7e-4)}).front();
  CHECK(gap((rates.radial.emitted() + (8 * rates.tangential.emitted())) / 9, wanted) < 1e-10);
  const auto response = solve<Sphere3D>(bead, Dipole{{2.7e-4, 0, 0}, {1, 2, 2}});
  CHECK(gap(1 + response.impedance_change().real(), wanted) < 1e-10);
}

TEST_CASE("a superlens meets a rough accuracy, as a layer and as a profile") {
  const Material lens{Complex(-1, -1e-5), 1.0};
  const Stack layered = body_of({{metres(1e-3)}, {metres(2e-3), lens}});
  Stack graded = body_of({{metres(2.2e-3)}});
  graded.regions[0].profile = std::make_shared<const Profile>(Profile{
      [&](Length r) { return r > metres(1e-3) && r < metres(2e-3) ? lens : Material{1.0, 1.0}; },
      {metres(1e-3), metres(2e-3)}});
  const LineSource line{{3.5e-3, 0}, SourceType::magnetic};
  const auto fine = solve<Cylinder2D>(layered, line, {.accuracy = 1e-14});
  for (const Stack& stack : {layered, graded}) {
    const auto rough = solve<Cylinder2D>(stack, line, {.accuracy = 1e-6});
    CHECK(gap(rough.impedance_change(), fine.impedance_change()) < 1e-6);
    for (const Point point : {Point{0, 2.3e-3, 0}, Point{0.5e-3, 0, 0}, Point{-3e-3, 0, 0}}) {
      CHECK(field_gap(rough.field(point), fine.field(point)) < 1e-6);
    }
  }
}
