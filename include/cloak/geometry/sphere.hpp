#pragma once

#include <numbers>

#include "cloak/core/incidence.hpp"
#include "cloak/geometry/geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A sphere at the origin. Its cross sections are in square metres.
struct Sphere3D {
  static constexpr int dimensions = 3;
  using Incidence = AxialIncidence;

  static constexpr double shadow(Length radius) {
    return std::numbers::pi * radius.metres() * radius.metres();
  }

  static constexpr Material cloak_material(Length r, Length f, double slope) {
    const double shrink = f / r;
    const Tensor both = Tensor::uniaxial(shrink * shrink / slope, slope);
    return {both, both};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
