// A problem as the optimisers see it: a cost to be lowered over the unit cube.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/optimize/search.hpp"
#include "cloak/study/detail/splitmix.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

using cloak::Method;  // Not the kernel's.

inline constexpr double unsolved = std::numeric_limits<double>::infinity();

/// Each free parameter's share of the way from its min to its max.
using Position = std::vector<double>;

struct Candidate {
  Position x{};
  double cost = unsolved;
};

/// Maps positions to the values of all parameters.
class Cube {
 public:
  explicit Cube(std::span<const Parameter> parameters) : parameters_(parameters) {}

  [[nodiscard]] static bool free(const Parameter& p) { return p.min < p.max; }

  [[nodiscard]] std::size_t dimensions() const {
    return static_cast<std::size_t>(std::count_if(parameters_.begin(), parameters_.end(), free));
  }

  [[nodiscard]] std::vector<double> values(const Position& x) const {
    std::vector<double> all(parameters_.size());
    for (std::size_t i = 0, axis = 0; i < all.size(); ++i) {
      const Parameter& p = parameters_[i];
      all[i] = free(p) ? value_at(p, x[axis++]) : p.value.value_or(p.min);
    }
    return all;
  }

  /// The nominal design, with the middle of the range where a parameter has no value.
  [[nodiscard]] Position nominal() const {
    Position x;
    for (const Parameter& p : parameters_) {
      if (free(p)) x.push_back(p.value ? fraction_of(p, *p.value) : 0.5);
    }
    return x;
  }

 private:
  std::span<const Parameter> parameters_;
};

struct Effort {
  std::size_t evaluations = 0;
  std::size_t gradients = 0;
  std::size_t failures = 0;
  std::optional<Error> first_failure{};

  void fail(const Error& error) {
    ++failures;
    if (!first_failure) first_failure = error;
  }

  void add(const Effort& other) {
    evaluations += other.evaluations;
    gradients += other.gradients;
    failures += other.failures;
    if (!first_failure) first_failure = other.first_failure;
  }
};

/// What one local descent may spend, and what it has to beat.
struct Descent {
  std::size_t allowance = 0;
  std::size_t steps = 100;
  double rival = unsolved;  ///< A descent that has no hope of reaching this cost gives up.
  /// For a landscape that may stray from the start. Without it, the start is only polished.
  std::optional<Random> random{};
  std::function<bool()> interrupted{};
  Effort effort{};

  [[nodiscard]] bool may_spend(std::size_t evaluations) const {
    return effort.evaluations + evaluations <= allowance && !(interrupted && interrupted());
  }
};

/// The smooth functions whose sum of squares, or whose largest, is the cost. One thread uses it.
/// Both calls throw `Error` where the design cannot be solved.
class Terms {
 public:
  virtual ~Terms() = default;

  /// Residuals may change in number from place to place. Those missing at the end are zero.
  virtual void evaluate(const Position& x, std::vector<double>& terms) = 0;

  /// `terms` are those at `x`. Gives one column of slopes for each coordinate, one after the other,
  /// and counts its own evaluations, which are at most one for each coordinate.
  virtual void differentiate(const Position& x, const std::vector<double>& terms,
                             std::vector<double>& slopes, Effort& effort) = 0;
};

class Landscape {
 public:
  explicit Landscape(Goal goal) : sign_(goal == Goal::minimize ? 1 : -1) {}
  virtual ~Landscape() = default;

  /// Sets the cost of each candidate, as one batch.
  virtual void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const = 0;

  /// Goes downhill from `start`. Runs on many threads at once.
  virtual Candidate descend(const Position& start, Descent& descent) const = 0;

  /// How many descents to try, relative to a problem of one solve.
  [[nodiscard]] virtual double thoroughness() const { return 1; }

  /// Where the search works with an optimistic cost, replaces it by the true one.
  virtual void confirm(Candidate& /*unused*/) const {}

  [[nodiscard]] virtual bool feasible(double /*cost*/) const { return true; }
  [[nodiscard]] virtual double objective(double cost) const { return sign_ * cost; }

  /// The cost over the objective.
  [[nodiscard]] double sign() const { return sign_; }

 private:
  double sign_;
};

/// Spends a part of a descent on a few steps in a simpler landscape.
inline Candidate scout(const Landscape& simpler, const Position& start, std::size_t steps,
                       Descent& descent) {
  Descent part{
      .allowance = descent.allowance / 2, .steps = steps, .interrupted = descent.interrupted};
  Candidate end = simpler.descend(start, part);
  descent.effort.add(part.effort);
  return end;
}

inline void require_finite(std::span<const double> numbers) {
  for (const double number : numbers) {
    if (!std::isfinite(number)) refuse(Cause::singular, "the objective is not a finite number");
  }
}

/// `Landscape::evaluate`, for costs that are found one by one.
template <class Cost>
void evaluate_each(std::span<Candidate> candidates, int threads, Effort& effort, const Cost& cost) {
  std::vector<std::optional<Error>> errors(candidates.size());
  parallel_for(candidates.size(), threads, [&](std::size_t i, std::size_t /*thread*/) {
    try {
      const double found = cost(candidates[i].x);
      require_finite({&found, 1});
      candidates[i].cost = found;
    } catch (const Error& error) {
      errors[i] = error;
    }
  });
  effort.evaluations += candidates.size();
  for (const auto& error : errors) {
    if (error) effort.fail(*error);
  }
}

/// The position a small step along one axis, away from the nearer wall. Returns the signed step.
inline double nudge(const Position& x, std::size_t axis, double size, Position& moved) {
  moved = x;
  moved[axis] += x[axis] > 0.5 ? -size : size;
  return moved[axis] - x[axis];
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
