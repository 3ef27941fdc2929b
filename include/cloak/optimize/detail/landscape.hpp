// A problem as the optimisers see it: a cost to be lowered over the unit cube.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/optimize/detail/cube.hpp"
#include "cloak/optimize/search.hpp"
#include "cloak/study/detail/splitmix.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

using cloak::Method;  // Not the kernel's.

inline constexpr double unsolved = std::numeric_limits<double>::infinity();

struct Candidate {
  Position x{};
  double cost = unsolved;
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

class Limits;

/// What one local descent may spend, and what it has to beat.
struct Descent {
  std::size_t allowance = 0;
  std::size_t steps = 100;
  double rival = unsolved;  ///< A descent that has no hope of reaching this cost gives up.
  /// For a landscape that may stray from the start. Without it, the start is only polished.
  std::optional<Random> random{};
  std::function<bool()> interrupted{};
  /// How many times longer than usual its valleys are. It takes that many more steps, and is
  /// slower to give up.
  double stretch = 1;
  bool keeps_levels = false;  ///< The start's choices are to be tried as they are.
  std::vector<bool> held{};   ///< Coordinates that must not move. It may be short, or empty.
  const Limits* limits = nullptr;
  Effort effort{};
  std::size_t useful_steps = 0;  ///< How many steps it took to its last gain of any size.

  [[nodiscard]] bool holds(std::size_t axis) const { return axis < held.size() && held[axis]; }

  [[nodiscard]] std::size_t most_steps() const {
    return static_cast<std::size_t>(stretch * static_cast<double>(steps));
  }

  /// A descent within this one, with what is left of its allowance. `add` takes it in again.
  [[nodiscard]] Descent part() const {
    Descent inner = *this;
    inner.allowance -= std::min(effort.evaluations, allowance);
    inner.effort = {};
    inner.useful_steps = 0;
    return inner;
  }

  void add(const Descent& part) {
    effort.add(part.effort);
    useful_steps = std::max(useful_steps, part.useful_steps);
  }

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
  /// and counts its own evaluations, which are at most one for each coordinate. The slopes along
  /// a held coordinate are zero.
  virtual void differentiate(const Position& x, const std::vector<double>& terms,
                             std::vector<double>& slopes, Descent& descent) = 0;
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

  /// About how many plain solves one evaluation costs.
  [[nodiscard]] virtual double work() const { return 1; }

  /// The position at which the body is most like its host, with NaN for each coordinate that has no
  /// part in that. Empty if there is no body.
  [[nodiscard]] virtual Position clearest() const { return {}; }

  /// Where the search works with an optimistic cost, replaces it by the true one.
  virtual void confirm(Candidate& /*unused*/) const {}

  [[nodiscard]] virtual bool feasible(double /*cost*/) const { return true; }
  [[nodiscard]] virtual double objective(double cost) const { return sign_ * cost; }

  /// The cost over the objective.
  [[nodiscard]] double sign() const { return sign_; }

 private:
  double sign_;
};

/// One whose cost is the largest of some smooth terms, so that it can serve as a constraint.
class SmoothLandscape : public Landscape {
 public:
  using Landscape::Landscape;

  [[nodiscard]] virtual std::unique_ptr<Terms> terms() const = 0;
};

/// Changes how another landscape is crossed, and leaves the rest to it.
class LandscapeLayer : public Landscape {
 public:
  explicit LandscapeLayer(const Landscape& inner)
      : Landscape(inner.sign() > 0 ? Goal::minimize : Goal::maximize), inner_(&inner) {}

  [[nodiscard]] double thoroughness() const override { return inner_->thoroughness(); }
  [[nodiscard]] double work() const override { return inner_->work(); }
  [[nodiscard]] Position clearest() const override { return inner_->clearest(); }
  void confirm(Candidate& candidate) const override { inner_->confirm(candidate); }
  [[nodiscard]] bool feasible(double cost) const override { return inner_->feasible(cost); }
  [[nodiscard]] double objective(double cost) const override { return inner_->objective(cost); }

 protected:
  [[nodiscard]] const Landscape& inner() const { return *inner_; }

 private:
  const Landscape* inner_;
};

/// Spends a part of a descent on a few steps in a simpler landscape.
inline Candidate scout(const Landscape& simpler, const Position& start, std::size_t steps,
                       Descent& descent) {
  Descent part = descent.part();
  part.allowance /= 2;
  part.steps = steps;
  part.rival = unsolved;
  part.random.reset();
  Candidate end = simpler.descend(start, part);
  descent.add(part);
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
