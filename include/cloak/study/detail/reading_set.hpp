// The readings that are taken of one body, and what they need of its solve.
#pragma once

#include <algorithm>
#include <any>
#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "cloak/study/detail/far_readings.hpp"
#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G>
class ReadingSet {
  using Kind = Reading::Kind;

 public:
  /// Returns the offset of its values. The reading must outlive the set.
  std::size_t add(const Reading& reading, std::size_t width) {
    for (const PlacedReading& other : placed_) {
      if (other.reading == &reading || alike(*other.reading, reading)) return other.offset;
    }
    check(reading);
    const Kind kind = reading.kind;
    const auto shared = std::find_if(placed_.begin(), placed_.end(), [&](const PlacedReading& one) {
      return one.reading->angles == reading.angles;
    });
    const bool is_new = shared == placed_.end();
    placed_.push_back(
        {&reading, width_, width, is_new ? needs_.angles.size() : shared->first_angle});
    if (is_new)
      needs_.angles.insert(needs_.angles.end(), reading.angles.begin(), reading.angles.end());
    const bool by_order = kind == Kind::multipoles || kind == Kind::coefficients;
    if (by_order) needs_.orders = std::max(needs_.orders, reading.last);
    if (kind == Kind::legendre) moments_ += width;
    needs_.every_order = moments_ > 0;
    needs_.coefficients = needs_.coefficients || by_order || needs_.every_order;
    needs_.asymmetry = needs_.asymmetry || kind == Kind::forward;
    needs_.conditions = needs_.conditions || (kind != Kind::cross_section && kind != Kind::forward);
    far_only_ = far_only_ && kind < Kind::field;
    points_ += reading.points.size() + (kind == Kind::layer_absorption ? 1 : 0);
    width_ += width;
    return placed_.back().offset;
  }

  [[nodiscard]] const std::vector<PlacedReading>& placed() const { return placed_; }
  [[nodiscard]] const FarNeeds& needs() const { return needs_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] bool far_only() const { return far_only_; }

  /// About how long one body takes, in steps of a recurrence.
  [[nodiscard]] double work(const Problem<G>& problem) const {
    const Stack& stack = problem.stack;
    double layers = 0;
    for (const Region& region : stack.regions) {
      const Material& material = region.material;
      const bool isotropic = material.eps.isotropic() && material.mu.isotropic();
      layers += region.profile ? 1000 : 4 - (3 * int(isotropic));
    }
    double solves = (far_only_ ? 1 : 3) + (points_ > 0 ? 30 : 0);
    if (problem.scene) solves += SceneAccess::model(problem.scene).cost();
    const auto sums = static_cast<double>(needs_.angles.size() + (4 * moments_) + (8 * points_));
    return ((FarTable<G>::size_of(stack) + 20) * ((solves * layers) + (sums / 8))) +
           static_cast<double>(width_);
  }

 private:
  /// Readings with lists are shared only as the same object.
  static bool alike(const Reading& placed, const Reading& added) {
    return placed.kind == added.kind &&
           (added.kind <= Kind::forward || added.kind == Kind::power) &&
           placed.part == added.part && (added.yardstick || !placed.yardstick);
  }

  static void check(const Reading& reading) {
    if (reading.dimensions != 0 && reading.dimensions != G::dimensions) {
      throw Error(Cause::invalid_input, std::string(reading.name) + " belongs to a " +
                                            (G::dimensions == 2 ? "sphere, not to a cylinder"
                                                                : "cylinder, not to a sphere"));
    }
    require(reading.kind != Kind::multipoles || reading.first >= G::dimensions - 2,
            "multipoles: a sphere's orders begin at 1");
    require(reading.kind != Kind::own ||
                std::any_cast<std::function<double(const Response<G>&)>>(&reading.own) != nullptr,
            "the quantity's function is for another geometry");
  }

  std::vector<PlacedReading> placed_;
  FarNeeds needs_;
  std::size_t width_ = 0;
  std::size_t moments_ = 0;
  std::size_t points_ = 0;
  bool far_only_ = true;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
