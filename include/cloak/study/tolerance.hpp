// Monte Carlo studies of manufacturing errors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/batch.hpp"
#include "cloak/study/design.hpp"
#include "cloak/study/detail/running_distribution.hpp"
#include "cloak/study/detail/sample_solver.hpp"
#include "cloak/study/detail/splitmix.hpp"
#include "cloak/study/detail/stream_rows.hpp"
#include "cloak/study/goal.hpp"
#include "cloak/study/observable.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class Distribution : std::uint8_t { uniform, normal };

/// Independent errors in every parameter.
struct Tolerance {
  /// Relative to the value: the half-width of uniform errors, or the deviation of normal ones.
  double spread = 0.02;
  Distribution distribution = Distribution::uniform;
  /// By default 100,000 in a study, and four for each parameter with an error in an objective.
  std::optional<std::size_t> samples{};
  std::uint64_t seed = 1;
};

template <Geometry G>
struct ToleranceStudy {
  Frequency frequency{};
  typename G::Incidence incidence{};
  Tolerance tolerance{};
  Quantity of{};                  ///< By default the scattering.
  std::optional<double> limit{};  ///< The worst that a sample may have and count towards the yield.
  /// A sample is solved under every combination of these. Where one is empty, `frequency` or
  /// `incidence` holds.
  std::vector<Frequency> frequencies{};
  std::vector<typename G::Incidence> incidences{};
  Combine combine = Combine::mean;  ///< Over the waves, and over the quantity's own values.
  Goal goal = Goal::minimize;       ///< With `maximize`, the worst is the least.
};

struct ToleranceSummary;

/// Solves the design at `nominal` with random errors added. Bounds do not clip the errors.
template <Geometry G>
ToleranceSummary tolerance_study(const Design<G>& design, Values nominal,
                                 const ToleranceStudy<G>& study, const Options& options = {},
                                 const RunOptions& run = {});

/// The statistics are those of the samples that could be solved.
struct ToleranceSummary {
  double nominal = 0;  ///< Without errors.
  double mean = 0;
  double std = 0;
  double min = 0;
  double max = 0;
  std::optional<double> yield{};  ///< The share of all samples, failures too, within the limit.
  std::size_t samples = 0;        ///< Those drawn, failures too.
  std::size_t failed = 0;
  std::optional<Error> first_failure{};
  bool cancelled = false;

  /// The value that a share p of the samples does not exceed.
  [[nodiscard]] double quantile(double p) const {
    detail::require(p >= 0 && p <= 1, "a quantile's share must be from 0 to 1");
    return distribution_.quantile(p);
  }

  /// Equal bins from `min` to `max`. On a `log` scale, which needs positive samples, they have
  /// equal ratios.
  [[nodiscard]] Histogram histogram(std::size_t bins = 50, Scale scale = Scale::linear) const {
    detail::require(scale == Scale::linear || min > 0, "a log scale needs positive samples");
    detail::require(bins >= 1 && bins <= 10'000, "a histogram needs from 1 to 10,000 bins");
    return distribution_.histogram(bins, scale == Scale::log);
  }

 private:
  template <Geometry G>
  friend ToleranceSummary tolerance_study(const Design<G>& design, Values nominal,
                                          const ToleranceStudy<G>& study, const Options& options,
                                          const RunOptions& run);

  detail::RunningDistribution distribution_;
};

namespace detail {

inline void check_tolerance(const Tolerance& tolerance) {
  require(finite_and_not_negative(tolerance.spread),
          "tolerance: spread must be finite and not negative");
  require(tolerance.samples.value_or(1) >= 1, "tolerance: samples must be at least 1");
}

/// An error in units of the spread.
inline double draw_error(Distribution distribution, Random& random) {
  return distribution == Distribution::normal ? random.normal() : (2 * random.uniform()) - 1;
}

inline double with_error(const Parameter& p, const Tolerance& tolerance, double value,
                         double error) {
  if (p.choices.named()) return value;
  return value + (error * p.absolute_spread.value_or(p.spread.value_or(tolerance.spread) * value));
}

}  // namespace detail

template <Geometry G>
ToleranceSummary tolerance_study(const Design<G>& design, Values nominal,
                                 const ToleranceStudy<G>& study, const Options& options,
                                 const RunOptions& run) {
  using Solver = detail::SampleSolver<G, ToleranceStudy<G>>;
  const Tolerance& tolerance = study.tolerance;
  detail::check_tolerance(tolerance);
  detail::require(!std::isnan(study.limit.value_or(0)), "tolerance: limit must be a number");
  detail::require(!study.of.is_complex(),
                  "tolerance: the quantity is complex; take its real(), imag() or abs()");
  const detail::QuantityPlan<G> plan({study.of});

  ToleranceSummary summary;
  Solver exact;
  const auto keep = [nominal](std::size_t, std::vector<double>& values) {
    values.assign(nominal.begin(), nominal.end());
  };
  exact.solve(design, study, plan, keep, 0, {&summary.nominal, 1}, options);
  if (!exact.failures.empty()) throw Error(exact.failures.front().error);

  const auto draw = [&](std::size_t sample, std::vector<double>& values) {
    detail::Random random(tolerance.seed, sample);
    values.resize(nominal.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = detail::with_error(design.parameters()[i], tolerance, nominal[i],
                                     detail::draw_error(tolerance.distribution, random));
    }
  };
  const std::size_t wanted = tolerance.samples.value_or(100'000);
  const std::size_t most = std::max<std::size_t>(256 / Solver::wave_count(study), 1);
  const RunOptions reported = detail::with_short_rounds(run);
  detail::Rounds<Solver> rounds(wanted, std::min(detail::task_size(wanted, most), most), reported);
  std::size_t within = 0;
  const double sign = study.goal == Goal::minimize ? 1 : -1;
  for (std::vector<double> samples; rounds.next() > 0; rounds.report()) {
    const std::size_t done = rounds.done();
    samples.resize(rounds.next());
    const auto failures = rounds.solve([&](Solver& solver, std::size_t first, std::size_t size) {
      solver.solve(design, study, plan, draw, first, {&samples[first - done], size}, options);
    });
    if (!summary.first_failure && !failures.empty()) summary.first_failure = failures.front().error;
    for (const double sample : samples) {
      if (std::isfinite(sample)) summary.distribution_.add(sample);
      if (study.limit && std::isfinite(sample) && sign * sample <= sign * *study.limit) ++within;
    }
  }
  summary.samples = rounds.done();
  if (!summary.first_failure && summary.distribution_.count() < summary.samples) {
    summary.first_failure =
        Error(Cause::singular, "tolerance: the quantity is not a finite number");
  }
  summary.cancelled = summary.samples < wanted;
  summary.failed = summary.samples - summary.distribution_.count();
  summary.mean = summary.distribution_.mean();
  summary.std = summary.distribution_.deviation();
  summary.min = summary.quantile(0);
  summary.max = summary.quantile(1);
  if (study.limit) {
    summary.yield = static_cast<double>(within) / static_cast<double>(summary.samples);
  }
  return summary;
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
