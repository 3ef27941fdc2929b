// Finds the edges of an invisibility band, by a scan outward from its centre.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/design.hpp"
#include "cloak/study/detail/band_criterion.hpp"
#include "cloak/study/detail/hyperbolic_resonances.hpp"
#include "cloak/study/detail/smooth_stretch.hpp"
#include "cloak/study/quantities.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// How a scan departs from the plain one.
struct ScanStyle {
  bool stop_at_resonances = false;  ///< End the band where they begin, so its width is certain.
  double growth = 0;                ///< Steps are at least this share of the way come so far.
  bool constant = false;            ///< No material depends on the frequency.
};

/// Steps outward from the centre until the band is lost, and then finds the root in that step. It
/// strides over the steps that are sure to hold, so it ends in the same one as if it took them all.
template <Geometry G>
class BandScan {
 public:
  using Pose = std::function<void(Frequency, Covering, Problem<G>&)>;

  BandScan(Pose pose, Frequency centre, const BandCriterion& criterion, const BandOptions& band,
           const Options& options, RunOptions run, ScanStyle style = {})
      : pose_(std::move(pose)),
        centre_(centre),
        excess_({criterion.excess}),
        summary_({criterion.excess, criterion.gain, criterion.value,
                  QuantityAccess::yardstick<Quantity>(CrossSection::scattering)}),
        band_(band),
        options_(options),
        run_(std::move(run)),
        style_(style),
        solvers_(static_cast<std::size_t>(thread_count(run_))) {
    const double even = std::log(band.range) / std::log1p(band.resolution);
    steps_ = static_cast<Step>(std::ceil(
        even * style.growth > 1 ? (1 + std::log(even * style.growth)) / style.growth : even));
    Problem<G> problem;
    pose_(centre, Covering::cloaked, problem);
    designed_ = problem.stack;
  }

  struct Centre {
    double excess, gain, value, scattering;
  };

  Centre at_centre() {
    std::array<double, 4> all{};
    solve_one(summary_, centre_, all.data());
    return {all[0], all[1], all[2], all[3]};
  }

  Band find() {
    const Centre centre = at_centre();
    Band band{centre_, centre_, 0, centre.gain, band_.resolution};
    band.value = centre.value;
    if (!(centre.excess < 0)) return band;
    band.lower_edge = scan(-1, band.lower);
    done_ = steps_;
    band.upper_edge = band.lower_edge == Edge::cancelled ? Edge::cancelled : scan(1, band.upper);
    band.relative = (band.upper - band.lower) / centre_;
    return band;
  }

 private:
  using Step = std::int64_t;

  struct Sample {
    bool resonant = false;
    bool singular = false;  ///< It lies exactly on a pole or a zero, which says nothing.
    bool failed = false;
  };

  /// Guard samples may lie beyond the range.
  [[nodiscard]] Frequency at(Step step, bool within_range = true) const {
    const auto taken = static_cast<double>(step);
    const double grown = taken * style_.growth;
    const double reach =
        (grown > 1 ? std::exp(grown - 1) / style_.growth : taken) * std::log1p(band_.resolution);
    return centre_ *
           std::exp(side_ * (within_range ? std::min(reach, std::log(band_.range)) : reach));
  }

  void solve_one(const QuantityPlan<G>& plan, Frequency f, double* out) {
    QuantitySolver<G>& solver = solvers_[0];
    const auto pose = [&](std::size_t, Covering body, Problem<G>& spare) -> const Problem<G>& {
      pose_(f, body, spare);
      return spare;
    };
    solver.solve(plan, 1, pose, options_);
    for (const auto* list : {&solver.failures, &solver.bare_failures}) {
      if (!list->empty()) throw Error(list->front().error);
    }
    solver.finish(plan, 1, out);
  }

  bool holds(Frequency f) {
    double excess = 0;
    solve_one(excess_, f, &excess);
    return excess < 0;
  }

  bool resonant_at(Frequency f) {
    Problem<G> problem;
    pose_(f, Covering::cloaked, problem);
    return among_resonances(problem, designed_);
  }

  /// Solves `excess.size()` steps.
  std::vector<Sample> sample(Step first, Step stride, std::vector<double>& excess) {
    std::vector<Sample> samples(excess.size());
    const std::size_t task = std::min<std::size_t>(16, QuantitySolver<G>::run_length(excess_));
    parallel_for((excess.size() + task - 1) / task, static_cast<int>(solvers_.size()),
                 [&](std::size_t k, std::size_t thread) {
                   const std::size_t start = k * task;
                   const std::size_t count = std::min(task, excess.size() - start);
                   const auto pose = [&](std::size_t i, Covering body,
                                         Problem<G>& spare) -> const Problem<G>& {
                     pose_(at(first + (stride * static_cast<Step>(start + i)), stride == 1), body,
                           spare);
                     if (body == Covering::cloaked)
                       samples[start + i].resonant = among_resonances(spare, designed_);
                     return spare;
                   };
                   QuantitySolver<G>& solver = solvers_[thread];
                   solver.solve(excess_, count, pose, options_);
                   solver.finish(excess_, count, &excess[start]);
                   for (const auto* list : {&solver.failures, &solver.bare_failures}) {
                     for (const auto& [i, error] : *list) {
                       (error.cause() == Cause::singular ? samples[start + i].singular
                                                         : samples[start + i].failed) = true;
                     }
                   }
                 });
    return samples;
  }

