// The power-law transforms, f(r) = c + (b − c) ((r/a)^p − 1) / ((b/a)^p − 1).
#pragma once

#include <cmath>

#include "cloak/core/error.hpp"
#include "cloak/transform/transform.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

inline Mapped power_law(const CloakRadii& radii, Length r, double exponent, double sign) {
  if (!(exponent >= 0 && std::isfinite(exponent))) {
    throw Error(Cause::invalid_input,
                "cloak: the exponent is " + show(exponent) + ", but must be 0 or more, and finite");
  }
  const double p = sign * exponent;
  // log1p and expm1 keep f accurate at the inner wall, and as p tends to the logarithmic limit.
  const auto depth = [&](Length at) { return std::log1p((at - radii.inner) / radii.inner); };
  const auto rise = [p](double t) { return p == 0 ? t : std::expm1(p * t) / p; };
  const Length gain = (radii.outer - radii.virtual_radius) / rise(depth(radii.outer));
  const double t = depth(r);
  return {radii.virtual_radius + gain * rise(t), gain / r * std::exp(p * t)};
}

}  // namespace detail

/// p = exponent. An exponent of 0 is the logarithmic limit.
struct ConcaveUp {
  double exponent = 1;

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    return detail::power_law(radii, r, exponent, 1);
  }
};

/// p = −exponent
struct ConcaveDown {
  double exponent = 1;

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    return detail::power_law(radii, r, exponent, -1);
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
