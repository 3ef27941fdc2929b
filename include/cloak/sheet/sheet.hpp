// The sheet policy: what lies on an interface?
#pragma once

#include <concepts>
#include <cstddef>

#include "cloak/core/stack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Where a sheet lies: on the outer surface of a region, in a stack whose radii and materials are
/// set.
struct SheetSite {
  const Stack* stack = nullptr;
  std::size_t region = 0;
  int dimensions = 2;         ///< 2 on a cylinder, and 3 on a sphere.
  Angle theta = degrees(90);  ///< Of the wave. Only a warning is told it.

  [[nodiscard]] Frequency frequency() const { return stack->frequency; }
  [[nodiscard]] Convention convention() const { return stack->convention; }
  [[nodiscard]] Length radius() const { return stack->regions[region].radius; }
};

namespace detail {

template <class S>
concept TypedSheet = requires(const S& sheet, Frequency f) {
  { sheet.at(f) } -> std::convertible_to<Admittance>;
};

template <class S>
concept SignedSheet = requires(const S& sheet, Frequency f, Convention convention) {
  { sheet.at(f, convention) } -> std::convertible_to<Admittance>;
};

template <class S>
concept PlacedSheet = requires(const S& sheet, const SheetSite& site) {
  { sheet.at(site) } -> std::convertible_to<Admittance>;
};

template <class S>
Admittance admittance_of(const S& sheet, const SheetSite& site) {
  if constexpr (SignedSheet<S>) {
    return sheet.at(site.frequency(), site.convention());
  } else if constexpr (TypedSheet<S>) {
    return sheet.at(site.frequency());
  } else {
    return sheet.at(site);
  }
}

}  // namespace detail

/// A type whose `at` returns an `Admittance` or an `Impedance`. It takes a `Frequency`; or that and
/// a `Convention`, if it can give its reactance the right sign in either; or a `SheetSite`, if it
/// depends on its neighbours. With `std::string warning(const SheetSite&) const` it can say where
/// it does not hold.
template <class S>
concept Sheet =
    std::copyable<S> && (detail::TypedSheet<S> || detail::SignedSheet<S> || detail::PlacedSheet<S>);

}  // namespace cloak

CLOAK_END_PRECISE_MATH
