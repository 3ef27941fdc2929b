// Decides where the scan for a band may take long steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "cloak/core/stack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The samples that `is_clear` reads on either side of a step.
inline constexpr std::size_t guard_samples = 4;

/// Whether no break in the band hides within a step of `stride` times the resolution. `excess` has
/// the step's two ends in its middle, and `guard_samples` more on each side.
///
/// A resonance that is as wide as the resolution, and high enough to break the band, still lifts
/// the nearer end by the margin over stride². Eighth differences magnify such a bump over ten
/// times, and remove all that is smooth.
inline bool is_clear(std::span<const double> excess, double stride) {
  constexpr std::array<double, 9> binomials{1, -8, 28, -56, 70, -56, 28, -8, 1};
  const double margin = -std::max(excess[guard_samples], excess[guard_samples + 1]);
  for (std::size_t first = 0; first < 2; ++first) {
    double eighth = 0;
    for (std::size_t k = 0; k < binomials.size(); ++k) eighth += binomials[k] * excess[first + k];
    const std::size_t end = guard_samples + first;
    const double bend = excess[end - 1] - (2 * excess[end]) + excess[end + 1];
    if (!(std::abs(eighth) * stride * stride < margin && std::abs(bend) < margin)) return false;
  }
  return true;
}

/// One number that moves with any material's components, and with any sheet. A line in a table of
/// measurements has no tails for `is_clear` to see, so the scan watches this at its full
/// resolution.
inline Complex material_trace(const Stack& stack) {
  Complex sum = 0;
  double weight = 1;
  const auto add = [&](Complex value) {
    weight += weight < 1.382 ? 0.618 : -0.382;  // Unequal, so that changes do not cancel.
    // The root keeps a metal from drowning the rest.
    sum += value * (weight / std::sqrt(std::sqrt(std::norm(value) + 1)));
  };
  add({stack.host.eps, stack.host.mu});
  Length inner;
  for (const Region& region : stack.regions) {
    const Material material =
        region.profile ? region.profile->at((inner + region.radius) / 2) : region.material;
    for (const Tensor* t : {&material.eps, &material.mu}) {
      add(t->r);
      add(t->phi + (0.7 * t->z));
    }
    for (const Complex siemens : {region.sheet.phi, region.sheet.z}) {
      // As a transmission, which stays smooth through both kinds of resonance.
      if (siemens != 0.0) add(reciprocal(1.0 + (siemens * (vacuum_impedance / 2))));
    }
    inner = region.radius;
  }
  return sum;
}

/// Whether evenly spaced traces follow a parabola through their ends and their middle.
inline bool is_gentle(std::span<const Complex> traces) {
  const Complex middle = traces[traces.size() / 2];
  const Complex slope = (traces.back() - traces.front()) / 2.0;
  const Complex bend = ((traces.back() + traces.front()) / 2.0) - middle;
  const double allowed = 1e-6 + (1e-3 * std::abs(slope));
  const auto half = static_cast<double>(traces.size() - 1) / 2;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const double x = (static_cast<double>(i) / half) - 1;
    if (!(std::norm(traces[i] - middle - (x * (slope + x * bend))) < allowed * allowed))
      return false;
  }
  return true;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
