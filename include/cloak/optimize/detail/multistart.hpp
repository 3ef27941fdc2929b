// The default search: local descents from random starts and from around the best optima so far.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/optimize/detail/search_state.hpp"
#include "cloak/study/detail/splitmix.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

inline Position random_position(std::size_t dimensions, Random& random) {
  Position x(dimensions);
  for (double& share : x) share = random.uniform();
  return x;
}

/// Good cloaks resemble each other: they share most rings, or have the same ones in another order.
/// So most starts are a good optimum with a few changes. The rest are random, to find new families.
template <class Candidates>
Position next_start(const Candidates& elite, std::size_t n, Random& random) {
  if (elite.empty() || random.uniform() < 0.4) return random_position(n, random);
  const auto pick = [&]() -> const Position& {
    const double rank = std::pow(random.uniform(), 2) * static_cast<double>(elite.size());
    return elite[static_cast<std::size_t>(rank)].x;
  };
  Position x = pick();
  const double move = random.uniform();
  if (move < 0.3) {
    for (std::size_t count = 1 + random.below(3); count > 0; --count) {
      const std::size_t axis = random.below(n);
      x[axis] = random.uniform();
    }
  } else if (move < 0.6) {
    const double size = 0.05 + (0.2 * random.uniform());
    for (double& share : x) share += size * random.normal();
  } else if (move < 0.7) {
    const Position& to = pick();
    const Position& from = pick();
    for (std::size_t i = 0; i < n; ++i)
      x[i] += (0.7 * (to[i] - from[i])) + (0.02 * random.normal());
  } else {
    const std::size_t first = random.below(n);
    const std::size_t second = random.below(n);
    const auto begin = x.begin() + static_cast<std::ptrdiff_t>(std::min(first, second));
    const auto end = x.begin() + static_cast<std::ptrdiff_t>(std::max(first, second)) + 1;
    std::rotate(begin, random.below(2) == 0 ? begin + 1 : end - 1, end);
    for (double& share : x) share += 0.02 * random.normal();
  }
  for (double& share : x) share = std::clamp(share, 0.0, 1.0);
  return x;
}

inline std::size_t default_patience(std::size_t dimensions, double thoroughness) {
  const auto n = static_cast<double>(dimensions);
  // More parameters hide more optima. With few, descents are so cheap that many are worth trying.
  const double descents =
      thoroughness * std::clamp(12 * n * n, std::min(30 * n * n * n, 8000 / n), 3000.0);
  return std::max<std::size_t>(64, static_cast<std::size_t>(descents));
}

/// Descents run in generations whose size does not depend on the threads. Each has its own random
/// stream and sees only what earlier generations found, so a seed always gives the same search.
template <class State>
Stop multistart(const Landscape& landscape, const Position& nominal, const Search& search,
                int threads, State& state) {
  const std::size_t n = nominal.size();
  const std::size_t patience =
      search.patience.value_or(default_patience(n, landscape.thoroughness()));
  const auto stream = [&](std::size_t index) { return Random(search.seed, index); };
  const std::size_t shortest = 30 * (n + 2);  // A descent is not worth starting with less.

  Candidate first{nominal};
  landscape.evaluate({&first, 1}, threads, state.effort());
  state.offer(first);
  // The variants of one good design soon fill the elite, so half the starts come from optima that
  // lie far apart.
  std::vector<Candidate> families;
  std::size_t done = 0;
  std::size_t improved = 0;  // The count of descents at the last gain of any size that matters.
  double record = first.cost;
  while (true) {
    const double each =
        static_cast<double>(state.effort().evaluations + shortest) / static_cast<double>(done + 1);
    const double expected = each * (static_cast<double>(improved) + static_cast<double>(patience));
    if (const auto stop = state.check(static_cast<std::size_t>(std::min(expected, 1e18)))) {
      return *stop;
    }
    if (done - improved >= patience) return Stop::converged;

    const std::size_t count =
        std::clamp<std::size_t>(std::min(state.left() / shortest, 4 + (done / 2)), 1, 32);
    std::vector<Descent> descents(count);
    std::vector<Candidate> found(count);
    parallel_for(count, threads, [&](std::size_t i, std::size_t thread) {
      Random random = stream(done + i);
      // The first descent polishes the best design, in case its own was cut short.
      const bool polish = i == 0 && done - improved < count && !state.elite().empty();
      const Position start = polish ? state.elite().front().x
                                    : next_start(i % 2 == 0 ? state.elite() : families, n, random);
      descents[i] = {.allowance = state.left() / count,
                     .steps = polish ? 300U : 40U,
                     .rival = state.best(),
                     .random = polish ? std::nullopt : std::optional(random),
                     .interrupted = [&state, thread] { return state.interrupted(thread); }};
      found[i] = landscape.descend(start, descents[i]);
    });
    const std::size_t spent = state.effort().evaluations;
    for (std::size_t i = 0; i < count; ++i) {
      state.effort().add(descents[i].effort);
      state.offer(found[i]);
      keep_if_good(found[i], 64, 0.35, families);
    }
    done += count;
    if (record - state.best() > 1e-4 * std::abs(state.best())) {
      record = state.best();
      improved = done;
    }
    // What is left of the budget is too little for a single step.
    if (state.effort().evaluations == spent) return state.check(0).value_or(Stop::max_evaluations);
  }
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
