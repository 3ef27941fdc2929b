// Samples of a graded region, as homogeneous shells.
#pragma once

#include <algorithm>
#include <cmath>

#include "cloak/solver/prepare.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The profile may jump at either end of a stretch, so it is sampled just inside them.
inline double strictly_inside(double radius, double from, double to) {
  if (radius > from && radius < to) return radius;
  return radius <= from ? std::nextafter(from, to) : std::nextafter(to, from);
}

/// The graded region of `shell` at one radius, as a homogeneous core of that radius.
template <class Real>
Shell<Real> sample(const Body<Real>& body, const MaterialReader<Real>& reader,
                   const Shell<Real>& shell, double radius) {
  Shell<Real> result;
  result.region = shell.region;
  place(result, body.wavenumber, 0, radius);
  Material material;
  try {
    material = body.stack->regions[shell.region].profile->at(metres(radius));
  } catch (const Error& error) {
    throw Error(error.cause(), shell.region, error.what());
  }
  reader.read(GivenMaterial{&material}, result);
  return result;
}

/// A homogeneous core so small that it can stand for the centre of a graded one.
template <class Real>
Shell<Real> graded_centre(Body<Real>& body, const Shell<Real>& core) {
  const MaterialReader<Real> reader(body);
  const Modes<Real>& modes = body.modes;
  double radius = core.radius / 512;
  for (const Length knot : body.stack->regions[0].profile->knots) {
    if (knot.metres() > 0) radius = std::min(radius, knot.metres() / 2);
  }
  const auto size = static_cast<double>(core.outer);
  for (; radius > core.radius * 1e-40; radius /= 4) {
    Shell<Real> centre = sample(body, reader, core, radius);
    const Shell<Real> deeper = sample(body, reader, core, radius / 4);
    double error = 0;
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const auto change = [](const Split<Real>& a, const Split<Real>& b) {
        return static_cast<double>(magnitude(a - b) / (magnitude(a) + magnitude(b) + 1e-300));
      };
      // The centre's share of the lowest mode falls as the 2νth power of its radius.
      const Split<Real> order2 = centre.alpha[c] * inverse(centre.beta[c]) * Real(1 + modes.s);
      const auto order = static_cast<double>(root(order2 + Real(0.25 * modes.s)).re);
      const auto z2 = static_cast<double>(magnitude(centre.alpha[c] * centre.kappa[c]) *
                                          centre.outer * centre.outer);
      const double share =
          std::pow(std::min(1.0, radius / core.radius * std::max(1.0, size)), 2 * order) +
          (z2 / std::min(1.0, size * size));
      error += share *
               (change(centre.alpha[c], deeper.alpha[c]) + change(centre.beta[c], deeper.beta[c]) +
                change(centre.kappa[c], deeper.kappa[c]));
    }
    if (error < body.step_tolerance / 3) {
      centre.method = choose_method(centre, modes);
      return centre;
    }
  }
  throw Error(Cause::singular, 0,
              "the profile is singular at the centre; start it from a small homogeneous core");
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
