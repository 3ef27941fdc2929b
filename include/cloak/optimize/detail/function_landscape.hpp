// The landscape of any function of the parameters.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/limited_descent.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

template <class Function>
class FunctionLandscape final : public SmoothLandscape {
 public:
  FunctionLandscape(Cube cube, const Function& function, Goal goal)
      : SmoothLandscape(goal), cube_(std::move(cube)), function_(&function) {}

  [[nodiscard]] double work() const override { return 10; }
  [[nodiscard]] std::unique_ptr<Terms> terms() const override {
    return std::make_unique<Local>(*this);
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    evaluate_each(candidates, threads, effort, [&](const Position& x) { return cost_at(x); });
  }

  Candidate descend(const Position& start, Descent& descent) const override {
    Local local(*this);
    return descend_within_limits(local, Cost::largest, start, descent);
  }

 private:
  class Local final : public Terms {
   public:
    explicit Local(const FunctionLandscape& whole) : whole_(&whole) {}

    void evaluate(const Position& x, std::vector<double>& terms) override {
      terms.assign(1, whole_->cost_at(x));
    }

    void differentiate(const Position& x, const std::vector<double>& terms,
                       std::vector<double>& slopes, Descent& descent) override {
      slopes.assign(x.size(), 0);
      Position moved;
      for (std::size_t axis = 0; axis < x.size(); ++axis) {
        if (descent.holds(axis)) continue;
        const double step = nudge(x, axis, 1e-7, moved);
        ++descent.effort.evaluations;
        slopes[axis] = (whole_->cost_at(moved) - terms[0]) / step;
      }
    }

   private:
    const FunctionLandscape* whole_;
  };

  [[nodiscard]] double cost_at(const Position& x) const {
    return sign() * (*function_)(cube_.values(x));
  }

  Cube cube_;
  const Function* function_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
