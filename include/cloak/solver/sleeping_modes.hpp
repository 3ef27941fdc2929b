// Lets a mode sleep through the inner shells that it cannot reach. Where a mode is evanescent in
// media with positive components, all its solutions draw together as e^−2d on growing by d nepers,
// whatever the contrast between the shells. So it may start anew wherever it has enough growth
// ahead.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Bounds on a shell that hold in every channel and lane: a mode grows in it by at least
/// `width` √(`anisotropy` L − `wave`) nepers.
struct Barrier {
  double anisotropy =
      0;  ///< 0 where a component is negative or very lossy, as a plasmon may tunnel.
  double wave = 0;
  double width = 0;

  template <class Real>
  CLOAK_INLINE Barrier(const Shell<Real>& shell, const Modes<Real>& modes) {
    Real least(1e300);
    Real most(0);
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const Split<Real>& alpha = shell.alpha[c];
      const Split<Real>& beta = shell.beta[c];
      const Real margin = smaller(Real(alpha.re - absolute(alpha.im) * 2.0),
                                  Real(beta.re - absolute(beta.im) * 2.0));
      const Real ratio = shell.method == Method::ladder
                             ? Real(1)
                             : Real((alpha * conjugate(beta)).re / squared(beta));
      least = smaller(least, where_less(Real(0), margin, ratio, Real(0)));
      most = larger(most, (alpha * shell.kappa[c]).re);
    }
    anisotropy = smallest_lane(roughly(least));
    wave = largest_lane(roughly(Real(most * squared(shell.outer))));
    const double thickness = smallest_lane(roughly(shell.thickness));
    width = 2 * thickness / (2 + thickness);  // At most ln(outer/inner).
  }
};

/// Few shells of the ladder leave too little to gain.
template <class Real>
bool worth_sleeping(const Body<Real>& body) {
  if (body.modes.oblique() || body.modes.traced() || body.graded) return false;
  return body.shells.size() > 32 ||
         std::any_of(body.shells.begin() + 1, body.shells.end(),
                     [](const Shell<Real>& shell) { return shell.method == Method::taylor; });
}

/// Sets how many modes cross each shell. `needs` then holds, for a mode that sleeps, the growth
/// that it still needs in the shell where it wakes.
///
/// With `sums_only`, a coefficient needs only the digits that count in the sums. The host's own
/// barrier then adds to the growth of a mode that is evanescent all the way out.
template <class Real>
CLOAK_INLINE void put_modes_to_sleep(Body<Real>& body, std::vector<double>& needs) {
  const Modes<Real>& modes = body.modes;
  // One problem's modes wake a whole pack at a time.
  const int stride = Scalar<Real> ? most_lanes : 1 + int(body.shells.size() > 32);
  const double depth = 1.1 * modes.depth;
  needs.assign(static_cast<std::size_t>(modes.count), depth);
  if (body.sums_only) {
    const double size = largest_lane(roughly(body.size()));
    for (int i = static_cast<int>(size) + 2; i < modes.count; ++i) {
      // Four nepers keep the last coefficients good enough for the error estimate.
      needs[i] = std::max(4.0, needs[i - 1] - std::sqrt(2 * (1 - (size / (i - 1)))));
    }
  }
  int awake = modes.count;
  int calm = 0;  // The modes below this one need the whole depth.
  for (std::size_t index = body.shells.size() - 1; index > 0; --index) {
    body.shells[index].awake = awake;
    // A surface wave on a sheet can undo all the growth outside it.
    if (body.shells[index].covered) std::fill_n(needs.begin(), awake, depth);
    const Barrier barrier(body.shells[index], modes);
    int i = (awake - 1) / stride * stride;
    for (; i > 0; i -= stride) {
      const double n = i + modes.s;
      const double rate2 = (barrier.anisotropy * n * (n + modes.s)) - barrier.wave;
      if (!(rate2 > 0)) break;
      const double growth = barrier.width * std::sqrt(rate2);
      if (growth >= needs[i] && i + stride >= awake) {
        awake = i;
      } else {
        needs[i] = std::max(needs[i] - growth, 1e-3);
      }
    }
    for (int k = calm; k <= i; k += stride) needs[k] = depth;  // Their barrier is broken here.
    calm = i + stride;
  }
  body.shells.front().awake = awake;
}

/// Returns how many modes start in the core.
template <class Real>
int plan_sleep(Body<Real>& body, std::vector<double>& needs) {
  if (worth_sleeping(body)) {
    compute_with<Real>([&]() CLOAK_LAMBDA { put_modes_to_sleep(body, needs); });
  } else {
    for (Shell<Real>& shell : body.shells) shell.awake = body.modes.count;
  }
  return body.shells.front().awake;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
