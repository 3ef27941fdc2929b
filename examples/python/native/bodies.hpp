// A scatterer and a response of either geometry.
#pragma once

#include <memory>
#include <utility>
#include <variant>

#include "native/common.hpp"

namespace cloak::python {

template <Geometry G>
using SharedScatterer = std::shared_ptr<const Scatterer<G>>;

struct Body {
  std::variant<SharedScatterer<Cylinder2D>, SharedScatterer<Sphere3D>> scatterer;

  template <Geometry G>
  explicit Body(Scatterer<G> built)
      : scatterer(std::make_shared<const Scatterer<G>>(std::move(built))) {}
  template <Geometry G>
  explicit Body(SharedScatterer<G> shared) : scatterer(std::move(shared)) {}

  /// Returns `call(scatterer)`.
  template <class Call>
  [[nodiscard]] auto visit(const Call& call) const {
    return std::visit([&](const auto& held) { return call(*held); }, scatterer);
  }
};

struct Solved {
  std::variant<Response<Cylinder2D>, Response<Sphere3D>> response;
};

inline std::vector<double> sheet_radii(const Stack& stack) {
  std::vector<double> radii;
  for (const Region& region : stack.regions) {
    if (!region.sheet.empty()) radii.push_back(region.radius.metres());
  }
  return radii;
}

}  // namespace cloak::python
