// Solves the problems that a position stands for, and finds how their readings change with it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/landscape.hpp"
#include "cloak/optimize/detail/observable_reader.hpp"
#include "cloak/response/gradient.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

inline bool has_profile(const Stack& stack) {
  return std::any_of(stack.regions.begin(), stack.regions.end(),
                     [](const Region& region) { return region.profile != nullptr; });
}

/// Whether two problems differ in nothing but the numbers that the exact gradient covers.
template <Geometry G>
bool within_gradient(const Problem<G>& a, const Problem<G>& b) {
  if constexpr (G::dimensions == 2) {
    if (a.incidence.theta != b.incidence.theta ||
        a.incidence.polarization != b.incidence.polarization) {
      return false;
    }
  }
  return !a.scene && !b.scene && a.stack.host.eps == b.stack.host.eps &&
         a.stack.host.mu == b.stack.host.mu && a.stack.regions.size() == b.stack.regions.size() &&
         a.stack.conductor == b.stack.conductor && !has_profile(a.stack) && !has_profile(b.stack);
}

inline bool same_numbers(const Stack& a, const Stack& b) {
  return a.frequency == b.frequency &&
         std::equal(a.regions.begin(), a.regions.end(), b.regions.begin(), b.regions.end(),
                    [](const Region& one, const Region& other) {
                      return one.radius == other.radius && one.material == other.material &&
                             one.sheet == other.sheet;
                    });
}

/// Reading j of problem k stands at [j · problems + k]. A problem with fewer modes than the others,
/// or than it had before, then shifts no other's place.
template <Geometry G>
class Evaluator {
 public:
  using Problems = std::vector<Problem<G>>;
  using Pose = std::function<void(const Position&, Problems&)>;
  /// Shown the problems a step along one axis, for terms that depend on the stacks themselves.
  using Watch = std::function<void(std::size_t axis, double step, const Problems&)>;

  Evaluator(Pose pose, ObservableReader<G> reader, const Options& options)
      : pose_(std::move(pose)), reader_(std::move(reader)), options_(options) {}

  /// As last posed by `read` or `differentiate`.
  [[nodiscard]] const Problems& problems() const { return problems_; }

  void read(const Position& x, std::vector<double>& readings) {
    pose_(x, problems_);
    const std::size_t count = problems_.size();
    readings.clear();
    for (std::size_t k = 0; k < count; ++k) {
      solve_and_read(problems_[k], one_);
      readings.resize(std::max(readings.size(), one_.size() * count));
      for (std::size_t j = 0; j < one_.size(); ++j) readings[(j * count) + k] = one_[j];
    }
  }

  /// Gives a column of `rows` slopes for each axis. The builder is differenced, which costs no
  /// solve, and chained with the exact gradient. Where that does not reach, solves are differenced.
  void differentiate(const Position& x, std::size_t rows, std::vector<double>& slopes,
                     Descent& descent, const Watch& watch = {}) {
    Effort& effort = descent.effort;
    pose_(x, problems_);
    const std::size_t count = problems_.size();
    slopes.assign(rows * x.size(), 0);
    bases_.assign(count, {});
    bool exact = false;
    for (std::size_t axis = 0; axis < x.size(); ++axis) {
      if (descent.holds(axis)) continue;
      double step = nudge(x, axis, 1e-8, moved_);
      pose_(moved_, shifted_);
      const bool chained = reader_.differentiable() &&
                           std::equal(problems_.begin(), problems_.end(), shifted_.begin(),
                                      shifted_.end(), within_gradient<G>);
      if (!chained) {
        // This step balances the solver's error against the difference's own.
        step = nudge(x, axis, std::clamp(std::sqrt(options_.accuracy) / 30, 1e-7, 1e-3), moved_);
        pose_(moved_, shifted_);
        ++effort.evaluations;
      } else if (!std::exchange(exact, true)) {
        ++effort.evaluations;
        ++effort.gradients;
      }
      if (watch) watch(axis, step, shifted_);
      for (std::size_t k = 0; k < count; ++k) {
        if (chained) {
          chain(k, step);
        } else {
          difference(k, step);
        }
        for (std::size_t j = 0; j < one_.size() && (j * count) + k < rows; ++j) {
          slopes[(axis * rows) + (j * count) + k] = one_[j];
        }
      }
    }
  }

 private:
  /// What is known of one problem at the position itself. Each part is found when first needed.
  struct Base {
    std::vector<double> readings{};
    std::optional<Gradient<G>> gradient{};
  };

  void solve_and_read(const Problem<G>& problem, std::vector<double>& out) {
    reader_.read(problem, options_, out);
  }

  void chain(std::size_t k, double step) {
    const Stack& stack = problems_[k].stack;
    one_.clear();
    if (same_numbers(stack, shifted_[k].stack)) return;
    auto& known = bases_[k].gradient;
    if (!known) known.emplace(gradient<G>(stack, problems_[k].incidence, options_));
    reader_.read_slopes(*known, variation(stack, shifted_[k].stack, step), one_);
  }

  void difference(std::size_t k, double step) {
    std::vector<double>& base = bases_[k].readings;
    if (base.empty()) solve_and_read(problems_[k], base);
    if constexpr (G::dimensions == 2) {
      // Leaving 90°, or a pure polarisation, adds partial waves among the old ones. The new ones
      // start from zero, and the old ones change only to second order.
      const auto kinds = [](const Incidence& wave) {
        return std::array{wave.theta == degrees(90), wave.polarization.tm == 0.0,
                          wave.polarization.te == 0.0};
      };
      if (reader_.by_mode() && kinds(shifted_[k].incidence) != kinds(problems_[k].incidence)) {
        shifted_[k].incidence = problems_[k].incidence;
      }
    }
    solve_and_read(shifted_[k], one_);
    // A mode that only one of the two solves kept is negligible, and would differ by a jump.
    one_.resize(std::min(one_.size(), base.size()));
    for (std::size_t j = 0; j < one_.size(); ++j) one_[j] = (one_[j] - base[j]) / step;
  }

  Pose pose_;
  ObservableReader<G> reader_;
  Options options_;
  Problems problems_, shifted_;
  std::vector<Base> bases_;
  Position moved_;
  std::vector<double> one_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
