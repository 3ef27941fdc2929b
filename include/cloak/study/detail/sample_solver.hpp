// Solves a tolerance study's samples, and makes one number of each.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/study/detail/quantity_solver.hpp"
#include "cloak/study/goal.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// One thread uses it. `Study` is a `ToleranceStudy`.
template <Geometry G, class Study>
class SampleSolver {
 public:
  std::vector<Failure> failures;  ///< The first of each task.

  /// `draw(sample, values)` gives the parameters. Writes one number for each sample, or NaN.
  template <class Draw>
  void solve(const Design<G>& design, const Study& study, const QuantityPlan<G>& plan,
             const Draw& draw, std::size_t first, std::span<double> out, const Options& options) {
    const std::size_t waves = wave_count(study);
    const bool worst = study.combine == Combine::worst;
    const double sign = study.goal == Goal::minimize ? 1 : -1;
    std::fill(out.begin(), out.end(), worst ? -sign * HUGE_VAL : 0);
    const std::size_t length = QuantitySolver<G>::run_length(plan);
    const std::size_t noted = failures.size();
    for (std::size_t start = 0; start < out.size() * waves; start += length) {
      const std::size_t count = std::min(length, (out.size() * waves) - start);
      posed_ = {};
      const auto pose = [&](std::size_t i, Covering body, Problem<G>&) -> const Problem<G>& {
        return problem(design, study, draw, first + ((start + i) / waves), (start + i) % waves,
                       body);
      };
      solver_.solve(plan, count, pose, options);
      results_.resize(count * plan.width());
      solver_.finish(plan, count, results_.data());
      for (const auto* list : {&solver_.failures, &solver_.bare_failures}) {
        if (list->empty() || failures.size() > noted) continue;
        failures.push_back({first + ((start + list->front().index) / waves), list->front().error});
      }
      for (std::size_t k = 0; k < results_.size(); ++k) {
        double& sample = out[(start + (k / plan.width())) / waves];
        const double value = results_[k];
        if (!worst) {
          sample += value / static_cast<double>(waves * plan.width());
        } else if (std::isnan(value) || sign * value > sign * sample) {
          sample = value;
        }
      }
    }
  }

  static std::size_t wave_count(const Study& study) {
    return std::max<std::size_t>(study.frequencies.size(), 1) *
           std::max<std::size_t>(study.incidences.size(), 1);
  }

 private:
  /// A body is built once for so many waves.
  static constexpr std::size_t group = 16;

  struct Posed {
    std::size_t sample = 0;
    std::size_t first_wave = 1;  // No group begins there.
    Covering body = Covering::cloaked;

    bool operator==(const Posed&) const = default;
  };

  template <class Draw>
  const Problem<G>& problem(const Design<G>& design, const Study& study, const Draw& draw,
                            std::size_t sample, std::size_t wave, Covering body) {
    const Posed wanted{sample, wave - (wave % group), body};
    if (posed_ == wanted) return problems_[wave % group];
    posed_ = {};
    draw(sample, values_);
    problems_.resize(std::min(group, wave_count(study)));
    const std::span some(problems_.data(), std::min(group, wave_count(study) - wanted.first_wave));
    const std::size_t incidences = study.incidences.size();
    for (std::size_t k = 0; k < some.size(); ++k) {
      const std::size_t own = wanted.first_wave + k;
      some[k].stack.frequency = study.frequencies.empty()
                                    ? study.frequency
                                    : study.frequencies[own / std::max<std::size_t>(incidences, 1)];
      some[k].incidence = incidences == 0 ? study.incidence : study.incidences[own % incidences];
    }
    design.pose(values_, some, body);
    posed_ = wanted;
    return problems_[wave % group];
  }

  QuantitySolver<G> solver_;
  std::vector<double> values_, results_;
  std::vector<Problem<G>> problems_;
  Posed posed_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
