// Solves a prepared body for its mode coefficients and cross sections, and says how good they are.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/kernel/coupled_match.hpp"
#include "cloak/response/carry.hpp"
#include "cloak/response/work.hpp"

namespace cloak::detail {

/// Sums over the modes and the channels, before they are given their units.
template <class Real>
struct Totals {
  Real scattered{};
  Real absorbed{};
  Real backward{};
  Real noise{};
};

template <class Real>
Totals<Real> total(const std::array<Sums<Real>, 2>& sums, const Wave& wave,
                   const Body<Real>& body) {
  Totals<Real> totals;
  for (int c = 0; c < 2; ++c) {
    const double share = std::norm(wave.weight(c));
    totals.scattered += sums[c].scattered * share;
    totals.absorbed += sums[c].absorbed * share;
    totals.noise += sums[c].noise * share;
    totals.backward += squared(sums[c].backward) * share;
  }
  if (wave.s == 1) totals.backward = squared(sums[1].backward - sums[0].backward) / 2;
  if (body.lossless) totals.absorbed = 0;
  if (body.passive && totals.absorbed < 0) totals.absorbed = 0;
  return totals;
}

/// What turns such a sum into a width or a cross section.
template <class Real>
Real area_unit(const Real& wavenumber, int s) {
  return s == 1 ? Real(2 * pi<Real>() / (wavenumber * wavenumber)) : Real(4 / wavenumber);
}

/// The relative error from leaving out the orders above `top`, given the sizes of the coefficient
/// and of the absorption at that order and the one below. Further terms fall as Jₙ/Yₙ does.
inline double truncation_error(double size, int top, int s,
                               const std::array<double, 2>& coefficient,
                               const std::array<double, 2>& absorbed, double scattered,
                               double extinction) {
  const double fall = squared(size / (top + std::sqrt((double(top) * top) - (size * size))));
  const double tail = 3 * (s == 1 ? (2.0 * top) + 3 : 2.0) * fall / (1 - fall);
  const auto share = [&](const std::array<double, 2>& last, double whole) {
    const double term = std::max(last[0], last[1] * fall);
    return term == 0 ? 0 : tail * term / whole;
  };
  // Surface waves can make one order absorb several times more than its neighbour.
  return std::max(share(coefficient, std::sqrt(scattered)),
                  10 * share(absorbed, std::abs(extinction)));
}

/// Whether rounding may have spoiled a faint absorption, as in a tiny body with a little loss.
template <class Real>
bool absorption_in_doubt(const Totals<Real>& totals, const Body<Real>& body) {
  const double accuracy = body.accuracy;
  return !body.lossless && totals.noise * rounding<Real>() * 300 >
                               absolute(Real(totals.scattered + totals.absorbed)) * accuracy;
}

template <class Real>
struct FarField {
  Wave wave;
  int count = 0;             ///< Of modes, from order `wave.s`.
  std::vector<Real> values;  ///< The rows of `matched`.
  Totals<Real> totals;
  Real wavenumber{};
  Real sine{};
  double error = 0;
  bool careful = false;

  Rows<Real> shape(int modes, int rows) {
    count = modes;
    values.resize(static_cast<std::size_t>(2 * rows * padded(count)));
    return {values.data(), padded(count)};
  }

  /// Zero for an order beyond those solved, and for a channel that the wave does not excite.
  [[nodiscard]] Split<Real> at(int row, int n) const {
    const bool excited = wave.oblique() || row >= matched::absorbed ||
                         (row != matched::coupling && wave.weight(row) != 0.0);
    if (n < wave.s || n - wave.s >= count || !excited) return Split<Real>(Real(0));
    const Real* first = values.data() + (2 * padded(count) * row) + (n - wave.s);
    return {first[0], first[padded(count)]};
  }
};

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
    throw Error(Cause::singular,
                "the fields are infinite: the body is exactly on a lossless or lasing resonance; "
                "change a value slightly, or add a little loss");
  }
  return totals;
}

template <class Real>
double truncation_error(const FarField<Real>& far, double size) {
  std::array<double, 2> coefficient{};
  std::array<double, 2> absorbed{};
  const int top = far.wave.s + far.count - 1;
  for (int i = 0; i < 2; ++i) {
    const Split<Real> power = far.at(matched::absorbed, top - i);
    for (int c = 0; c < 2; ++c) {
      if (far.wave.weight(c) == 0.0) continue;
      coefficient[i] += static_cast<double>(magnitude(far.at(c, top - i)) +
                                            magnitude(far.at(matched::coupling, top - i)));
      if (far.totals.absorbed != 0)
        absorbed[i] += static_cast<double>(absolute(c == 0 ? power.re : power.im));
    }
  }
  return truncation_error(size, top, far.wave.s, coefficient, absorbed,
                          static_cast<double>(far.totals.scattered),
                          static_cast<double>(far.totals.scattered + far.totals.absorbed));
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
        const auto pattern =
            static_cast<int>(((i * 3) + (c * trial) + (i * i / 3 * trial) + trial) % 4);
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

/// The integrator's error in the amplitudes, per unit of its tolerance. That is relative to the
/// field, of which a cloak scatters only a little.
template <class Real>
double graded_gain(const Totals<Real>& totals) {
  const auto noise = static_cast<double>(totals.noise);
  const double gain =
      std::min(noise, std::sqrt(noise)) / std::sqrt(static_cast<double>(totals.scattered));
  return gain > 30 ? std::min(gain / 2, 1e15) : 15;
}

/// The rounding that even a well-conditioned solve gathers, and the integrator's error.
template <class Real>
double least_error(const Body<Real>& body, const Totals<Real>& totals) {
  const double steps = body.modes.count + double(body.shells.size());
  const double rounded = 256 * static_cast<double>(rounding<Real>()) * std::sqrt(steps);
  return body.graded ? rounded + 1e-13 + (body.step_tolerance * graded_gain(totals)) : rounded;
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
