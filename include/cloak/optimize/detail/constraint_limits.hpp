// Checks a search's constraints, and turns them into limits.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "cloak/optimize/detail/function_landscape.hpp"
#include "cloak/optimize/detail/objective_landscape.hpp"
#include "cloak/optimize/detail/starts.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// What a limit of 0 is measured against.
inline double usual_size(const Landscape& of, const Cube& cube) {
  Random random(1, 0);
  std::vector<Candidate> samples(8);
  for (Candidate& sample : samples) {
    sample.x = random_position(cube.dimensions(), random);
    cube.snap(sample.x);
  }
  Effort uncounted;
  of.evaluate(samples, 1, uncounted);
  double size = 0;
  for (const Candidate& sample : samples) {
    if (sample.cost < unsolved) size = std::max(size, std::abs(sample.cost));
  }
  return size > 0 ? size : 1;
}

/// `of_quantity(constraint, goal)` gives the landscape of one that is on a quantity.
/// `Function` is a parameter only so that clang compiles no descent for a program without a search.
template <class OfQuantity, class Function = std::function<double(Values)>>
Limits limits_of(const std::vector<Constraint>& constraints, const Cube& cube,
                 const OfQuantity& of_quantity) {
  Limits limits;
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    const Constraint& wanted = constraints[k];
    const auto* function = std::get_if<Function>(&wanted.of);
    try {
      require(wanted.min || wanted.max, "give it a min or a max");
      require(std::isfinite(wanted.min.value_or(0)) && std::isfinite(wanted.max.value_or(0)),
              "its min and max must be finite");
      require(!wanted.min || !wanted.max || *wanted.min <= *wanted.max, "min must not exceed max");
      require(!function || *function, "its function is empty");
      require(!function || (wanted.frequencies.empty() && wanted.incidences.empty()),
              "a function of the parameters has no frequencies or incidences");
      for (const Goal goal : {Goal::minimize, Goal::maximize}) {
        const auto& bound = goal == Goal::minimize ? wanted.max : wanted.min;
        if (!bound) continue;
        Limit limit{.solves = !function, .equality = wanted.min == wanted.max, .constraint = k};
        if (function) {
          limit.of = std::make_shared<FunctionLandscape<Function>>(cube, *function, goal);
        } else {
          limit.of = of_quantity(wanted, goal);
        }
        limit.level = limit.of->sign() * *bound;
        limit.scale = *bound != 0 ? std::abs(*bound) : usual_size(*limit.of, cube);
        limits.add(limit);
      }
    } catch (const Error& error) {
      throw Error(error.cause(),
                  "optimize: constraint " + std::to_string(k + 1) + ": " + error.what());
    }
  }
  return limits;
}

/// `waves` has the objective's frequencies and incidences.
template <Geometry G>
Limits limits_of(const std::vector<Constraint>& constraints, const Cube& cube,
                 const Design<G>& design, const Objective<G>& waves, const Options& options) {
  struct Owned {
    Objective<G> objective;
    ObjectiveLandscape<G> landscape;

    Owned(const Design<G>& family, Objective<G> own, const Options& how)
        : objective(std::move(own)), landscape(family, objective, how) {}
  };
  return limits_of(constraints, cube, [&](const Constraint& wanted, Goal goal) {
    const auto& of = std::get<Quantity>(wanted.of);
    require(!of.is_complex(), "its quantity is complex; take its real(), imag() or abs()");
    Objective<G> side{waves.frequencies, waves.incidences, of, goal, wanted.combine};
    if (!wanted.frequencies.empty()) side.frequencies = wanted.frequencies;
    if constexpr (G::dimensions == 2) {
      if (!wanted.incidences.empty()) side.incidences = wanted.incidences;
    } else {
      require(wanted.incidences.empty(), "only a cylinder has incidences");
    }
    const auto owned = std::make_shared<const Owned>(design, std::move(side), options);
    return std::shared_ptr<const SmoothLandscape>(owned, &owned->landscape);
  });
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
