// A cluster at one frequency, as plain numbers.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cloak/core/stack.hpp"
#include "cloak/response/field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// One body, and the centres of its copies. A cylinder's z has no effect.
struct MemberStack {
  Stack stack{};
  std::vector<Point> positions{Point{}};
  std::string name{};  ///< For messages. By default the first member is "body 1".
};

/// All members have the same frequency, host and convention.
struct ClusterStack {
  std::vector<MemberStack> members{};

  /// The number of bodies, with copies.
  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const MemberStack& member : members) count += member.positions.size();
    return count;
  }
};

namespace detail {

inline std::string member_name(const std::string& given, std::size_t index) {
  return given.empty() ? "body " + std::to_string(index + 1) : given;
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
