// Checks a distribution without taking a mean over it.
#pragma once

#include "cloak/study/detail/density_law.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Refuses a distribution that makes no sense, and otherwise gives a value that many particles
/// have.
inline double typical_value(const ParameterDistribution& distribution) {
  return detail::DensityLaw(distribution).typical();
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
