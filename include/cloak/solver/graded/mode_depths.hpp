// How deep each mode lies in a graded shell. A mode that grows by d nepers on its way out forgets
// all but e^−2d of an error, so it needs little accuracy there, and deeper still it need not start.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "cloak/kernel/oblique/coupled_modes.hpp"
#include "cloak/kernel/shell/taylor_steps.hpp"

#include "cloak/solver/graded/profile_samples.hpp"
#include "cloak/solver/scratch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class Real, bool Oblique>
class ModeDepths {
 public:
  /// All modes are awake, and count in full.
  ModeDepths() = default;

  /// Sums each mode's growth inward, from the lower of its rates at the ends of each interval.
  ModeDepths(Body<Real>& body, const Shell<Real>& shell, double inner)
      : outer_(shell.radius),
        width_(std::log(outer_ / inner) / intervals),
        stride_(padded(body.modes.count)) {
    const Modes<Real>& modes = body.modes;
    const MaterialReader<Real> reader(body);
    std::vector<Shell<Real>> samples;
    for (int i = 0; i <= intervals; ++i) {
      samples.push_back(sample(body, reader, shell, strictly_inside(radius_at(i), inner, outer_)));
    }
    const bool interior_matters = modes.traced() || modes.careful;
    const double depth = interior_matters ? modes.depth : 3 - (std::log(body.step_tolerance) / 2);
    // Beyond an error of 1e-3 in a step, its estimate means nothing.
    const double least_weight = std::min(1.0, body.step_tolerance * 1e3);
    if (!interior_matters)
      weights_.assign(static_cast<std::size_t>(intervals * stride_), Real(least_weight));
    wake_radii_.resize(static_cast<std::size_t>(modes.count));
    double ceiling = outer_;
    for (int index = modes.count - 1; index >= 0; --index) {
      double gained = 0;
      double wake = 0;
      double outer_rate = rate(modes, samples[0], index + modes.s);
      for (int i = 0; i < intervals && wake == 0; ++i) {
        if (!interior_matters)
          weights_[(i * stride_) + index] = std::max(least_weight, std::exp(-2 * gained));
        const double inner_rate = rate(modes, samples[i + 1], index + modes.s);
        const double least = std::min(inner_rate, outer_rate);
        if (gained + (least * width_) > depth)
          wake = radius_at(i + ((depth - gained) / (least * width_)));
        gained += least * width_;
        outer_rate = inner_rate;
      }
      ceiling = wake_radii_[index] = std::min(ceiling, wake);
    }
  }

  /// How many of the `count` modes have started by this radius. They are the lowest ones.
  [[nodiscard]] int awake(double radius, int count) const {
    if (wake_radii_.empty()) return count;
    return static_cast<int>(std::upper_bound(wake_radii_.begin(), wake_radii_.end(), radius) -
                            wake_radii_.begin());
  }

  [[nodiscard]] double first_wake() const { return wake_radii_.empty() ? 0 : wake_radii_.front(); }

  /// For each mode, the share of an error at this radius that reaches the surface. It may be null.
  [[nodiscard]] const Real* weights(double radius) const {
    if (weights_.empty()) return nullptr;
    const double place = std::log(outer_ / radius) / width_;
    return &weights_[(place < intervals ? static_cast<int>(place) : intervals - 1) * stride_];
  }

 private:
  static constexpr int intervals = 32;

  [[nodiscard]] double radius_at(double place) const { return outer_ * std::exp(-width_ * place); }

  /// The least growth in nepers per unit of ln r. In a trace it is 2 less, because a field is u/r².
  static double rate(const Modes<Real>& modes, const Shell<Real>& at, int n) {
    Real least = std::numeric_limits<double>::max();
    if constexpr (Oblique) {
      const auto both =
          CoupledExponents<Real>(at, modes.axial, at.outer).squares(Real(n) * n, Real(1));
      least = smaller(growth(both.u), growth(both.w));
    } else {
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        const Split<Real> pull = inverse(at.beta[c]) * Real(Real(n) * (n + modes.s)) -
                                 at.kappa[c] * Real(at.outer * at.outer);
        least = smaller(growth(at.alpha[c] * pull), least);
      }
    }
    const double found = std::sqrt(static_cast<double>(least)) - (modes.traced() ? 2 : 0);
    return found > 0 && found < 1e100 ? found : 0;
  }

  double outer_ = 0;
  double width_ = 0;  // Of an interval, in ln r.
  std::ptrdiff_t stride_ = 0;
  std::vector<double> wake_radii_;  // They ascend with the order.
  std::vector<Real> weights_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
