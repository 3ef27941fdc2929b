// The decay rates of an emitter at many distances from a sphere, which share their radial work.
#pragma once

#include <concepts>
#include <span>
#include <vector>

#include "cloak/source/rates.hpp"
#include "cloak/source/solve.hpp"

#ifndef CLOAK_PRECOMPILED_SOURCE
#include "cloak/source/detail/rate_driver.hpp"
#endif

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// For a dipole at each of these distances from the centre, in the host or in a lossless region.
template <std::same_as<double> Real = double>
[[nodiscard]] std::vector<DecayRates> decay_rates(const Stack& stack, std::span<const Length> radii,
                                                  SourceType type = SourceType::electric,
                                                  const Options& options = {}) {
  return detail::lighting::Entry<Real>::decay_rates(stack, radii, type, options);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
