// The landscape of `WidestBand`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/optimize/observed.hpp"

namespace cloak::detail::searching {

/// The cost is minus the relative width. Without a band, or over the cap, it is positive: the
/// logarithm of the factor by which the scattering is too large.
///
/// The width jumps whenever a ripple breaks the band, so a descent does not follow it. It takes the
/// two edges as further coordinates, and pushes them apart while the gain holds at samples between
/// them. Only a scan then says how wide the band truly is.
template <Geometry G>
class Widest final : public Landscape {
 public:
  Widest(const Design<G>& design, const WidestBand<G>& wanted, const Options& options)
      : Landscape(Goal::maximize),
        design_(&design),
        wanted_(&wanted),
        options_(options),
        cube_(design.parameters()),
        reading_(CrossSection::scattering, false) {
    check_frequency(wanted.frequency);
    check_band_options(wanted.band);
    require(wanted.max_scattering.value_or(1) > 0, "optimize: max_scattering must be positive");
  }

  [[nodiscard]] std::size_t solves() const override { return 4; }
  [[nodiscard]] double objective(double cost) const override { return cost < 0 ? -cost : 0; }
  [[nodiscard]] bool feasible(double cost) const override { return cost < 0; }

  /// A `quick` scan takes longer steps far from the centre.
  [[nodiscard]] double cost_of(Values values, bool quick = false) const {
    const auto at = [&](Frequency f, Covering body, Problem<G>& problem) {
      pose(values, {&f, 1}, {&problem, 1}, body);
    };
    BandScan<G> scan(at, wanted_->frequency, wanted_->band, options_, {.threads = 1},
                     {.stop_at_resonances = true, .growth = quick ? 0.005 : 0});
    const double scattering = scan.scattering(wanted_->frequency, Covering::cloaked);
    const double most =
        std::min(wanted_->max_scattering.value_or(unsolved),
                 scan.scattering(wanted_->frequency, Covering::bare) / wanted_->band.min_gain);
    return scattering > most ? std::log(scattering / most) : -scan.find().relative;
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    evaluate_each(candidates, threads, effort,
                  [&](const Position& x) { return cost_of(cube_.values(x), true); });
  }

  void confirm(Candidate& candidate) const override {
    candidate.cost = cost_of(cube_.values(candidate.x));
  }

  Candidate descend(const Position& start, Descent& descent) const override {
    const double record = objective(descent.rival);
    double reach = std::max(0.4 * record, wanted_->band.resolution);
    // Aiming at the record alone would never leave a family of narrow designs.
    const double boldest = record > 0 ? 8 : 0.1 / reach;
    const double aim = reach * std::pow(boldest, descent.ambition * descent.ambition);
    Candidate best{quieten(start, std::min(aim, std::log(wanted_->band.range)), descent)};
    if (!descent.may_spend(1)) return {start};
    evaluate({&best, 1}, 1, descent.effort);
    if (best.cost > 0.15) return best;  // Too far over the cap to be worth the finer work.
    reach = std::max(reach, objective(best.cost) / 2);

    const double farthest = std::min(4 * reach, std::log(wanted_->band.range));
    const Parameter reaches{.min = farthest / 16, .max = farthest, .scale = Scale::log};
    Position wide = best.x;
    wide.insert(wide.end(), 2, fraction_of(reaches, reach));
    descent.rival = record > 0 ? -std::log(record) : unsolved;
    // Ripples between the samples may break the band. More samples then mend it.
    for (std::size_t samples = 4; samples <= 100 && descent.may_spend(2); samples *= 4) {
      Local terms(*this, reaches, samples);
      --descent.allowance;  // Kept for the scan.
      const Candidate end = quasi_newton(terms, wide, descent);
      ++descent.allowance;
      if (end.cost == unsolved) break;
      wide = end.x;
      Candidate found{{wide.begin(), wide.end() - 2}};
      evaluate({&found, 1}, 1, descent.effort);
      if (found.cost < best.cost) best = found;
      const double hoped = std::exp(-end.cost);
      if (objective(found.cost) > 0.99 * hoped || hoped < std::max(0.95 * record, reach)) break;
    }
    return best;
  }

 private:
  using Problems = typename Probe<G>::Problems;

  /// The terms of an exact penalty: −log(width), alone and with each constraint added.
  class Local final : public Terms {
   public:
    Local(const Widest& whole, Parameter reach, std::size_t samples)
        : whole_(&whole),
          reach_(std::move(reach)),
          frequencies_((2 * samples) + 1),
          probe_([this](const Position& x, Problems& problems) { pose(x, problems); },
                 whole.reading_, whole.options_) {}

    void evaluate(const Position& x, std::vector<double>& terms) override {
      probe_.read(x, readings_);
      read_at_ = x;
      assemble(x, readings_, probe_.problems(), terms);
    }

