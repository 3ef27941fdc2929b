// A landscape in which any design that keeps the constraints beats any that does not.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cloak/optimize/detail/limited_descent.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Outside the limits, the cost is above any objective's and grows with the violation.
inline constexpr double outside = 1e300;

inline bool breaks_limits(double cost) { return cost >= outside; }

template <class Real = double>
class ConstrainedLandscape final : public LandscapeLayer {
 public:
  ConstrainedLandscape(const Landscape& inner, const Limits& limits)
      : LandscapeLayer(inner), limits_(&limits), of_parameters_(limits.of_parameters()) {}

  [[nodiscard]] bool feasible(double cost) const override {
    return !breaks_limits(cost) && inner().feasible(cost);
  }

  [[nodiscard]] double work() const override {
    double sum = inner().work();
    for (const Limit& limit : limits_->all()) sum += limit.solves ? limit.of->work() : 0;
    return sum;
  }

  void confirm(Candidate& candidate) const override {
    if (!breaks_limits(candidate.cost)) inner().confirm(candidate);
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    limits_->measure(candidates, threads, effort);
    std::vector<Candidate> inside;
    for (const Candidate& candidate : candidates) {
      if (candidate.cost == 0) inside.push_back({candidate.x});
    }
    effort.evaluations += candidates.size() - inside.size();
    if (!inside.empty()) inner().evaluate(inside, threads, effort);
    auto next = inside.begin();
    for (Candidate& candidate : candidates) {
      candidate.cost = candidate.cost == 0 ? (next++)->cost : outside * (1 + candidate.cost);
    }
  }

  Candidate descend(const Position& start, Descent& descent) const override {
    Candidate end{start};
    Effort uncounted;
    if (of_parameters_.violation(start, uncounted) > 0) {
      // This costs no solve, and the body may not exist until it is done.
      Penalised terms(nullptr, Cost::largest, of_parameters_);
      Descent unpaid{.allowance = 100'000, .held = descent.held};
      end.x = restore<Real>(terms, start, unpaid);
      if (of_parameters_.violation(end.x, uncounted) > 0) {
        if (descent.may_spend(1)) evaluate({&end, 1}, 1, descent.effort);
        return end;
      }
    }
    Descent part = descent.part();
    part.limits = limits_;
    if (breaks_limits(part.rival)) part.rival = unsolved;
    end = inner().descend(end.x, part);
    descent.add(part);
    if (end.cost == unsolved) return end;
    const double violation = limits_->violation(end.x, descent.effort);
    if (violation > 0) end.cost = outside * (1 + violation);
    return end;
  }

 private:
  const Limits* limits_;
  Limits of_parameters_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
