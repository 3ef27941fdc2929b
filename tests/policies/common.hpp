#pragma once

#include <cloak/cloak.hpp>
#include <limits>
#include <numbers>

#include "support/checks.hpp"

using namespace cloak;
using namespace cloak::literals;
using checks::gap;
using checks::refused;

inline constexpr double pi = std::numbers::pi;
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinite = std::numeric_limits<double>::infinity();

/// With this, a radius in metres is a size parameter.
inline constexpr Frequency unit_wavenumber = wavelength(metres(2 * pi));

/// The rod and the rings of Schurig et al.
template <class M, class T>
Scatterer<Cylinder2D, M, T> ten_rings(const Setting& setting = {}) {
  return {{2.71_cm, pec}, {.radius = 5.89_cm, .layers = 10}, setting};
}
