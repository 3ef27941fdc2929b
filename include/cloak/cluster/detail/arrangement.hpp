// Checks a cluster's stack, and lists its bodies with their places in the solver's units.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/basis.hpp"
#include "cloak/cluster/options.hpp"
#include "cloak/cluster/stack.hpp"
#include "cloak/solver/refusals.hpp"
#include "cloak/solver/wave.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

struct PlacedBody {
  std::size_t member;
  std::size_t copy;
  Point position;  ///< In metres.
  double radius;
};

class Arrangement {
 public:
  /// `lit` has the polar angle, and the channels that are excited. `stack` must outlive this.
  Arrangement(const ClusterStack& stack, const Wave& lit) : wave(lit), stack_(&stack) {
    if (stack.members.empty()) refuse(Cause::invalid_input, "bodies: there are none");
    if (stack.size() > limits::max_bodies) {
      refuse(Cause::limit, "bodies: %.0f are past the limit of %.0f", double(stack.size()),
             double(limits::max_bodies));
    }
    for (std::size_t m = 0; m < stack.members.size(); ++m) named(m, [&] { check_member(m); });
    wavenumber = setting().frequency.wavenumber<double>();
    wavenumber *= std::sqrt(setting().host.eps * setting().host.mu);
    std::tie(sine, axial) = sin_cos(wave.theta);
    if (sine < limits::min_cluster_sine) {
      refuse(
          Cause::limit,
          "theta: its sine of %.3g is below the limit of %g for a cluster, whose digits are lost "
          "so near to the axis",
          sine, limits::min_cluster_sine);
    }
    bodies.reserve(stack.size());
    for (std::size_t m = 0; m < stack.members.size(); ++m) {
      const MemberStack& member = stack.members[m];
      for (std::size_t copy = 0; copy < member.positions.size(); ++copy) {
        bodies.push_back(
            {m, copy, member.positions[copy], member.stack.regions.back().radius.metres()});
        check_position(member.positions[copy], name(bodies.size() - 1) + ": its position");
      }
    }
  }

  Wave wave;
  double wavenumber = 0;
  double sine = 1;
  double axial = 0;  ///< cos θ
  std::vector<PlacedBody> bodies;
  std::vector<Point> currents;          ///< Those in the host.
  std::vector<std::size_t> lit_within;  ///< The bodies with currents inside.

  [[nodiscard]] int s() const { return wave.s; }
  [[nodiscard]] int channels() const { return wave.last_channel() - wave.first_channel() + 1; }
  [[nodiscard]] const ClusterStack& stack() const { return *stack_; }
  /// What all members share.
  [[nodiscard]] const Stack& setting() const { return stack_->members.front().stack; }
  /// η₀/η
  [[nodiscard]] double admittance() const {
    return std::sqrt(setting().host.eps / setting().host.mu);
  }

  [[nodiscard]] Place place(const Point& p) const {
    const double k = wavenumber * sine;
    return {k * p.x, k * p.y, k * p.z * s()};
  }

  [[nodiscard]] double distance(const Point& a, const Point& b) const {
    return std::sqrt(((a.x - b.x) * (a.x - b.x)) + ((a.y - b.y) * (a.y - b.y)) +
                     (s() * (a.z - b.z) * (a.z - b.z)));
  }

