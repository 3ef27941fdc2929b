// The definitions of what the public headers of a cluster declare.
#pragma once

#include <algorithm>
#include <memory>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/averages.hpp"
#include "cloak/cluster/detail/declarations.hpp"
#include "cloak/cluster/detail/field_mapper.hpp"
#include "cloak/cluster/detail/patterns.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail::clustering {

inline const TravellingWave& need_plane_wave(const Illumination& light, const char* what) {
  if (light.plane) return *light.plane;
  throw Error(Cause::invalid_input,
              std::string(what) +
                  ": it needs a plane wave; under sources, ask for radiated, absorbed or pattern");
}

inline void need_sources(const Illumination& light, const char* what) {
  if (!light.plane) return;
  throw Error(
      Cause::invalid_input,
      std::string(what) + ": it needs a source; under a plane wave, ask for a cross section");
}

/// From the solver's powers to cross sections, or to shares of the sources' own.
template <Geometry G>
double power_unit(const ClusterSolution<G>& solved) {
  if (!solved.light.plane) return 1 / solved.lone;
  const double k = solved.all.wavenumber;
  return G::dimensions == 3 ? 1 / (k * k) : 4 / k;
}

/// Its mean over all directions is `solved.radiated`.
template <Geometry G>
double intensity(const ClusterSolution<G>& solved, Angle angle, Angle azimuth, FieldPart part) {
  const Expansion& waves = part == FieldPart::total ? solved.outgoing : solved.changed;
  check_angle(angle);
  check_angle(azimuth);
  if constexpr (G::dimensions == 3) {
    const Complex polar = turn_of(angle);
    const Bearing bearing{{polar.real(), std::abs(polar.imag())},
                          turn_of(azimuth) * (polar.imag() < 0 ? -1.0 : 1.0)};
    return 4 * std::numbers::pi * squared_norm(far_amplitude(waves, bearing));
  } else {
    if (azimuth != Angle{})
      refuse(Cause::invalid_input, "azimuth: a pattern about cylinders has only one angle");
    const Complex towards = turn_of(angle);
    Parts parts = far_amplitude(waves, {j, towards});
    for (const Emitter& source : solved.light.sources) {
      if (!source.beam || part == FieldPart::scattered) continue;
      const lighting::BeamSpectrum spectrum(*source.beam, solved.all.wavenumber, 0);
      const Parts own = solved.light.beam_parts(
          source, to_complex(spectrum.far({towards.real(), towards.imag()})));
      parts = {parts[0] + own[0], parts[1] + own[1]};
    }
    return squared_norm(parts);
  }
}

}  // namespace detail::clustering

template <Geometry G>
ClusterResponse<G> solve(ClusterStack stack, const ClusterLighting<G>& lighting,
                         const ClusterOptions& options, const RunOptions& run) {
  detail::clustering::check_options(options, G::dimensions - 2);
  return detail::Access::make<ClusterResponse<G>>(
      std::make_shared<const detail::clustering::ClusterSolution<G>>(std::move(stack), lighting,
                                                                     options, run));
}

template <std::same_as<Sphere3D> G>
OrientationAverage orientation_average(const ClusterStack& stack, const ClusterOptions& options,
                                       const RunOptions& run) {
  return detail::clustering::average_over_orientation(stack, options, run);
}

template <std::same_as<Sphere3D> G>
TMatrix tmatrix(const ClusterStack& stack, int orders, const ClusterOptions& options,
                const RunOptions& run) {
  return detail::clustering::cluster_tmatrix(stack, orders, options, run);
}

template <Geometry G>
double ClusterResponse<G>::scattering() const {
  need_plane_wave(solution_->light, "scattering");
  return solution_->far.scattered * power_unit(*solution_);
}

template <Geometry G>
double ClusterResponse<G>::absorption() const {
  need_plane_wave(solution_->light, "absorption");
  return solution_->far.total_absorbed() * power_unit(*solution_);
}

template <Geometry G>
double ClusterResponse<G>::backscatter() const {
  need_plane_wave(solution_->light, "backscatter");
  const auto [first, second] = bistatic(degrees(180));
  return sphere ? first : first + second;
}

template <Geometry G>
CrossSections ClusterResponse<G>::efficiencies() const {
  double shadow = 0;
  for (const auto& body : solution_->all.bodies) shadow += G::shadow(metres(body.radius));
  return {scattering() / shadow, extinction() / shadow, absorption() / shadow,
          backscatter() / shadow};
}

template <Geometry G>
typename ClusterResponse<G>::Amplitude ClusterResponse<G>::amplitude(Angle angle) const {
  const auto& solved = *solution_;
  const auto& incident = need_plane_wave(solved.light, "amplitude");
  detail::check_angle(angle);
  const auto given = [&](const Complex& value) {
    return detail::convert(value, solved.all.setting().convention);
  };
  if constexpr (sphere) {
    return {given(sphere_amplitude(incident, solved.outgoing, angle, false).co),
            given(sphere_amplitude(incident, solved.outgoing, angle, true).co)};
  } else {
    const auto parts = cylinder_amplitude(solved.light.wave, incident, solved.outgoing, angle);
    return {given(parts[0]), given(parts[1])};
  }
}

