// One solve with given orders: its amplitudes, its powers, and the tails that it leaves out.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/linear_system.hpp"
#include "cloak/cluster/detail/monitor.hpp"
#include "cloak/cluster/detail/order_plan.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// One lighting, in scaled amplitudes.
struct Drive {
  Amplitudes exciting;
  Amplitudes emitted{};  ///< What sources inside the bodies send out. It is empty without them.
};

/// Any number of lightings whose powers add, in a given basis.
using Drives = std::function<std::vector<Drive>(const Basis&)>;

enum class Aim : std::uint8_t { far_field, near_field };

/// The solution under one lighting. Powers are in the unit in which an amplitude b carries |b|².
struct Lit {
  LinearSolution solved;
  Amplitudes exciting;  ///< In the basis of the probe, as the next one is.
  Amplitudes outgoing;
  Expansion radiating;
  double scattered = 0;
  std::vector<double> absorbed;
};

/// The solution with one choice of orders.
struct Round {
  Orders orders;
  Truncation bodies, probe;
  std::vector<Lit> lit;  ///< Of several lightings, only `radiating` and the powers are kept.
  double scattered = 0;
  std::vector<double> absorbed;
  std::vector<Tail> tails;
  double tail = 0;
  double greatest = 0;       ///< The field on the surfaces.
  double amplification = 1;  ///< From the residual to the error.
  double residual = 0;
  double gain = 0;  ///< From the tail to the error. It is 0 until it has been measured.
  double error = 0;
  int iterations = 0;
  std::vector<std::string> warnings;

  [[nodiscard]] double total_absorbed() const {
    return std::accumulate(absorbed.begin(), absorbed.end(), 0.0);
  }
  [[nodiscard]] double solver_error() const { return amplification * residual; }
};

/// The power that outgoing waves about several centres carry away together.
inline double radiated_power(const Expansion& waves, Translator& translate) {
  const Amplitudes overlaps = translate(Waves::standing, waves.basis, waves.values, waves.basis);
  return std::max(overlap(waves.values, overlaps).real(), 0.0);
}

class RoundSolver {
 public:
  RoundSolver(Members& members, const ClusterOptions& options, Aim aim, Monitor& monitor)
      : members_(&members),
        options_(options),
        aim_(aim),
        monitor_(&monitor),
        plan_(members, options),
        translate_(options.instruction_set, monitor.threads(), [&monitor] { monitor.pulse(); }) {}

  [[nodiscard]] Translator& translator() { return translate_; }
  [[nodiscard]] const OrderPlan& plan() const { return plan_; }

  /// To a relative residual of `goal`. `start` is an earlier solution of the one lighting, or null.
  [[nodiscard]] Round solve(const Orders& orders, const Drives& make, const Round* start,
                            double goal) {
    Round round;
    round.orders = orders;
    round.probe = members_->truncate(plan_.probed(orders));
    round.bodies = members_->truncate(orders);
    round.absorbed.resize(orders.size());
    std::vector<Drive> drives = make(round.probe.basis);
    const LinearSystem system(round.bodies, options_, drives.size(), direct_, translate_);
    round.lit.resize(drives.size());
    OrderNorms norms(round.probe);
    Squares squares;
    const auto gather = [&](std::size_t k) {
      Lit& lit = round.lit[k];
      norms.add(drives[k].exciting, lit.exciting, lit.outgoing);
      round.scattered += lit.scattered;
      for (std::size_t i = 0; i < orders.size(); ++i) round.absorbed[i] += lit.absorbed[i];
      round.iterations += lit.solved.iterations;
      squares.residual += squared_norm(lit.solved.residual);
      squares.felt += felt(round.bodies.basis, std::move(lit.solved.residual));
      squares.right += squared(lit.solved.right);
      squares.solution += squared_norm(lit.solved.outgoing);
      if (drives.size() == 1) return;
      lit.solved.outgoing = lit.exciting = lit.outgoing = Amplitudes();
      drives[k] = {};
    };
    if (drives.size() == 1) {
      const Amplitudes guess =
          start != nullptr
              ? with_orders(start->probe.basis, start->lit[0].outgoing, round.bodies.basis)
              : Amplitudes(round.bodies.basis.size);
      round.lit[0] = light(round, system, drives[0], guess, goal, translate_, [&](double residual) {
        // The last digits need the most orders, and so take most of the time.
        monitor_->reach(std::pow(std::log(residual) / std::log(options_.accuracy / 100), 3));
      });
      gather(0);
    } else {
      light_all(round, system, drives, goal, gather);
    }
    judge(round, norms, squares);
    return round;
  }