  /// The body that a point lies in or on.
  [[nodiscard]] std::optional<std::size_t> body_at(const Point& p) const {
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      const PlacedBody& body = bodies[i];
      if (std::abs(p.x - body.position.x) > body.radius) continue;
      if (distance(p, body.position) <= body.radius) return i;
    }
    return {};
  }

  [[nodiscard]] std::string name(std::size_t body) const {
    const MemberStack& member = stack_->members[bodies[body].member];
    const std::string own = member_name(member.name, bodies[body].member);
    if (member.positions.size() == 1) return own;
    return own + " (copy " + std::to_string(bodies[body].copy + 1) + ")";
  }

  /// Puts a member's name before any error of `call`.
  template <class Call>
  void named(std::size_t member, const Call& call) const {
    try {
      call();
    } catch (const Error& error) {
      throw Error(error.cause(),
                  member_name(stack_->members[member].name, member) + ": " + error.what());
    }
  }

  void check_position(const Point& p, const std::string& what) const {
    const double far = std::abs(p.x) + std::abs(p.y) + std::abs(p.z);
    if (!std::isfinite(far)) throw Error(Cause::invalid_input, what + " is not finite");
    if (far * wavenumber > limits::max_phase) {
      throw Error(Cause::limit, what + " is past the limit of " + show(limits::max_phase) +
                                    " radians from the origin");
    }
  }

  [[nodiscard]] double gap(std::size_t i, std::size_t j) const {
    return distance(bodies[i].position, bodies[j].position) - bodies[i].radius - bodies[j].radius;
  }

  /// A current or a small body near a body's surface lights a small spot, so that its terms may
  /// rise up to about this order.
  [[nodiscard]] double spot_order(std::size_t i) const {
    const PlacedBody& body = bodies[i];
    double nearest = HUGE_VAL;
    for (const Point& current : currents)
      nearest = std::min(nearest, distance(current, body.position));
    for (const PlacedBody& other : bodies) {
      if (other.radius < body.radius / 2)
        nearest = std::min(nearest, distance(other.position, body.position));
    }
    return 2 * body.radius / (nearest - body.radius);
  }

  /// The near field of any current or neighbour falls at least by this factor from each order of a
  /// body to the next.
  [[nodiscard]] double nearness(std::size_t i) const {
    if (std::find(lit_within.begin(), lit_within.end(), i) != lit_within.end()) return 1;
    const PlacedBody& body = bodies[i];
    double nearest = HUGE_VAL;
    for (const Point& current : currents)
      nearest = std::min(nearest, distance(current, body.position));
    for (std::size_t other = 0; other < bodies.size(); ++other) {
      if (other != i) nearest = std::min(nearest, body.radius + gap(i, other));
    }
    return body.radius / nearest;
  }

  /// Call it once the radii have been checked.
  void refuse_overlaps() const {
    std::vector<std::size_t> order(bodies.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    const auto left = [&](std::size_t i) { return bodies[i].position.x - bodies[i].radius; };
    std::sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
      return std::pair(left(i), i) < std::pair(left(j), j);
    });
    for (auto first = order.begin(); first != order.end(); ++first) {
      const PlacedBody& body = bodies[*first];
      for (auto other = first + 1;
           other != order.end() && left(*other) < body.position.x + body.radius; ++other) {
        // Bodies that touch may overlap by the rounding of their positions.
        if (gap(*first, *other) >= -1e-9 * std::min(body.radius, bodies[*other].radius)) continue;
        const auto [i, j] = std::minmax(*first, *other);
        throw Error(Cause::invalid_input,
                    name(i) + " and " + name(j) + " overlap: their centres are " +
                        show(distance(bodies[i].position, bodies[j].position)) +
                        " m apart, and their outer radii add up to " +
                        show(bodies[i].radius + bodies[j].radius) + " m");
      }
    }
  }

 private:
  void check_member(std::size_t index) const {
    const MemberStack& member = stack_->members[index];
    const Stack& own = member.stack;
    check_setting(own);
    if (member.positions.empty()) refuse(Cause::invalid_input, "it has no position");
    const char* differs = nullptr;
    if (own.frequency != setting().frequency) differs = "frequency";
    if (own.host.eps != setting().host.eps || own.host.mu != setting().host.mu) differs = "host";
    if (own.convention != setting().convention) differs = "convention";
    if (differs == nullptr) return;
    throw Error(Cause::invalid_input, std::string("its ") + differs +
                                          " differs from the first body's; a cluster has only one");
  }

  const ClusterStack* stack_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