  /// Takes `edge` from the centre to the end of the band on that side.
  Edge scan(int side, Frequency& edge) {
    side_ = side;
    edge_ = centre_;
    resonant_ = false;
    Step stride = 1;
    while (style_.growth == 0 && stride < 4096 &&
           16 * static_cast<double>(stride) * band_.resolution < 4e-3) {
      stride *= 16;
    }
    const Edge kind = walk(0, steps_, stride).value_or(Edge::out_of_range);
    edge = edge_;
    return kind;
  }

  /// Goes from one step, which holds, to another. Gives the kind of the edge if it meets one.
  std::optional<Edge> walk(Step from, Step to, Step stride) {
    for (const Step start = from; from < to;) {
      const Progress progress{static_cast<std::size_t>(done_ + from),
                              static_cast<std::size_t>(2 * steps_)};
      if (run_.progress && !run_.progress(progress)) return Edge::cancelled;
      const Step count = std::min({(stride == 1 ? 16 : 23) + ((from - start) / stride / 4),
                                   Step{512}, (to - from + stride - 1) / stride});
      if (const auto edge =
              stride == 1 ? take_steps(from, count) : take_strides(from, count, stride)) {
        return edge;
      }
      from += count * stride;
    }
    return {};
  }

  std::optional<Edge> take_strides(Step from, Step count, Step stride) {
    constexpr std::size_t window = (2 * guard_samples) + 2;
    std::vector<double> excess(static_cast<std::size_t>(count) + window - 1);
    const std::vector<Sample> samples =
        sample(from - (stride * Step{guard_samples}), stride, excess);
    const auto passes = [&](Step k) {
      const auto i = static_cast<std::size_t>(k);
      return from + ((k + 1) * stride) < steps_ && !samples[i + guard_samples].resonant &&
             !samples[i + guard_samples + 1].resonant &&
             is_clear(std::span(excess).subspan(i, window), static_cast<double>(stride)) &&
             has_gentle_materials(from + (k * stride), stride);
    };
    for (Step k = 0; k < count; ++k) {
      const Step unclear = k;
      while (k < count && !passes(k)) ++k;
      const Step end = std::min(from + (k * stride), steps_);
      if (const auto edge = walk(from + (unclear * stride), end, stride / 16)) return edge;
      if (k < count) edge_ = at(from + ((k + 1) * stride));
    }
    return {};
  }

  bool has_gentle_materials(Step from, Step stride) {
    if (style_.constant) return true;
    std::vector<Complex> traces;
    Problem<G> problem;
    try {
      for (Step step = from; step <= from + stride; ++step) {
        pose_(at(step), Covering::cloaked, problem);
        traces.push_back(material_trace(problem.stack));
      }
    } catch (const Error&) {
      return false;
    }
    return is_gentle(traces);
  }

  std::optional<Edge> take_steps(Step from, Step count) {
    std::vector<double> excess(static_cast<std::size_t>(count));
    const std::vector<Sample> samples = sample(from + 1, 1, excess);
    for (std::size_t i = 0; i < excess.size(); ++i) {
      const Frequency next = at(from + 1 + static_cast<Step>(i));
      if (samples[i].resonant && style_.stop_at_resonances) {
        edge_ = bisect(edge_, next, [this](Frequency f) { return !resonant_at(f) && holds(f); });
        return Edge::among_resonances;
      }
      if (samples[i].singular) continue;
      if (samples[i].failed || std::isnan(excess[i])) return Edge::out_of_range;
      if (excess[i] >= 0) {
        edge_ = bisect(edge_, next, [this](Frequency f) { return holds(f); });
        return resonant_ || resonant_at(edge_) ? Edge::among_resonances : Edge::crossing;
      }
      resonant_ = resonant_ || samples[i].resonant;
      edge_ = next;
    }
    return {};
  }

  /// The last frequency from `inside` towards `outside` at which `holds` does. Among resonances
  /// nothing is smooth enough to interpolate, and the scan costs more than the bisection anyway.
  static Frequency bisect(Frequency inside, Frequency outside,
                          const std::function<bool(Frequency)>& holds) {
    const double parts = std::ceil(std::abs((outside / inside) - 1) / 1e-13);
    const auto part = [&](Step i) {
      return inside + ((outside - inside) * (static_cast<double>(i) / parts));
    };
    const auto holds_at = [&](Step i) {
      try {
        return holds(part(i));
      } catch (const Error&) {
        return false;  // Resonances crowd towards a ring's zero, until the solver refuses them.
      }
    };
    if (parts < 2) return inside;
    Step last = 0;
    for (auto beyond = static_cast<Step>(parts); beyond - last > 1;) {
      const Step middle = last + ((beyond - last) / 2);
      (holds_at(middle) ? last : beyond) = middle;
    }
    return part(last);
  }

  Pose pose_;
  Frequency centre_;
  QuantityPlan<G> excess_;
  QuantityPlan<G> summary_;
  BandOptions band_;
  Options options_;
  RunOptions run_;
  ScanStyle style_;
  std::vector<QuantitySolver<G>> solvers_;  // One for each thread.
  Step steps_ = 0;                          // On each side.
  Step done_ = 0;
  Stack designed_;
  int side_ = 0;
  Frequency edge_;         // The last on this side that is known to hold.
  bool resonant_ = false;  // The way there has passed resonances.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
