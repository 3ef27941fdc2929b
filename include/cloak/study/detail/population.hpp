// The particles of one mean: solves them for any values of the distributed parameters.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/study/case.hpp"
#include "cloak/study/detail/density_law.hpp"
#include "cloak/study/detail/mean_plan.hpp"
#include "cloak/study/detail/quantity_solver.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Thrown through a mean when its caller cancels.
struct MeanCancelled {};

/// The mean of each reading, with what it took.
struct Mean {
  std::vector<double> readings{};
  std::vector<double> errors{};  ///< Of each reading.
  double error = 0;              ///< The largest relative one.
  double work = 0;
  std::size_t solves = 0;
};

template <Geometry G>
class Population {
 public:
  struct alignas(128) Worker {
    QuantitySolver<G> solver;
    std::vector<double> values;
  };

  /// `poll` is called on the calling thread between batches, and may throw.
  Population(const Design<G>& design, const MeanPlan<G>& plan, const Options& options,
             std::span<Worker> workers, std::function<void()> poll)
      : design_(&design),
        plan_(&plan),
        options_(options),
        workers_(workers),
        poll_(std::move(poll)) {}

  /// The case must outlive its use here.
  void describe(const Case<G>& given) {
    case_ = &given;
    values = given.values;
    laws.clear();
    indices_.clear();
    bare_failure.reset();
    const std::vector<Parameter>& all = design_->parameters();
    require(values.size() == all.size(), "a case needs one value for each parameter");
    require(!given.distribution.empty(), "distribution: a mean needs at least one parameter");
    if (given.distribution.size() > max_distributed_parameters) {
      refuse(Cause::limit,
             "distribution: it is past the limit of %.0f parameters; a tolerance study takes any "
             "number",
             max_distributed_parameters);
    }
    for (const ParameterDistribution& one : given.distribution) {
      const std::size_t index = index_of(all, one.parameter, "distribution");
      if (std::find(indices_.begin(), indices_.end(), index) != indices_.end()) {
        throw Error(Cause::invalid_input, "distribution: " + one.parameter + " stands twice");
      }
      indices_.push_back(index);
      laws.emplace_back(one);
    }
    make_typical();
  }

  std::vector<DensityLaw> laws;
  std::vector<double> values;  ///< Of all the design's parameters.
  std::optional<Error> bare_failure;

  [[nodiscard]] const MeanPlan<G>& plan() const { return *plan_; }
  double& value_of(std::size_t law) { return values[indices_[law]]; }

  void make_typical() {
    for (std::size_t k = 0; k < laws.size(); ++k) value_of(k) = laws[k].typical();
  }

  /// Solves with one parameter at each of `nodes`, and calls `take(group, rows)` on some thread
  /// for each `group_size` of them. Returns the work.
  template <class Take>
  double solve(std::size_t law, std::span<const double> nodes, std::size_t group_size,
               const Take& take) {
    poll_();
    const QuantityPlan<G>& plan = plan_->plan();
    const std::size_t groups =
        std::clamp<std::size_t>(QuantitySolver<G>::run_length(plan) / group_size, 1, 8);
    const std::size_t task = groups * group_size;
    const std::size_t tasks = (nodes.size() + task - 1) / task;
    std::vector<double> work(tasks);
    std::vector<std::optional<Error>> bare_failures(tasks);
    parallel_for(tasks, static_cast<int>(workers_.size()), [&](std::size_t k, std::size_t thread) {
      Worker& worker = workers_[thread];
      const auto own = nodes.subspan(k * task, std::min(task, nodes.size() - (k * task)));
      work[k] = solve_task(worker, law, own);
      if (!worker.solver.failures.empty()) {
        const auto& [index, error] = worker.solver.failures.front();
        refuse_value(worker, law, own[index], Error(error));
      }
      if (!worker.solver.bare_failures.empty())
        bare_failures[k] = worker.solver.bare_failures.front().error;
      for (std::size_t first = 0; first < own.size(); first += group_size) {
        take((k * groups) + (first / group_size), worker.solver.row(first));
      }
    });
    double total = 0;
    for (std::size_t k = 0; k < tasks; ++k) {
      total += work[k];
      if (!bare_failure) bare_failure = bare_failures[k];
    }
    return total;
  }

  /// No node lies at the very end of a range, where a bound may be just past what is possible.
  void probe(std::size_t law, double value) {
    Worker& worker = workers_[0];
    solve_task(worker, law, {&value, 1});
    if (worker.solver.failures.empty()) return;
    const Error error = worker.solver.failures.front().error;
    if (error.cause() != Cause::limit) refuse_value(worker, law, value, error);
  }

 private:
  double solve_task(Worker& worker, std::size_t law, std::span<const double> nodes) const {
    const QuantityPlan<G>& plan = plan_->plan();
    worker.values = values;
    constexpr std::size_t weighed = 7;  // One node in so many stands for the work of the rest.
    double work = 0;
    const auto pose = [&](std::size_t i, Covering body, Problem<G>& spare) -> const Problem<G>& {
      worker.values[indices_[law]] = nodes[i];
      spare.stack.frequency = case_->frequency;
      spare.incidence = case_->incidence;
      design_->pose(worker.values, {&spare, 1}, body);
      if (i % weighed == 0) work += weighed * plan.readings(body).work(spare);
      return spare;
    };
    worker.solver.solve(plan, nodes.size(), pose, options_);
    return work;
  }

  /// The distribution is not to blame if its typical particle fails too.
  [[noreturn]] void refuse_value(Worker& worker, std::size_t law, double value,
                                 const Error& error) const {
    Population typical = *this;
    typical.make_typical();
    const double usual = laws[law].typical();
    typical.solve_task(worker, law, {&usual, 1});
    const bool fails_too = !worker.solver.failures.empty();
    if (fails_too && worker.solver.failures.front().error.what() == std::string(error.what())) {
      throw Error(error);
    }
    std::string where = laws[law].name() + " = " + show(value, "%.6g");
    bool alone = true;
    for (std::size_t k = 0; k < laws.size(); ++k) {
      const double other = values[indices_[k]];
      if (k == law || other == laws[k].typical()) continue;
      where += " with " + laws[k].name() + " = " + show(other, "%.6g");
      alone = false;
    }
    const char* bound = value < usual ? "'min'" : "'max'";
    throw Error(error.cause(), "distribution: it reaches " + where +
                                   ", where there is no solution (" + error.what() +
                                   "). Cut it off with " +
                                   (alone && !fails_too ? bound : "'min' or 'max'"));
  }

  const Design<G>* design_;
  const MeanPlan<G>* plan_;
  Options options_;
  std::span<Worker> workers_;
  std::function<void()> poll_;
  const Case<G>* case_ = nullptr;
  std::vector<std::size_t> indices_;  // Of each law's parameter.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
