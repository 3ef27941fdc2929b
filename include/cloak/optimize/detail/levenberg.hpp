// Bounded Levenberg–Marquardt, for a cost that is a sum of squares.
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

/// Two additions to the textbook method suit it to cloaks. Good designs lie in narrow, curved
/// valleys, so a step that disappoints is bent back by the residuals that it found. And the best
/// design may still scatter much, so the curvature that Gauss–Newton leaves out is learnt by secant
/// updates (Dennis, Gay and Welsch, "An adaptive nonlinear least-squares algorithm").
template <class Real>
class Levenberg {
 public:
  Levenberg(Terms& terms, Descent& descent) : terms_(&terms), descent_(&descent) {}

  Candidate descend(const Position& start) {
    here_.x = start;
    if (!descent_->may_spend(1) || !visit(here_)) return {start};
    const auto n = static_cast<Eigen::Index>(start.size());
    secant_.setZero(n, n);
    Pace pace(*descent_);
    const std::size_t steps = descent_->most_steps();
    for (std::size_t iteration = 0; iteration < steps && here_.cost > 0; ++iteration) {
      pace.reach(here_.cost, iteration);
      if (pace.hopeless(std::log(here_.cost), std::log(descent_->rival), 15)) break;
      if (!try_differentiate(*terms_, here_.x, here_.terms, slopes_, *descent_)) break;
      linearise(iteration > 0);
      if (iteration == 0) damping_ = gradient_.norm() * 3;
      if (!(damping_ > 0) || !improve()) break;
      std::swap(here_, trial_);
      if (trial_.cost - here_.cost < 1e-10 * here_.cost) break;
    }
    return {here_.x, here_.cost};
  }

 private:
  using Vector = DenseVector<Real>;
  using Matrix = DenseMatrix<Real>;

  bool visit(Iterate& point) {
    return try_evaluate(*terms_, point, descent_->effort,
                        [](const auto& terms) { return view<Real>(terms).squaredNorm(); });
  }

  /// Jᵀr, for residuals that may be more or fewer than the Jacobian's rows.
  [[nodiscard]] Vector project(const std::vector<double>& residuals) const {
    const Eigen::Index rows = std::min(jacobian_.rows(), view<Real>(residuals).size());
    return jacobian_.topRows(rows).transpose().lazyProduct(view<Real>(residuals).head(rows));
  }

  /// Finds the gradient and the curvature of half the cost.
  void linearise(bool after_step) {
    const Vector stale = after_step ? project(here_.terms) : Vector();
    const Vector before = gradient_;
    jacobian_ =
        Eigen::Map<const Matrix>(slopes_.data(), view<Real>(here_.terms).size(), secant_.rows());
    gradient_ = project(here_.terms);
    normal_.resize(secant_.rows(), secant_.rows());
    for (Eigen::Index i = 0; i < normal_.rows(); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) {
        normal_(i, j) = normal_(j, i) = jacobian_.col(i).dot(jacobian_.col(j));
      }
    }
    if (!after_step) return;
    const Vector change = gradient_ - before;
    const Real along = change.dot(moved_);
    if (!(along > 0)) return;
    Vector miss = gradient_ - stale;
    const Real believed = std::abs(moved_.dot(secant_.lazyProduct(moved_)));
    if (believed > std::abs(moved_.dot(miss))) secant_ *= std::abs(moved_.dot(miss)) / believed;
    miss -= secant_.lazyProduct(moved_);
    miss = (miss - change * (miss.dot(moved_) / (2 * along))) / along;
    secant_ += miss.lazyProduct(change.transpose()) + change.lazyProduct(miss.transpose());
  }

  /// Finds a `trial_` that is better than `here_`, or gives up.
  bool improve() {
    const Vector zero = Vector::Zero(1);
    for (Real growth = 2; growth < 1e5 && descent_->may_spend(2); growth *= 2) {
      damped_ = normal_;
      if (use_secant_) damped_ += secant_;
      damped_.diagonal().array() += damping_;
      if (step_.solve(here_.x, damped_, zero, gradient_)) {
        moved_ = step_.step();
        const Real plain = -moved_.dot((2 * gradient_) + normal_.lazyProduct(moved_));
        const Real learnt = plain - moved_.dot(secant_.lazyProduct(moved_));
        const Real promised = use_secant_ ? learnt : plain;
        if (!(promised > 1e-13 * here_.cost) || moved_.norm() < 1e-14) return false;
        step_.destination(trial_.x);
        if (visit(trial_) && !use_secant_ && here_.cost - trial_.cost < 0.75 * promised)
          bend(promised);
        const Real gained = here_.cost - trial_.cost;
        use_secant_ =
            gained < 0.2 * here_.cost && std::abs(gained - learnt) < 0.5 * std::abs(gained - plain);
        if (gained > 0) {
          moved_ = view<Real>(trial_.x) - view<Real>(here_.x);
          // In a long valley, bolder steps mostly fail.
          const Real fastest = descent_->stretch > 1 ? 0.4 : 0.2;
          damping_ *= std::max<Real>(fastest, 1 - std::pow((2 * gained / promised) - 1, 3));
          return true;
        }
      } else if (use_secant_) {
        use_secant_ = false;
        continue;
      }
      damping_ *= growth;
    }
    return false;
  }

  /// Solves for the step again, with the residuals' departure from their linear model taken in.
  /// That costs no gradient, so in a long valley it is repeated while it helps.
  void bend(Real promised) {
    Vector last = moved_;
    const int rounds = descent_->stretch > 1 ? 4 : 1;
    for (int round = 0; round < rounds && descent_->may_spend(1); ++round) {
      const Vector corrected = project(trial_.terms) - normal_.lazyProduct(last);
      if (!step_.solve(here_.x, damped_, Vector::Zero(1), corrected)) return;
      last = step_.step();
      if ((last - moved_).norm() > moved_.norm()) return;
      step_.destination(bent_.x);
      if (!visit(bent_) || !(bent_.cost < trial_.cost)) return;
      std::swap(trial_, bent_);
      if (here_.cost - trial_.cost > 0.75 * promised) return;
    }
  }

  Terms* terms_;
  Descent* descent_;
  Iterate here_, trial_, bent_;
  std::vector<double> slopes_;
  Matrix jacobian_, normal_, secant_, damped_;
  Vector gradient_, moved_;
  BoundedStep<Real> step_;
  Real damping_ = 0;
  bool use_secant_ = false;
};

template <class Real = double>
Candidate levenberg(Terms& terms, const Position& start, Descent& descent) {
  return Levenberg<Real>(terms, descent).descend(start);
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
