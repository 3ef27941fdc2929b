// The landscape of an `Objective`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/clearest.hpp"
#include "cloak/optimize/detail/error_samples.hpp"
#include "cloak/optimize/detail/limited_descent.hpp"
#include "cloak/optimize/detail/quantity_evaluator.hpp"
#include "cloak/optimize/objective.hpp"
#include "cloak/study/quantities.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// A design stands for one problem for each sample of errors and each condition, which is a
/// frequency with an incidence. Problem k is sample k / conditions under condition k % conditions.
template <Geometry G>
class ObjectiveLandscape final : public SmoothLandscape {
 public:
  ObjectiveLandscape(const Design<G>& design, const Objective<G>& objective, const Options& options)
      : SmoothLandscape(objective.goal),
        design_(&design),
        objective_(&objective),
        options_(options),
        cube_(design.parameters()),
        of_(quantity_of<G>(objective.of)),
        plan_({of_}) {
    require(!of_.is_complex(),
            "optimize: the quantity is complex; take its real(), imag() or abs()");
    require(!objective.frequencies.empty(), "optimize: the objective needs at least one frequency");
    for (const Frequency f : objective.frequencies) {
      check_frequency(f);
      for (const auto& incidence : objective.incidences) conditions_.push_back({{f}, incidence});
      if (objective.incidences.empty()) conditions_.push_back({{f}, {}});
    }
    if (objective.tolerance) errors_ = error_samples(design.parameters(), *objective.tolerance);
    const bool single = conditions_.size() * of_.size() == 1;
    if (objective.goal == Goal::minimize && (single || objective.combine == Combine::mean)) {
      roots_ = RootReader<G>::of(of_);
    }
  }

  [[nodiscard]] double thoroughness() const override { return 1 / std::sqrt(work()); }

  [[nodiscard]] double work() const override {
    const std::optional<Problem<G>> problem = first_problem(cube_.nominal());
    const bool is_scene = problem && problem->scene;
    return static_cast<double>(solves()) *
           (is_scene ? std::max(1.0, SceneAccess::model(problem->scene).cost()) : 1);
  }

  [[nodiscard]] Position clearest() const override {
    return least_contrast(cube_.nominal(), [&](const Position& x) {
      const std::optional<Problem<G>> problem = first_problem(x);
      return problem ? contrast(problem->stack) : unsolved;
    });
  }

  [[nodiscard]] std::unique_ptr<Terms> terms() const override {
    return std::make_unique<Local>(*this, false);
  }

  [[nodiscard]] double cost_of(Values values) const {
    const auto fixed = [&](const Position&, Problems& problems, Covering body) {
      pose(values, problems, body);
    };
    std::vector<double> readings;
    QuantityEvaluator<G>(fixed, plan_, options_).read({}, readings);
    return cost_from(readings);
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    const std::size_t each = solves();
    const auto make_pose = [&] {
      return [&](std::size_t index, Covering body, Problem<G>& spare) -> const Problem<G>& {
        pose(cube_.values(candidates[index / each].x), (index % each) / conditions_.size(),
             index % conditions_.size(), {&spare, 1}, body);
        return spare;
      };
    };
    std::vector<double> found(readings());
    std::optional<Error> failure;
    const auto consume = [&](const QuantityValues& chunk) {
      for (std::size_t i = 0; i < chunk.points; ++i) {
        const std::size_t index = chunk.first + i;
        const std::span<const double> values = chunk.at(i);
        for (std::size_t j = 0; j < values.size(); ++j)
          found[(j * each) + (index % each)] = values[j];
        if (std::isnan(values[0]) && !failure) failure = failure_at(chunk, index);
        if ((index + 1) % each != 0) continue;
        try {
          if (failure) throw Error(*std::exchange(failure, {}));
          candidates[index / each].cost = cost_from(found);
        } catch (const Error& error) {
          effort.fail(error);
        }
      }
    };
    stream_rows(candidates.size() * each, plan_, make_pose, consume, options_,
                {.threads = threads});
    effort.evaluations += candidates.size();
  }

  Candidate descend(const Position& start, Descent& descent) const override {
    Candidate from{start};
    if (samples() > 1 && descent.random && descent.random->uniform() > 0.1) {
      // Without errors the landscape is smoother, and far cheaper to cross.
      Objective<G> exact = *objective_;
      exact.tolerance.reset();
      from = scout(ObjectiveLandscape(*design_, exact, options_), start, 20, descent);
      if (!(from.cost < descent.rival)) return {start};
    }
    const std::optional<Problem<G>> problem = roots_ ? first_problem(from.x) : std::nullopt;
    const bool squares = problem && !problem->scene;
    Local local(*this, squares);
    return descend_within_limits(local, squares ? Cost::squares : Cost::largest, from.x, descent);
  }

 private:
  using Problems = typename Evaluator<G>::Problems;

