// The step of a local descent: a small quadratic programme inside the unit cube.
//
// Everything that touches Eigen is a template on `Real`, which is always double, so that programs
// that never search do not pay for compiling it.
#pragma once

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

template <class Real>
using DenseVector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;
template <class Real>
using DenseMatrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

template <class Real>
auto view(const std::vector<double>& numbers) {
  return Eigen::Map<const DenseVector<Real>>(numbers.data(),
                                             static_cast<Eigen::Index>(numbers.size()));
}

/// Minimises max_k (values_k + gradients_kᵀ d) + ½ dᵀ B d, for x + d in the cube, by a primal
/// active-set method (Nocedal and Wright, "Numerical optimization", chapter 16). Every iterate is
/// feasible and no worse than the last, so a degenerate problem may simply be left early.
template <class Real>
class BoundedStep {
 public:
  using Vector = DenseVector<Real>;
  using Matrix = DenseMatrix<Real>;
  using Index = Eigen::Index;

  /// `gradients` has one column for each value. False if `curvature` is not positive definite.
  bool solve(const Position& x, const Matrix& curvature, const Vector& values,
             const Matrix& gradients) {
    const Index n = curvature.rows();
    x_ = Eigen::Map<const Vector>(x.data(), n);
    step_.setZero(n);
    weights_.setZero(values.size());
    active_.resize(1);
    values.maxCoeff(active_.data());
    weights_[active_[0]] = 1;
    wall_.setZero(n);
    for (Index i = 0; i < n; ++i) {
      const Real slope = gradients(i, active_[0]);
      if (x_[i] <= 0 && slope > 0) wall_[i] = -1;
      if (x_[i] >= 1 && slope < 0) wall_[i] = 1;
    }
    for (Index round = 0; round < 10 + (6 * n); ++round) {
      if (!find_direction(curvature, gradients)) return round > 0;
      if (advance(values, gradients) && !release(curvature, gradients)) break;
    }
    return true;
  }

  [[nodiscard]] const Vector& step() const { return step_; }

  /// The Lagrange multipliers of the values. They add up to 1.
  [[nodiscard]] const Vector& weights() const { return weights_; }

  /// x + share · d, exactly on the walls that a whole step reaches.
  void destination(Position& to, Real share = 1) const {
    to.resize(static_cast<std::size_t>(x_.size()));
    for (Index i = 0; i < x_.size(); ++i) {
      const Real moved = share == 1 && wall_[i] != 0 ? wall_[i] : x_[i] + (share * step_[i]);
      to[static_cast<std::size_t>(i)] = std::clamp<Real>(moved, 0, 1);
    }
  }

 private:
  /// The way to the minimum on which the active values stay equal and the held coordinates fixed.
  bool find_direction(const Matrix& curvature, const Matrix& gradients) {
    const auto ties = static_cast<Index>(active_.size()) - 1;
    // A good design holds most of its coordinates at walls, so only the others are factored.
    free_.clear();
    for (Index i = 0; i < step_.size(); ++i) {
      if (wall_[i] == 0) free_.push_back(i);
    }
    const auto count = static_cast<Index>(free_.size());
    Vector uphill(count);
    differences_.resize(count, ties);
    reduced_.resize(count, count);
    for (Index a = 0; a < count; ++a) {
      const Index i = axis(a);
      const Real slope = gradients(i, active_[0]);
      uphill[a] = curvature.col(i).dot(step_) + slope;
      for (Index k = 0; k < ties; ++k) differences_(a, k) = gradients(i, tie(k)) - slope;
      for (Index b = 0; b < count; ++b) reduced_(b, a) = curvature(axis(b), i);
    }
    if (factor_.compute(reduced_).info() != Eigen::Success) return false;
    factor_.solveInPlace(uphill);
    Vector shares(ties);
    if (ties > 0) {
      const Matrix bent = factor_.solve(differences_);
      reduced_ = differences_.transpose().lazyProduct(bent);
      if (factor_.compute(reduced_).info() != Eigen::Success) return false;
      shares = -differences_.transpose().lazyProduct(uphill);
      factor_.solveInPlace(shares);
      uphill += bent.lazyProduct(shares);
    }
    if (!uphill.allFinite()) return false;
    direction_.setZero(step_.size());
    // At a vertex the direction is mere rounding, which must not run into further constraints.
    for (Index a = 0; a < count && ties < count; ++a) direction_[axis(a)] = -uphill[a];
    weights_.setZero();
    weights_[active_[0]] = 1 - shares.sum();
    for (Index k = 0; k < ties; ++k) weights_[tie(k)] = shares[k];
    return true;
  }

  /// Goes along the direction until a wall or another value is in the way. True if none was.
  bool advance(const Vector& values, const Matrix& gradients) {
    Real reach = 1;
    const Real noise = 1e-10 * direction_.norm();
    std::optional<Index> wall;
    std::optional<Index> value;
    for (Index i = 0; i < step_.size(); ++i) {
      if (wall_[i] != 0 || std::abs(direction_[i]) <= noise) continue;
      const Real room = ((direction_[i] > 0 ? 1 : 0) - x_[i] - step_[i]) / direction_[i];
      if (room < reach) {
        reach = room;
        wall = i;
      }
    }
    const auto level = [&](Index k) { return values[k] + gradients.col(k).dot(step_); };
    const Real top = level(active_[0]);
    const Real top_rate = gradients.col(active_[0]).dot(direction_);
    for (Index k = 0; k < values.size(); ++k) {
      if (std::find(active_.begin(), active_.end(), k) != active_.end()) continue;
      const Real gaining = gradients.col(k).dot(direction_) - top_rate;
      if (gaining > 0 && top - level(k) < reach * gaining &&
          gaining > noise * (gradients.col(k) - gradients.col(active_[0])).norm()) {
        reach = (top - level(k)) / gaining;
        value = k;
      }
    }
    step_ += std::max<Real>(reach, 0) * direction_;
    if (value) {
      active_.push_back(*value);
    } else if (wall) {
      wall_[*wall] = direction_[*wall] > 0 ? 1 : -1;
    }
    return !value && !wall;
  }

  /// Lets go of the constraint that most holds the minimum back. False if none does.
  bool release(const Matrix& curvature, const Matrix& gradients) {
    Index which = 0;
    if (weights_.minCoeff(&which) < -1e-10) {
      std::erase(active_, which);
      return true;
    }
    direction_ = curvature.lazyProduct(step_) + gradients.lazyProduct(weights_);
    if (direction_.cwiseProduct(wall_).maxCoeff(&which) <= 0) return false;
    wall_[which] = 0;
    return true;
  }

  [[nodiscard]] Index tie(Index k) const { return active_[static_cast<std::size_t>(k) + 1]; }

  [[nodiscard]] Index axis(Index a) const { return free_[static_cast<std::size_t>(a)]; }

  Vector x_, step_, weights_, direction_;
  Vector wall_;  // −1 or 1 for a coordinate that is held at its lower or its upper wall.
  std::vector<Index> active_, free_;
  Matrix differences_, reduced_;
  Eigen::LLT<Matrix> factor_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
