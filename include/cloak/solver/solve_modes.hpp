// One pass of the kernels: carries a given number of modes out, and matches them to the host.
#pragma once

#include <array>
#include <cmath>

#include "cloak/kernel/oblique/match.hpp"
#include "cloak/kernel/shell/match_across_problems.hpp"
#include "cloak/solver/carry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class Real, bool Lossless, bool Traces>
void match_pack(Scratch<Real>& scratch, const Rows<double>& host, const Rows<double>& results,
                int kept, std::array<Sums<Real>, 2>& sums) {
  const Modes<Real>& modes = scratch.body.modes;
  const Shell<Real>& outermost = scratch.body.shells.back();
  const auto match = [&]<Surface From, int Channels>(const Rows<double>& table) {
    dispatch<Real>(modes.instruction_set,
                   PackMatchJob<Real, Lossless, From, Channels>{&modes, &outermost, table, host,
                                                                results, kept, &sums});
  };
  const bool both = modes.first_channel != modes.last_channel;
  if (Traces || !both || scratch.body.shells.size() > 1 || outermost.method != Method::ladder ||
      outermost.covered) {
    carry<Real, false, Traces>(scratch);
    return both ? match.template operator()<Surface::state, 2>({})
                : match.template operator()<Surface::state, 1>({});
  }
  match.template operator()<Surface::core, 2>(scratch.miller_table(1, lanes<Real>));
}

/// Fills `results`, in a pack perhaps only from the mode `kept` on, and returns the channels' sums.
template <class Real, bool Oblique, bool Traces = false>
std::array<Sums<Real>, 2> sum_modes(Scratch<Real>& scratch, const Rows<RealOf<Real>>& results,
                                    [[maybe_unused]] int kept = 0) {
  const Body<Real>& body = scratch.body;
  const Modes<Real>& modes = body.modes;
  const auto storage = scratch.host.shape(1, (padded(modes.count) + 2) * lanes<Real>);
  std::array<Sums<Real>, 2> sums;
  if constexpr (!Scalar<Real> && !Oblique) {
    (body.real ? match_pack<Real, true, Traces>
               : match_pack<Real, false, Traces>)(scratch, storage, results, kept, sums);
  } else {
    carry<Real, Oblique>(scratch);
    compute_with<Real>([&]() CLOAK_LAMBDA {
      const HostTable<Real> host(storage, Real(body.size() * body.sine), modes.count, modes.s);
      if constexpr (Oblique) {
        dispatch<Real>(modes.instruction_set,
                       CoupledMatchJob<Real>{modes, host, body.sine, results, &sums});
      } else if (body.real) {
        dispatch<Real, true>(modes.instruction_set,
                             MatchJob<Real, true>{modes, host, results, &sums});
      } else {
        dispatch<Real>(modes.instruction_set, MatchJob<Real, false>{modes, host, results, &sums});
      }
    });
  }
  return sums;
}

/// The same for one problem, which is refused if its sums are not finite.
template <class Real, bool Oblique>
Totals<Real> solve_modes(Scratch<Real>& scratch, const Rows<Real>& results) {
  const std::array<Sums<Real>, 2> sums = sum_modes<Real, Oblique>(scratch, results);
  Totals<Real> totals = total(sums, scratch.body);
  if (!std::isfinite(static_cast<double>(totals.scattered + totals.absorbed))) {
    refuse(Cause::singular,
           "the fields are infinite: the body is exactly on a lossless or lasing resonance; "
           "change a value slightly, or add a little loss");
  }
  return totals;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
