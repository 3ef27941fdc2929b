// A scene of either geometry.
#pragma once

#include <variant>

#include "cloak/study/scene.hpp"
#include "native/common.hpp"

namespace cloak::python {

/// A `cloak._native.Scene`.
struct AnyScene {
  std::variant<Scene<Cylinder2D>, Scene<Sphere3D>> scene;
};

}  // namespace cloak::python
