// Sources, as the package hands them over.
#pragma once

#include <variant>
#include <vector>

#include "cloak/source/source.hpp"
#include "native/common.hpp"

namespace cloak::python {

/// A `cloak._native.Source`.
struct AnySource {
  std::variant<LineSource, Beam, Dipole> source;
};

/// Refuses one that does not suit the geometry.
template <Geometry G>
std::vector<Source<G>> sources_of(const std::vector<AnySource>& given) {
  const auto suited = []<class One>(const One& one) -> Source<G> {
    if constexpr (std::is_convertible_v<One, Source<G>>) {
      return one;
    } else {
      refuse(G::dimensions == 3
                 ? "source: a LineSource or a Beam is for cylinders; a sphere takes a Dipole"
                 : "source: a Dipole is for spheres; a cylinder takes a LineSource or a Beam");
    }
  };
  return each([&](const AnySource& any) { return std::visit(suited, any.source); }, given);
}

}  // namespace cloak::python
