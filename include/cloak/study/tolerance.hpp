// Monte Carlo studies of manufacturing errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/batch.hpp"
#include "cloak/study/design.hpp"
#include "cloak/study/detail/running_distribution.hpp"
#include "cloak/study/detail/splitmix.hpp"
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
  CrossSection of = CrossSection::scattering;
  std::optional<double> limit{};  ///< The most that a sample may have and count towards the yield.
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

  /// Equal bins from `min` to `max`.
  [[nodiscard]] Histogram histogram(std::size_t bins = 50) const {
    detail::require(bins >= 1 && bins <= 10'000, "a histogram needs from 1 to 10,000 bins");
    return distribution_.histogram(bins);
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
  return value + (error * p.absolute_spread.value_or(p.spread.value_or(tolerance.spread) * value));
}

}  // namespace detail

template <Geometry G>
ToleranceSummary tolerance_study(const Design<G>& design, Values nominal,
                                 const ToleranceStudy<G>& study, const Options& options,
                                 const RunOptions& run) {
  const Tolerance& tolerance = study.tolerance;
  detail::check_tolerance(tolerance);
  detail::require(!std::isnan(study.limit.value_or(0)), "tolerance: limit must be a number");
  const auto pose_at = [&](Values values, Problem<G>& problem) {
    problem.stack.frequency = study.frequency;
    problem.incidence = study.incidence;
    design.pose(values, {&problem, 1});
  };

  ToleranceSummary summary;
  Problem<G> exact;
  pose_at(nominal, exact);
  summary.nominal = detail::cross_section_of(
      solve<G>(exact.stack, exact.incidence, options).cross_sections(), study.of);

  const auto pose = [&](std::size_t index, Problem<G>& problem) {
    detail::Random random(tolerance.seed, index);
    std::vector<double> values(nominal.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = detail::with_error(design.parameters()[i], tolerance, nominal[i],
                                     detail::draw_error(tolerance.distribution, random));
    }
    pose_at(values, problem);
  };
  std::size_t within = 0;
  const auto consume = [&](const Batch& chunk) {
    if (!summary.first_failure && !chunk.failures.empty()) {
      summary.first_failure = chunk.failures.front().error;
    }
    for (const CrossSections& all : chunk.cross_sections) {
      const double sample = detail::cross_section_of(all, study.of);
      if (std::isfinite(sample)) summary.distribution_.add(sample);
      if (study.limit && sample <= *study.limit) ++within;
    }
  };
  const std::size_t wanted = tolerance.samples.value_or(100'000);
  summary.samples = stream_batch<G>(wanted, pose, consume, options, run);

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
