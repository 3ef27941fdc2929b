// Bounded BFGS, for a cost that is one smooth term or the largest of several.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/bounded_step.hpp"
#include "cloak/optimize/detail/descent.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// A worst case has a kink wherever two terms tie, and its optimum lies on such kinks. So each step
/// minimises the largest of the terms' linear models, and BFGS learns the curvature of the
/// Lagrangian (Han, "Variable metric methods for minimizing a class of nondifferentiable
/// functions"). With one term that is the ordinary method.
template <class Real>
class QuasiNewton {
 public:
  QuasiNewton(Terms& terms, Descent& descent) : terms_(&terms), descent_(&descent) {}

  Candidate descend(const Position& start) {
    here_.x = start;
    if (!descent_->may_spend(1) || !visit(here_)) return {start};
    Pace pace(*descent_);
    bool fresh = true;
    for (std::size_t iteration = 0; iteration < 2 * descent_->most_steps(); ++iteration) {
      pace.reach(here_.cost, iteration / 2);
      if (pace.hopeless(here_.cost, descent_->rival, 30)) break;
      if (!try_differentiate(*terms_, here_.x, here_.terms, slopes_, *descent_)) break;
      const Matrix before = gradients_;
      gradients_ = Eigen::Map<const Matrix>(slopes_.data(), view<Real>(here_.terms).size(),
                                            view<Real>(start).size())
                       .transpose();
      if (iteration == 0) {
        forget();
      } else {
        learn((gradients_ - before).lazyProduct(weights_), fresh);
      }
      fresh = iteration == 0;
      if (!improve()) {
        // What was learnt far from here may be all that stands in the way.
        if (fresh) break;
        forget();
        fresh = true;
        if (!improve()) break;
      }
      std::swap(here_, trial_);
      if (trial_.cost - here_.cost < 1e-11 * std::abs(here_.cost)) break;
    }
    return {here_.x, here_.cost};
  }

 private:
  using Vector = DenseVector<Real>;
  using Matrix = DenseMatrix<Real>;

  bool visit(Iterate& point) {
    return try_evaluate(*terms_, point, descent_->effort,
                        [](const auto& terms) { return view<Real>(terms).maxCoeff(); });
  }

  /// A curvature with which the next step crosses a tenth of the cube, whatever the cost's unit.
  void forget() {
    Eigen::Index top = 0;
    view<Real>(here_.terms).maxCoeff(&top);
    curvature_.setIdentity(gradients_.rows(), gradients_.rows());
    curvature_ *= 10 * gradients_.col(top).norm();
  }

  /// The BFGS update, with Powell's damping to keep the curvature positive.
  void learn(Vector change, bool fresh) {
    const Vector moved = view<Real>(here_.x) - view<Real>(trial_.x);
    if (fresh && change.dot(moved) > 0) {
      curvature_.diagonal().setConstant(change.dot(moved) / moved.squaredNorm());
    }
    const Vector expected = curvature_.lazyProduct(moved);
    const Real believed = expected.dot(moved);
    if (!(believed > 0)) return;
    if (change.dot(moved) < 0.2 * believed) {
      const Real trust = 0.8 * believed / (believed - change.dot(moved));
      change = (trust * change) + ((1 - trust) * expected);
    }
    curvature_ += change.lazyProduct(change.transpose()) / change.dot(moved) -
                  expected.lazyProduct(expected.transpose()) / believed;
  }

  /// Finds a `trial_` that is better than `here_`, or gives up.
  bool improve() {
    const Vector values = view<Real>(here_.terms).array() - here_.cost;
    if (!step_.solve(here_.x, curvature_, values, gradients_)) return false;
    weights_ = step_.weights();
    const Vector rise = gradients_.transpose().lazyProduct(step_.step());
    const Real promised = -(values + rise).maxCoeff();
    if (!(promised > 1e-14 * std::abs(here_.cost))) return false;
    const Real length = step_.step().norm();
    Real share = std::min<Real>(1, 0.3 / length);
    for (int attempt = 0; attempt < 12 && share * length > 1e-12; ++attempt) {
      if (!descent_->may_spend(2)) break;
      step_.destination(trial_.x, share);
      const auto enough = [&] { return here_.cost - trial_.cost > 0.01 * share * promised; };
      const bool solved = visit(trial_);
      if (enough()) return true;
      const Real excess = trial_.cost - here_.cost + (share * promised);
      if (solved && share == 1 && values.size() > 1 && bend(rise) && enough()) return true;
      share *= std::clamp<Real>(share * promised / (2 * excess), 0.1, 0.5);
    }
    return false;
  }

  /// A straight step leaves a curved kink. This takes it again with the terms that it found.
  bool bend(const Vector& rise) {
    const Vector values = (view<Real>(trial_.terms) - rise).array() - here_.cost;
    if (!bent_.solve(here_.x, curvature_, values, gradients_)) return false;
    if ((bent_.step() - step_.step()).norm() > step_.step().norm()) return false;
    bent_.destination(trial_.x);
    return visit(trial_);
  }

  Terms* terms_;
  Descent* descent_;
  Iterate here_, trial_;
  std::vector<double> slopes_;
  Matrix gradients_, curvature_;
  Vector weights_;
  BoundedStep<Real> step_, bent_;
};

template <class Real = double>
Candidate quasi_newton(Terms& terms, const Position& start, Descent& descent) {
  return QuasiNewton<Real>(terms, descent).descend(start);
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
