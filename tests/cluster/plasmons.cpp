// Surface waves that resonate far past terms which have already become small.

#include <algorithm>
#include <cloak/source/solve.hpp>

#include "draws.hpp"

namespace clusters {
namespace {

/// Its plasmon has this order.
Scatterer<Sphere3D> plasmonic_bead(double order, double loss) {
  return plain<Sphere3D>(1e-5, {-(order + 1) / order, -loss});
}

void check_late_plasmon(const Scatterer<Sphere3D>& body, double distance, double emitted) {
  const Dipole dipole{{distance, 0, 0}, {1, 2, 2}};
  const auto alone = solve<Sphere3D>(body.stack(f), dipole);
  const auto response = Cluster<Sphere3D>({Member<Sphere3D>{body}}).solve(f, dipole);
  CHECK(gap(response.emitted(), emitted) < 1e-8);
  CHECK(gap(response.emitted(), alone.emitted()) < 1e-8);
  CHECK(response.warnings().empty());
  const Point point{0, 1.01 * body.radius().metres(), 0};
  // A loss of 1e-9 amplifies the rounding of the permittivity to 1e-7 in the plasmon's phase.
  CHECK(gap(response.field(point), alone.field(point)) <
        std::min(1e-6, response.field_error_estimate()));
}

// The powers are from the oracle.
TEST_CASE("a dipole drives a sphere's plasmon of order 18, and a sheet's of order 27") {
  check_late_plasmon(plasmonic_bead(18, 1e-9), 4e-5, 3577.029327388884);
  const Impedance sheet(Complex(5.17832939889949, 51783293.988994904));
  check_late_plasmon(Core{metres(1e-4), Isotropic{1}, sheet}, 2.7e-4, 61.1541557800253);
}

TEST_CASE("a neighbour drives a late plasmon, and detunes it") {
  const Cluster<Sphere3D> pair({Member<Sphere3D>{plasmonic_bead(18, 1e-9)},
                                Member<Sphere3D>{plain<Sphere3D>(6e-6, 4), {{3e-5, 0, 0}}}});
  const auto fine = pair.solve(f, PlaneWave<Sphere3D>{}, {.accuracy = 1e-13});
  for (const double accuracy : {1e-4, 1e-6, 1e-8}) {
    CAPTURE(accuracy);
    const auto rough = pair.solve(f, PlaneWave<Sphere3D>{}, {.accuracy = accuracy});
    CHECK(rough.orders()[0] >= 18);
    CHECK(gap(rough.extinction(), fine.extinction()) < rough.error_estimate());
    CHECK(rough.error_estimate() < accuracy);
  }
}

TEST_CASE("a plasmon past the orders allowed raises the estimate, with a warning") {
  const auto check = [](double order, double distance, int max_order, const char* words) {
    CAPTURE(order);
    const auto body = plasmonic_bead(order, 1e-12);
    const Dipole dipole{{distance, 0, 0}, {1, 0, 0}};
    const auto response =
        Cluster<Sphere3D>({Member<Sphere3D>{body}}).solve(f, dipole, {.max_order = max_order});
    const double error = gap(response.emitted(), solve<Sphere3D>(body.stack(f), dipole).emitted());
    CHECK(error > 1e-7);
    CHECK(response.error_estimate() > error);
    REQUIRE(response.warnings().size() == 1);
    CHECK(response.warnings()[0].find(words) != std::string::npos);
  };
  check(18, 4e-5, 14, "Raise max_order");
  check(320, 1.08e-5, 0, "may resonate above order");
}

}  // namespace
}  // namespace clusters
