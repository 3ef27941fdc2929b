// What goes into a search besides the problem, and what comes out.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "cloak/optimize/constraint.hpp"
#include "cloak/study/goal.hpp"
#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class Method : std::uint8_t {
  automatic,  ///< Many local descents, from random starts and from around the best optima so far.
  pso,        ///< The classical particle swarm.
  local_pso,  ///< Each particle follows the best of its neighbours.
  clpso,      ///< Comprehensive learning: each coordinate follows another particle.
};

/// What happens to a particle that crosses a bound.
enum class Walls : std::uint8_t {
  invisible,   ///< It flies on, and is not evaluated until it returns.
  absorbing,   ///< It stops at the wall.
  reflecting,  ///< It bounces back.
};

/// The defaults are Table 4.1 of Sipus et al. Velocities are shares of a parameter's range.
struct Swarm {
  std::optional<std::size_t> particles{};  ///< By default 100, and 40 for `clpso`.
  Walls walls = Walls::invisible;
  double first_inertia = 0.9;  ///< The inertia falls linearly as the budget is spent.
  double last_inertia = 0.4;
  double cognitive = 1.5;
  double social = 1.5;                   ///< `clpso` has no social pull.
  std::optional<double> max_velocity{};  ///< By default none, and 0.5 for `local_pso`.
  std::optional<double> min_velocity{};  ///< By default none, and 0.0001 for `local_pso`.
  std::size_t neighbours = 5;            ///< For `local_pso`. A particle is one of its own.
  std::size_t refreshing_gap = 7;        ///< For `clpso`: idle steps before new exemplars.
};

struct Search {
  Method method = Method::automatic;
  std::uint64_t seed = 1;
  /// A swarm spends them all, by default 100,000. `automatic` has no such limit by default.
  std::optional<std::size_t> max_evaluations{};
  std::optional<double> max_seconds{};  ///< Where this ends a search, the result may not repeat.
  std::optional<double> target{};       ///< Stop once the objective is at least this good.
  /// `automatic` stops after this many descents in a row without a better design. The default
  /// follows from the problem. Raise it to search harder.
  std::optional<std::size_t> patience{};
  std::size_t optima = 5;  ///< The most distinct designs to report.
  Swarm swarm{};
  std::vector<Constraint> constraints{};
};

enum class Stop : std::uint8_t { converged, target, max_evaluations, max_seconds, cancelled };

struct Optimum {
  double objective = 0;
  std::vector<double> values{};  ///< One for each parameter, fixed ones too.
};

/// The best objective after so many evaluations.
struct Improvement {
  std::size_t evaluations = 0;
  double objective = 0;
};

struct SearchSummary {
  double objective = 0;          ///< Of the best design. For `WidestBand`, the relative width.
  std::vector<double> values{};  ///< The best design: one for each parameter, fixed ones too.
  /// False if no candidate met the constraints, or had a band and met
  /// `WidestBand::max_scattering`. `values` is then the one that came nearest, and without a band
  /// `objective` is 0.
  bool feasible = true;
  std::vector<Optimum> optima{};  ///< The best design first, and then other good, distinct ones.
  std::vector<Improvement> history{};
  std::size_t evaluations = 0;  ///< Of the objective, or of the objective with its exact gradient.
  std::size_t gradients = 0;    ///< How many of them came with the gradient.
  std::size_t failed = 0;       ///< How many of them could not be solved, and were skipped.
  std::optional<Error> first_failure{};
  Stop stop = Stop::converged;
  std::vector<ConstraintValue> constraints{};  ///< At the best design, in the order given.
  bool exhaustive = false;                     ///< Every combination of the choices was evaluated.
};

namespace detail {

inline void check_swarm(const Swarm& swarm) {
  const std::size_t particles = swarm.particles.value_or(3);
  require(particles >= 3 && particles <= 10'000, "swarm: particles must be from 3 to 10,000");
  require(
      finite_and_not_negative(swarm.first_inertia) && finite_and_not_negative(swarm.last_inertia),
      "swarm: first_inertia and last_inertia must be finite and not negative");
  require(finite_and_not_negative(swarm.cognitive) && finite_and_not_negative(swarm.social),
          "swarm: cognitive and social must be finite and not negative");
  require(swarm.max_velocity.value_or(1) > 0, "swarm: max_velocity must be positive");
  require(finite_and_not_negative(swarm.min_velocity.value_or(0)) &&
              swarm.min_velocity.value_or(0) <= swarm.max_velocity.value_or(0.5),
          "swarm: min_velocity must be from 0 to max_velocity, or to 0.5 without one");
  require(swarm.neighbours >= 2, "swarm: neighbours must be at least 2");
  require(swarm.refreshing_gap >= 1, "swarm: refreshing_gap must be at least 1");
}

inline void check_search(const Search& search) {
  require(search.max_evaluations.value_or(1) >= 1, "optimize: max_evaluations must be at least 1");
  require(search.max_seconds.value_or(1) > 0, "optimize: max_seconds must be positive");
  require(!std::isnan(search.target.value_or(0)), "optimize: target must be a number");
  require(search.patience.value_or(1) >= 1, "optimize: patience must be at least 1");
  require(search.optima >= 1, "optimize: optima must be at least 1");
  check_swarm(search.swarm);
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
