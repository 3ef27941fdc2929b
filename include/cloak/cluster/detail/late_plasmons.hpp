// A surface wave may resonate at an order far past terms that have already become small. The media
// bound that order, the nearest current or neighbour bounds those that are driven, and the member's
// own responses say which of the rest resonate.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/cluster/detail/members.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

struct LatePlasmons {
  int last = 0;       ///< The highest order that is driven and resonates.
  int unchecked = 0;  ///< Unless it is 0, orders above it may do so too.
};

/// The highest order from `known` to `most` at which a body's surface waves may be driven enough to
/// matter.
inline int last_driven(const Members& members, std::size_t body, int known, int most,
                       double accuracy) {
  const Arrangement& all = members.arrangement();
  const lighting::Lift& lift = members.of(body).lift;
  if (!(lift.last_surface_wave() > known)) return known;
  const double nearness = all.nearness(body);
  const double size = all.wavenumber * all.bodies[body].radius;
  const double wanted = 3 - std::log(std::max(accuracy, 1e-16));
  int n = known;
  for (; n < most && n < lift.last_surface_wave(); ++n) {
    // A travelling wave falls as Jₙ, which is below (ex/2n)ⁿ.
    const double fall = -(n - all.s()) * std::log(std::max(nearness, 1.4 * size / n));
    if (fall > wanted + lift(n + 1) + ((1 + all.s()) * std::log(n))) break;
  }
  return n;
}

/// By body. Those up to the orders `known` are looked at anyway, and are left out.
inline std::vector<LatePlasmons> late_plasmons(const Members& members,
                                               const std::vector<int>& known, double accuracy) {
  const Arrangement& all = members.arrangement();
  std::vector<LatePlasmons> late(known.size());
  // The copies of a member stand together, and share one search.
  for (std::size_t first = 0; first < late.size();) {
    const std::size_t member = all.bodies[first].member;
    const std::size_t end = first + all.stack().members[member].positions.size();
    const Body<double>& body = members.of(first).body;
    // A search past the limit on orders spares a needless warning, but is slow in a profile.
    const int most = order_limit(all.s()) * (body.graded ? 1 : 4);
    int driven = 0;
    for (std::size_t i = first; i < end; ++i) {
      const int own = last_driven(members, i, known[i], most + 1, accuracy);
      late[i] = {own, own > most ? most : 0};
      driven = std::max(driven, std::min(own, most));
    }
    int found = 0;
    all.named(member, [&] { found = last_resonance(body, all.wave, known[first], driven); });
    for (; first < end; ++first) {
      LatePlasmons& own = late[first];
      own.last = own.last > known[first] ? std::min(own.last, found) : 0;
    }
  }
  return late;
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
