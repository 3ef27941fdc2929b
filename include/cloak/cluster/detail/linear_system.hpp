// Solves b − T A b = r for the outgoing amplitudes b, where A translates and T responds.
//
// GMRES needs no matrix. But waves that bounce for long, as among many rods, take it about as many
// steps as there are strong modes. Those modes are then solved directly within each step.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/direct_solver.hpp"
#include "cloak/cluster/detail/gmres.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

struct LinearSolution {
  Amplitudes outgoing;
  Amplitudes residual;
  double right = 0;  ///< The norm of r.
  int iterations = 0;
};

class LinearSystem {
 public:
  /// It will be solved for so many right-hand sides, which may be on several threads. `direct` is
  /// kept for the next system of the same bodies.
  LinearSystem(const Truncation& bodies, const ClusterOptions& options, std::size_t sides,
               std::shared_ptr<const DirectSolver>& direct, Translator& translate)
      : bodies_(&bodies),
        options_(options),
        alone_(sides == 1),
        strongest_(bodies.strongest()),
        direct_(&direct) {
    const auto size = static_cast<double>(bodies.basis.size);
    const double saved = static_cast<double>(sides) * ((15 * product_time()) - (3 * size * size));
    if (options.solver == ClusterSolver::direct ||
        (may_turn_direct() && direct_time(size, bodies.basis.top) < saved)) {
      turn_direct(translate);
    }
  }

  /// What may be left out of each translation, for an error in the whole product.
  [[nodiscard]] double cutoff(double error) const {
    return 0.1 * error / strongest_ / static_cast<double>(bodies_->tables.size());
  }

  /// From the guess `x`, to a relative residual of `goal`. `report` is given each one on the way.
  [[nodiscard]] LinearSolution solve(const Amplitudes& right, Amplitudes x, double goal,
                                     Translator& translate,
                                     const std::function<void(double)>& report) const {
    const double size = std::sqrt(squared_norm(right));
    if (size == 0) return {right, right};
    const Basis& basis = bodies_->basis;
    bool exact = false;
    const RoughProduct product = [&](const Amplitudes& waves, double error) {
      Amplitudes result = bodies_->respond(
          translate(Waves::outgoing, basis, waves, basis, exact ? 0 : cutoff(error)));
      for (std::size_t i = 0; i < result.size(); ++i) result[i] = waves[i] - result[i];
      return result;
    };
    int iterations = 0;
    for (double before = HUGE_VAL;;) {
      Amplitudes residual = right;
      if (squared_norm(x) > 0) add_scaled(residual, -1, product(x, goal * size / 10));
      const double left = std::sqrt(squared_norm(residual)) / size;
      const bool stalled = !(left < 0.9 * before);
      const double rounding = 1e-12 * strongest_ * (1 + (std::sqrt(squared_norm(x)) / size));
      if (left <= goal || (stalled && left < std::min(rounding, 1e-4))) {
        return {std::move(x), std::move(residual), size, iterations};
      }
      if (stalled && !std::exchange(exact, true)) {  // Many faint orders may add up.
        before = HUGE_VAL;
        continue;
      }
      if (stalled || (!is_direct() && iterations >= options_.max_iterations)) {
        if (is_direct() || !alone_ || !may_turn_direct() || !std::isfinite(left))
          refuse_unconverged(iterations, left);
        turn_direct(translate);
      }
      before = left;
      const DirectSolver* const direct = direct_->get();
      const int budget = is_direct() ? 100 : options_.max_iterations - iterations;
      std::vector<Unknown> strong;
      int steps = 0;
      const auto step = [&](double norm) {
        report(norm / size);
        if (++steps % 10 == 0 && direct == nullptr)
          strong = worth_solving(steps, norm / size / left);
        return strong.empty();
      };
      Preconditioner precondition;
      if (direct != nullptr)
        precondition = [&](Amplitudes& values) { direct->solve(basis, values); };
      gmres_cycle(product, precondition, std::move(residual),
                  std::max(0.7 * goal, 1e-15 * left) * size,
                  std::min(room(), static_cast<std::size_t>(budget)), step, x);
      if (!is_direct()) iterations += steps;
      if (strong.empty()) continue;
      *direct_ = std::make_shared<const DirectSolver>(*bodies_, std::move(strong), translate);
      before = HUGE_VAL;
    }
  }

