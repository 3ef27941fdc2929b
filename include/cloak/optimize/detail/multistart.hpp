// The default search: local descents from random starts and from around the best optima so far.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/optimize/detail/search_state.hpp"
#include "cloak/optimize/detail/starts.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

inline std::size_t default_patience(std::size_t dimensions, double thoroughness) {
  const auto n = static_cast<double>(dimensions);
  // More parameters hide more optima. With few, descents are so cheap that many are worth trying.
  const double descents =
      thoroughness * std::clamp(12 * n * n, std::min(30 * n * n * n, 8000 / n), 3000.0);
  return std::max<std::size_t>(64, static_cast<std::size_t>(descents));
}

/// Rings reach their optimum in some tens of steps. Sheets trap the wave in sharp resonances, and
/// need hundreds along narrow valleys, in which a descent that is given up early tells nothing. So
/// the first descents are scouts that may run long, and they set the length of the others.
class Stride {
 public:
  [[nodiscard]] bool scouting() const { return lengths_.size() < scouts; }
  [[nodiscard]] double stretch() const { return scouting() ? longest : stretch_; }
  /// Of the usual number of descents. Up to a point the work stays the same. Past it, the problem
  /// is a hard one and is given more.
  [[nodiscard]] double share() const {
    if (stretch_ == 1) return 1;
    return std::min(0.5, std::max(1.0, std::pow(usual_ / 60, 2)) / stretch_);
  }

  void learn(const Descent& descent) {
    if (!scouting()) return;
    lengths_.push_back(static_cast<double>(descent.useful_steps));
    if (scouting()) return;
    std::sort(lengths_.begin(), lengths_.end());
    usual_ = lengths_[scouts - 3];
    stretch_ = usual_ < 45 ? 1 : std::min(usual_ / 15, longest);
  }

 private:
  static constexpr std::size_t scouts = 10;
  static constexpr double longest = 12;

  std::vector<double> lengths_;
  double usual_ = 0;
  double stretch_ = 1;
};

/// Descents run in generations whose size does not depend on the threads. Each has its own random
/// stream and sees only what earlier generations found, so a seed always gives the same search.
template <class State>
class Multistart {
 public:
  Multistart(const Landscape& landscape, const Cube& cube, const Search& search, State& state)
      : landscape_(&landscape),
        cube_(&cube),
        search_(&search),
        state_(&state),
        usual_patience_(default_patience(cube.dimensions(), landscape.thoroughness())),
        clearest_(landscape.clearest()) {
    // Where the choices are few, each combination gets some descents of its own.
    const double combinations = cube.combinations();
    const auto room = static_cast<double>(4 * search.patience.value_or(usual_patience_));
    if (combinations > 1 && combinations <= room && cube.discrete().size() < cube.dimensions()) {
      combinations_ = static_cast<std::size_t>(combinations);
      toured_ = combinations_ * static_cast<std::size_t>(std::min(room / combinations, 8.0));
    }
  }

  Stop run(int threads) {
    State& state = *state_;
    const std::size_t shortest = 30 * (cube_->dimensions() + 2);  // No descent starts with less.
    Candidate first{cube_->nominal()};
    landscape_->evaluate({&first, 1}, threads, state.effort());
    state.offer(first);
    double record = first.cost;
    while (true) {
      const std::size_t spent = state.effort().evaluations;
      const double each = static_cast<double>(spent + shortest) / static_cast<double>(done_ + 1);
      const auto last = static_cast<double>(std::max(improved_, toured_)) + patience();
      if (const auto stop = state.check(static_cast<std::size_t>(std::min(each * last, 1e18)))) {
        return *stop;
      }
      if (static_cast<double>(done_) >= last) return Stop::converged;

      generation(std::clamp<std::size_t>(std::min(state.left() / shortest, 4 + (done_ / 2)), 1, 32),
                 threads);
      // Many sheets can cancel every mode, and the last digits of nothing are not worth long
      // descents.
      const bool has_floor = stride_.stretch() > 1 && std::abs(first.cost) < 1e100;
      const double floor = has_floor ? 1e-10 * std::abs(first.cost) : 0;
      if (record - state.best() > std::max(1e-4 * std::abs(state.best()), floor)) {
        record = state.best();
        improved_ = done_;
      }
      // What is left of the budget is too little for a single step.
      if (state.effort().evaluations == spent)
        return state.check(0).value_or(Stop::max_evaluations);
    }
  }

 private:
  [[nodiscard]] double patience() const {
    if (search_->patience) return static_cast<double>(*search_->patience);
    return std::max(64.0, static_cast<double>(usual_patience_) * stride_.share());
  }

  void generation(std::size_t count, int threads) {
    State& state = *state_;
    const std::size_t n = cube_->dimensions();
    std::vector<Descent> descents(count);
    std::vector<Candidate> found(count);
    parallel_for(count, threads, [&](std::size_t i, std::size_t thread) {
      const std::size_t index = done_ + i;
      Random random(search_->seed, index);
      const bool tour = index < toured_;
      // The first descent polishes the best design, in case its own was cut short.
      const bool polish = i == 0 && !state.elite().empty() &&
                          (done_ <= toured_ ? !tour : done_ - improved_ < count);
      const std::vector<Candidate> none;
      const auto& parents = i % 2 == 0 ? state.elite() : families_;
      Position start = polish ? state.elite().front().x
                              : next_start(stride_.scouting() ? none : parents, n, clearest_,
                                           stride_.stretch() > 1, random);
      // A large prime scatters the tour, in case it is cut short.
      if (tour) cube_->set_combination(index * 2'147'483'647 % combinations_, start);
      descents[i] = {.allowance = state.left() / count,
                     .steps = polish ? 300U : 40U,
                     .rival = stride_.scouting() ? unsolved : state.best(),
                     .random = polish ? std::nullopt : std::optional(random),
                     .interrupted = [&state, thread] { return state.interrupted(thread); },
                     .stretch = polish ? std::sqrt(stride_.stretch()) : stride_.stretch(),
                     .keeps_levels = tour};
      found[i] = landscape_->descend(start, descents[i]);
    });
    for (std::size_t i = 0; i < count; ++i) {
      state.effort().add(descents[i].effort);
      state.offer(found[i]);
      keep_if_good(found[i], 64, 0.35, families_);
      stride_.learn(descents[i]);
    }
    done_ += count;
  }

  const Landscape* landscape_;
  const Cube* cube_;
  const Search* search_;
  State* state_;
  std::size_t usual_patience_;
  Position clearest_;
  Stride stride_;
  // The variants of one good design soon fill the elite, so half the starts come from optima that
  // lie far apart.
  std::vector<Candidate> families_;
  std::size_t combinations_ = 1;
  std::size_t toured_ = 0;  // So many descents go to the combinations in turn.
  std::size_t done_ = 0;
  std::size_t improved_ = 0;  // The count of descents at the last gain of any size that matters.
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
