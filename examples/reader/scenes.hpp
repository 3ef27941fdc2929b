// A design's cluster and lighting, as the library takes them.
#pragma once

#include <optional>

#include "cloak/cluster/cluster.hpp"
#include "cloak/study/scene.hpp"
#include "reader/design_file.hpp"

namespace cloak::cli {

/// A design without `bodies` gives its one body, at the origin.
template <Geometry G>
Cluster<G> cluster_of(const DesignFile& design, Values values);

/// At the design's own values and frequency.
ClusterStack nominal_cluster(const DesignFile& design);

ClusterOptions cluster_options(const DesignFile& design);

/// The sources, or else the plane wave, at the design's own incidence.
template <Geometry G>
ClusterLighting<G> lighting_of(const DesignFile& design, Values values);

/// For a design that `has_scene()`. A cylinder's incidence is left to the study. Around spheres,
/// `polarization` and `theta` replace the design's own.
template <Geometry G>
Scene<G> scene_of(const DesignFile& design, Values values,
                  const std::optional<JonesVector>& polarization = {},
                  std::optional<Angle> theta = {});

}  // namespace cloak::cli
