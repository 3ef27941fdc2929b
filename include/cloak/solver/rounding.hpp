// Further solves of one problem, which mend or measure its rounding.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "cloak/solver/solve_modes.hpp"
#include "cloak/solver/work_limit.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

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
  const Real refined =
      solve_modes<Real, Oblique>(scratch, scratch.second.shape(far.count, matched::rows)).absorbed;
  // The series gathers more rounding in phase than the ladder, so it only settles what was in
  // doubt.
  const Real doubt = far.totals.noise * rounding<Real>() * 64;
  far.totals.absorbed =
      std::clamp<Real>(refined, far.totals.absorbed - doubt, far.totals.absorbed + doubt);
}

/// Solves three more bodies whose ε, μ, sheets and size differ by a few roundings, and returns the
/// largest relative change. A resonance amplifies these as it does the solver's own rounding.
template <class Real, bool Oblique>
[[gnu::cold]] double amplified_rounding(Scratch<Real>& scratch, const FarField<Real>& far) {
  Body<Real>& body = scratch.body;
  const std::vector<Shell<Real>> exact = body.shells;
  const Real wavenumber = body.wavenumber;
  const Real step = body.graded ? Real(rounding<double>()) : rounding<Real>();
  FarField<Real>& other = scratch.second;
  other.wave = far.wave;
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
        if (shell.covered) shell.sheet[c] = shell.sheet[c] * Real(2 - factor);
      }
    }
    const Totals<Real> totals =
        solve_modes<Real, Oblique>(scratch, other.shape(far.count, matched::rows));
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

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
