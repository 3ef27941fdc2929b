// The unit cube in which the optimisers move, and the values that its points stand for.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Each free parameter's share of the way from its min to its max.
using Position = std::vector<double>;

/// One free parameter. The values to which a discrete one keeps are its levels, in rising order.
class Axis {
 public:
  explicit Axis(const Parameter& p)
      : range_{.min = p.min, .max = p.max, .scale = p.scale},
        listed_(p.choices.values()),
        step_(p.step.value_or(0)),
        named_(p.choices.named()) {
    std::sort(listed_.begin(), listed_.end());
    listed_.erase(std::unique(listed_.begin(), listed_.end()), listed_.end());
    levels_ =
        step_ > 0 ? 1 + static_cast<std::size_t>(((p.max - p.min) / step_) + 1e-6) : listed_.size();
    if (levels_ == 0) return;
    range_.min = listed_.empty() ? p.min : listed_.front();
    range_.max = listed_.empty() ? std::min(level(levels_ - 1), p.max) : listed_.back();
  }

  /// 0 for a continuous axis.
  [[nodiscard]] std::size_t levels() const { return levels_; }
  /// Whether nothing lies between its levels, and their order means nothing.
  [[nodiscard]] bool rigid() const { return named_ || levels_ == 1; }

  [[nodiscard]] double share_of(double value) const {
    return levels_ == 1 ? 0 : fraction_of(range_, value);
  }
  [[nodiscard]] double share_of_level(std::size_t k) const { return share_of(level(k)); }

  [[nodiscard]] std::size_t nearest_level(double share) const {
    const double value = value_at(range_, share);
    if (step_ > 0) return static_cast<std::size_t>(std::llround((value - range_.min) / step_));
    auto above = std::lower_bound(listed_.begin(), listed_.end() - 1, value);
    if (above != listed_.begin() && value - above[-1] < *above - value) --above;
    return static_cast<std::size_t>(above - listed_.begin());
  }

  /// At a level's own share this is that level, to the last digit.
  [[nodiscard]] double value(double share) const {
    if (levels_ > 0) {
      const double nearest = std::min(level(nearest_level(share)), range_.max);
      if (rigid() || share == share_of(nearest)) return nearest;
    }
    return value_at(range_, share);
  }

 private:
  /// Three steps of 0.1 make 0.3, and not 0.30000000000000004.
  [[nodiscard]] double level(std::size_t k) const {
    if (!listed_.empty()) return listed_[k];
    if (k == 0) return range_.min;
    const double span = static_cast<double>(k) * step_;
    const double sum = range_.min + span;
    const double size = std::abs(range_.min) + span;
    const double places = 11 - std::floor(std::log10(size));
    const double power = std::pow(10.0, std::abs(places));
    const double decimal =
        places > 0 ? std::round(sum * power) / power : std::round(sum / power) * power;
    return std::abs(decimal - sum) < 1e-15 * size ? decimal + 0.0 : sum;
  }

  Parameter range_;
  std::vector<double> listed_;
  double step_;
  bool named_;
  std::size_t levels_ = 0;
};

/// Maps positions to the values of all parameters.
class Cube {
 public:
  explicit Cube(std::span<const Parameter> parameters) : parameters_(parameters) {
    for (const Parameter& p : parameters) {
      if (p.is_free()) axes_.emplace_back(p);
    }
  }

  [[nodiscard]] std::size_t dimensions() const { return axes_.size(); }
  [[nodiscard]] const Axis& axis(std::size_t i) const { return axes_[i]; }

  [[nodiscard]] std::vector<double> values(const Position& x) const {
    std::vector<double> all(parameters_.size());
    for (std::size_t i = 0, k = 0; i < all.size(); ++i) {
      const Parameter& p = parameters_[i];
      all[i] = p.is_free() ? axes_[k].value(x[k]) : p.value.value_or(p.min);
      k += p.is_free() ? 1 : 0;
    }
    return all;
  }

  /// The nominal design, with the middle of the range where a parameter has no value.
  [[nodiscard]] Position nominal() const {
    Position x;
    for (const Parameter& p : parameters_) {
      if (p.is_free()) x.push_back(p.value ? axes_[x.size()].share_of(*p.value) : 0.5);
    }
    return x;
  }

  /// The axes that have levels.
  [[nodiscard]] std::vector<std::size_t> discrete() const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (axes_[i].levels() > 0) found.push_back(i);
    }
    return found;
  }

  /// Of all levels. It is 1 if there are none, and may be past any integer type.
  [[nodiscard]] double combinations() const {
    double count = 1;
    for (const std::size_t i : discrete()) count *= static_cast<double>(axes_[i].levels());
    return count;
  }

  void set_combination(std::size_t index, Position& x) const {
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (axes_[i].levels() == 0) continue;
      x[i] = axes_[i].share_of_level(index % axes_[i].levels());
      index /= axes_[i].levels();
    }
  }

  /// Moves each discrete coordinate to its nearest level.
  void snap(Position& x) const {
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (axes_[i].levels() > 0) x[i] = axes_[i].share_of_level(axes_[i].nearest_level(x[i]));
    }
  }

 private:
  std::span<const Parameter> parameters_;
  std::vector<Axis> axes_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
