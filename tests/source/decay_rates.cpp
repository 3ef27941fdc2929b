// Decay rates at many radii, against one solve at each.
#include <cloak/source/decay_rates.hpp>

#include "common.hpp"

TEST_CASE("decay rates are those of single solves") {
  for_each_draw(60, []<class G>(SourceDraw<G>& draw) {
    if constexpr (G::dimensions == 3) {
      const SourceType type = draw.chance(0.5) ? SourceType::electric : SourceType::magnetic;
      std::vector<Length> radii(4);
      for (Length& radius : radii) {
        const Point place = draw.source(draw.home()).position;
        radius = metres(std::hypot(place.x, place.y, place.z));
      }
      radii.push_back(radii.front());
      const std::vector<DecayRates> rates = decay_rates(draw.stack, radii, type);
      for (std::size_t i = 0; i + 1 < radii.size(); ++i) {
        // At the magic angle a dipole has the mean rate.
        const auto one = solve<G>(draw.stack, Dipole{{0, 0, radii[i].metres()}, {1, 1, 1}, type});
        CHECK(gap(rates[i].mean().radiated, one.radiated()) < 1e-9);
        CHECK(gap(rates[i].mean().emitted(), one.emitted()) < 1e-9);
        CHECK(rates[i].error_estimate < 1e-9);
      }
      CHECK(gap(rates.back().radial.emitted(), rates.front().radial.emitted()) < 1e-9);
    }
  });
}

TEST_CASE("decay rates tell the two directions apart, from the centre to far away") {
  const Stack shell = body_of({{0.5_m, {2.1, 1.0}}, {0.6_m, {Complex(-12, -1), 1.0}}});
  const std::vector radii{0_m, 0.499_m, 0.601_m, 1.3_m, metres(1e5)};
  const std::vector<DecayRates> rates = decay_rates(shell, radii);
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const Point place{radii[i].metres(), 0, 0};
    const auto radial = solve<Sphere3D>(shell, Dipole{place, {1, 0, 0}});
    const auto tangential = solve<Sphere3D>(shell, Dipole{place, {0, 1, 0}});
    CHECK(gap(rates[i].radial.absorbed, radial.absorbed()) < 1e-10);
    CHECK(gap(rates[i].tangential.quantum_yield(0.4), tangential.quantum_yield(0.4)) < 1e-10);
  }
  CHECK(decay_rates(shell, {}).empty());
  checks::refused([&] { return decay_rates(shell, std::vector{0.55_m}); }, Cause::singular,
                  {"layer 1", "loss"});
  checks::refused([&] { return decay_rates(shell, std::vector{metres(-1)}); }, Cause::invalid_input,
                  {"radius"});
}
