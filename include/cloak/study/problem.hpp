#pragma once

#include <concepts>

#include "cloak/core/stack.hpp"
#include "cloak/geometry/geometry.hpp"
#include "cloak/study/scene.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A body at one frequency, and the wave that lights it.
template <Geometry G>
struct Problem {
  Stack stack{};
  typename G::Incidence incidence{};
  /// If it is set, it is solved in the place of the stack, at the stack's frequency.
  Scene<G> scene{};
};

namespace detail {

/// Fills a problem, whose frequency is set, from a scatterer or a scene.
template <Geometry G, class Body>
void pose_body(const Body& body, Problem<G>& problem) {
  body.stack(problem.stack.frequency, problem.stack);
  if constexpr (std::same_as<Body, Scene<G>>) problem.scene = body;
}

}  // namespace detail

}  // namespace cloak

CLOAK_END_PRECISE_MATH
