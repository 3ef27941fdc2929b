// What a derivative can be taken by.
#pragma once

#include <cstdint>

#include "cloak/core/material.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// `eps_t` is φ and z together, and `eps` all three components. A sphere has no `eps_phi` or
/// `eps_z`.
enum class Variable : std::uint8_t {
  eps_r,
  eps_phi,
  eps_z,
  mu_r,
  mu_phi,
  mu_z,
  eps_t,
  mu_t,
  eps,
  mu,
  radius
};

namespace detail {

/// The change in ε and μ when a variable changes by `step`.
constexpr Material change_by(Variable variable, Complex step) {
  using enum Variable;
  const auto part = [&](Variable own, Variable tangential, Variable whole) {
    return variable == own || variable == tangential || variable == whole ? step : 0.0;
  };
  return {{part(eps_r, eps_r, eps), part(eps_phi, eps_t, eps), part(eps_z, eps_t, eps)},
          {part(mu_r, mu_r, mu), part(mu_phi, mu_t, mu), part(mu_z, mu_t, mu)}};
}

}  // namespace detail

}  // namespace cloak

CLOAK_END_PRECISE_MATH
