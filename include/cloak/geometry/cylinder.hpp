#pragma once

#include "cloak/core/incidence.hpp"
#include "cloak/geometry/geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// An infinite circular cylinder along z. Its cross sections are widths, in metres.
struct Cylinder2D {
  static constexpr int dimensions = 2;
  using Incidence = cloak::Incidence;

  static constexpr double shadow(Length radius) { return 2 * radius.metres(); }

  static constexpr Material cloak_material(Length r, Length f, double slope) {
    const double shrink = f / r;
    const Tensor both{shrink / slope, slope / shrink, shrink * slope};
    return {both, both};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
