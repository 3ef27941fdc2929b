// The orders to try first and next, within the limits on work and memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/cluster/detail/late_plasmons.hpp"
#include "cloak/cluster/detail/tails.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

using Orders = std::vector<int>;

inline void check_options(const ClusterOptions& options, int s) {
  check_accuracy({.accuracy = options.accuracy});
  if (options.max_order < 0) refuse(Cause::invalid_input, "max_order: it must not be negative");
  if (options.max_order > order_limit(s)) {
    refuse(Cause::limit, "max_order: %.0f is past the limit of %.0f", options.max_order,
           order_limit(s));
  }
  if (options.max_iterations < 1) {
    refuse(Cause::invalid_input, "max_iterations: it must be at least 1");
  }
}

class OrderPlan {
 public:
  /// Refuses bodies that have too many unknowns even when each is alone.
  OrderPlan(const Members& members, const ClusterOptions& options)
      : members_(&members),
        s_(members.arrangement().s()),
        highest_(options.max_order > 0 ? options.max_order : order_limit(s_)),
        most_unknowns_(static_cast<double>(options.solver == ClusterSolver::direct
                                               ? limits::max_direct_unknowns
                                               : limits::max_unknowns)),
        lone_(alone(options.accuracy / 10)) {
    if (unknowns(lone_) > most_unknowns_) {
      refuse(Cause::limit,
             options.solver == ClusterSolver::direct
                 ? "bodies: their %.0f unknowns are past the limit of %.0f for the direct solver; "
                   "let it iterate"
                 : "bodies: their %.0f unknowns are past the limit of %.0f; use fewer or smaller "
                   "bodies, or ask for less accuracy",
             unknowns(lone_), most_unknowns_);
    }
    spots_.reserve(lone_.size());
    for (std::size_t i = 0; i < lone_.size(); ++i)
      spots_.push_back(members.arrangement().spot_order(i));
    Orders known = lone_;
    for (std::size_t i = 0; i < known.size(); ++i)
      known[i] = std::max(lone_[i] + 1, members.of(i).resonance);
    late_ = late_plasmons(members, known, options.accuracy);
    if (options.max_order > 0) return;
    // High orders act only on neighbours, and low ones on all bodies.
    const double all_pairs = std::max(8.0, static_cast<double>(lone_.size()) / 4) * work(lone_);
    most_work_ = std::max(s_ == 1 ? 8e6 : 2e6, all_pairs);
  }

  /// What each body needs alone.
  [[nodiscard]] Orders alone(double accuracy) const {
    Orders orders(members_->arrangement().bodies.size());
    for (std::size_t i = 0; i < orders.size(); ++i) {
      orders[i] = std::min(highest_, members_->of(i).order_for(accuracy));
    }
    return orders;
  }

  /// Those whose tails are looked at. They include any resonance of the body alone.
  [[nodiscard]] Orders probed(Orders orders) const {
    const double highest = std::min(s_ == 1 ? 60 : 1000, highest_probed());
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const int further = std::clamp((orders[i] - lone_[i]) / 3, 3, 24);
      const int resonance = members_->of(i).resonance;
      const auto spot = static_cast<int>(std::min(spots_[i], highest));
      const int plasmon = late_[i].last > 0 ? std::min(late_[i].last + 4, highest_probed()) : 0;
      orders[i] = std::max(
          {orders[i] + further, lone_[i] + 1, spot, resonance > 0 ? resonance + 4 : 0, plasmon});
    }
    return orders;
  }

  /// The order above which a probe up to `top` may have missed a plasmon, or 0.
  [[nodiscard]] int unseen_above(std::size_t body, int top) const {
    return late_[body].last > top ? top : late_[body].unchecked;
  }

  [[nodiscard]] double spot_order(std::size_t body) const { return spots_[body]; }

  /// Those that bring each body's tail below `aim`, as far as one step should go.
  [[nodiscard]] Orders next(const Orders& orders, const std::vector<Tail>& tails,
                            double aim) const {
    Orders wanted = orders;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const int most =
          std::min(highest_, std::max((2 * orders[i]) - lone_[i], lone_[i]) + 7 + (lone_[i] / 8));
      int top = orders[i];
      while (top < most && tails[i].beyond(top) > aim) ++top;
      // New orders act back on the neighbours, so the true tail falls more slowly.
      wanted[i] = std::min(most, top + ((top - orders[i]) / 5));
    }
    for (int extra = *std::max_element(wanted.begin(), wanted.end());
         extra >= 0 && (work(wanted) > most_work_ || unknowns(wanted) > most_unknowns_); --extra) {
      for (std::size_t i = 0; i < orders.size(); ++i) {
        wanted[i] = std::max(orders[i], std::min(wanted[i], lone_[i] + extra));
      }
    }
    return unknowns(wanted) > most_unknowns_ ? orders : wanted;
  }

  /// Whether a late plasmon may be so sharp that a neighbour's faint orders detune it.
  [[nodiscard]] bool may_detune() const {
    constexpr double sharp = 9;  // In nepers.
    for (std::size_t i = 0; i < late_.size(); ++i) {
      if (late_[i].last > 0 && members_->of(i).lift(late_[i].last) > sharp) return late_.size() > 1;
    }
    return false;
  }

  /// Two more for every body, where the limits allow.
  [[nodiscard]] Orders all_raised(const Orders& orders) const {
    Orders more = orders;
    for (int& order : more) order = std::min(order + 2, highest_);
    return work(more) > most_work_ || unknowns(more) > most_unknowns_ ? orders : more;
  }

  /// Whether a greater `max_order` would give a body more than it has.
  [[nodiscard]] bool may_raise(const Orders& orders, std::size_t body) const {
    Orders more = orders;
    for (int& order : more) order += order >= orders[body] ? 1 : 0;
    return orders[body] < order_limit(s_) && unknowns(more) <= most_unknowns_;
  }

 private:
  /// As far as the memory of all bodies allows.
  [[nodiscard]] int highest_probed() const {
    const double room = 2e6 / static_cast<double>(lone_.size());
    return std::min(order_limit(s_), static_cast<int>(s_ == 1 ? std::sqrt(room) : room));
  }
  [[nodiscard]] double unknowns(const Orders& orders) const {
    double sum = 0;
    for (const int order : orders) sum += first_mode(order + 1, s_);
    return sum * members_->arrangement().channels();
  }
  [[nodiscard]] double work(const Orders& orders) const {
    double sum = 0;
    for (const double order : orders) sum += order * order * (s_ == 1 ? order : 1);
    return sum;
  }

  const Members* members_;
  int s_;
  int highest_;
  double most_unknowns_;
  double most_work_ = HUGE_VAL;
  Orders lone_;
  std::vector<double> spots_;
  std::vector<LatePlasmons> late_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
