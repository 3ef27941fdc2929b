// What the two local descents share: their iterates, counted calls, and the decision to give up.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// A position that a descent has tried, with the terms and the cost there.
struct Iterate {
  Position x;
  std::vector<double> terms;
  double cost = unsolved;
};

/// Finds the terms at `point.x`, and `combine`s them into its cost. False if the design cannot be
/// solved.
template <class Combine>
bool try_evaluate(Terms& terms, Iterate& point, Effort& effort, const Combine& combine) {
  ++effort.evaluations;
  try {
    terms.evaluate(point.x, point.terms);
    require_finite(point.terms);
    point.cost = combine(point.terms);
    return true;
  } catch (const Error& error) {
    effort.fail(error);
    point.cost = unsolved;
    return false;
  }
}

inline bool try_differentiate(Terms& terms, const Position& x, const std::vector<double>& at_x,
                              std::vector<double>& slopes, Descent& descent) {
  if (!descent.may_spend(x.size() + 1)) return false;
  try {
    terms.differentiate(x, at_x, slopes, descent);
    require_finite(slopes);
    return true;
  } catch (const Error& error) {
    descent.effort.fail(error);
    return false;
  }
}

/// Most descents end in a poor optimum, and spend most of their steps on its last digits. This
/// watches the pace of the last few steps, to end them early.
class Pace {
 public:
  explicit Pace(Descent& descent)
      : descent_(&descent), levels_(static_cast<std::size_t>(4 * descent.stretch)) {}

  /// True if `horizon` more steps at this pace would not get from `level` down to `rival`. A long
  /// valley is slowest at its start, so its horizon is longer still.
  bool hopeless(double level, double rival, double horizon) {
    const auto window = static_cast<double>(levels_.size());
    horizon *= std::pow(descent_->stretch, 1.5);
    double& earlier = levels_[steps_ % levels_.size()];
    const bool slow =
        steps_ >= levels_.size() && (earlier - level) * horizon < (level - rival) * window;
    earlier = level;
    ++steps_;
    return slow;
  }

  /// Notes the cost after so many steps.
  void reach(double cost, std::size_t steps) {
    if (!(mark_ - cost > 0.1 * std::abs(cost))) return;
    mark_ = cost;
    descent_->useful_steps = std::max(descent_->useful_steps, steps);
  }

 private:
  Descent* descent_;
  std::vector<double> levels_;
  std::size_t steps_ = 0;
  double mark_ = unsolved;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
