// Solves b − T A b = r for the outgoing amplitudes b, where A translates and T responds.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "cloak/cluster/detail/gmres.hpp"
#include "cloak/cluster/detail/members.hpp"
#include "cloak/cluster/detail/translator.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Eigen's own threads would make the rounding depend on their number, and hang after a fork.
class SerialEigen {
#ifdef _OPENMP
 public:
  SerialEigen() { omp_set_num_threads(1); }
  SerialEigen(const SerialEigen&) = delete;
  SerialEigen& operator=(const SerialEigen&) = delete;
  ~SerialEigen() { omp_set_num_threads(threads_); }

 private:
  int threads_ = omp_get_max_threads();
#endif
};

class DirectSolver {
 public:
  DirectSolver(const Truncation& bodies, Translator& translate) : matrix_(fill(bodies, translate)) {
    [[maybe_unused]] const SerialEigen serial;
    factors_.emplace(matrix_);
  }

  void solve(Amplitudes& right) const {
    const Eigen::VectorXcd solution = factors_->solve(as_vector(right));
    as_vector(right) = solution;
  }

 private:
  static Eigen::MatrixXcd fill(const Truncation& bodies, Translator& translate) {
    const Basis& basis = bodies.basis;
    const auto size = static_cast<Eigen::Index>(basis.size);
    Eigen::MatrixXcd matrix(size, size);
    Eigen::Index next = 0;
    for (Centre centre : basis.centres) {
      const int top = centre.top;
      for (centre.top = basis.s; centre.top <= top; ++centre.top) {
        Basis one{basis.s, basis.channels};
        one.add(centre);
        for (std::size_t k = one.start(one.centres[0], centre.top); k < one.size; ++k, ++next) {
          Amplitudes unit(one.size);
          unit[k] = -1;
          Amplitudes column = bodies.respond(translate(Waves::outgoing, one, unit, basis));
          column[static_cast<std::size_t>(next)] += 1;
          std::copy(column.begin(), column.end(), &matrix(0, next));
        }
      }
    }
    return matrix;
  }

  Eigen::MatrixXcd matrix_;
  std::optional<Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXcd>>> factors_;  // In its place.
};

struct LinearSolution {
  Amplitudes outgoing;
  Amplitudes residual;
  double right = 0;  ///< The norm of r.
  int iterations = 0;
};

class LinearSystem {
 public:
  /// It will be solved for so many right-hand sides.
  LinearSystem(const Truncation& bodies, const ClusterOptions& options, std::size_t sides,
               Translator& translate)
      : bodies_(&bodies),
        options_(options),
        krylov_bytes_(std::size_t{1} << (sides > 1 ? 27 : 30)) {
    if (options.solver == ClusterSolver::direct ||
        (options.solver == ClusterSolver::automatic && direct_is_quicker(sides))) {
      direct_ = std::make_unique<const DirectSolver>(bodies, translate);
    }
  }

  /// What may be left out of each translation, for an error in the whole product.
  [[nodiscard]] double cutoff(double error) const {
    return 0.1 * error / static_cast<double>(bodies_->tables.size());
  }

  /// From the guess `x`, to a relative residual of `goal`. `report` is given each one on the way.
  [[nodiscard]] LinearSolution solve(const Amplitudes& right, Amplitudes x, double goal,
                                     Translator& translate,
                                     const std::function<void(double)>& report) const {
    const double size = std::sqrt(squared_norm(right));
    if (size == 0) return {right, right};
    const Basis& basis = bodies_->basis;
    const RoughProduct product = [&](const Amplitudes& waves, double error) {
      Amplitudes result =
          bodies_->respond(translate(Waves::outgoing, basis, waves, basis, cutoff(error)));
      for (std::size_t i = 0; i < result.size(); ++i) result[i] = waves[i] - result[i];
      return result;
    };
    const bool may_turn_direct =
        options_.solver == ClusterSolver::automatic && basis.size <= limits::max_direct_unknowns;
    const std::size_t room =
        std::max<std::size_t>(20, krylov_bytes_ / sizeof(Complex) / basis.size);
    std::unique_ptr<const DirectSolver> fallback;
    const DirectSolver* direct = direct_.get();
    int iterations = 0;
    for (double before = HUGE_VAL;;) {
      Amplitudes residual = right;
      if (squared_norm(x) > 0) {
        Amplitudes reached = product(x, goal * size / 10);
        as_vector(residual) -= as_vector(reached);
      }
      const double left = std::sqrt(squared_norm(residual)) / size;
      const bool stalled = !(left < 0.9 * before);
      const double rounding = 1e-12 * (1 + (std::sqrt(squared_norm(x)) / size));
      if (left <= goal || (stalled && left < std::min(rounding, 1e-4))) {
        return {std::move(x), std::move(residual), size, iterations};
      }
      if (stalled || (direct == nullptr && iterations >= options_.max_iterations)) {
        if (direct != nullptr || !may_turn_direct) refuse_unconverged(direct, iterations, left);
        fallback = std::make_unique<const DirectSolver>(*bodies_, translate);
        direct = fallback.get();
      }
      before = left;
      if (direct != nullptr) {
        direct->solve(residual);
        as_vector(x) += as_vector(residual);
        continue;
      }
      const auto most = static_cast<std::size_t>(options_.max_iterations - iterations);
      gmres_cycle(
          product, std::move(residual), std::max(0.7 * goal, 1e-15 * left) * size,
          std::min({room, most, basis.size}),
          [&](double norm) {
            ++iterations;
            report(norm / size);
          },
          x);
    }
  }

 private:
  /// Times are roughly in nanoseconds.
  [[nodiscard]] bool direct_is_quicker(std::size_t sides) const {
    const Basis& basis = bodies_->basis;
    if (basis.size > limits::max_direct_unknowns) return false;
    const auto size = static_cast<double>(basis.size);
    const auto bodies = static_cast<double>(basis.centres.size());
    const double pair = 200 + ((basis.s == 1 ? 6 : 1) * size / bodies * basis.top);
    const double direct = (size * bodies * pair / 2) + (0.25 * size * size * size);
    const double product = bodies * std::ceil(bodies / 8) * pair;
    return direct < static_cast<double>(sides) * (20 * product - 2 * size * size);
  }

  [[noreturn]] void refuse_unconverged(const DirectSolver* direct, int iterations,
                                       double residual) const {
    if (direct != nullptr) {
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
  std::size_t krylov_bytes_;  // Several sides are solved at once, on threads.
  std::unique_ptr<const DirectSolver> direct_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
