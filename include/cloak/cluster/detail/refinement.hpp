// The driver: solves with more and more orders until the error is small enough.
//
// The tails say which bodies need orders, and how the error falls. How large it is for a given tail
// depends on the resonances, so that factor is measured, from the change between two solves.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/round.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

class Refinement {
 public:
  Refinement(Members& members, const ClusterOptions& options, Aim aim, Monitor& monitor)
      : members_(&members),
        options_(options),
        aim_(aim),
        rounds_(members, options, aim, monitor),
        accuracy_(std::max(options.accuracy, 1e-14)),
        margin_(aim == Aim::far_field ? 8 : 1.5) {}

  [[nodiscard]] Translator& translator() { return rounds_.translator(); }

  /// From few orders and a rough solve.
  [[nodiscard]] Round converge(const Drives& drives) {
    const double goal = std::clamp(accuracy_ / 100, 1e-5, 1e-3);
    return refine(
        rounds_.solve(rounds_.plan().alone(std::max(accuracy_, 1e-3)), drives, nullptr, goal),
        drives);
  }

  /// From a solution of the same lighting with another aim.
  [[nodiscard]] Round converge(const Drives& drives, const Round& start) {
    return refine(rounds_.solve(start.orders, drives, &start, accuracy_), drives);
  }

  /// Many lightings, from the orders and the gain that a typical one needed.
  [[nodiscard]] Round converge_all(const Drives& drives, const Round& typical) {
    Round round = rounds_.solve(typical.orders, drives, nullptr, final_goal(typical));
    round.gain = typical.gain;
    return refine(std::move(round), drives);
  }

 private:
  struct Unseen {
    double error = 0;
    std::size_t body = 0;
    int above = 0;
  };

  [[nodiscard]] double final_goal(const Round& round) const {
    return std::max(accuracy_ / (8 * margin_ * round.amplification), 2e-15);
  }

  /// A gain that has not been measured is taken to be that of a sharp resonance.
  [[nodiscard]] double truncation_error(const Round& round) const {
    return margin_ * (round.gain > 0 ? round.gain : 20) * round.tail;
  }
  [[nodiscard]] double solver_error(const Round& round) const {
    return 2 * margin_ * round.solver_error();
  }

  [[nodiscard]] Round refine(Round round, const Drives& drives) {
    const Arrangement& all = members_->arrangement();
    // Near grazing, a cylinder's TM and TE waves become alike, and their sum cancels.
    const double floor = members_->error() + 1e-15 + (3e-16 / std::pow(all.sine, 4));
    const double wanted = std::max(accuracy_ - floor, accuracy_ / 2);
    // The tails do not show how a neighbour detunes a sharp plasmon, so then the last step raises
    // every body, to measure that gain.
    const bool detunes = rounds_.plan().may_detune();
    bool checked = !detunes;
    for (int repeats = 0;;) {
      const bool met = !(truncation_error(round) + solver_error(round) > wanted);
      if (met && checked) break;
      checked = met || !detunes;
      const double bodies = aim_ == Aim::far_field ? static_cast<double>(round.orders.size()) : 1;
      const double aim = wanted / (3 * margin_ * (round.gain > 0 ? round.gain : 2));
      Orders orders = round.orders;
      if (met) {
        orders = rounds_.plan().all_raised(orders);
      } else if (!(truncation_error(round) < wanted / 2)) {
        orders = rounds_.plan().next(orders, round.tails, std::min(aim, round.tail / 4) / bodies);
      }
      const bool same = orders == round.orders;
      const double expected = rounds_.tail_of(round.tails, orders);
      if (same && (met || solver_error(round) < std::max(wanted, truncation_error(round)) / 4 ||
                   ++repeats > 2)) {
        break;
      }
      const double rough = expected > aim ? std::min(expected / 100, 1e-4) : 0;
      const double goal = std::max(final_goal(round), rough / round.amplification);
      Round next = rounds_.solve(orders, drives, round.lit.size() == 1 ? &round : nullptr, goal);
      next.iterations += round.iterations;
      next.gain = same ? round.gain : measured_gain(round, next);
      // The plasmon's own field on a neighbour falls more slowly than that neighbour's tail.
      if (met)
        next.gain *= std::clamp(std::sqrt(OrderNorms::share(round.tail, next.tail)), 1.0, 100.0);
      round = std::move(next);
    }
    round.error = truncation_error(round) + solver_error(round) + floor;
    // The field of a sharp resonance turns on the last digits of the radius.
    if (aim_ == Aim::near_field)
      round.error += 1e-15 * round.probe.strongest() * round.probe.basis.top * 10;
    if (!std::isfinite(round.error + round.scattered + round.total_absorbed())) {
      refuse(Cause::singular, "bodies: the fields are infinite; change a value slightly");
    }
    const Unseen unseen = unseen_plasmon(round);
    round.error += unseen.error;
    if (round.error > options_.accuracy) round.warnings = {warning(round, unseen)};
    return round;
  }

