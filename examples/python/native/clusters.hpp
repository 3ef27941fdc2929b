// A cluster of either geometry.
#pragma once

#include <memory>
#include <utility>
#include <variant>

#include "cloak/cluster/cluster.hpp"
#include "native/common.hpp"

namespace cloak::python {

/// A `cloak._native.Cluster`.
struct AnyCluster {
  std::variant<Cluster<Cylinder2D>, Cluster<Sphere3D>> cluster;
  /// What its media may refer to, such as a design file.
  std::vector<std::shared_ptr<const void>> owners;

  /// Returns `call(cluster)`.
  template <class Call>
  [[nodiscard]] auto visit(const Call& call) const {
    return std::visit(call, cluster);
  }
};

/// The TM and TE parts of a cluster's wave, and its theta and phi in degrees.
using PlaneWaveNumbers = std::tuple<Complex, Complex, double, double>;

template <Geometry G>
PlaneWave<G> plane_wave_of(const PlaneWaveNumbers& numbers) {
  const auto& [tm, te, theta, phi] = numbers;
  return {{tm, te}, degrees(theta), degrees(phi)};
}

}  // namespace cloak::python
