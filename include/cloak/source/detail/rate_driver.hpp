// Finds decay rates at many radii. One that the shared sums do not settle is solved on its own.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "cloak/source/detail/driver.hpp"
#include "cloak/source/detail/rate_sums.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// Checks each radius, and counts its modes. They come back in ascending order, without the centre.
inline std::vector<Station> place_stations(const Layout& layout, std::span<const Length> radii,
                                           int channel) {
  const double surface = layout.body().shells.back().radius;
  const int far = far_modes(layout, surface);
  const auto lossy = [&](std::size_t p) { return layout.pieces()[p].lossy; };
  std::vector<Station> stations;
  stations.reserve(radii.size());
  Emitter emitter{.current = {.channel = channel}};
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const double radius = emitter.radius = radii[i].metres();
    if (!(radius >= 0 && radius < infinity)) {
      refuse(Cause::invalid_input, "radius: %g m is not a distance from the centre", radius);
    }
    locate(emitter, layout);
    if (emitter.central) continue;
    const int radiating =
        radius > surface && is_near(layout, radius) ? far_modes(layout, radius) : far;
    if (radiating > most_modes(layout)) refuse_too_large(layout);
    const int count = std::max(radiating, absorbed_modes(layout, emitter.piece, radius, lossy));
    if (count > most_modes(layout)) refuse_too_near(emitter, layout);
    stations.push_back({radius, emitter.piece, radiating, count, i});
  }
  std::ranges::sort(stations, {}, &Station::radius);
  return stations;
}

/// It has no modes if they were not enough.
inline DecayRates judge_rates(const Layout& layout, const Station& station, const RateSum& sum) {
  DecayRates rates{.modes = station.count};
  for (int k = 0; k < 2; ++k) {
    const double absorbed = sum.absorbed[k].value;
    DecayRate& rate = k == 0 ? rates.radial : rates.tangential;
    rate = {sum.radiated[k].value, absorbed < 0 && !layout.stack().allow_gain ? 0 : absorbed};
    const Verdict verdict = judge(layout, sum.radiated[k], sum.absorbed[k]);
    if (!verdict.settled || !std::isfinite(rate.emitted())) return {};
    rates.error_estimate = std::max(rates.error_estimate, verdict.error);
  }
  return rates;
}

template <class Real>
std::vector<DecayRates> Entry<Real>::decay_rates(const Stack& stack, std::span<const Length> radii,
                                                 SourceType type, const Options& options) {
  const Layout layout(stack, Wave{}, options, {});
  const int channel = int(type == SourceType::magnetic);
  const std::vector<Station> stations = place_stations(layout, radii, channel);
  std::vector<DecayRates> found(radii.size());
  for (std::span<const Station> rest = stations; !rest.empty();) {
    const std::size_t piece = rest.front().piece;
    const auto within = [piece](const Station& station) { return station.piece == piece; };
    const std::span<const Station> run(rest.begin(), std::ranges::partition_point(rest, within));
    rest = rest.subspan(run.size());
    RateSums sums(layout, piece, std::ranges::max(run, {}, &Station::count).count, channel);
    if (sums.surprised()) continue;
    sums.at(run, [&](const Station& station, const RateSum& sum) {
      found[station.index] = judge_rates(layout, station, sum);
    });
  }
  std::shared_ptr<Tables> kept;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    DecayRates& rates = found[i];
    if (rates.modes > 0) continue;
    for (const bool radial : {true, false}) {
      const AnySource dipole =
          Dipole{{0, 0, radii[i].metres()}, {radial ? 0.0 : 1.0, 0, radial ? 1.0 : 0.0}, type};
      const Powers powers = solve(stack, 1, std::span(&dipole, 1), options, kept).powers;
      (radial ? rates.radial : rates.tangential) = {powers.radiated, powers.absorbed};
      rates.modes = std::max(rates.modes, powers.top_order);
      rates.error_estimate = std::max(rates.error_estimate, powers.error);
    }
  }
  return found;
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
