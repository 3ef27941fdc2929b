// What a study takes in the place of one body under a plane wave.
#include "native/scenes.hpp"

#include "cloak/study/cluster_scene.hpp"
#include "cloak/study/source_scene.hpp"
#include "native/bodies.hpp"
#include "native/clusters.hpp"
#include "native/sources.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

AnyScene scene_of_body(const Body& body, const std::vector<AnySource>& sources) {
  const auto make = [&]<Geometry G>(const SharedScatterer<G>& held) {
    return AnyScene{[made = scene(*held, sources_of<G>(sources)).holding(held)](
                        const Roughest& /*none*/) { return made; }};
  };
  return std::visit(make, body.scatterer);
}

/// Without a wave, the sources light it.
AnyScene scene_of_cluster(const AnyCluster& any, const std::optional<PlaneWaveNumbers>& wave,
                          const std::vector<AnySource>& sources, ClusterOptions options) {
  // The package always gives a study its accuracy, so that one must count even if it is the
  // default.
  options.accuracy = Options().accuracy;
  const auto owners = std::make_shared<const decltype(any.owners)>(any.owners);
  return any.visit([&]<Geometry G>(const Cluster<G>& cluster) {
    const ClusterLighting<G> lighting = wave ? ClusterLighting<G>(plane_wave_of<G>(*wave))
                                             : ClusterLighting<G>(sources_of<G>(sources));
    return AnyScene{[=](const Roughest& roughest) {
      const auto solved = [roughest](double error) {
        for (double known = *roughest; error > known;) {
          if (roughest->compare_exchange_weak(known, error)) break;
        }
      };
      return scene(cluster, lighting, options, {Work::running_goes_on, solved}).holding(owners);
    }};
  });
}

}  // namespace

void bind_scenes(nb::module_& module) {
  nb::class_<AnyScene>(module, "Scene")
      .def_static("of_body", scene_of_body)
      .def_static("of_cluster", scene_of_cluster, nb::arg(), nb::arg().none(), nb::arg(),
                  nb::arg());
}

}  // namespace cloak::python
