// Parallel cylinders, or spheres, that scatter onto each other.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/cluster/solve.hpp"
#include "cloak/scatterer.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// One body, and the centres of its copies. It is solved once for all of them.
template <Geometry G>
struct Member {
  Scatterer<G> body;
  std::vector<Point> positions{Point{}};  ///< A cylinder's z has no effect.
  std::string name{};  ///< For messages. By default the first member is "body 1".
};

template <Geometry G>
class Cluster {
  static constexpr bool sphere = G::dimensions == 3;

 public:
  using geometry_type = G;

  /// All members need the same host and convention. Bodies may touch, but not overlap.
  explicit Cluster(std::vector<Member<G>> members) : members_(std::move(members)) {}
  /// Copies of one body.
  Cluster(Scatterer<G> body, std::vector<Point> positions)
      : members_{{std::move(body), std::move(positions)}} {}

  [[nodiscard]] std::span<const Member<G>> members() const { return members_; }
  /// The number of bodies, with copies.
  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const Member<G>& member : members_) count += member.positions.size();
    return count;
  }

  /// The same, with each body bare.
  [[nodiscard]] Cluster bare() const {
    std::vector<Member<G>> members = members_;
    for (Member<G>& member : members) member.body = member.body.bare();
    return Cluster(std::move(members));
  }

  [[nodiscard]] ClusterStack stack(Frequency f) const {
    detail::check_frequency(f);
    ClusterStack result;
    result.members.reserve(members_.size());
    for (const Member<G>& member : members_) {
      try {
        result.members.push_back({member.body.stack(f), member.positions, member.name});
      } catch (const Error& error) {
        throw Error(error.cause(),
                    detail::member_name(member.name, result.members.size()) + ": " + error.what());
      }
    }
    return result;
  }

  /// Those of each member's `Scatterer::warnings`, by name.
  [[nodiscard]] std::vector<std::string> warnings(Frequency f) const {
    std::vector<std::string> found;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      for (const std::string& text : members_[i].body.warnings(f)) {
        found.push_back(detail::member_name(members_[i].name, i) + ": " + text);
      }
    }
    return found;
  }

  /// If `run.progress` returns false, this and the functions below throw `Cancelled`.
  [[nodiscard]] ClusterResponse<G> solve(Frequency f, const ClusterLighting<G>& lighting = {},
                                         const ClusterOptions& options = {},
                                         const RunOptions& run = {}) const {
    return cloak::solve<G>(stack(f), lighting, options, run);
  }

  /// The invisibility gain: the scattering of `bare()` over that of this cluster. Under sources,
  /// it compares `scattered`.
  [[nodiscard]] double gain(Frequency f, const ClusterLighting<G>& lighting = {},
                            const ClusterOptions& options = {}, const RunOptions& run = {}) const {
    const auto seen = [&](const Cluster& cluster) {
      const ClusterResponse<G> response = cluster.solve(f, lighting, options, run);
      return lighting.wave() != nullptr ? response.scattering() : response.scattered();
    };
    return seen(bare()) / seen(*this);
  }

  [[nodiscard]] OrientationAverage orientation_average(Frequency f,
                                                       const ClusterOptions& options = {},
                                                       const RunOptions& run = {}) const
    requires sphere
  {
    return cloak::orientation_average<G>(stack(f), options, run);
  }

  /// About the origin. With `orders` 0, it has as many as the accuracy needs.
  [[nodiscard]] TMatrix tmatrix(Frequency f, int orders = 0, const ClusterOptions& options = {},
                                const RunOptions& run = {}) const
    requires sphere
  {
    return cloak::tmatrix<G>(stack(f), orders, options, run);
  }

 private:
  std::vector<Member<G>> members_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
