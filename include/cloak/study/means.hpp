// Means of quantities over the distributions of some parameters.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "cloak/study/detail/nested_mean.hpp"
#include "cloak/study/detail/stream_rows.hpp"
#include "cloak/study/typical_value.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

namespace detail {

inline void check_averaging(const Averaging& averaging) {
  require(averaging.tolerance >= 1e-13 && averaging.tolerance < 1,
          "averaging: tolerance must be at least 1e-13, and less than 1");
  require(averaging.max_solves.value_or(1) >= 1, "averaging: max_solves must be at least 1");
}

/// Takes the means of a round of points. Many points are shared among the threads, and of a few
/// each one's solves are. The batches are cut alike, so the results are the same.
template <Geometry G>
class MeanRounds {
 public:
  MeanRounds(const Design<G>& design, const DescribeCase<G>& describe,
             const std::vector<Quantity>& of, const Averaging& averaging, const Options& options,
             const RunOptions& run)
      : design_(&design),
        describe_(&describe),
        plan_(of),
        averaging_(averaging),
        options_(study_options(options, false)),
        run_(&run),
        workers_(static_cast<std::size_t>(thread_count(run))) {
    check_averaging(averaging);
  }

  std::size_t stream(std::size_t count, const std::function<void(const QuantityValues&)>& consume) {
    QuantityValues chunk{.offsets = plan_.plan().offsets()};
    const std::size_t most = std::clamp<std::size_t>(65536 / plan_.size(), 1, 16) * workers_.size();
    for (progress_ = {0, count}; progress_.done < count && !cancelled_;) {
      chunk.first = progress_.done;
      solve_round(std::min(most, count - progress_.done), chunk);
      if (chunk.points > 0) consume(chunk);
      progress_.done += chunk.points;
      ask();
    }
    return progress_.done;
  }

 private:
  struct Outcome {
    bool done = false;
    std::optional<Error> failure{};
    std::optional<Error> bare_failure{};
  };

  void ask() {
    if (!cancelled_ && run_->progress && !run_->progress(progress_)) cancelled_ = true;
  }

  void solve_round(std::size_t size, QuantityValues& chunk) {
    const std::size_t width = plan_.plan().width();
    const double nan = std::numeric_limits<double>::quiet_NaN();
    chunk.values.assign(size * width, nan);
    chunk.error_estimates.assign(size, nan);
    chunk.solves.assign(size, 0);
    std::vector<Outcome> outcomes(size);
    const bool shared = size >= 2 * workers_.size();
    parallel_for(size, shared ? static_cast<int>(workers_.size()) : 1,
                 [&](std::size_t i, std::size_t thread) {
                   const std::span all(workers_);
                   Population<G> population(*design_, plan_, options_,
                                            shared ? all.subspan(thread, 1) : all, [&] {
                                              if (thread == 0) ask();
                                              if (cancelled_) throw MeanCancelled();
                                            });
                   outcomes[i] = solve_point(population, i, chunk);
                 });
    chunk.failures.clear();
    chunk.bare_failures.clear();
    for (chunk.points = 0; chunk.points < size && outcomes[chunk.points].done; ++chunk.points) {
      const auto& [done, failure, bare_failure] = outcomes[chunk.points];
      if (failure) chunk.failures.push_back({chunk.first + chunk.points, *failure});
      if (bare_failure) chunk.bare_failures.push_back({chunk.first + chunk.points, *bare_failure});
    }
    chunk.values.resize(chunk.points * width);
    chunk.error_estimates.resize(chunk.points);
    chunk.solves.resize(chunk.points);
  }

  Outcome solve_point(Population<G>& population, std::size_t i, QuantityValues& chunk) const {
    const QuantityPlan<G>& plan = plan_.plan();
    try {
      Case<G> given;
      (*describe_)(chunk.first + i, given);
      population.describe(given);
      Mean mean = NestedMean<G>(population, averaging_).find();
      mean.readings.resize(plan.row_size());
      plan.finish(mean.readings.data(), &chunk.values[i * plan.width()]);
      chunk.error_estimates[i] = std::max(mean.error, options_.accuracy);
      chunk.solves[i] = mean.solves;
      return {true, {}, population.bare_failure};
    } catch (const Error& error) {
      return {true, error};
    } catch (const MeanCancelled&) {
      return {};
    }
  }

  const Design<G>* design_;
  const DescribeCase<G>* describe_;
  MeanPlan<G> plan_;
  Averaging averaging_;
  Options options_;
  const RunOptions* run_;
  std::vector<typename Population<G>::Worker> workers_;
  Progress progress_;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace detail

/// Takes the means of `count` cases, each over its own distribution, in constant memory. `consume`
/// gets them in order on the calling thread. Returns how many were done, which is fewer if
/// cancelled.
template <Geometry G>
std::size_t stream_means(const Design<G>& design, std::size_t count,
                         const std::type_identity_t<DescribeCase<G>>& describe,
                         const std::vector<Quantity>& of,
                         const std::function<void(const QuantityValues&)>& consume,
                         const Averaging& averaging = {}, const Options& options = {},
                         const RunOptions& run = {}) {
  return detail::MeanRounds<G>(design, describe, of, averaging, options, run)
      .stream(count, consume);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
