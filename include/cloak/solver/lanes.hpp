// Solves a run of problems on one thread, putting those that are alike into the lanes of one pack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "cloak/kernel/shell/across_designs.hpp"
#include "cloak/response/solve.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// One point of a batch that could not be solved.
struct Failure {
  std::size_t index;
  Error error;
};

namespace detail {

/// Sets the wave of a problem, and returns its stack, which must last until its slot comes again.
using Source = std::function<const Stack&(std::size_t index, std::size_t slot, Wave& wave)>;

template <class Real = double>
class LaneSolver {
 public:
  /// At most this many problems are held at once. Each has a slot, for the source to reuse.
  static constexpr std::size_t slots = 256;

  /// Solves the problems from `first` into `out`, and appends the failures.
  [[gnu::flatten]] void solve(const Source& source, std::size_t first, std::span<CrossSections> out,
                              const Options& options, std::vector<Failure>& failures) {
    options_ = options;
    width_ = static_cast<std::size_t>(lane_count(resolve(options.instruction_set)));
    const double width = far_field_width(std::max(options.accuracy, rounding<double>()));
    for (std::size_t done = 0; done < out.size();) {
      waiting_.clear();
      std::size_t shells = 0;
      // Enough to find alike ones among, and few enough to stay in the cache.
      for (std::size_t slot = 0;
           slot < slots && done < out.size() && (shells < 2048 || slot % most_lanes != 0);
           ++slot, ++done) {
        if (slot == entries_.size()) entries_.emplace_back();
        Entry& entry = entries_[slot];
        entry.index = first + done;
        entry.out = &out[done];
        attempt(entry, failures, [&] {
          const Stack& stack = source(entry.index, slot, entry.wave);
          shells += stack.regions.size();
          if (entry.wave.oblique() || stack.regions.size() > 20'000)
            return solve_alone(stack, entry);
          prepare(stack, entry.wave, options, entry.body);
          entry.body.modes.count = top_order(entry.body.size(), width) + 1 - entry.wave.s;
          check_work(entry.body);
          if (!packs(entry.body)) return solve_alone(stack, entry);

          waiting_.push_back(key(entry.body, slot));
        });
      }
      solve_waiting(failures);
    }
  }

 private:
  struct Entry {
    Body<Real> body;
    Wave wave;
    std::size_t index = 0;
    CrossSections* out = nullptr;
  };

  template <class Work>
  static void attempt(Entry& entry, std::vector<Failure>& failures, const Work& work) {
    try {
      work();
    } catch (const Error& error) {
      constexpr double none = std::numeric_limits<double>::quiet_NaN();
      *entry.out = {none, none, none, none};
      failures.push_back({entry.index, error});
    }
  }

  /// Very many modes fill the lanes by themselves.
  static bool packs(const Body<Real>& body) {
    return !body.graded && body.shells.front().method != Method::taylor && body.modes.count < 4096;
  }

  static unsigned kind(const Body<Real>& body) {
    return unsigned(body.lossless) + (2 * unsigned(body.stack->conductor == Conductor::pec)) +
           (4 * unsigned(body.modes.first_channel)) + (8 * unsigned(body.modes.last_channel));
  }

  /// Sorts alike bodies together and by size. The slot is in the low bits.
  static std::uint64_t key(const Body<Real>& body, std::size_t slot) {
    std::uint32_t hash = kind(body);
    for (const Shell<Real>& shell : body.shells)
      hash = (hash * 5) + static_cast<unsigned>(shell.method) + 1;
    return (std::uint64_t{hash} << 32) | (static_cast<std::uint64_t>(body.modes.count) << 16) |
           slot;
  }

  Entry& entry_of(std::uint64_t key) { return entries_[key & 0xffff]; }

  /// Whether `b` can run in the pack that begins with `a`, which has no more modes.
  static bool alike(const Body<Real>& a, const Body<Real>& b) {
    return kind(a) == kind(b) && b.modes.count >= a.modes.count &&
           b.modes.count <= a.modes.count + 2 + (a.modes.count / 4) &&
           std::equal(
               a.shells.begin(), a.shells.end(), b.shells.begin(), b.shells.end(),
               [](const Shell<Real>& p, const Shell<Real>& q) { return p.method == q.method; });
  }

  [[gnu::flatten, gnu::noinline]] void solve_waiting(std::vector<Failure>& failures) {
    if (!std::is_sorted(waiting_.begin(), waiting_.end()))
      std::sort(waiting_.begin(), waiting_.end());
    for (std::span<const std::uint64_t> rest = waiting_; !rest.empty();) {
      std::size_t count = 1;
      while (count < std::min(width_, rest.size()) &&
             alike(entry_of(rest[0]).body, entry_of(rest[count]).body))
        ++count;
      const Body<Real>& largest = entry_of(rest[count - 1]).body;
      const bool packed = count > 1;
      if (packed)
        largest.lossless ? solve_pack<true>(rest.first(count))
                         : solve_pack<false>(rest.first(count));
      for (std::size_t k = 0; k < count; ++k) {
        Entry& entry = entry_of(rest[k]);
        if (packed && accept(entry, outcomes_[k], largest.modes.top())) continue;
        attempt(entry, failures, [&] { solve_alone(*entry.body.stack, entry); });
      }
      rest = rest.subspan(count);
    }
  }

  template <bool Lossless>
  void solve_pack(std::span<const std::uint64_t> keys) {
    const Body<Real>& largest = entry_of(keys.back()).body;
    const std::span<const Shell<Real>> shells = largest.shells;
    Designs designs{largest.modes, {}};
    for (std::size_t k = 0; k < width_; ++k) {
      designs.shells[k] = entry_of(keys[std::min(k, keys.size() - 1)]).body.shells.data();
    }
    Modes<Real>& modes = designs.modes;
    const auto width = static_cast<std::ptrdiff_t>(width_);
    modes.state = scratch_.state.shape(modes.rows(), width * modes.count);
    const Rows<Real> table = scratch_.table.shape(2, width * block_slots * blocks_for(modes.count));
    const auto run = [&](const auto& job) { dispatch<Real>(modes.instruction_set, job); };
    run(DesignsCoreJob<Lossless>{designs, table, largest.stack->conductor == Conductor::pec});
    for (std::size_t first = 1, last = 1; first < shells.size(); first = last) {
      while (last < std::min(shells.size(), first + 16) &&
             shells[last].method == shells[first].method)
        ++last;
      if (shells[first].method == Method::taylor) {
        run(DesignsTaylorJob<Lossless>{designs, first, last});
        continue;
      }
      const auto count = static_cast<int>(last - first);
      const Rows<Real> rungs = scratch_.rungs.shape(rung::rows, width * count);
      bool magnetic = false;
      for (int i = 0; i < count; ++i) {
        for (int k = 0; k < width; ++k) {
          const Shell<Real>& shell = designs.shells[k][first + i];
          magnetic |= set_rung(rungs, (i * width) + k, shell, modes.first_channel, 0.0);
        }
      }
      run(SeedJob<Real>{rungs, width * count, modes.s});
      run(DesignsLadderJob<Lossless>{modes, rungs, count, magnetic, table});
    }
    run(DesignsMatchJob<Lossless>{designs, shells.size() - 1,
                                  scratch_.host.shape(1, width * (modes.count + 2)),
                                  outcomes_.data()});
  }

  /// Takes a lane's result if it meets the accuracy. The few that do not are solved alone.
  static bool accept(Entry& entry, const Outcome& outcome, int top) {
    const Body<Real>& body = entry.body;
    const Totals<Real> totals = total(outcome.sums, entry.wave, body);
    const double extinction = totals.scattered + totals.absorbed;
    const double error = truncation_error(
        body.size(), top, entry.wave.s, outcome.last_coefficient,
        body.lossless ? std::array{0.0, 0.0} : outcome.last_absorbed, totals.scattered, extinction);
    if (!(error < body.accuracy) || !std::isfinite(extinction) || absorption_in_doubt(totals, body))
      return false;
    report(entry, totals, body.wavenumber, 1);
    return true;
  }

  [[gnu::noinline]] void solve_alone(const Stack& stack, Entry& entry) {
    Options options = options_;
    options.conditioning = false;  // A batch reports no estimate.
    (entry.wave.oblique()
         ? solve_far_field<Real, true>
         : solve_far_field<Real, false>)(stack, entry.wave, options, scratch_, far_);
    report(entry, far_.totals, far_.wavenumber, far_.sine);
  }

  static void report(Entry& entry, const Totals<Real>& totals, double wavenumber, double sine) {
    const double unit = area_unit(wavenumber, entry.wave.s);
    const double scattering = unit * totals.scattered;
    const double absorption = unit * totals.absorbed;
    *entry.out = {scattering, scattering + absorption, absorption, unit * totals.backward / sine};
  }

  Options options_;
  std::size_t width_ = 1;
  std::vector<Entry> entries_;
  std::vector<std::uint64_t> waiting_;
  std::array<Outcome, most_lanes> outcomes_{};
  Scratch<Real> scratch_;
  FarField<Real> far_;
};

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
