// Where the descents of the default search begin.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

inline Position random_position(std::size_t dimensions, Random& random) {
  Position x(dimensions);
  for (double& share : x) share = random.uniform();
  return x;
}

/// Near the clearest design, by a distance that is drawn too. See clearest.hpp.
inline Position clear_position(const Position& clearest, Random& random) {
  const double reach = 0.03 * std::pow(20, random.uniform());
  Position x = random_position(clearest.size(), random);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isnan(clearest[i])) x[i] = std::lerp(clearest[i], x[i], reach);
  }
  return x;
}

/// Good cloaks resemble each other: they share most rings, or have the same ones in another order.
/// So most starts are a good optimum with a few changes. The rest are random, to find new families.
template <class Candidates>
Position next_start(const Candidates& elite, std::size_t n, const Position& clearest,
                    bool long_valleys, Random& random) {
  if (elite.empty() || random.uniform() < 0.4) {
    return long_valleys && !clearest.empty() && random.uniform() < 0.7
               ? clear_position(clearest, random)
               : random_position(n, random);
  }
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

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
