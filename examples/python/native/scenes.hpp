// A scene of either geometry.
#pragma once

#include <functional>
#include <variant>

#include "cloak/study/scene.hpp"
#include "native/family.hpp"

namespace cloak::python {

/// A `cloak._native.Scene`.
struct AnyScene {
  using Either = std::variant<Scene<Cylinder2D>, Scene<Sphere3D>>;

  /// Makes the scene, which raises `roughest` to the error estimate of each solve of a cluster.
  std::function<Either(const Roughest& roughest)> make;
};

}  // namespace cloak::python