    void differentiate(const Position& x, const std::vector<double>& terms,
                       std::vector<double>& slopes, Effort& effort) override {
      if (x != read_at_) probe_.read(x, readings_);
      read_at_ = x;
      // The terms are differenced in two parts: with the readings held, and along their slopes.
      slopes.clear();
      const auto watch = [&](std::size_t axis, double step, const Problems& shifted) {
        Position moved = x;
        moved[axis] += step;
        assemble(moved, readings_, shifted, moved_terms_);
        for (std::size_t k = 0; k < terms.size(); ++k) {
          slopes.push_back((moved_terms_[k] - terms[k]) / step);
        }
      };
      probe_.differentiate(x, readings_.size(), raw_, effort, watch);
      const std::size_t count = frequencies_.size();
      for (std::size_t axis = 0; axis < x.size(); ++axis) {
        const auto rate = [&](std::size_t k) {
          return penalty * raw_[(axis * 2 * count) + k] / readings_[k];
        };
        double* column = &slopes[axis * terms.size()];
        for (std::size_t k = 0; k < count; ++k) column[k] += rate(k) - rate(count + k);
        if (whole_->wanted_->max_scattering) column[count] += rate(count / 2);
      }
    }

   private:
    static constexpr double penalty = 8;

    /// The cloaked body at each frequency, and then the bare one.
    void pose(const Position& x, Problems& problems) {
      const std::size_t count = frequencies_.size();
      const double lower = value_at(reach_, x[x.size() - 2]);
      const double upper = value_at(reach_, x.back());
      for (std::size_t k = 0; k < count; ++k) {
        const double share = (2 * static_cast<double>(k) / static_cast<double>(count - 1)) - 1;
        frequencies_[k] =
            whole_->wanted_->frequency * std::exp(share * (share < 0 ? lower : upper));
      }
      problems.resize(2 * count);
      const std::vector<double> values = whole_->cube_.values(x);
      whole_->pose(values, frequencies_, std::span(problems).first(count), Covering::cloaked);
      whole_->pose(values, frequencies_, std::span(problems).last(count), Covering::bare);
    }

    void assemble(const Position& x, const std::vector<double>& scattering,
                  const Problems& problems, std::vector<double>& terms) const {
      const WidestBand<G>& wanted = *whole_->wanted_;
      const std::size_t count = frequencies_.size();
      const std::size_t centre = count / 2;
      // The margins keep rounding, and ripples between samples, from breaking a constraint.
      const double ripple = 0.3 / static_cast<double>(centre * centre);
      terms.clear();
      for (std::size_t k = 0; k < count; ++k) {
        terms.push_back(std::log(wanted.band.min_gain * scattering[k] / scattering[count + k]) +
                        (k == 0 || k + 1 == count ? 0 : ripple));
      }
      if (wanted.max_scattering) {
        terms.push_back(std::log(scattering[centre] / *wanted.max_scattering) + 1e-4);
      }
      terms.push_back(0);
      for (const std::size_t edge : {std::size_t{0}, count - 1}) {
        append_hyperbolic(problems[edge], problems[centre].stack, terms);
      }
      const double width =
          std::exp(value_at(reach_, x.back())) - std::exp(-value_at(reach_, x[x.size() - 2]));
      for (double& term : terms) term = (penalty * term) - std::log(width);
    }

    /// One constraint for each tensor: its anisotropy must keep the sign that it was designed with.
    static void append_hyperbolic(const Problem<G>& edge, const Stack& designed,
                                  std::vector<double>& terms) {
      const auto [eps, mu] = felt_tensors(edge);
      const auto add = [&](bool felt, const Tensor& now, const Tensor& then) {
        const double kept = (now.r / now.phi).real() / std::abs(then.r / then.phi);
        const bool at_risk = felt && has_no_loss(now) && std::isfinite(kept);
        terms.push_back(at_risk ? std::clamp(1e-3 - kept, -1.0, 1e3) * 0.5 : -1);
      };
      for (std::size_t i = 1; i < designed.regions.size(); ++i) {
        const Material& now = edge.stack.regions[i].material;
        const Material& then = designed.regions[i].material;
        add(eps && now.eps.r != then.eps.r, now.eps, then.eps);
        add(mu && now.mu.r != then.mu.r, now.mu, then.mu);
      }
    }

    const Widest* whole_;
    Parameter reach_;  // The logarithm of an edge's frequency over the centre's, or the reverse.
    std::vector<Frequency> frequencies_;
    Probe<G> probe_;
    Position read_at_;
    std::vector<double> readings_, raw_, moved_terms_;
  };

  void pose(Values values, std::span<const Frequency> frequencies, std::span<Problem<G>> problems,
            Covering body) const {
    for (std::size_t k = 0; k < problems.size(); ++k) {
      problems[k].stack.frequency = frequencies[k];
      problems[k].incidence = wanted_->incidence;
    }
    design_->pose(values, problems, body);
  }

  /// A few steps of least squares across the band turn a start into a cloak at little cost.
  Position quieten(const Position& start, double reach, Descent& descent) const {
    const Frequency f = wanted_->frequency;
    const Objective<G> mean{{f * std::exp(-reach / 2), f, f * std::exp(reach / 2)},
                            {wanted_->incidence}};
    return scout(Observed<G>(*design_, mean, options_), start, 7, descent).x;
  }

  const Design<G>* design_;
  const WidestBand<G>* wanted_;
  Options options_;
  Cube cube_;
  Reading<G> reading_;
};

}  // namespace cloak::detail::searching
