// The landscape of an `Objective`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "cloak/optimize/detail/error_samples.hpp"
#include "cloak/optimize/detail/evaluator.hpp"
#include "cloak/optimize/detail/levenberg.hpp"
#include "cloak/optimize/detail/quasi_newton.hpp"
#include "cloak/optimize/objective.hpp"
#include "cloak/study/batch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// A design stands for one problem for each sample of errors and each condition, which is a
/// frequency with an incidence. Problem k is sample k / conditions under condition k % conditions.
template <Geometry G>
class ObjectiveLandscape final : public Landscape {
 public:
  ObjectiveLandscape(const Design<G>& design, const Objective<G>& objective, const Options& options)
      : Landscape(objective.goal),
        design_(&design),
        objective_(&objective),
        options_(options),
        cube_(design.parameters()),
        plain_(objective.of, false) {
    require(!objective.frequencies.empty(), "optimize: the objective needs at least one frequency");
    for (const Frequency f : objective.frequencies) {
      check_frequency(f);
      for (const auto& incidence : objective.incidences) conditions_.push_back({{f}, incidence});
      if (objective.incidences.empty()) conditions_.push_back({{f}, {}});
    }
    if (objective.tolerance) errors_ = error_samples(design.parameters(), *objective.tolerance);
    const bool single = conditions_.size() * plain_.directions() == 1;
    if (objective.goal == Goal::minimize && (single || objective.combine == Combine::mean) &&
        ObservableReader<G>::has_roots(objective.of)) {
      roots_.emplace(objective.of, true);
    }
  }

  [[nodiscard]] double thoroughness() const override {
    return 1 / std::sqrt(static_cast<double>(solves()));
  }

  [[nodiscard]] double cost_of(Values values) const {
    const auto fixed = [&](const Position&, Problems& problems) { pose(values, problems); };
    std::vector<double> readings;
    Evaluator<G>(fixed, plain_, options_).read({}, readings);
    return cost_from(readings);
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    const auto* which = std::get_if<CrossSection>(&objective_->of);
    if (which == nullptr) {
      evaluate_each(candidates, threads, effort,
                    [&](const Position& x) { return cost_of(cube_.values(x)); });
      return;
    }
    const std::size_t each = solves();
    const auto pose_one = [&](std::size_t index, Problem<G>& problem) {
      const std::size_t condition = index % conditions_.size();
      pose(cube_.values(candidates[index / each].x), (index % each) / conditions_.size(), condition,
           {&problem, 1});
    };
    const Batch batch =
        solve_batch<G>(candidates.size() * each, pose_one, options_, {.threads = threads});
    effort.evaluations += candidates.size();
    std::vector<double> readings(each);
    auto failure = batch.failures.begin();
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      while (failure != batch.failures.end() && failure->index < i * each) ++failure;
      if (failure != batch.failures.end() && failure->index < (i + 1) * each) {
        effort.fail(failure->error);
        continue;
      }
      for (std::size_t k = 0; k < each; ++k) {
        readings[k] = cross_section_of(batch.cross_sections[(i * each) + k], *which);
      }
      candidates[i].cost = cost_from(readings);
    }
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
    Local terms(*this);
    return roots_ ? levenberg(terms, from.x, descent) : quasi_newton(terms, from.x, descent);
  }

 private:
  using Problems = typename Evaluator<G>::Problems;

  class Local final : public Terms {
   public:
    explicit Local(const ObjectiveLandscape& whole)
        : whole_(&whole),
          evaluator_([&whole](const Position& x,
                              Problems& problems) { whole.pose(whole.cube_.values(x), problems); },
                     whole.roots_ ? *whole.roots_ : whole.plain_, whole.options_) {}

    void evaluate(const Position& x, std::vector<double>& terms) override {
      evaluator_.read(x, raw_);
      terms.clear();
      append(raw_, terms);
    }

    void differentiate(const Position& x, const std::vector<double>& terms,
                       std::vector<double>& slopes, Effort& effort) override {
      const std::size_t rows = whole_->roots_ ? terms.size() : whole_->readings();
      evaluator_.differentiate(x, rows, raw_, effort);
      slopes.clear();
      for (std::size_t axis = 0; axis < x.size(); ++axis) {
        append(std::span(raw_).subspan(axis * rows, rows), slopes);
      }
    }

   private:
    /// Terms are linear in the readings, so their slopes follow in the same way.
    void append(std::span<const double> readings, std::vector<double>& out) const {
      if (!whole_->roots_) return whole_->append_terms(readings, out);
      const double weight = 1 / std::sqrt(static_cast<double>(whole_->readings()));
      for (const double root : readings) out.push_back(weight * root);
    }

    const ObjectiveLandscape* whole_;
    Evaluator<G> evaluator_;
    std::vector<double> raw_;
  };

  [[nodiscard]] std::size_t samples() const { return std::max<std::size_t>(errors_.size(), 1); }
  [[nodiscard]] std::size_t solves() const { return samples() * conditions_.size(); }
  [[nodiscard]] std::size_t readings() const { return solves() * plain_.directions(); }

  /// Poses one sample under the conditions from `first` on.
  void pose(Values values, std::size_t sample, std::size_t first,
            std::span<Problem<G>> problems) const {
    for (std::size_t i = 0; i < problems.size(); ++i) {
      problems[i].stack.frequency = conditions_[first + i].stack.frequency;
      problems[i].incidence = conditions_[first + i].incidence;
    }
    if (errors_.empty()) return design_->pose(values, problems);
    std::vector<double> built(values.begin(), values.end());
    for (std::size_t i = 0; i < std::min(built.size(), errors_[sample].size()); ++i) {
      built[i] = with_error(design_->parameters()[i], *objective_->tolerance, built[i],
                            errors_[sample][i]);
    }
    design_->pose(built, problems);
  }

  void pose(Values values, Problems& problems) const {
    problems.resize(solves());
    for (std::size_t sample = 0; sample < samples(); ++sample) {
      pose(values, sample, 0,
           std::span(problems).subspan(sample * conditions_.size(), conditions_.size()));
    }
  }

  /// The cost is the largest of these: the mean of all readings, or that of each case's samples.
  void append_terms(std::span<const double> all, std::vector<double>& out) const {
    const std::size_t first = out.size();
    const bool worst = objective_->combine == Combine::worst;
    out.resize(first + (worst ? conditions_.size() * plain_.directions() : 1));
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
  ObservableReader<G> plain_;
  std::optional<ObservableReader<G>> roots_;  // Set where the objective is a sum of squares.
  Problems conditions_;
  std::vector<std::vector<double>> errors_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
