#pragma once

#include "cloak/transform/transform.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Pendry's cloak: the virtual radius rises evenly.
struct Linear {
  [[nodiscard]] static constexpr Mapped map(const CloakRadii& radii, Length r) {
    const double slope = (radii.outer - radii.virtual_radius) / (radii.outer - radii.inner);
    return {radii.virtual_radius + slope * (r - radii.inner), slope};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
