// What lights a cluster: a plane wave from any direction, or sources.
#pragma once

#include <concepts>
#include <utility>
#include <vector>

#include "cloak/source/source.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// It travels along the polar angle `theta` and the azimuth `phi`, with phase 0 at the origin. The
/// defaults give the wave that lights one body.
template <Geometry G>
struct PlaneWave {
  /// TE has E along φ̂. TM has E along θ̂ on spheres, and along −θ̂ on cylinders, as for one body.
  JonesVector polarization{};
  Angle theta = degrees(G::dimensions == 3 ? 0 : 90);
  Angle phi{};
};

template <Geometry G>
class ClusterLighting {
 public:
  ClusterLighting() = default;
  explicit(false) ClusterLighting(const PlaneWave<G>& wave) : wave_(wave) {}
  explicit(false) ClusterLighting(Polarization polarization) : wave_{polarization} {}
  explicit(false) ClusterLighting(const Incidence& incidence)
    requires(G::dimensions == 2)
      : wave_{incidence.polarization, incidence.theta} {}

  /// Sources add coherently. Their positions are from the cluster's origin.
  explicit(false) ClusterLighting(std::vector<Source<G>> sources)
      : sources_(std::move(sources)), plane_(false) {}
  template <class One>
    requires(G::dimensions == 3 ? std::same_as<One, Dipole>
                                : std::same_as<One, LineSource> || std::same_as<One, Beam>)
  explicit(false) ClusterLighting(const One& source) : sources_{source}, plane_(false) {}

  /// Null under sources.
  [[nodiscard]] const PlaneWave<G>* wave() const { return plane_ ? &wave_ : nullptr; }
  [[nodiscard]] const std::vector<Source<G>>& sources() const { return sources_; }

 private:
  PlaneWave<G> wave_;
  std::vector<Source<G>> sources_;
  bool plane_ = true;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
