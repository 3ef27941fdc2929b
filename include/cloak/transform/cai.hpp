#pragma once

#include "cloak/transform/linear.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The non-magnetic TE cloak of Cai et al., "Optical cloaking with metamaterials". Only ε_r varies
/// with radius.
struct Cai : Linear {
  static constexpr int dimensions = 2;

  [[nodiscard]] static constexpr Material material(Length r, Mapped f) {
    const double root = f.radius / r;
    return {{root * root, f.slope * f.slope, f.slope * f.slope}, 1};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
