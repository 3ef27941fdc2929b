// Finds the edges of an invisibility band, by a scan outward from its centre.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "cloak/response/solve.hpp"
#include "cloak/study/band.hpp"
#include "cloak/study/batch.hpp"
#include "cloak/study/design.hpp"
#include "cloak/study/detail/hyperbolic_resonances.hpp"
#ifndef CLOAK_PRECOMPILED_SEARCH
#include "cloak/study/detail/bisection.hpp"
#endif

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

#ifdef CLOAK_PRECOMPILED_SEARCH  // optimize/instantiate.hpp compiles it, so Boost need not be read.
template <class Real>
Real last_holding(const std::function<bool(Real)>& holds, Real inside, Real outside, Real accuracy);
#endif

inline void check_band_options(const BandOptions& band) {
  require(band.resolution >= 1e-12 && band.resolution < 1,
          "bandwidth: resolution must be at least 1e-12, and less than 1");
  require(band.min_gain > 0 && std::isfinite(band.min_gain),
          "bandwidth: min_gain must be positive and finite");
  require(band.range > 1 && std::isfinite(band.range),
          "bandwidth: range must be finite, and more than 1");
}

/// How a search departs from the plain scan.
struct ScanStyle {
  bool stop_at_resonances = false;  ///< End the band where they begin, so its width is certain.
  double growth = 0;                ///< Steps are at least this share of the way come so far.
};

/// Steps outward from the centre until the gain is lost, and then finds the root in that step.
template <Geometry G>
class BandScan {
 public:
  using Pose = std::function<void(Frequency, Covering, Problem<G>&)>;

  BandScan(Pose pose, Frequency centre, const BandOptions& band, const Options& options,
           RunOptions run, ScanStyle style = {})
      : pose_(std::move(pose)),
        centre_(centre),
        band_(band),
        options_(options),
        run_(std::move(run)),
        style_(style) {
    check_band_options(band);
    const double even = std::log(band.range) / std::log1p(band.resolution);
    steps_ = static_cast<std::size_t>(std::ceil(
        even * style.growth > 1 ? (1 + std::log(even * style.growth)) / style.growth : even));
    pose_(centre, Covering::cloaked, problem_);
    designed_ = problem_.stack;
  }

  Band find() {
    Band band{centre_, centre_, 0, gain(centre_), band_.resolution};
    if (!(band.gain > band_.min_gain)) return band;
    band.lower_edge = scan(-1, band.lower);
    done_ = steps_;
    band.upper_edge = band.lower_edge == Edge::cancelled ? Edge::cancelled : scan(1, band.upper);
    band.relative = (band.upper - band.lower) / centre_;
    return band;
  }

  double scattering(Frequency f, Covering body) {
    pose_(f, body, problem_);
    solve(problem_.stack, problem_.incidence, workspace_, response_, options_);
    return response_.scattering();
  }

 private:
  [[nodiscard]] Frequency at(int side, std::size_t step) const {
    const auto taken = static_cast<double>(step);
    const double grown = taken * style_.growth;
    const double reach =
        (grown > 1 ? std::exp(grown - 1) / style_.growth : taken) * std::log1p(band_.resolution);
    return centre_ * std::exp(side * std::min(reach, std::log(band_.range)));
  }

  double gain(Frequency f) {
    return scattering(f, Covering::bare) / scattering(f, Covering::cloaked);
  }

  bool resonant_at(Frequency f) {
    pose_(f, Covering::cloaked, problem_);
    return among_resonances(problem_, designed_);
  }

  /// Takes `edge` from the centre to the end of the band on that side.
  Edge scan(int side, Frequency& edge) {
    bool resonant = false;
    std::size_t size = 16;
    for (std::size_t first = 1; first <= steps_; first += size) {
      if (run_.progress && !run_.progress({done_ + first - 1, 2 * steps_})) return Edge::cancelled;
      size = std::min({16 + (first / 4), std::size_t{1024}, steps_ + 1 - first});
      std::vector<std::uint8_t> resonances(size);
      const auto solve_all = [&](Covering body) {
        const auto pose = [&](std::size_t i, Problem<G>& problem) {
          pose_(at(side, first + i), body, problem);
          if (body == Covering::cloaked && among_resonances(problem, designed_)) resonances[i] = 1;
        };
        return solve_batch<G>(size, pose, options_, {.threads = run_.threads});
      };
      const Batch cloaked = solve_all(Covering::cloaked);
      const Batch bare = solve_all(Covering::bare);
      for (std::size_t i = 0; i < size; ++i) {
        const Frequency next = at(side, first + i);
        if (resonances[i] != 0 && style_.stop_at_resonances) {
          edge = last_calm(edge, next);
          return Edge::among_resonances;
        }
        const double ratio =
            bare.cross_sections[i].scattering / cloaked.cross_sections[i].scattering;
        if (std::isnan(ratio)) {
          if (singular(cloaked, i) || singular(bare, i)) continue;
          return Edge::out_of_range;
        }
        if (ratio <= band_.min_gain) {
          edge = root(edge, next);
          return resonant || resonant_at(edge) ? Edge::among_resonances : Edge::crossing;
        }
        resonant = resonant || resonances[i] != 0;
        edge = next;
      }
    }
    return Edge::out_of_range;
  }

  /// A step that lands exactly on a pole or a zero says nothing about the band.
  static bool singular(const Batch& batch, std::size_t index) {
    return std::any_of(batch.failures.begin(), batch.failures.end(), [&](const Failure& failure) {
      return failure.index == index && failure.error.cause() == Cause::singular;
    });
  }

  /// The last frequency from `inside` towards `outside` at which `holds` does. Among resonances
  /// nothing is smooth enough to interpolate, and the scan costs more than the bisection anyway.
  template <class Holds>
  static Frequency bisect(Frequency inside, Frequency outside, const Holds& holds) {
    const auto holds_at = [&holds](double f) {
      try {
        return holds(hertz(f));
      } catch (const Error&) {
        return false;  // Resonances crowd towards a ring's zero, until the solver refuses them.
      }
    };
    return hertz(last_holding<double>(holds_at, inside.hertz(), outside.hertz(), 1e-13));
  }

  Frequency root(Frequency inside, Frequency outside) {
    return bisect(inside, outside, [this](Frequency f) { return gain(f) > band_.min_gain; });
  }

  /// Where the resonances begin, if the gain holds until then.
  Frequency last_calm(Frequency calm, Frequency resonant) {
    return bisect(calm, resonant,
                  [this](Frequency f) { return !resonant_at(f) && gain(f) > band_.min_gain; });
  }

  Pose pose_;
  Frequency centre_;
  BandOptions band_;
  Options options_;
  RunOptions run_;
  ScanStyle style_;
  std::size_t steps_ = 0;  // On each side.
  std::size_t done_ = 0;
  Stack designed_;
  Problem<G> problem_;
  Workspace<> workspace_;
  Response<G> response_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
