// What needs a cluster of spheres under every wave: its mean cross sections, and its T-matrix.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "cloak/cluster/detail/plane_waves.hpp"
#include "cloak/cluster/detail/refinement.hpp"
#include "cloak/cluster/tmatrix.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

inline void check_amplitudes(const Basis& basis, std::size_t waves, const char* what) {
  const double count = static_cast<double>(basis.size) * static_cast<double>(waves);
  if (count <= limits::max_cluster_amplitudes) return;
  throw Error(Cause::limit, std::string(what) + ": " + std::to_string(basis.size) +
                                " unknowns under " + std::to_string(waves) +
                                " waves are past the limit of " +
                                show(limits::max_cluster_amplitudes) +
                                " amplitudes; use fewer bodies, or ask for less accuracy");
}

/// Converges under one mix of waves that has no symmetry, and so excites whatever any wave does.
inline Round converge_typical(Refinement& refinement) {
  std::vector<TravellingWave> waves;
  waves.reserve(6);
  for (int i = 0; i < 6; ++i) {  // On Fibonacci's spiral.
    const double height = 1 - ((2 * i + 1) / 6.0);
    waves.push_back({{{height, std::sqrt(1 - (height * height))}, std::polar(1.0, 2.4 * i)},
                     {std::polar(1.0, 1.0 * i * i), std::polar(1.0, 0.7 * i + 1)}});
  }
  return refinement.converge(
      [&](const Basis& basis) { return std::vector<Drive>{{expand(basis, waves)}}; });
}

/// Over all plane waves, the mean of a a† is 2π times the matrix J of standing translations. Its
/// pivoted Cholesky factor gives few lightings with the same mean, however far apart the bodies
/// are.
inline std::vector<Drive> mean_lightings(Members& members, const Basis& basis, double accuracy,
                                         Translator& translate) {
  std::vector<int> tops;
  tops.reserve(basis.centres.size());
  for (const Centre& centre : basis.centres) tops.push_back(centre.top);
  const Truncation bodies = members.truncate(tops);
  Amplitudes over_scales(basis.size, 1);
  divide_by_scales(basis, over_scales);
  // A mode counts by what it scatters and absorbs alone, and by its near field on its neighbours.
  const Amplitudes responses = bodies.respond(over_scales);
  std::vector<double> weights(basis.size);
  double total = 0;
  for (std::size_t i = 0; i < basis.size; ++i)
    total += weights[i] = std::abs(responses[i] * over_scales[i]);
  std::vector<double> left(basis.size, 1);
  std::vector<Drive> drives;
  for (;;) {
    double rest = 0;
    double most = 0;
    std::size_t pivot = 0;
    for (std::size_t i = 0; i < basis.size; ++i) {
      const double part = left[i] > 1e-13 ? left[i] * weights[i] : 0;
      rest += part;
      if (part > most) std::tie(most, pivot) = std::pair(part, i);
    }
    if (!drives.empty() && rest <= accuracy * 1e-3 * total) break;
    check_amplitudes(basis, drives.size() + 1, "orientation average");
    const Centre& centre = *std::find_if(basis.centres.rbegin(), basis.centres.rend(),
                                         [&](const Centre& own) { return own.first <= pivot; });
    Basis one{1, 2};
    one.add({centre.at, 0,
             static_cast<int>(std::sqrt((static_cast<double>(pivot - centre.first) / 2) + 1))});
    Amplitudes unit(one.size);
    unit[pivot - centre.first] = 1;
    Basis plain = basis;
    for (Centre& own : plain.centres) own.falls = nullptr;
    Amplitudes column = translate(Waves::standing, one, unit, plain);
    for (Drive& drive : drives)
      add_scaled(column, -std::conj(drive.exciting[pivot]), drive.exciting);
    const double over = 1 / std::sqrt(left[pivot]);
    for (std::size_t i = 0; i < basis.size; ++i) left[i] -= std::norm(column[i] *= over);
    drives.push_back({std::move(column)});
  }
  for (Drive& drive : drives) divide_by_scales(basis, drive.exciting);
  return drives;
}

inline OrientationAverage average_over_orientation(const ClusterStack& stack,
                                                   const ClusterOptions& options,
                                                   const RunOptions& run) {
  check_options(options, 1);
  Monitor monitor(run);
  const Arrangement all(stack, {});
  Members members(all, options, monitor.threads());
  Refinement refinement(members, options, Aim::far_field, monitor);
  monitor.span(0, 0.1);
  const Round typical = converge_typical(refinement);
  monitor.span(0.1, 1);
  const Round round = refinement.converge_all(
      [&](const Basis& basis) {
        return mean_lightings(members, basis, options.accuracy, refinement.translator());
      },
      typical);
  const double unit = area_unit(all.wavenumber, 1);
  OrientationAverage mean{.scattering = unit * round.scattered,
                          .extinction = unit * (round.scattered + round.total_absorbed()),
                          .absorption = unit * round.total_absorbed(),
                          .body_absorption = round.absorbed,
                          .error_estimate = round.error,
                          .warnings = round.warnings};
  for (double& part : mean.body_absorption) part *= unit;
  monitor.finish();
  return mean;
}

