// A body at one frequency, as plain numbers: what the policies produce and the solver reads.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A perfect electric or magnetic conductor.
enum class Conductor : std::uint8_t { pec, pmc };
inline constexpr Conductor pec = Conductor::pec;
inline constexpr Conductor pmc = Conductor::pmc;

/// A material that varies with radius.
struct Profile {
  std::function<Material(Length)> at{};
  std::vector<Length> knots{};  ///< The radii, ascending, at which it has a kink or a jump.
};

/// The core, or one layer.
struct Region {
  Length radius{};                           ///< The outer radius.
  Material material{};                       ///< Ignored where there is a profile.
  std::shared_ptr<const Profile> profile{};  ///< Set in a graded region.
};

/// The lossless medium around the body.
struct Host {
  double eps = 1;
  double mu = 1;
};

struct Stack {
  Frequency frequency{};
  std::vector<Region> regions{};         ///< The core, and then the layers outward.
  std::optional<Conductor> conductor{};  ///< Set if the core is one. Its material is then ignored.
  Host host{};
  Convention convention = Convention::engineering;  ///< Of these numbers, and of the results.
  bool allow_gain = false;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