  class Local final : public Terms {
   public:
    Local(const ObjectiveLandscape& whole, bool as_roots) : whole_(&whole) {
      const auto pose = [&whole](const Position& x, Problems& problems,
                                 Covering body = Covering::cloaked) {
        whole.pose(whole.cube_.values(x), problems, body);
      };
      if (as_roots) {
        const ReadingSet<G>& set = whole.plan_.readings(Covering::cloaked);
        roots_.emplace(pose, ObservableReader<G>(set, &*whole.roots_), whole.options_);
      } else {
        plain_.emplace(pose, whole.plan_, whole.options_);
      }
    }

    void evaluate(const Position& x, std::vector<double>& terms) override {
      roots_ ? roots_->read(x, raw_) : plain_->read(x, raw_);
      terms.clear();
      append(raw_, terms);
    }

    void differentiate(const Position& x, const std::vector<double>& terms,
                       std::vector<double>& slopes, Descent& descent) override {
      const std::size_t rows = roots_ ? terms.size() : whole_->readings();
      roots_ ? roots_->differentiate(x, rows, raw_, descent)
             : plain_->differentiate(x, raw_, descent);
      slopes.clear();
      for (std::size_t axis = 0; axis < x.size(); ++axis) {
        append(std::span(raw_).subspan(axis * rows, rows), slopes);
      }
    }

   private:
    /// Terms are linear in the readings, so their slopes follow in the same way.
    void append(std::span<const double> readings, std::vector<double>& out) const {
      if (!roots_) return whole_->append_terms(readings, out);
      const double weight = 1 / std::sqrt(static_cast<double>(whole_->readings()));
      const auto added = out.insert(out.end(), readings.begin(), readings.end());
      std::for_each(added, out.end(), [weight](double& root) { root *= weight; });
    }

    const ObjectiveLandscape* whole_;
    std::optional<Evaluator<G>> roots_;  // One of these two is set.
    std::optional<QuantityEvaluator<G>> plain_;
    std::vector<double> raw_;
  };

  static std::optional<Error> failure_at(const QuantityValues& chunk, std::size_t index) {
    for (const auto* list : {&chunk.failures, &chunk.bare_failures}) {
      for (const Failure& failure : *list) {
        if (failure.index == index) return failure.error;
      }
    }
    return {};
  }

  [[nodiscard]] std::size_t samples() const { return std::max<std::size_t>(errors_.size(), 1); }
  [[nodiscard]] std::size_t solves() const { return samples() * conditions_.size(); }
  [[nodiscard]] std::size_t readings() const { return solves() * of_.size(); }

  /// Poses one sample under the conditions from `first` on.
  void pose(Values values, std::size_t sample, std::size_t first, std::span<Problem<G>> problems,
            Covering body) const {
    for (std::size_t i = 0; i < problems.size(); ++i) {
      problems[i].stack.frequency = conditions_[first + i].stack.frequency;
      problems[i].incidence = conditions_[first + i].incidence;
    }
    if (errors_.empty()) return design_->pose(values, problems, body);
    std::vector<double> built(values.begin(), values.end());
    for (std::size_t i = 0; i < std::min(built.size(), errors_[sample].size()); ++i) {
      built[i] = with_error(design_->parameters()[i], *objective_->tolerance, built[i],
                            errors_[sample][i]);
    }
    design_->pose(built, problems, body);
  }

  void pose(Values values, Problems& problems, Covering body) const {
    problems.resize(solves());
    for (std::size_t sample = 0; sample < samples(); ++sample) {
      pose(values, sample, 0,
           std::span(problems).subspan(sample * conditions_.size(), conditions_.size()), body);
    }
  }

  /// Nothing, if the design cannot be built there.
  [[nodiscard]] std::optional<Problem<G>> first_problem(const Position& x) const {
    Problem<G> problem = conditions_.front();
    try {
      design_->pose(cube_.values(x), {&problem, 1});
    } catch (const Error&) {
      return {};
    }
    return problem;
  }

  /// The cost is the largest of these: the mean of all readings, or that of each case's samples.
  void append_terms(std::span<const double> all, std::vector<double>& out) const {
    const std::size_t first = out.size();
    const bool worst = objective_->combine == Combine::worst;
    out.resize(first + (worst ? conditions_.size() * of_.size() : 1));
    const double weight = sign() / static_cast<double>(worst ? samples() : readings());
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::size_t which = (i / solves() * conditions_.size()) + (i % conditions_.size());
      out[first + (worst ? which : 0)] += weight * all[i];
    }
  }

  [[nodiscard]] double cost_from(std::span<const double> all) const {
    std::vector<double> terms;
    append_terms(all, terms);
    require_finite(terms);
    return *std::max_element(terms.begin(), terms.end());
  }

  const Design<G>* design_;
  const Objective<G>* objective_;
  Options options_;
  Cube cube_;
  Quantity of_;
  QuantityPlan<G> plan_;
  std::optional<RootReader<G>> roots_;  // Set where the objective is a sum of squares.
  Problems conditions_;
  std::vector<std::vector<double>> errors_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
