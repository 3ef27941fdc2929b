// The mean over any number of parameters.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "cloak/study/detail/adaptive_mean.hpp"
#include "cloak/study/detail/gauss_rule.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The parameter on which results depend most roughly gets adaptive panels. That mean smooths the
/// resonances, so a product of Gauss rules with few nodes does for the others. Each rule's order
/// rises until raising it changes nothing.
template <Geometry G>
class NestedMean {
  using Orders = std::vector<std::size_t>;

 public:
  NestedMean(Population<G>& population, const Averaging& averaging)
      : population_(&population), tolerance_(averaging.tolerance), budget_(budget_for(averaging)) {}

  Mean find() {
    const std::vector<DensityLaw>& laws = population_->laws;
    if (laws.size() == 1) return AdaptiveMean<G>(*population_, 0).find(tolerance_, budget_, true);
    choose_inner();
    Orders orders;
    for (std::size_t k = 0; k < laws.size(); ++k) {
      if (k == inner_) continue;
      outer_.push_back(k);
      rules_.emplace_back(laws[k], tolerance_);
      orders.push_back(laws[k].discrete() ? laws[k].values.size() : 2);
    }
    Mean mean;
    while (improve(orders, mean)) {
    }
    mean.work = spent_.work;
    mean.solves = spent_.solves;
    return mean;
  }

 private:
  [[nodiscard]] MeanBudget budget_for(const Averaging& averaging) const {
    // The work also bounds the memory of the panels, so it never goes without a limit.
    const auto width = static_cast<double>(population_->plan().size());
    const double storable = 1e9 / width;
    if (averaging.max_solves) {
      return {HUGE_VAL, std::min(static_cast<double>(*averaging.max_solves), storable)};
    }
    return {population_->laws.size() == 1 ? 5e7 : 4e8, storable};
  }

  void charge(const Mean& mean) {
    spent_.work += mean.work;
    spent_.solves += mean.solves;
  }

  /// Tries each parameter alone, which also finds the impossible values in its tails.
  void choose_inner() {
    std::size_t most = 0;
    for (std::size_t k = 0; k < population_->laws.size(); ++k) {
      const Mean alone =
          AdaptiveMean<G>(*population_, k).find(tolerance_, budget_.times(0.005), true);
      charge(alone);
      const bool discrete = population_->laws[k].discrete();
      const std::size_t need = discrete ? 0 : alone.solves;
      if (need > most) inner_ = k;
      most = std::max(most, need);
    }
  }

  static std::size_t raised(std::size_t order) {
    return order + std::max<std::size_t>(order / 2, 1);
  }

  static double count(const Orders& orders) {
    double all = 1;
    for (const std::size_t order : orders) all *= static_cast<double>(order);
    return all;
  }

  /// Sets the mean from these orders and from each one raised. Then raises those that need it, and
  /// returns whether there were any.
  bool improve(Orders& orders, Mean& mean) {
    const MeanPlan<G>& plan = population_->plan();
    const Mean base = product(orders);
    mean = base;
    std::vector<double> changes(orders.size());
    double change = 0;
    for (std::size_t j = 0; j < orders.size(); ++j) {
      if (population_->laws[outer_[j]].discrete()) continue;
      Orders finer = orders;
      finer[j] = raised(orders[j]);
      const Mean trial = product(finer);
      mean.error = std::max(mean.error, trial.error);
      for (std::size_t i = 0; i < plan.size(); ++i) {
        const double step = trial.readings[i] - base.readings[i];
        const double scale = plan.inverse_scale(i, trial.readings, std::abs(trial.readings[i]));
        mean.readings[i] = plan.keeps_largest(i) ? std::max(mean.readings[i], trial.readings[i])
                                                 : mean.readings[i] + step;
        // Past a kink the error falls slowly, and is larger than the last change.
        if (scale > 0) changes[j] = std::max(changes[j], 2 * std::abs(step) * scale);
      }
      change += changes[j];
    }
    const double aim = std::max(0.95 * tolerance_ - mean.error, mean.error);
    mean.error +=
        change + (tolerance_ / 20);  // The last is for the tails that the rules leave out.
    if (change <= aim) return false;
    const Orders before = orders;
    for (std::size_t j = 0; j < orders.size(); ++j) {
      if (changes[j] > aim / static_cast<double>(orders.size()) &&
          raised(raised(orders[j])) <= GaussRule::max_order) {
        orders[j] = raised(orders[j]);
      }
    }
    const double next = count(orders) * (0.5 + (1.5 * static_cast<double>(orders.size())));
    return orders != before &&
           budget_.used_by(spent_) + (budget_.used_by(base) * next / count(before)) < 1;
  }

  Mean product(const Orders& orders) {
    for (const auto& [known, mean] : products_) {
      if (known == orders) return mean;
    }
    const MeanPlan<G>& plan = population_->plan();
    std::vector<std::vector<GaussRule::Node>> nodes;
    nodes.reserve(orders.size());
    for (std::size_t j = 0; j < orders.size(); ++j) nodes.push_back(rules_[j].nodes(orders[j]));
    if (count(orders) > 1e7)
      refuse(Cause::limit, "distribution: its tables have too many combinations");
    const MeanBudget each =
        budget_.times(0.2 / std::max(count(orders), 20.0) / static_cast<double>(orders.size()));
    AdaptiveMean<G> inner(*population_, inner_);
    Mean sum{std::vector<double>(plan.size())};
    std::vector<double> errors(plan.size());
    for (std::size_t point = 0; point < static_cast<std::size_t>(count(orders)); ++point) {
      double weight = 1;
      for (std::size_t j = 0, rest = point; j < orders.size(); rest /= orders[j++]) {
        population_->value_of(outer_[j]) = nodes[j][rest % orders[j]].value;
        weight *= nodes[j][rest % orders[j]].weight;
      }
      const Mean one = inner.find(tolerance_ / 3, each, false);
      plan.add(one.readings.data(), weight, sum.readings);
      for (std::size_t i = 0; i < plan.size(); ++i) errors[i] += weight * one.errors[i];
      sum.work += one.work;
      sum.solves += one.solves;
    }
    for (std::size_t i = 0; i < plan.size(); ++i) {
      const double scale = plan.inverse_scale(i, sum.readings, std::abs(sum.readings[i]));
      if (scale > 0) sum.error = std::max(sum.error, errors[i] * scale);
    }
    charge(sum);
    products_.emplace_back(orders, sum);
    return sum;
  }

  Population<G>* population_;
  double tolerance_;
  MeanBudget budget_;
  Mean spent_;
  std::size_t inner_ = 0;
  std::vector<std::size_t> outer_;
  std::vector<GaussRule> rules_;
  std::vector<std::pair<Orders, Mean>> products_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
