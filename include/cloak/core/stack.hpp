// A body at one frequency, as plain numbers: what the policies produce and the solver reads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "cloak/core/admittance.hpp"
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
  Admittance sheet{};                        ///< On its outer surface.

  /// `auto& [radius, material, profile] = region` names these three, and leaves out the sheet.
  template <std::size_t Index>
  [[nodiscard]] auto& get() {
    return std::get<Index>(std::tie(radius, material, profile));
  }
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const {
    return std::get<Index>(std::tie(radius, material, profile));
  }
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

/// Leaves the bare body of a stack whose layers are all its cover. A sheet on a conductor is part
/// of the wall, and stays.
inline void strip_to_core(Stack& stack) {
  if (stack.regions.empty()) return;
  stack.regions.resize(1);
  if (!stack.conductor) stack.regions.front().sheet = {};
}

}  // namespace cloak

template <>
struct std::tuple_size<cloak::Region> : std::integral_constant<std::size_t, 3> {};
template <std::size_t Index>
struct std::tuple_element<Index, cloak::Region>
    : std::tuple_element<Index, std::tuple<cloak::Length, cloak::Material,
                                           std::shared_ptr<const cloak::Profile>>> {};

CLOAK_END_PRECISE_MATH
