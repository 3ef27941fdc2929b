#pragma once

#include "cloak/medium/medium.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Radially anisotropic, and the same at all frequencies. On a cylinder all three components may
/// differ.
struct Uniaxial {
  Tensor eps{};
  Tensor mu{};

  [[nodiscard]] constexpr Material at(Frequency /*unused*/) const { return {eps, mu}; }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
