// The one driver. A problem, or a pack of them, is prepared, given its modes, solved and judged.
// One problem that misses the accuracy is solved again with more effort. In a pack it is only
// marked, to be solved alone.
#pragma once

#include <algorithm>

#include "cloak/solver/error_estimate.hpp"
#include "cloak/solver/mode_count.hpp"
#include "cloak/solver/pack/upward_plan.hpp"
#include "cloak/solver/prepare.hpp"
#include "cloak/solver/rounding.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Starts the far field of a prepared body.
template <class Real>
CLOAK_INLINE void describe(const Body<Real>& body, const Wave& wave, FarField<Real>& far) {
  far.wave = wave;
  far.jones = body.jones;
  far.wavenumber = body.wavenumber;
  far.sine = body.sine;
  far.careful = false;
}

/// Calls `solve`, which fills `far`, with more modes until there are enough. Only a body that
/// scatters very little, such as a good cloak, needs more than the first number, or finer steps.
template <class Real, class Solve>
void choose_modes(Body<Real>& body, const Wave& wave, FarField<Real>& far, const Solve& solve) {
  describe(body, wave, far);
  const auto size = static_cast<double>(body.size() * body.sine);
  body.modes.count = count_modes(body, far_field_width(body.accuracy));
  for (int attempt = 0;; ++attempt) {
    check_work(body);
    solve();
    far.error = truncation_error(far, size);
    const double enough =
        body.graded ? std::max(body.accuracy / graded_gain(far.totals), least_step_tolerance) : 0;
    const bool coarse = body.graded && body.step_tolerance > enough;
    if ((far.error < body.accuracy && !coarse) || attempt == 3) break;
    if (coarse) body.step_tolerance = std::max(enough / 2, least_step_tolerance);
    if (far.error >= body.accuracy) {
      body.modes.count += 1 + static_cast<int>(cube_root(size) * (attempt + 1));
    }
  }
  far.error += least_error(body, far.totals);
}

/// Mends a faint absorption and measures the conditioning, where either is called for.
template <class Real, bool Oblique>
void settle_rounding(const Options& options, Scratch<Real>& scratch, FarField<Real>& far) {
  if (absorption_doubt(far.totals, scratch.body) > 0)
    refine_absorption<Real, Oblique>(scratch, far);
  if (options.conditioning) far.error += 4 * amplified_rounding<Real, Oblique>(scratch, far);
}

template <class Real, bool Oblique>
[[gnu::noinline]] void solve_far_field(const Stack& stack, const Wave& wave, const Options& options,
                                       Scratch<Real>& scratch, FarField<Real>& far) {
  Body<Real>& body = scratch.body;
  try {
    prepare(stack, wave, options, body);
    choose_modes(body, wave, far, [&] {
      far.totals = solve_modes<Real, Oblique>(scratch, far.shape(body.modes.count, matched::rows));
    });
    settle_rounding<Real, Oblique>(options, scratch, far);
  } catch (...) {
    far.count = 0;  // A failed solve leaves no numbers behind.
    throw;
  }
}

/// The oblique kernels are compiled only where they may be needed.
template <bool MayBeOblique, class Real>
void solve_at_any_angle(const Stack& stack, const Wave& wave, const Options& options,
                        Scratch<Real>& scratch, FarField<Real>& far) {
  if constexpr (MayBeOblique) {
    if (wave.oblique()) return solve_far_field<Real, true>(stack, wave, options, scratch, far);
  }
  solve_far_field<Real, false>(stack, wave, options, scratch, far);
}

/// Solves a prepared pack that has its number of modes. `far` gets every coefficient only if
/// `coefficients` is set. Then calls `report` with a pack that is 0 where a problem is settled.
template <class V, bool Oblique, bool Traces, class Report>
void solve_pack(const Wave& wave, bool coefficients, Scratch<V>& scratch, FarField<V>& far,
                const Report& report) {
  const Body<V>& body = scratch.body;
  const int count = body.modes.count;
  const auto results = far.shape(count, Traces ? matched::traced_rows : matched::rows);
  const auto sums = sum_modes<V, Oblique, Traces>(scratch, results, coefficients ? 0 : count - 2);
  compute_with<V>([&]() CLOAK_LAMBDA {
    describe(body, wave, far);
    far.totals = total(sums, body);
    const V error = truncation_error(far, largest_lane(V(body.size() * body.sine))) +
                    upward_error(body, far.totals);
    far.error = error + least_error(body, far.totals);
    const V yes(1);
    const V power = absolute(V(far.totals.scattered + far.totals.absorbed));
    const V doubt = larger(V(0), absorption_doubt(far.totals, body));
    report(where_less(error, V(body.accuracy), where_less(power, V(infinity), doubt, yes), yes));
  });
}

#ifdef CLOAK_PRECOMPILED
extern template void solve_far_field<double, false>(const Stack&, const Wave&, const Options&,
                                                    Scratch<double>&, FarField<double>&);
extern template void solve_far_field<double, true>(const Stack&, const Wave&, const Options&,
                                                   Scratch<double>&, FarField<double>&);
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
