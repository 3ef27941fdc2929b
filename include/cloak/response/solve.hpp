// Solves a stack. This is the narrowest header that does.
#pragma once

#include <concepts>
#include <utility>

#include "cloak/geometry/cylinder.hpp"
#include "cloak/geometry/sphere.hpp"
#include "cloak/response/response.hpp"
#include "cloak/response/workspace.hpp"
#include "cloak/solver/driver.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// The stack to fill in. Whatever fails from here on leaves no earlier numbers behind.
template <Geometry G, class Real>
Stack& begin_solve(Response<G, Real>& response) {
  Access::far(Access::coefficients(response)).count = 0;
  return Access::stack(response);
}

/// Solves the stack that `response` holds. The oblique kernels are compiled only for a caller who
/// passes a full `Incidence`.
template <class Lighting, Geometry G, class Real>
void solve_in_place(const Lighting& lighting, const Options& options, Workspace<Real>& workspace,
                    Response<G, Real>& response) {
  auto& coefficients = Access::coefficients(response);
  FarField<Real>& far = Access::far(coefficients);
  const Stack& stack = response.stack();
  Access::incidence(response) = typename G::Incidence{lighting};
  Access::options(response) = options;
  Access::convention(coefficients) = stack.convention;
  const Wave wave = wave_of(response.incidence(), stack.convention);
  solve_at_any_angle<std::same_as<Lighting, Incidence>>(stack, wave, options,
                                                        Access::scratch(workspace), far);
}

template <Geometry G, class Real, class Lighting>
Response<G, Real> solve_afresh(Stack stack, const Lighting& lighting, const Options& options) {
  Workspace<Real> workspace;
  Response<G, Real> response;
  Access::stack(response) = std::move(stack);
  solve_in_place(lighting, options, workspace, response);
  return response;
}

}  // namespace detail

/// A sphere, or a cylinder at any angle and polarisation. `Real` may be a multiprecision type.
template <Geometry G, class Real = double>
[[nodiscard]] Response<G, Real> solve(Stack stack, const typename G::Incidence& incidence = {},
                                      const Options& options = {}) {
  return detail::solve_afresh<G, Real>(std::move(stack), incidence, options);
}

/// A cylinder at normal incidence.
template <Geometry G, class Real = double>
  requires(G::dimensions == 2)
[[nodiscard]] Response<G, Real> solve(Stack stack, Polarization polarization,
                                      const Options& options = {}) {
  return detail::solve_afresh<G, Real>(std::move(stack), polarization, options);
}

/// Solves into `response`. Once it and the workspace have grown, homogeneous layers allocate
/// nothing.
template <Geometry G, class Real>
void solve(const Stack& stack, const typename G::Incidence& incidence, Workspace<Real>& workspace,
           Response<G, Real>& response, const Options& options = {}) {
  detail::begin_solve(response) = stack;
  detail::solve_in_place(incidence, options, workspace, response);
}

template <Geometry G, class Real>
  requires(G::dimensions == 2)
void solve(const Stack& stack, Polarization polarization, Workspace<Real>& workspace,
           Response<G, Real>& response, const Options& options = {}) {
  detail::begin_solve(response) = stack;
  detail::solve_in_place(polarization, options, workspace, response);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
