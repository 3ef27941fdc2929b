// One body over many frequencies or angles.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "cloak/scatterer.hpp"
#include "cloak/study/batch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Evenly spaced numbers, lengths, frequencies or angles, with both ends exact.
template <class T>
  requires(!std::integral<T>)
[[nodiscard]] std::vector<T> linspace(T from, T to, std::size_t points) {
  std::vector<T> values(points, from);
  for (std::size_t i = 1; i < points; ++i) {
    values[i] = i + 1 == points ? to : from + ((to - from) * (double(i) / double(points - 1)));
  }
  return values;
}

/// The same, with even ratios.
template <class T>
  requires(!std::integral<T>)
[[nodiscard]] std::vector<T> logspace(T from, T to, std::size_t points) {
  if (!(to / from > 0 && std::isfinite(to / from))) {
    throw Error(Cause::invalid_input,
                "logspace: both ends must be finite, of one sign and not zero");
  }
  std::vector<T> values(points, from);
  for (std::size_t i = 1; i < points; ++i) {
    values[i] =
        i + 1 == points ? to : T(from * std::pow(to / from, double(i) / double(points - 1)));
  }
  return values;
}

[[nodiscard]] inline std::vector<double> linspace(double from, double to, std::size_t points) {
  return linspace<double>(from, to, points);
}
[[nodiscard]] inline std::vector<double> logspace(double from, double to, std::size_t points) {
  return logspace<double>(from, to, points);
}

namespace detail {

/// The columns of a body whose numbers are the same at every frequency, if it is one.
template <Geometry G, Medium M, class T>
std::optional<ProblemColumns> constant_columns(
    const Scatterer<G, M, T>& body, [[maybe_unused]] const typename G::Incidence& incidence) {
  if (!Access::is_constant(body)) return {};
  Stack stack;
  try {
    body.stack(hertz(1), stack);
  } catch (const Error&) {
    return {};
  }
  ProblemColumns columns{.conductor = stack.conductor,
                         .host = {stack.host.eps, stack.host.mu},
                         .convention = stack.convention,
                         .allow_gain = stack.allow_gain};
  columns.regions.reserve(stack.regions.size());
  for (const Region& region : stack.regions) {
    const auto& [eps, mu] = region.material;
    const Admittance& sheet = region.sheet;
    columns.regions.push_back(
        {region.radius.metres(), {eps.r, eps.phi, eps.z}, {mu.r, mu.phi, mu.z}});
    if (!sheet.empty()) columns.regions.back().admittance = SheetColumns::axes(sheet.phi, sheet.z);
  }
  if constexpr (G::dimensions == 2) {
    columns.incidence = {incidence.polarization.tm, incidence.polarization.te,
                         incidence.theta.degrees()};
  }
  return columns;
}

}  // namespace detail

template <Geometry G, Medium M, class T>
[[nodiscard]] Batch sweep(const Scatterer<G, M, T>& body, std::span<const Frequency> frequencies,
                          const typename G::Incidence& incidence = {}, const Options& options = {},
                          const RunOptions& run = {}) {
  if (const auto columns = detail::constant_columns(body, incidence)) {
    return detail::collect_points<detail::Shape<G>>(
        frequencies.size(), {.spectrum = {&*columns, frequencies.data()}}, options, run);
  }
  const auto pose = [&](std::size_t index, Problem<G>& problem) {
    body.stack(frequencies[index], problem.stack);
    problem.incidence = incidence;
  };
  return solve_batch<G>(frequencies.size(), pose, options, run);
}

template <Geometry G, Medium M, class T>
  requires(G::dimensions == 2)
[[nodiscard]] Batch sweep(const Scatterer<G, M, T>& body, std::span<const Frequency> frequencies,
                          Polarization polarization, const Options& options = {},
                          const RunOptions& run = {}) {
  return sweep(body, frequencies, Incidence{polarization}, options, run);
}

/// A cylinder over angles of incidence.
template <Geometry G, Medium M, class T>
  requires(G::dimensions == 2)
[[nodiscard]] Batch sweep(const Scatterer<G, M, T>& body, Frequency frequency,
                          std::span<const Angle> thetas, JonesVector polarization = {},
                          const Options& options = {}, const RunOptions& run = {}) {
  const Stack stack = body.stack(frequency);
  const auto pose = [&](std::size_t index, Problem<G>& problem) {
    problem.stack = stack;
    problem.incidence = {polarization, thetas[index]};
  };
  return solve_batch<G>(thetas.size(), pose, options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
