#pragma once

#include "cloak/medium/medium.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The same in all directions and at all frequencies. A cloak made of it is a stack of pairs.
struct Isotropic {
  Complex eps{1};
  Complex mu{1};

  [[nodiscard]] constexpr Material at(Frequency /*unused*/) const { return {eps, mu}; }
};

/// A non-magnetic medium of refractive index `n`.
constexpr Isotropic refractive_index(Complex n) {
  return {.eps = {(n.real() * n.real()) - (n.imag() * n.imag()), 2 * n.real() * n.imag()}};
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
