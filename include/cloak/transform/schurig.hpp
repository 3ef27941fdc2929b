#pragma once

#include "cloak/transform/linear.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The simplified TM cloak of Schurig et al., "Metamaterial electromagnetic cloak at microwave
/// frequencies". Only μ_r varies with radius.
struct Schurig : Linear {
  static constexpr int dimensions = 2;

  [[nodiscard]] static constexpr Material material(Length r, Mapped f) {
    const double root = f.radius / (r * f.slope);
    return {f.slope * f.slope, {root * root, 1, 1}};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