template <Geometry G>
typename ClusterResponse<G>::Pattern ClusterResponse<G>::bistatic(Angle angle) const {
  const auto& solved = *solution_;
  const auto& incident = need_plane_wave(solved.light, "bistatic");
  detail::check_angle(angle);
  if constexpr (sphere) {
    const double unit = 4 * std::numbers::pi * power_unit(solved);
    return {unit * sphere_amplitude(incident, solved.outgoing, angle, true).power,
            unit * sphere_amplitude(incident, solved.outgoing, angle, false).power};
  } else {
    const double unit = power_unit(solved) / solved.all.sine;
    const auto parts = cylinder_amplitude(solved.light.wave, incident, solved.outgoing, angle);
    return {unit * std::norm(parts[0]), unit * std::norm(parts[1])};
  }
}

template <Geometry G>
Complex ClusterResponse<G>::blockage() const {
  need_plane_wave(solution_->light, "blockage_width");
  const auto [forward, other] = amplitude(degrees(0));
  return {extinction() / 2, -forward.imag() * power_unit(*solution_) / 2};
}

template <Geometry G>
double ClusterResponse<G>::radiated() const {
  need_sources(solution_->light, "radiated");
  return solution_->radiated / solution_->lone;
}

template <Geometry G>
double ClusterResponse<G>::absorbed() const {
  need_sources(solution_->light, "absorbed");
  return solution_->far.total_absorbed() / solution_->lone;
}

template <Geometry G>
double ClusterResponse<G>::scattered() const {
  need_sources(solution_->light, "scattered");
  return solution_->far.scattered / solution_->lone;
}

template <Geometry G>
double ClusterResponse<G>::lone_power() const {
  need_sources(solution_->light, "lone_power");
  const double unit = -solution_->light.field_unit;
  return solution_->lone / solution_->current_power() * unit / (sphere ? 3 : 2);
}

template <Geometry G>
double ClusterResponse<G>::quantum_yield(double own_yield) const {
  if (!(own_yield > 0 && own_yield <= 1)) {
    detail::refuse(Cause::invalid_input, "quantum_yield: it must be above 0, and at most 1");
  }
  return radiated() == 0 ? 0 : radiated() / (emitted() + ((1 - own_yield) / own_yield));
}

template <Geometry G>
Complex ClusterResponse<G>::impedance_change(std::size_t source) const {
  need_sources(solution_->light, "impedance_change");
  return detail::clustering::impedance_change(*solution_, source);
}

template <Geometry G>
double ClusterResponse<G>::pattern(Angle angle, Angle azimuth, FieldPart part) const {
  const auto& solved = *solution_;
  const double peak = sphere && !solved.light.plane ? 1.5 : solved.all.sine;
  return intensity(solved, angle, azimuth, part) * power_unit(solved) / peak;
}

template <Geometry G>
double ClusterResponse<G>::directivity(Angle angle, Angle azimuth) const {
  if (!(solution_->radiated > 0)) {
    detail::refuse(
        Cause::singular,
        "directivity: no power leaves the bodies, so they have none; ask for the pattern");
  }
  return intensity(*solution_, angle, azimuth, FieldPart::total) / solution_->radiated;
}

template <Geometry G>
std::vector<double> ClusterResponse<G>::body_absorption() const {
  std::vector<double> parts = solution_->far.absorbed;
  for (double& part : parts) part *= power_unit(*solution_);
  return parts;
}

template <Geometry G>
std::vector<Field> ClusterResponse<G>::fields(std::span<const Point> points, FieldPart part,
                                              const RunOptions& run) const {
  const auto point = [points](std::size_t i) { return points[i]; };
  return cluster_fields(*solution_, double(points.size()), point, part, run, true);
}

template <Geometry G>
std::vector<Field> ClusterResponse<G>::fields(const Grid& grid, FieldPart part,
                                              const RunOptions& run) const {
  const auto point = [&grid](std::size_t i) {
    return grid.point(i % grid.columns, i / grid.columns);
  };
  return cluster_fields(*solution_, double(grid.columns) * double(grid.rows), point, part, run,
                        false);
}

template <Geometry G>
double ClusterResponse<G>::field_error_estimate(const RunOptions& run) const {
  return solution_->near(run).error;
}

template <Geometry G>
std::vector<std::string> ClusterResponse<G>::field_warnings(const RunOptions& run) const {
  return solution_->near(run).warnings;
}

template <Geometry G>
double ClusterResponse<G>::error_estimate() const {
  return solution_->far.error;
}

template <Geometry G>
std::vector<std::string> ClusterResponse<G>::warnings() const {
  return solution_->far.warnings;
}

template <Geometry G>
std::vector<int> ClusterResponse<G>::orders() const {
  return solution_->far.orders;
}

template <Geometry G>
int ClusterResponse<G>::modes() const {
  return solution_->far.bodies.basis.top;
}

template <Geometry G>
std::size_t ClusterResponse<G>::unknowns() const {
  return solution_->far.bodies.basis.size;
}

template <Geometry G>
int ClusterResponse<G>::iterations() const {
  return solution_->far.iterations;
}

template <Geometry G>
const ClusterStack& ClusterResponse<G>::stack() const {
  return solution_->stack;
}

template <Geometry G>
const ClusterLighting<G>& ClusterResponse<G>::lighting() const {
  return solution_->lighting;
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
