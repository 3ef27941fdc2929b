// What a search is for, in the forms that it takes.
#pragma once

#include <functional>
#include <variant>

#include "cloak/response/solve.hpp"
#include "cloak/study/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A user's own function runs on many threads at once.
template <Geometry G>
using Observable =
    std::variant<CrossSection, Pattern, std::function<double(const Response<G>&)>, Quantity>;

namespace detail {

template <Geometry G>
Quantity quantity_of(const Observable<G>& of) {
  if (const auto* which = std::get_if<CrossSection>(&of)) return *which;
  if (const auto* pattern = std::get_if<Pattern>(&of)) return *pattern;
  if (const auto* quantity = std::get_if<Quantity>(&of)) return *quantity;
  return Quantity::function<G>(std::get<2>(of));
}

}  // namespace detail

}  // namespace cloak

CLOAK_END_PRECISE_MATH
