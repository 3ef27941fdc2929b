// What the two local descents share: their iterates, counted calls, and the decision to give up.
#pragma once

#include <algorithm>
#include <array>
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
    terms.differentiate(x, at_x, slopes, descent.effort);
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
  /// True if `horizon` more steps at this pace would not get from `level` down to `rival`.
  bool hopeless(double level, double rival, double horizon) {
    double& earlier = levels_[steps_ % window];
    const bool slow = steps_ >= window && (earlier - level) * horizon < (level - rival) * window;
    earlier = level;
    ++steps_;
    return slow;
  }

 private:
  static constexpr std::size_t window = 4;
  std::array<double, window> levels_{};
  std::size_t steps_ = 0;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
