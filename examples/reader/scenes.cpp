#include "reader/scenes.hpp"

#include "cloak/study/cluster_scene.hpp"
#include "cloak/study/source_scene.hpp"

namespace cloak::cli {
namespace {

template <Geometry G>
PlaneWave<G> plane_wave(const Wave& wave, const Inputs& in) {
  return {wave.polarization(in), degrees(G::dimensions == 3 ? wave.polar(in) : wave.theta(in)),
          degrees(wave.phi(in))};
}

template <Geometry G>
Scatterer<G> body_of(const MemberModel& member, Values values) {
  try {
    return member.body.scatterer<G>(values);
  } catch (const Error& error) {
    throw Error(error.cause(), member.name + ": " + error.what());
  }
}

}  // namespace

template <Geometry G>
Cluster<G> cluster_of(const DesignFile& design, Values values) {
  std::vector<Member<G>> members;
  if (design.bodies.empty()) members.push_back({design.body.scatterer<G>(values)});
  for (const MemberModel& member : design.bodies.members) {
    std::vector<Point> positions;
    positions.reserve(member.positions.size());
    for (const PositionModel& position : member.positions) positions.push_back(position({values}));
    members.push_back({body_of<G>(member, values), std::move(positions), member.name});
  }
  return Cluster<G>(std::move(members));
}

ClusterStack nominal_cluster(const DesignFile& design) {
  const Frequency f = design.frequency();
  return design.scope.sphere ? cluster_of<Sphere3D>(design, design.values()).stack(f)
                             : cluster_of<Cylinder2D>(design, design.values()).stack(f);
}

ClusterOptions cluster_options(const DesignFile& design) {
  ClusterOptions options = design.bodies.options;
  options.accuracy = design.options.accuracy;
  options.instruction_set = design.options.instruction_set;
  return options;
}

template <Geometry G>
ClusterLighting<G> lighting_of(const DesignFile& design, Values values) {
  if (design.sources.empty()) return plane_wave<G>(design.wave, {values});
  return design.sources_at<G>(values);
}

template <Geometry G>
Scene<G> scene_of(const DesignFile& design, Values values,
                  const std::optional<JonesVector>& polarization, std::optional<Angle> theta) {
  if (design.bodies.empty())
    return scene(design.body.scatterer<G>(values), design.sources.at<G>({values}));
  const Cluster<G> cluster = cluster_of<G>(design, values);
  const ClusterOptions options = cluster_options(design);
  if (!design.sources.empty())
    return scene(cluster, design.sources.at<G>({values}), options, design.watch);
  PlaneWave<G> wave;
  if (design.scope.sphere) {
    const PlaneWave<G> own = plane_wave<G>(design.wave, {values});
    wave = {polarization.value_or(own.polarization), theta.value_or(own.theta)};
  }
  wave.phi = degrees(design.wave.phi({values}));
  return scene(cluster, wave, options, design.watch);
}

template Cluster<Cylinder2D> cluster_of(const DesignFile&, Values);
template Cluster<Sphere3D> cluster_of(const DesignFile&, Values);
template ClusterLighting<Cylinder2D> lighting_of(const DesignFile&, Values);
template ClusterLighting<Sphere3D> lighting_of(const DesignFile&, Values);
template Scene<Cylinder2D> scene_of(const DesignFile&, Values, const std::optional<JonesVector>&,
                                    std::optional<Angle>);
template Scene<Sphere3D> scene_of(const DesignFile&, Values, const std::optional<JonesVector>&,
                                  std::optional<Angle>);

}  // namespace cloak::cli
