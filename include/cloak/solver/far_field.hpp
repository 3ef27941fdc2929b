// Solves a prepared body for its mode coefficients and cross sections, and says how good they are.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/kernel/oblique/match.hpp"
#include "cloak/solver/carry.hpp"
#include "cloak/solver/error_estimate.hpp"
#include "cloak/solver/work_limit.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Carries the modes out and matches them, once.
template <class Real, bool Oblique>
Totals<Real> solve_modes(Scratch<Real>& scratch, const Wave& wave, const Rows<Real>& results) {
  const Body<Real>& body = scratch.body;
  const Modes<Real>& modes = body.modes;
  carry<Real, Oblique>(scratch);
  const HostTable<Real> host(scratch.host.shape(1, padded(modes.count) + 2),
                             Real(body.size() * body.sine), modes.count, modes.s);
  std::array<Sums<Real>, 2> sums;
  if constexpr (Oblique) {
    dispatch<Real>(modes.instruction_set,
                   CoupledMatchJob<Real>{modes, host, body.sine, results, &sums});
  } else if (body.real()) {
    dispatch<Real>(modes.instruction_set, MatchJob<Real, true>{modes, host, results, &sums});
  } else {
    dispatch<Real>(modes.instruction_set, MatchJob<Real, false>{modes, host, results, &sums});
  }
  Totals<Real> totals = total(sums, wave, body);
  if (!std::isfinite(static_cast<double>(totals.scattered + totals.absorbed))) {
    refuse(Cause::singular,
           "the fields are infinite: the body is exactly on a lossless or lasing resonance; "
           "change a value slightly, or add a little loss");
  }
  return totals;
}

/// Finds a faint absorption again, by the series alone, which keeps its relative accuracy.
template <class Real, bool Oblique>
[[gnu::cold]] void refine_absorption(Scratch<Real>& scratch, FarField<Real>& far) {
  Body<Real>& body = scratch.body;
  if (total_work(body, true) > limits::max_work / 100) {
    far.error += static_cast<double>(far.totals.noise * rounding<Real>() * 8 /
                                     absolute(Real(far.totals.scattered + far.totals.absorbed)));
    return;
  }
  body.modes.careful = far.careful = true;
  body.modes.depth *= 3;
  FarField<Real> again;
  const Real refined =
      solve_modes<Real, Oblique>(scratch, far.wave, again.shape(far.count, matched::rows)).absorbed;
  // The series gathers more rounding in phase than the ladder, so it only settles what was in
  // doubt.
  const Real doubt = far.totals.noise * rounding<Real>() * 64;
  far.totals.absorbed =
      std::clamp<Real>(refined, far.totals.absorbed - doubt, far.totals.absorbed + doubt);
}

/// Solves three more bodies whose ε, μ and size differ by a few roundings, and returns the largest
/// relative change. A resonance amplifies these as it does the solver's own rounding.
template <class Real, bool Oblique>
[[gnu::cold]] double amplified_rounding(Scratch<Real>& scratch, const FarField<Real>& far) {
  Body<Real>& body = scratch.body;
  const std::vector<Shell<Real>> exact = body.shells;
  const Real wavenumber = body.wavenumber;
  const Real step = body.graded ? Real(rounding<double>()) : rounding<Real>();
  FarField<Real> other = far;
  Real worst = 0;
  for (int trial = 0; trial < 3; ++trial) {
    const Real stretch = 1 + step * (trial == 1 ? -4 : 2 + 2 * trial);
    body.wavenumber = wavenumber * stretch;
    for (std::size_t i = 0; i < exact.size(); ++i) {
      Shell<Real>& shell = body.shells[i];
      shell = exact[i];
      shell.inner *= stretch;
      shell.outer *= stretch;
      for (int c = 0; c < 2; ++c) {
        const auto pattern = static_cast<int>(
            ((i * 3) + (std::size_t(c) * trial) + (i * i / 3 * trial) + trial) % 4);
        const Real factor = 1 + step * ((4 * pattern) - 6);
        for (auto* part : {&shell.alpha[c], &shell.beta[c], &shell.kappa[1 - c]})
          *part = *part * factor;
      }
    }
    const Totals<Real> totals =
        solve_modes<Real, Oblique>(scratch, far.wave, other.shape(far.count, matched::rows));
    Real change = 0;
    for (int n = far.wave.s; n < far.wave.s + far.count; ++n) {
      for (int row = 0; row <= matched::coupling; ++row) {
        const double share = row == matched::coupling ? 1 : std::norm(far.wave.weight(row));
        change +=
            squared(other.at(row, n) - far.at(row, n)) * multiplicity(Real(n), far.wave.s) * share;
      }
    }
    const Totals<Real>& own = far.totals;
    if (change == 0) continue;
    const Real amplitude =
        root(change) + absolute(Real(root(totals.backward) - root(own.backward)));
    worst = larger(worst, Real(amplitude / root(own.scattered)));
    worst =
        larger(worst, Real(absolute(Real(totals.absorbed - own.absorbed)) /
                           larger(own.scattered, absolute(Real(own.scattered + own.absorbed)))));
  }
  return static_cast<double>(worst);
}

/// Calls `solve`, which fills `far`, with more modes until there are enough. Only a body that
/// scatters very little, such as a good cloak, needs more than the first number, or finer steps.
template <class Real, class Solve>
void choose_modes(Body<Real>& body, const Wave& wave, FarField<Real>& far, const Solve& solve) {
  far.wave = wave;
  far.wavenumber = body.wavenumber;
  far.sine = body.sine;
  far.careful = false;
  const auto size = static_cast<double>(body.size() * body.sine);
  int top = top_order(size, far_field_width(body.accuracy));
  for (int attempt = 0;; ++attempt) {
    body.modes.count = top + 1 - wave.s;
    check_work(body);
    solve();
    far.error = truncation_error(far, size);
    const double enough =
        body.graded ? std::max(body.accuracy / graded_gain(far.totals), least_step_tolerance) : 0;
    const bool coarse = body.graded && body.step_tolerance > enough;
    if ((far.error < body.accuracy && !coarse) || attempt == 3) break;
    if (coarse) body.step_tolerance = std::max(enough / 2, least_step_tolerance);
    if (far.error >= body.accuracy) top += 1 + static_cast<int>(cube_root(size) * (attempt + 1));
  }
  far.error += least_error(body, far.totals);
}

template <class Real, bool Oblique>
[[gnu::noinline]] void solve_far_field(const Stack& stack, const Wave& wave, const Options& options,
                                       Scratch<Real>& scratch, FarField<Real>& far) {
  Body<Real>& body = scratch.body;
  try {
    prepare(stack, wave, options, body);
    choose_modes(body, wave, far, [&] {
      far.totals =
          solve_modes<Real, Oblique>(scratch, wave, far.shape(body.modes.count, matched::rows));
    });
    if (absorption_in_doubt(far.totals, body)) refine_absorption<Real, Oblique>(scratch, far);
    if (options.conditioning) far.error += 4 * amplified_rounding<Real, Oblique>(scratch, far);
  } catch (...) {
    far.count = 0;  // A failed solve leaves no numbers behind.
    throw;
  }
}

#ifdef CLOAK_PRECOMPILED
extern template void solve_far_field<double, false>(const Stack&, const Wave&, const Options&,
                                                    Scratch<double>&, FarField<double>&);
extern template void solve_far_field<double, true>(const Stack&, const Wave&, const Options&,
                                                   Scratch<double>&, FarField<double>&);
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
