// Whether a solve would take too long.
#pragma once

#include <algorithm>
#include <cmath>

#include "cloak/kernel/bessel/miller.hpp"
#include "cloak/kernel/oblique/taylor.hpp"
#include "cloak/kernel/shell/taylor.hpp"
#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The Taylor steps that the modes take through a shell, from a sample of their orders.
template <class Equation, class Real>
double taylor_steps(Equation equation, const Shell<Real>& shell, const Modes<Real>& modes) {
  constexpr int samples = 8;
  const Real outer = shell.thickness + 1;
  double steps = 0;
  for (int i = 0; i <= samples; ++i) {
    using std::log;
    equation.set_order(Real(modes.s + (double(modes.count - 1) * i / samples)));
    const Real start = opaque_part(equation, shell.thickness, modes.depth) + 1;
    // The stiffness is about a + b·x², and each part is integrated apart.
    const Real still = root(equation.stiffness(Real(0)));
    const Real turning = root(equation.stiffness(Real(outer * outer))) - still;
    steps += static_cast<double>((still * log(outer / start)) + (turning * (1 - start / outer)));
  }
  return modes.count * (1 + (steps / (samples + 1)));
}

/// Recurrence steps for one homogeneous shell, weighted to about a nanosecond each.
template <class Real>
double shell_work(Shell<Real> shell, const Modes<Real>& modes) {
  const auto channel = static_cast<std::size_t>(modes.first_channel);
  if (shell.method == Method::ladder) {
    const Split<Real> z = root(shell.alpha[channel] * shell.kappa[channel]) * shell.outer;
    const auto size = static_cast<double>(modulus(z));
    const auto loss = static_cast<double>(absolute(z.im));
    const double damped = size * std::sqrt(1.25 * nepers<Real> / loss);
    if (std::min(size, damped) > limits::max_undamped_phase) return HUGE_VAL;
    return (2 * std::min(size, damped)) + ((modes.oblique() ? 30.0 : 6.0) * modes.count);
  }
  if (shell.inner == 0) {
    shell.inner = shell.outer * 1e-9;
    shell.thickness = 1e9;
  }
  using C = Split<Real>;
  if (modes.oblique()) {
    return 400 * taylor_steps(CoupledEquation<C, Real>(shell, modes), shell, modes);
  }
  double steps = 0;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    steps += taylor_steps(radial_equation<C>(shell, c, modes.s), shell, modes);
  }
  return 30 * steps;
}

/// True if no closer look at the shells is needed to know that the work is within the limit.
template <class Real>
CLOAK_INLINE bool plainly_light(const Body<Real>& body) {
  using P = Given<Real>;
  const double count = body.modes.count;
  return !any_less(P(body.least * 1e8), P(body.greatest * (count * count))) &&
         !any_less(P(1e4), P(body.greatest * roughly(body.size()))) &&
         count * double(body.shells.size()) < 1e7 && count < 2e3;
}

/// The work of a solve. It refuses a shell whose components are too extreme together.
template <class Real>
[[gnu::cold, gnu::noinline]] double total_work(const Body<Real>& body, bool series_only) {
  double work = 0;
  for (Shell<Real> shell : body.shells) {
    if (shell.method == Method::wall || shell.method == Method::graded) continue;
    for (int c = body.modes.first_channel; c <= body.modes.last_channel; ++c) {
      const Real alpha = modulus(shell.alpha[c]);
      if (alpha > modulus(shell.beta[c]) * limits::max_anisotropy) {
        refuse_region(Cause::limit, shell.region,
                      "the ratio of its tangential to its radial component is past the limit of %g",
                      limits::max_anisotropy);
      }
      if (root(Real(alpha * modulus(shell.kappa[c]))) * shell.outer > limits::max_phase) {
        refuse_region(Cause::limit, shell.region,
                      "its index times its size parameter is past the limit of %g; a perfect "
                      "conductor may do in its place",
                      limits::max_phase);
      }
    }
    if (series_only && shell.inner > 0) shell.method = Method::taylor;
    work += shell_work(shell, body.modes);
    if (work > limits::max_work && !series_only) {
      refuse_region(Cause::limit, shell.region,
                    "the size, the number of layers, the index and the anisotropy are together "
                    "past the limit on work (%g steps, and %g radians across a transparent "
                    "region); reduce one of them, or add loss",
                    limits::max_work, limits::max_undamped_phase);
    }
  }
  return work;
}

template <class Real>
void check_work(const Body<Real>& body) {
  if (!plainly_light(body)) total_work(body, false);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