/// Those that the sphere about the origin needs which holds all the bodies.
inline int tmatrix_orders(const Members& members, double accuracy) {
  const Arrangement& all = members.arrangement();
  double size = 0;
  for (const PlacedBody& body : all.bodies) {
    size = std::max(size, all.wavenumber * (all.distance(body.position, {}) + body.radius));
  }
  if (all.bodies.size() == 1 && all.distance(all.bodies[0].position, {}) == 0) {
    return members.of(0).order_for(accuracy);
  }
  return top_order(std::min(size, 1e6), airy_width(std::log(10 / accuracy)));
}

inline TMatrix cluster_tmatrix(const ClusterStack& stack, int orders, const ClusterOptions& options,
                               const RunOptions& run) {
  check_options(options, 1);
  if (orders < 0) refuse(Cause::invalid_input, "orders: it must not be negative");
  Monitor monitor(run);
  const Arrangement all(stack, {});
  Members members(all, options, monitor.threads());
  TMatrix result{orders > 0 ? orders : tmatrix_orders(members, options.accuracy)};
  if (result.orders > limits::max_tmatrix_order) {
    refuse(Cause::limit,
           orders > 0 ? "orders: %.0f are past the limit of %.0f for a T-matrix"
                      : "orders: the T-matrix needs %.0f, which are past the limit of %.0f; give "
                        "fewer orders. They grow with the size of the sphere about the origin that "
                        "holds all the bodies",
           result.orders, limits::max_tmatrix_order);
  }
  Basis origin{1, 2};
  origin.add({{}, 0, result.orders});
  Refinement refinement(members, options, Aim::far_field, monitor);
  Translator& translate = refinement.translator();
  monitor.span(0, 0.1);
  const Round typical = converge_typical(refinement);
  monitor.span(0.1, 1);
  const auto standing_waves = [&](const Basis& basis) {
    check_amplitudes(basis, origin.size, "T-matrix");
    std::vector<Drive> drives(origin.size);
    for (int l = 1; l <= result.orders; ++l) {
      Basis one{1, 2};
      one.add({{}, 0, l});
      for (std::size_t k = one.start({}, l); k < one.size; ++k) {
        Amplitudes unit(one.size);
        unit[k] = 1;
        drives[k].exciting = translate(Waves::standing, one, unit, basis);
      }
    }
    return drives;
  };
  const Round round = refinement.converge_all(standing_waves, typical);

  // The conjugate of a mode is (−1)ᵐ⁺¹ times that at −m.
  std::vector<std::pair<std::size_t, double>> places(origin.size);
  for (int l = 1; l <= result.orders; ++l) {
    for (int m = -l; m <= l; ++m) {
      for (int c = 0; c < 2; ++c)
        places[(2 * sphere_mode(l, m)) + c] = {TMatrix::mode(l, -m, c == 0), parity(m)};
    }
  }
  const bool one_sphere = all.bodies.size() == 1 && all.distance(all.bodies[0].position, {}) == 0;
  result.values.resize(origin.size * origin.size);
  for (std::size_t k = 0; k < origin.size; ++k) {
    const Expansion& waves = round.lit[k].radiating;
    const Amplitudes column = translate(Waves::standing, waves.basis, waves.values, origin);
    for (std::size_t i = 0; i < origin.size; ++i) {
      if (one_sphere && i != k) continue;  // Only rounding stands there.
      result.values[(places[i].first * origin.size) + places[k].first] =
          convert(column[i] * (places[i].second * places[k].second), all.setting().convention);
    }
  }
  result.error_estimate = round.error;
  result.warnings = round.warnings;
  // As much is lost on the way in as on the way out, and a lone sphere loses whole orders.
  const double lost = 1 - (squared_norm(result.values) / round.scattered);
  result.truncation =
      one_sphere ? members.of(0).power_beyond(result.orders) : std::clamp(2 * lost, 0.0, 1.0);
  if (!(round.scattered > 0)) result.truncation = 0;
  if (result.truncation > std::max(options.accuracy, 1e-12)) {
    result.warnings.push_back("orders: with " + std::to_string(result.orders) +
                              ", the T-matrix leaves out about " + show(result.truncation, "%.2g") +
                              " of the scattered power");
  }
  monitor.finish();
  return result;
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