  [[nodiscard]] double tail_of(const std::vector<Tail>& tails, const Orders& orders) const {
    double tail = 0;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const double own = tails[i].beyond(orders[i]);
      tail = aim_ == Aim::far_field ? tail + own : std::max(tail, own);
    }
    return tail;
  }

 private:
  /// Sums over the lightings.
  struct Squares {
    double residual = 0, felt = 0, right = 0, solution = 0;
  };

  /// The square of what outgoing waves add to the far field, or to the fields on the surfaces.
  [[nodiscard]] double felt(const Basis& basis, Amplitudes waves) const {
    if (aim_ == Aim::far_field) {
      divide_by_scales(basis, waves);
      return squared_norm(waves);
    }
    double sum = 0;
    for (std::size_t i = 0; i < basis.centres.size(); ++i) {
      for (int n = basis.s; n <= basis.centres[i].top; ++n) {
        sum += squared(OrderNorms::field_weight(basis, i, n)) *
               squared_norm(basis.order(waves, basis.centres[i], n));
      }
    }
    return sum;
  }

  /// Each thread takes whole lightings. A faint one needs fewer digits.
  void light_all(Round& round, const LinearSystem& system, const std::vector<Drive>& drives,
                 double goal, const std::function<void(std::size_t)>& gather) {
    std::vector<double> sizes;
    sizes.reserve(drives.size());
    for (const Drive& drive : drives)
      sizes.push_back(squared_norm(round.probe.respond(drive.exciting)));
    const double mean = std::accumulate(sizes.begin(), sizes.end(), 0.0) / double(sizes.size());
    translate_.prepare(round.probe.basis);
    std::vector<Translator> translators;
    translators.reserve(static_cast<std::size_t>(monitor_->threads()));
    for (int thread = 0; thread < monitor_->threads(); ++thread) {
      translators.push_back(translate_.for_one_thread(
          [this, thread] { thread == 0 ? monitor_->pulse() : monitor_->check(); }));
    }
    const std::size_t block = 4 * translators.size();
    for (std::size_t first = 0; first < drives.size(); first += block) {
      const std::size_t count = std::min(block, drives.size() - first);
      parallel_for(count, monitor_->threads(), [&](std::size_t i, std::size_t thread) {
        const std::size_t k = first + i;
        const double own = std::min(1e-2, goal * std::sqrt(mean / (sizes[k] + 1e-300)));
        round.lit[k] = light(round, system, drives[k], Amplitudes(round.bodies.basis.size),
                             std::max(own, 2e-15), translators[thread], [](double) {});
      });
      for (std::size_t k = first; k < first + count; ++k) gather(k);
      monitor_->reach(double(first + count) / double(drives.size()));
    }
  }

  static Lit light(const Round& round, const LinearSystem& system, const Drive& drive,
                   const Amplitudes& guess, double goal, Translator& translate,
                   const std::function<void(double)>& report) {
    const Basis& basis = round.bodies.basis;
    const auto sent = [&](const Amplitudes& exciting) {
      Amplitudes waves = round.probe.respond(exciting);
      for (std::size_t i = 0; i < drive.emitted.size(); ++i) waves[i] += drive.emitted[i];
      return waves;
    };
    Lit lit;
    lit.solved = system.solve(with_orders(round.probe.basis, sent(drive.exciting), basis), guess,
                              goal, translate, report);
    lit.exciting = translate(Waves::outgoing, basis, lit.solved.outgoing, round.probe.basis,
                             system.cutoff(goal * lit.solved.right / 10));
    for (std::size_t i = 0; i < lit.exciting.size(); ++i) lit.exciting[i] += drive.exciting[i];
    lit.outgoing = sent(lit.exciting);
    lit.radiating = radiating_part(basis, lit.solved.outgoing);
    lit.scattered = radiated_power(lit.radiating, translate);
    lit.absorbed.resize(round.orders.size());
    for (std::size_t i = 0; i < round.orders.size(); ++i) {
      for (int n = basis.s; n <= round.orders[i]; ++n) {
        lit.absorbed[i] += round.probe.absorbed(lit.exciting, i, n);
      }
      if (round.probe.tables[i]->passive) lit.absorbed[i] = std::max(lit.absorbed[i], 0.0);
    }
    return lit;
  }

  void judge(Round& round, const OrderNorms& norms, const Squares& squares) const {
    Terms terms = aim_ == Aim::far_field
                      ? norms.far_terms(round.scattered, std::abs(round.total_absorbed()))
                      : norms.near_terms(round.greatest);
    round.tails.reserve(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i)
      round.tails.emplace_back(std::move(terms[i]), plan_.spot_order(i));
    round.tail = tail_of(round.tails, round.orders);
    const double residual = OrderNorms::share(squares.residual, squares.right);
    round.residual = std::max(std::sqrt(residual), 2e-16);
    // A resonance amplifies the residual, and the result may be far weaker than the unknowns.
    const double result = aim_ == Aim::far_field ? round.scattered : squared(round.greatest);
    round.amplification =
        std::sqrt(std::max(1.0, OrderNorms::share(squares.solution, squares.right)) *
                  std::max(1.0, OrderNorms::share(squares.felt, result * residual)));
  }

  Members* members_;
  ClusterOptions options_;
  Aim aim_;
  Monitor* monitor_;
  OrderPlan plan_;
  Translator translate_;
  std::shared_ptr<const DirectSolver> direct_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
