// The values and slopes of any quantities, for the problems that a position stands for.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "cloak/optimize/detail/evaluator.hpp"
#include "cloak/study/detail/quantity_plan.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Joins the readings of the whole body and of the bare one. Values and slopes are laid out as an
/// `Evaluator`'s. One thread uses it.
template <Geometry G>
class QuantityEvaluator {
 public:
  using Problems = typename Evaluator<G>::Problems;
  using Pose = std::function<void(const Position&, Problems&, Covering)>;

  QuantityEvaluator(const Pose& pose, const QuantityPlan<G>& plan, const Options& options)
      : plan_(&plan),
        bodies_{evaluator(pose, Covering::cloaked, options),
                evaluator(pose, Covering::bare, options)},
        row_(plan.row_size()),
        results_(plan.width()) {}

  /// Of the whole body, as last posed.
  [[nodiscard]] const Problems& problems() const { return bodies_[0].problems(); }

  void read(const Position& x, std::vector<double>& values) {
    read_bodies(x);
    values.resize(count() * plan_->width());
    for (std::size_t k = 0; k < count(); ++k) {
      finish(k, 0, 0);
      for (std::size_t j = 0; j < results_.size(); ++j) values[(j * count()) + k] = results_[j];
    }
  }

  void differentiate(const Position& x, std::vector<double>& slopes, Descent& descent,
                     const typename Evaluator<G>::Watch& watch = {}) {
    if (x != read_at_ || count() == 0) read_bodies(x);
    bodies_[0].differentiate(x, readings_[0].size(), slopes_[0], descent, watch);
    Descent shared{.held = descent.held};  // A design counts once, with its bare body.
    if (uses_bare()) bodies_[1].differentiate(x, readings_[1].size(), slopes_[1], shared);
    const std::size_t rows = count() * plan_->width();
    slopes.assign(rows * x.size(), 0);
    // The arithmetic on the readings costs no solve, so it is simply differenced.
    for (std::size_t i = 0; i < x.size() * count(); ++i) {
      const std::size_t axis = i / count();
      const std::size_t k = i % count();
      if (descent.holds(axis)) continue;
      for (const double step : {1e-6, -1e-6}) {
        finish(k, axis, step);
        for (std::size_t j = 0; j < results_.size(); ++j) {
          slopes[(axis * rows) + (j * count()) + k] += results_[j] / (2 * step);
        }
      }
    }
  }

 private:
  [[nodiscard]] Evaluator<G> evaluator(const Pose& pose, Covering body,
                                       const Options& options) const {
    return {[pose, body](const Position& x, Problems& problems) { pose(x, problems, body); },
            ObservableReader<G>(plan_->readings(body)), options};
  }

  [[nodiscard]] bool uses_bare() const { return plan_->readings(Covering::bare).width() > 0; }
  [[nodiscard]] std::size_t count() const { return problems().size(); }

  void read_bodies(const Position& x) {
    read_at_.clear();
    bodies_[0].read(x, readings_[0]);
    if (uses_bare()) bodies_[1].read(x, readings_[1]);
    read_at_ = x;
  }

  /// The results of problem k, a step along one axis.
  void finish(std::size_t k, std::size_t axis, double step) {
    double* out = row_.data();
    for (std::size_t body = 0; body < 2; ++body) {
      const std::vector<double>& own = readings_[body];
      for (std::size_t i = k; i < own.size(); i += count()) {
        *out++ = own[i] + (step == 0 ? 0 : step * slopes_[body][(axis * own.size()) + i]);
      }
    }
    plan_->finish(row_.data(), results_.data());
  }

  const QuantityPlan<G>* plan_;
  std::array<Evaluator<G>, 2> bodies_;
  std::array<std::vector<double>, 2> readings_, slopes_;
  std::vector<double> row_, results_;
  Position read_at_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
