// Lets every study take a cluster.
#pragma once

#include <algorithm>
#include <any>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/cluster/cluster.hpp"
#include "cloak/study/detail/cluster_reader.hpp"
#include "cloak/study/detail/scene_lighting.hpp"
#include "cloak/study/quantities.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

template <Geometry G>
class ClusterScene final : public SceneModel<G> {
 public:
  ClusterScene(Cluster<G> cluster, ClusterLighting<G> lighting, const ClusterOptions& options,
               ClusterWatch watch)
      : cluster_(std::move(cluster)),
        lighting_(std::move(lighting)),
        options_(options),
        watch_(std::move(watch)) {
    require(!cluster_.members().empty(), "a cluster needs at least one body");
  }

  [[nodiscard]] std::shared_ptr<const SceneModel<G>> bare() const override {
    return std::make_shared<const ClusterScene>(cluster_.bare(), lighting_, options_, watch_);
  }
  void stack(Frequency f, Stack& out) const override {
    const auto smaller = [](const Member<G>& a, const Member<G>& b) {
      return a.body.radius() < b.body.radius();
    };
    const std::span<const Member<G>> members = cluster_.members();
    const auto largest = std::max_element(members.begin(), members.end(), smaller);
    try {
      largest->body.stack(f, out);
    } catch (const Error& error) {
      const auto index = static_cast<std::size_t>(largest - members.begin());
      throw Error(error.cause(), member_name(largest->name, index) + ": " + error.what());
    }
  }
  [[nodiscard]] double cost() const override {
    const auto count = static_cast<double>(cluster_.size());
    return (G::dimensions == 3 ? 3000 : 100) * count * count;
  }

  void read(const Problem<G>& problem, const Options& options,
            std::span<const PlacedReading> readings, std::any& /*kept*/,
            double* out) const override {
    const ClusterStack stack = cluster_.stack(problem.stack.frequency);
    const ClusterLighting<G> lighting = lighting_under(problem.incidence);
    ClusterOptions settled = options_;
    if (options.accuracy != Options().accuracy) settled.accuracy = options.accuracy;
    if (options.instruction_set != InstructionSet::widest)
      settled.instruction_set = options.instruction_set;
    RunOptions run{.threads = 1};  // The study's threads take a point each.
    if (watch_.goes_on) {
      if (!watch_.goes_on()) throw Cancelled();
      run.progress = [this](Progress /*of_one_solve*/) { return watch_.goes_on(); };
    }
    ClusterReader<G> reader(stack, lighting, settled, run);
    reader.read(readings, out);
    if (watch_.solved) watch_.solved(reader.error_so_far());
  }

 private:
  /// The scene's setting, or the study's if only that differs from the `usual` one.
  template <class T>
  static T either(const char* name, T own, T studied, T usual) {
    if (studied == usual || studied == own) return own;
    if (own == usual) return studied;
    throw Error(Cause::invalid_input,
                std::string(name) + ": the scene and the study both give it; leave one out");
  }

  [[nodiscard]] ClusterLighting<G> lighting_under(const typename G::Incidence& incidence) const {
    if (lighting_.wave() == nullptr) return sources_under(lighting_.sources(), incidence);
    PlaneWave<G> wave = *lighting_.wave();
    if constexpr (G::dimensions == 2) {
      const Incidence usual;
      wave.polarization =
          either("polarization", wave.polarization, incidence.polarization, usual.polarization);
      wave.theta = either("theta", wave.theta, incidence.theta, usual.theta);
    }
    return wave;
  }

  Cluster<G> cluster_;
  ClusterLighting<G> lighting_;
  ClusterOptions options_;
  ClusterWatch watch_;
};

}  // namespace detail

/// A cluster under a plane wave or under sources. A study's own accuracy counts unless it is the
/// default. So do its polarisation and theta on cylinders, which `lighting` must then leave open.
template <Geometry G>
[[nodiscard]] Scene<G> scene(Cluster<G> cluster,
                             std::type_identity_t<ClusterLighting<G>> lighting = {},
                             const ClusterOptions& options = {}, ClusterWatch watch = {}) {
  return Scene<G>(std::make_shared<const detail::ClusterScene<G>>(
      std::move(cluster), std::move(lighting), options, std::move(watch)));
}

/// One point. Without `bare`, the quantities that use the bare cluster are NaN. An average over
/// orientation is a solve of its own, for which it takes `options`.
template <Geometry G>
[[nodiscard]] QuantityValues read_quantities(const std::vector<Quantity>& of,
                                             const ClusterResponse<G>& response,
                                             const ClusterResponse<G>* bare = nullptr,
                                             const ClusterOptions& options = {},
                                             const RunOptions& run = {}) {
  return detail::read_point<G>(
      of, response, bare, [&](const auto& set, const ClusterResponse<G>& one, double* row) {
        detail::ClusterReader<G>(one.stack(), one.lighting(), options, run, one)
            .read(set.placed(), row);
      });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
