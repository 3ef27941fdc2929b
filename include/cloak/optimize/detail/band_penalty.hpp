// A smooth stand-in for the width of a band.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/quantity_evaluator.hpp"
#include "cloak/optimize/objective.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// A position's last two coordinates are the band's edges, with `samples` frequencies up to each.
/// The terms are those of an exact penalty: −log(width), alone and with each constraint added.
template <Geometry G>
class BandPenalty final : public Terms {
 public:
  /// `plan` has the criterion's excess, and the scattering.
  BandPenalty(const Design<G>& design, const WidestBand<G>& wanted, const QuantityPlan<G>& plan,
              const Options& options, Parameter reach, std::size_t samples)
      : design_(&design),
        cube_(design.parameters()),
        wanted_(&wanted),
        reach_(std::move(reach)),
        count_((2 * samples) + 1),
        evaluator_([this](const Position& x, Problems& problems,
                          Covering body) { pose(x, problems, body); },
                   plan, options) {}

  void evaluate(const Position& x, std::vector<double>& terms) override {
    evaluator_.read(x, readings_);
    read_at_ = x;
    assemble(x, readings_, evaluator_.problems(), terms);
  }

  void differentiate(const Position& x, const std::vector<double>& terms,
                     std::vector<double>& slopes, Descent& descent) override {
    if (x != read_at_) evaluator_.read(x, readings_);
    read_at_ = x;
    // The terms are differenced in two parts: with the readings held, and along their slopes.
    slopes.assign(terms.size() * x.size(), 0);
    const auto watch = [&](std::size_t axis, double step, const Problems& shifted) {
      Position moved = x;
      moved[axis] += step;
      assemble(moved, readings_, shifted, moved_terms_);
      for (std::size_t k = 0; k < terms.size(); ++k) {
        slopes[(axis * terms.size()) + k] = (moved_terms_[k] - terms[k]) / step;
      }
    };
    evaluator_.differentiate(x, raw_, descent, watch);
    for (std::size_t axis = 0; axis < x.size(); ++axis) {
      const double* rates = &raw_[axis * 2 * count_];
      double* column = &slopes[axis * terms.size()];
      for (std::size_t k = 0; k < count_; ++k) {
        column[k] += penalty * rates[k] / (1 + std::max(readings_[k], least_excess));
      }
      const std::size_t centre = count_ + (count_ / 2);
      if (wanted_->max_scattering) column[count_] += penalty * rates[centre] / readings_[centre];
    }
  }

 private:
  using Problems = typename Evaluator<G>::Problems;

  static constexpr double penalty = 8;

  /// A quantity that changes sign may lie any way within its limit, where there is no logarithm.
  static constexpr double least_excess = -1 + 1e-6;

  static double log_ratio(double excess) {
    const double kept = std::max(excess, least_excess);
    return std::log1p(kept) + ((excess - kept) / (1 + kept));
  }

  void pose(const Position& x, Problems& problems, Covering body) const {
    const double lower = value_at(reach_, x[x.size() - 2]);
    const double upper = value_at(reach_, x.back());
    problems.resize(count_);
    for (std::size_t k = 0; k < problems.size(); ++k) {
      const double share = (2 * static_cast<double>(k) / static_cast<double>(count_ - 1)) - 1;
      problems[k].stack.frequency =
          wanted_->frequency * std::exp(share * (share < 0 ? lower : upper));
      problems[k].incidence = wanted_->incidence;
    }
    design_->pose(cube_.values(x), problems, body);
  }

  void assemble(const Position& x, const std::vector<double>& readings, const Problems& problems,
                std::vector<double>& terms) const {
    const std::size_t centre = count_ / 2;
    // The margins keep rounding, and ripples between samples, from breaking a constraint.
    const double ripple = 0.3 / static_cast<double>(centre * centre);
    terms.clear();
    for (std::size_t k = 0; k < count_; ++k) {
      terms.push_back(log_ratio(readings[k]) + (k == 0 || k + 1 == count_ ? 0 : ripple));
    }
    if (wanted_->max_scattering) {
      terms.push_back(std::log(readings[count_ + centre] / *wanted_->max_scattering) + 1e-4);
    }
    terms.push_back(0);
    for (const std::size_t edge : {std::size_t{0}, count_ - 1}) {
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

  const Design<G>* design_;
  Cube cube_;
  const WidestBand<G>* wanted_;
  Parameter reach_;    // The logarithm of an edge's frequency over the centre's, or the reverse.
  std::size_t count_;  // Of frequencies. The middle one is the centre.
  QuantityEvaluator<G> evaluator_;
  Position read_at_;
  std::vector<double> readings_, raw_, moved_terms_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
