// The landscape of `WidestBand`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/optimize/detail/band_penalty.hpp"
#include "cloak/optimize/detail/objective_landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// The cost is minus the relative width. Without a band, or over the cap, it is positive: the
/// logarithm of the factor by which the threshold or the cap is missed.
///
/// The width jumps whenever a ripple breaks the band, so a descent does not follow it. It takes the
/// two edges as further coordinates, and pushes them apart while the gain holds at samples between
/// them. Only a scan then says how wide the band truly is.
template <Geometry G>
class WidestBandLandscape final : public Landscape {
 public:
  WidestBandLandscape(const Design<G>& design, const WidestBand<G>& wanted, const Options& options)
      : Landscape(Goal::maximize),
        design_(&design),
        wanted_(&wanted),
        options_(options),
        cube_(design.parameters()),
        criterion_(wanted),
        penalised_({criterion_.excess, Quantity::scattering()}) {
    check_frequency(wanted.frequency);
    require(wanted.max_scattering.value_or(1) > 0, "optimize: max_scattering must be positive");
  }

  [[nodiscard]] double thoroughness() const override { return 1.25; }
  [[nodiscard]] double work() const override { return 1000; }
  [[nodiscard]] double objective(double cost) const override { return cost < 0 ? -cost : 0; }
  [[nodiscard]] bool feasible(double cost) const override { return cost < 0; }

  [[nodiscard]] double cost_of(Values values) const { return measure(values, false).cost; }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    evaluate_each(candidates, threads, effort,
                  [&](const Position& x) { return measure(cube_.values(x), true).cost; });
  }

  void confirm(Candidate& candidate) const override {
    candidate.cost = cost_of(cube_.values(candidate.x));
  }

  /// Its descents have several stages, whose steps say nothing of the length of a valley.
  Candidate descend(const Position& start, Descent& descent) const override {
    descent.stretch = 1;
    Candidate best = widen(start, descent);
    descent.useful_steps = 0;
    return best;
  }

 private:
  Candidate widen(const Position& start, Descent& descent) const {
    const double record = objective(descent.rival);
    const double usual = std::max(0.4 * record, wanted_->band.resolution);
    Candidate best{descent.random ? quieten(start, usual, record > 0, descent) : start};
    if (!descent.may_spend(1)) return {start};
    Measured now = survey(best.x, record, descent.effort);
    best.cost = now.cost;
    if (best.cost > 0.15) return best;  // Too far over the cap to be worth the finer work.
    const auto allowed = [&](const Position& x) {
      return !descent.limits || descent.limits->violation(x, descent.effort) == 0;
    };

    if (descent.random || best.cost >= 0) {
      now.lower = std::max(now.lower, usual);
      now.upper = std::max(now.upper, usual);
    }
    if (!allowed(best.x)) best.cost = unsolved;
    const double farthest = std::min(4 * std::max(now.lower, now.upper), widest_reach());
    const Parameter reach{.min = farthest / 100, .max = farthest};
    Position wide = best.x;
    wide.push_back(fraction_of(reach, now.lower));
    wide.push_back(fraction_of(reach, now.upper));
    descent.rival = record > 0 && descent.random ? -std::log(record) : unsolved;
    // Ripples between the samples may break the band. More samples then mend it, and need less of
    // a margin.
    for (std::size_t samples = descent.random ? 4 : 16; samples <= 64 && descent.may_spend(2);
         samples *= 4) {
      BandPenalty<G> terms(*design_, *wanted_, penalised_, options_, reach, samples);
      --descent.allowance;  // Kept for the scan.
      const Candidate end = descend_within_limits(terms, Cost::largest, wide, descent);
      ++descent.allowance;
      if (end.cost == unsolved) break;
      wide = end.x;
      Candidate found{{wide.begin(), wide.end() - 2}};
      found.cost = survey(found.x, record, descent.effort).cost;
      if (found.cost < best.cost && (best.cost == unsolved || allowed(found.x))) best = found;
      const double hoped = std::exp(-end.cost);
      if (objective(found.cost) > 0.99 * hoped || hoped < std::max(0.95 * record, usual)) break;
    }
    return best;
  }

  struct Measured {
    double cost = unsolved;
    double lower = 0;  // The logarithm of the centre's frequency over the edge's.
    double upper = 0;  // The reverse.
  };

  [[nodiscard]] double widest_reach() const { return std::log(wanted_->band.range); }

  /// A `quick` scan takes longer steps far from the centre.
  [[nodiscard]] Measured measure(Values values, bool quick) const {
    const Frequency centre = wanted_->frequency;
    const auto pose = [&](Frequency f, Covering body, Problem<G>& problem) {
      problem.stack.frequency = f;
      problem.incidence = wanted_->incidence;
      design_->pose(values, {&problem, 1}, body);
    };
    BandScan<G> scan(pose, centre, criterion_, wanted_->band, options_, {.threads = 1},
                     {.stop_at_resonances = true, .growth = quick ? 0.01 : 0});
    const auto [excess, gain, value, scattering] = scan.at_centre();
    require_finite({&excess, 1});
    const double over =
        std::max(excess, (scattering / wanted_->max_scattering.value_or(unsolved)) - 1);
    if (over > 0) return {std::log1p(over)};
    const Band band = scan.find();
    return {-band.relative, std::log(centre / band.lower), std::log(band.upper / centre)};
  }

  /// A quick scan may step over a resonance, so it alone never sets a record.
  [[nodiscard]] Measured survey(const Position& x, double record, Effort& effort) const {
    ++effort.evaluations;
    try {
      const Measured quick = measure(cube_.values(x), true);
      return -quick.cost > record ? measure(cube_.values(x), false) : quick;
    } catch (const Error& error) {
      effort.fail(error);
      return {};
    }
  }

  /// A few steps of least squares across a band turn a start into a cloak at little cost. The band
  /// is drawn at random, since the best designs may be far wider than the record, and lopsided.
  Position quieten(const Position& start, double usual, bool any_band, Descent& descent) const {
    const double boldest = any_band ? 8 : 0.1 / usual;
    const double ambition = std::pow(descent.random->uniform(), 2);
    const double reach = 0.75 * usual * std::pow(boldest, ambition);
    const double skew = 1.2 * ((2 * descent.random->uniform()) - 1);
    const Frequency f = wanted_->frequency;
    const auto at = [&](double side) {
      return f * std::exp((skew + side) * std::min(reach, widest_reach() / 2.2));
    };
    const Objective<G> mean{{at(-1), f, at(1)}, {wanted_->incidence}, wanted_->of, wanted_->goal};
    return scout(ObjectiveLandscape<G>(*design_, mean, options_), start, 5, descent).x;
  }

  const Design<G>* design_;
  const WidestBand<G>* wanted_;
  Options options_;
  Cube cube_;
  BandCriterion criterion_;
  QuantityPlan<G> penalised_;  // What a `BandPenalty` reads.
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
