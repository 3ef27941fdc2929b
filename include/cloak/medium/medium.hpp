// The medium policy: what are the layers made of?
#pragma once

#include <concepts>
#include <cstddef>
#include <tuple>

#include "cloak/core/stack.hpp"
#include "cloak/sheet/any_sheet.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// Its numbers are as the user typed them, and so in the scatterer's convention.
template <class M>
concept TypedMedium = requires(const M& medium, Frequency f) {
  { medium.at(f) } -> std::convertible_to<Material>;
};

/// A model or a measurement, which knows the sign of its own loss.
template <class M>
concept SignedMedium = requires(const M& medium, Frequency f, Convention convention) {
  { medium.at(f, convention) } -> std::convertible_to<Material>;
};

/// The library's media that may vary with radius.
template <class M>
concept RegionMedium = requires(const M& medium, Frequency f, Convention convention, Region& out) {
  medium.fill(f, convention, out);
};

}  // namespace detail

/// A type with `Material at(Frequency) const`, or `Material at(Frequency, Convention) const` if it
/// can give its loss the right sign in either convention.
template <class M>
concept Medium = std::copyable<M> &&
                 (detail::TypedMedium<M> || detail::SignedMedium<M> || detail::RegionMedium<M>);

/// A shell from the previous radius out to `radius`.
template <Medium M>
struct Layer {
  Length radius{};
  M medium{};
  AnySheet sheet{};  ///< On its outer surface.

  /// `auto& [radius, medium] = layer` names these two, and leaves out the sheet.
  template <std::size_t Index>
  [[nodiscard]] auto& get() {
    return std::get<Index>(std::tie(radius, medium));
  }
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const {
    return std::get<Index>(std::tie(radius, medium));
  }
};

namespace detail {

template <Medium M>
void fill_region(const M& medium, Frequency f, Convention convention, Region& out) {
  if constexpr (RegionMedium<M>) {
    medium.fill(f, convention, out);
  } else {
    if constexpr (SignedMedium<M>) {
      out.material = medium.at(f, convention);
    } else {
      out.material = medium.at(f);
    }
    if (out.profile) out.profile.reset();
  }
}

}  // namespace detail
}  // namespace cloak

template <class M>
struct std::tuple_size<cloak::Layer<M>> : std::integral_constant<std::size_t, 2> {};
template <std::size_t Index, class M>
struct std::tuple_element<Index, cloak::Layer<M>>
    : std::tuple_element<Index, std::tuple<cloak::Length, M>> {};

CLOAK_END_PRECISE_MATH
