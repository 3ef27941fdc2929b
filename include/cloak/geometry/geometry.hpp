// The geometry policy: which modes exist?
#pragma once

#include <concepts>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// `dimensions` chooses cylindrical (2) or spherical (3) modes. `shadow` is what efficiencies are
/// divided by. `cloak_material` gives the tensors at radius r that mimic vacuum at radius f(r).
template <class G>
concept Geometry = (G::dimensions == 2 || G::dimensions == 3) && requires(Length r, double slope) {
  typename G::Incidence;
  { G::shadow(r) } -> std::convertible_to<double>;
  { G::cloak_material(r, r, slope) } -> std::same_as<Material>;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