  /// The body whose tail a plasmon past the probe could lift the most.
  [[nodiscard]] Unseen unseen_plasmon(const Round& round) const {
    Unseen worst;
    for (std::size_t i = 0; i < round.orders.size(); ++i) {
      const int order = rounds_.plan().unseen_above(i, round.probe.basis.centres[i].top);
      if (order == 0) continue;
      // A power has the lift twice.
      const double lift = members_->of(i).lift(order + 1) * (aim_ == Aim::far_field ? 2 : 1);
      const double error = std::exp(std::min(std::log(round.tails[i].beyond(order)) + lift, 0.0));
      if (error > worst.error) worst = {error, i, order};
    }
    return worst;
  }

  [[nodiscard]] double measured_gain(const Round& before, const Round& after) {
    const double change =
        (aim_ == Aim::far_field ? far_change(before, after) : near_change(before, after)) -
        before.solver_error() - after.solver_error();
    const double removed = std::max(before.tail - after.tail, before.tail / 10);
    // The error can cross zero between two solves, so an earlier gain is not forgotten at once.
    return std::max({1.0, std::sqrt(before.gain), OrderNorms::share(change, removed)});
  }

  [[nodiscard]] double far_change(const Round& before, const Round& after) {
    double power = std::abs(after.scattered - before.scattered);
    for (std::size_t i = 0; i < after.absorbed.size(); ++i) {
      power += std::abs(after.absorbed[i] - before.absorbed[i]);
    }
    power = OrderNorms::share(power, after.scattered + std::abs(after.total_absorbed()));
    if (after.lit.size() > 1 || before.lit.size() > 1) return power;
    const Expansion waves = radiating_part(after.bodies.basis, difference(before, after));
    const double amplitude =
        OrderNorms::share(radiated_power(waves, rounds_.translator()), after.scattered);
    return std::max(power, 2 * std::sqrt(amplitude));
  }

  static double near_change(const Round& before, const Round& after) {
    const Amplitudes change = difference(before, after);
    const Basis& basis = after.bodies.basis;
    double greatest = 0;
    for (std::size_t i = 0; i < basis.centres.size(); ++i) {
      double sum = 0;
      for (int n = basis.s; n <= basis.centres[i].top; ++n) {
        sum += OrderNorms::field_weight(basis, i, n) *
               std::sqrt(squared_norm(basis.order(change, basis.centres[i], n)));
      }
      greatest = std::max(greatest, sum);
    }
    return OrderNorms::share(greatest, after.greatest);
  }

  static Amplitudes difference(const Round& before, const Round& after) {
    Amplitudes change =
        with_orders(before.bodies.basis, before.lit[0].solved.outgoing, after.bodies.basis);
    for (std::size_t i = 0; i < change.size(); ++i) change[i] -= after.lit[0].solved.outgoing[i];
    return change;
  }

  [[nodiscard]] std::string warning(const Round& round, const Unseen& unseen) const {
    std::string text = std::string("bodies: the error") +
                       (aim_ == Aim::near_field ? " of the fields" : "") + " is estimated at " +
                       show(round.error, "%.2g") + ", which misses the accuracy of " +
                       show(options_.accuracy, "%.2g") + ". ";
    const Arrangement& all = members_->arrangement();
    if (unseen.error > round.error / 2) {
      return text + "A surface wave of " + all.name(unseen.body) + " may resonate above order " +
             std::to_string(unseen.above) +
             ", which is past this cluster's reach. More loss, or more distance from sources and "
             "neighbours, would weaken it";
    }
    if (truncation_error(round) < round.error / 2 || truncation_error(round) < 1e-13) {
      return text + "Rounding, or a member's own error, allows no better";
    }
    std::size_t worst = 0;
    const auto tail = [&](std::size_t i) { return round.tails[i].beyond(round.orders[i]); };
    for (std::size_t i = 0; i < all.bodies.size(); ++i) worst = tail(i) > tail(worst) ? i : worst;
    text += "The series of " + all.name(worst) + " stops at order " +
            std::to_string(round.orders[worst]);
    std::size_t nearest = worst;
    for (std::size_t i = 0; i < all.bodies.size(); ++i) {
      if (i != worst && (nearest == worst || all.gap(i, worst) < all.gap(nearest, worst)))
        nearest = i;
    }
    const double radius = all.bodies[worst].radius;
    if (const double gap = all.gap(nearest, worst); nearest != worst && gap < radius / 4) {
      text += gap < 1e-9 * radius
                  ? ", and it touches " + all.name(nearest)
                  : ", and it is " + show(gap, "%.3g") + " m from " + all.name(nearest);
    }
    return text +
           (rounds_.plan().may_raise(round.orders, worst) ? ". Raise max_order, or ask" : ". Ask") +
           " for less accuracy";
  }

  const Members* members_;
  ClusterOptions options_;
  Aim aim_;
  RoundSolver rounds_;
  double accuracy_;
  double margin_;  // Fields need less, since they include the orders of the probe.
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
