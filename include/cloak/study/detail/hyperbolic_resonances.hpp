// Where a spectrum is too fine for any scan.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline bool has_no_loss(const Tensor& tensor) {
  return tensor.r.imag() == 0 && tensor.phi.imag() == 0;
}

/// Whether the wave feels the anisotropy of ε, and that of μ.
template <Geometry G>
std::pair<bool, bool> felt_tensors([[maybe_unused]] const Problem<G>& problem) {
  if constexpr (G::dimensions == 2) {
    const auto& [polarization, theta] = problem.incidence;
    if (theta == degrees(90)) return {polarization.te != 0.0, polarization.tm != 0.0};
  }
  return {true, true};
}

/// Lossless and of two signs, with an anisotropy that is not what it was at the design frequency.
inline bool turns_hyperbolic(const Tensor& now, const Tensor& designed) {
  return has_no_loss(now) && now.r.real() * now.phi.real() < 0 && now.r != designed.r;
}

/// A lossless ring whose radial component nears zero from the hyperbolic side has an imaginary
/// order without bound, and so endlessly many resonances. A ring that is hyperbolic but has no
/// dispersion has none, and neither has a tensor that the wave does not feel.
template <Geometry G>
bool among_resonances(const Problem<G>& problem, const Stack& designed) {
  const auto felt = felt_tensors(problem);
  const auto resonant = [&](const Material& now, const Material& then) {
    return (felt.first && turns_hyperbolic(now.eps, then.eps)) ||
           (felt.second && turns_hyperbolic(now.mu, then.mu));
  };
  const auto& regions = problem.stack.regions;
  for (std::size_t i = 1; i < std::min(regions.size(), designed.regions.size()); ++i) {
    const Region& now = regions[i];
    const Region& then = designed.regions[i];
    if (now.profile && then.profile) {
      constexpr int samples = 16;
      const Length inner = regions[i - 1].radius;
      for (int k = 0; k < samples; ++k) {
        const Length r = inner + (now.radius - inner) * ((k + 0.5) / samples);
        if (resonant(now.profile->at(r), then.profile->at(r))) return true;
      }
    } else if (resonant(now.material, then.material)) {
      return true;
    }
  }
  return false;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
