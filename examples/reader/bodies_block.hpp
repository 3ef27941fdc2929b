// The `bodies` block: the members of a cluster, and where their copies stand.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cloak/cluster/options.hpp"
#include "reader/body.hpp"
#include "reader/source_block.hpp"

namespace cloak::cli {

struct MemberModel {
  std::string name{};
  BodyModel body{};
  std::vector<PositionModel> positions{};
};

struct BodiesBlock {
  std::vector<MemberModel> members{};
  ClusterOptions options{};  ///< From the `cluster` block.

  [[nodiscard]] bool empty() const { return members.empty(); }
  /// With their copies.
  [[nodiscard]] std::size_t count() const {
    std::size_t all = 0;
    for (const MemberModel& member : members) all += member.positions.size();
    return all;
  }
};

/// The host and the convention, which all bodies share, stand in `top`.
BodiesBlock read_bodies(const Keys& top, std::optional<Polarization> polarization, Scope& scope);

}  // namespace cloak::cli
