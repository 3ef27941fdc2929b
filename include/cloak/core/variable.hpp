// What a derivative can be taken by.
#pragma once

#include <cstdint>

#include "cloak/core/admittance.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// `eps_t` is φ and z together, and `eps` all three components. A sphere has no `eps_phi` or
/// `eps_z`. The last six are of the sheet on the region's outer surface, in siemens and ohms.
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
  radius,
  admittance,
  admittance_phi,
  admittance_z,
  impedance,
  impedance_phi,
  impedance_z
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

constexpr bool is_of_sheet(Variable variable) { return variable >= Variable::admittance; }
constexpr bool is_impedance(Variable variable) { return variable >= Variable::impedance; }

/// The change in a sheet's admittance or impedance, whichever the variable is.
constexpr Admittance sheet_change_by(Variable variable, Complex step) {
  using enum Variable;
  if (!is_of_sheet(variable)) return {};
  return Admittance::axes(variable == admittance_z || variable == impedance_z ? 0.0 : step,
                          variable == admittance_phi || variable == impedance_phi ? 0.0 : step);
}

}  // namespace detail

}  // namespace cloak

CLOAK_END_PRECISE_MATH
