// The plane wave that lights a body.
#pragma once

#include <cstdint>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// On a cylinder, TM has no magnetic field along the axis, and TE no electric field.
enum class Polarization : std::uint8_t { tm, te };

/// Any mix of the two polarisations. The solver scales it to amplitude 1.
struct JonesVector {
  Complex tm{1};
  Complex te{0};

  constexpr JonesVector() = default;
  constexpr JonesVector(Polarization pure)
      : tm(pure == Polarization::tm ? 1 : 0), te(pure == Polarization::te ? 1 : 0) {}
  constexpr JonesVector(Complex tm_part, Complex te_part) : tm(tm_part), te(te_part) {}

  friend constexpr bool operator==(const JonesVector&, const JonesVector&) = default;
};

/// A wave on a cylinder, travelling along (sin θ, 0, cos θ).
struct Incidence {
  JonesVector polarization{};
  Angle theta = degrees(90);
};

/// The wave on a sphere. It travels along +z with its electric field along +x.
struct AxialIncidence {};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
