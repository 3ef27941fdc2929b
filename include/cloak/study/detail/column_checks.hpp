// Refuses columns that do not fit together, before any point is solved.
#pragma once

#include <cstddef>
#include <string>

#include "cloak/solver/pack/column_output.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

[[noreturn]] inline void refuse_column(const std::string& name, const std::string& why) {
  throw Error(Cause::invalid_input, name + ": " + why);
}

template <class Column>
void check_length(const Column& column, const char* name, std::size_t needed) {
  const std::size_t size = Access::size(column);
  if (size == unknown_size || size == needed) return;
  refuse_column(name, "its column has " + std::to_string(size) + " values, but needs " +
                          std::to_string(needed));
}

inline void check_region_columns(const RegionColumns& region, std::size_t points) {
  check_length(region.radius, "radius", points);
  for (const TensorColumns* t : {&region.eps, &region.mu}) {
    for (const auto* column : {&t->r, &t->phi, &t->z}) {
      check_length(*column, t == &region.eps ? "eps" : "mu", points);
      if (region.n && *column != InputColumn<Complex>(1))
        refuse_column("n", "give it, or eps and mu, but not both");
    }
  }
  if (region.n) check_length(*region.n, "n", points);
  for (int channel = 0; channel < 2; ++channel) {
    const auto& siemens = axis_of(region.admittance, channel);
    const auto& ohms = axis_of(region.impedance, channel);
    if (siemens && ohms) refuse_column("impedance", "give it, or the admittance, but not both");
    if (siemens) check_length(*siemens, "admittance", points);
    if (ohms) check_length(*ohms, "impedance", points);
  }
}

inline void check_problem_columns(const ProblemColumns& problems, int s) {
  if (problems.frequency.has_value() == problems.wavelength.has_value()) {
    refuse_column("frequency", "give either a frequency or a wavelength");
  }
  const std::size_t points = problems.points;
  check_length(problems.frequency ? *problems.frequency : *problems.wavelength,
               problems.frequency ? "frequency" : "wavelength", points);
  check_length(problems.host.eps, "host.eps", points);
  check_length(problems.host.mu, "host.mu", points);
  check_length(problems.incidence.tm, "incidence.tm", points);
  check_length(problems.incidence.te, "incidence.te", points);
  check_length(problems.incidence.theta, "incidence.theta", points);
  if (s == 1 && problems.incidence != IncidenceColumns{}) {
    refuse_column("incidence", "a sphere's wave has no choices");
  }
  check_regions(problems.regions.size());
  for (std::size_t k = 0; k < problems.regions.size(); ++k) {
    try {
      check_region_columns(problems.regions[k], points);
    } catch (const Error& error) {
      throw Error(error.cause(), k, error.what());
    }
  }
}

/// Also gives the columns that were made from arrays their strides.
inline void check_output_columns(OutputColumns& out, const ProblemColumns& problems, int s) {
  const CoefficientColumns& coefficients = out.coefficients;
  if (coefficients.orders < 0) refuse_column("coefficients.orders", "it must not be negative");
  each_column(out, [&](auto& column, const char* name, std::size_t width, int only) {
    if (!wanted(column) && Access::size(column) == unknown_size) return;
    if (only == 1 - s)
      refuse_column(name, s == 1 ? "only a cylinder has it" : "only a sphere has it");
    if (width == 0) refuse_column(name, "it needs at least one angle or order");
    check_length(column, name, problems.points * width);
    if (Access::size(column) != unknown_size)
      Access::stride(column) = static_cast<std::ptrdiff_t>(width);
  });
  bool amplitudes = false;
  each_result(out, [&](const ResultColumns& results) {
    amplitudes = amplitudes || wants_amplitudes(results);
  });
  if (problems.points > 0 && !amplitudes && !out.angles.empty()) {
    refuse_column("angles", "no amplitude is asked for");
  }
  if (problems.points > 0 && coefficients.orders > 0 && !wants_coefficients(coefficients)) {
    refuse_column("coefficients.orders", "no coefficient is asked for");
  }
  for (const Angle angle : out.angles) check_angle(angle);
  for (const DerivativeColumns& derivative : out.derivatives) {
    if (derivative.region >= problems.regions.size()) {
      throw Error(Cause::invalid_input, derivative.region, "the stack has no such layer");
    }
    check_change(change_by(derivative.variable, 1), derivative.region, s);
    check_change(sheet_change_by(derivative.variable, 1), derivative.region, s);
    check_length(derivative.direction, "direction", problems.points);
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