 private:
  [[nodiscard]] bool is_direct() const {
    return *direct_ && (*direct_)->size() == bodies_->basis.size;
  }
  [[nodiscard]] bool may_turn_direct() const {
    return options_.solver == ClusterSolver::automatic &&
           bodies_->basis.size <= limits::max_direct_unknowns;
  }
  void turn_direct(Translator& translate) const {
    if (is_direct()) return;
    direct_->reset();
    *direct_ = std::make_shared<const DirectSolver>(
        *bodies_, strongest_modes(*bodies_, 0, bodies_->basis.size), translate);
  }

  /// The steps of one cycle, within 1 GiB, or less where several run at once.
  [[nodiscard]] std::size_t room() const {
    const std::size_t bytes = (std::size_t{1} << (alone_ ? 30 : 27)) / (*direct_ ? 2 : 1);
    const std::size_t size = bodies_->basis.size;
    return std::min(size, std::max<std::size_t>(20, bytes / sizeof(Complex) / size));
  }

  /// The strongest modes, if solving them would save time, to judge by the residual's fall so far.
  [[nodiscard]] std::vector<Unknown> worth_solving(int steps, double fall) const {
    if (options_.solver != ClusterSolver::automatic || !alone_) return {};
    const double needed =
        steps * std::log(options_.accuracy / 1000) / std::log(std::min(fall, 0.9));
    if (needed < 50) return {};
    std::vector<Unknown> strong = strongest_modes(*bodies_, 0.02, limits::max_direct_unknowns);
    // Later systems have more orders, and their products take longer.
    const double saved = 2 * (needed - 30) * product_time();
    if (direct_time(static_cast<double>(strong.size()), 2) > saved) strong.clear();
    return strong;
  }

  // These are roughly in nanoseconds. Clocks would make the result depend on the machine's load.
  [[nodiscard]] double pack_time(double top) const {
    return 200 + (4 * top * top * (bodies_->basis.s == 1 ? 6 + top : bodies_->basis.channels));
  }
  [[nodiscard]] double product_time() const {
    const auto count = static_cast<double>(bodies_->tables.size());
    const double modes = static_cast<double>(bodies_->basis.size) / count / bodies_->basis.channels;
    return count * std::ceil(count / 8) *
           pack_time(bodies_->basis.s == 1 ? std::sqrt(modes) : modes / 2);
  }
  [[nodiscard]] double direct_time(double size, int top) const {
    return size *
           ((static_cast<double>(bodies_->tables.size()) * pack_time(top)) + (0.1 * size * size));
  }

  [[noreturn]] void refuse_unconverged(int iterations, double residual) const {
    if (is_direct() || !std::isfinite(residual)) {
      refuse(Cause::singular,
             "bodies: their equations have no unique solution, as on a lossless or lasing "
             "resonance; change a value slightly, or add a little loss");
    }
    refuse(Cause::singular,
           iterations >= options_.max_iterations
               ? "bodies: the iteration did not converge: after %.0f steps its residual is %.2g. "
                 "Raise max_iterations, add loss, or use fewer bodies"
               : "bodies: the iteration did not converge: after %.0f steps its residual has "
                 "stalled at %.2g. Add loss, part the bodies that touch, or use fewer bodies",
           iterations, residual);
  }

  const Truncation* bodies_;
  ClusterOptions options_;
  bool alone_;
  double strongest_;
  std::shared_ptr<const DirectSolver>* direct_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
