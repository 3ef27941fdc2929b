#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/medium/medium.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A medium that varies with radius. A cloak made of it is the transform's exact profile.
class Graded {
 public:
  Graded() : Graded([](Length) { return Material{}; }) {}

  /// `profile` maps a radius to a `Material`, or to any homogeneous medium. `knots` lists the radii
  /// at which it has a kink, a jump or a feature too narrow to be found by sampling.
  template <std::invocable<Length> F>
  explicit Graded(F profile, std::vector<Length> knots = {})
      : at_([profile = std::move(profile)](Length r, Frequency f, Convention convention) {
          if constexpr (std::convertible_to<std::invoke_result_t<F, Length>, Material>) {
            return Material(profile(r));
          } else {
            return value_of(profile(r), f, convention);
          }
        }),
        knots_(std::move(knots)) {
    std::sort(knots_.begin(), knots_.end());
  }

  /// Interpolates each component linearly between samples of a homogeneous medium. The samples
  /// must ascend and span the region.
  template <Medium M>
  static Graded table(std::vector<Layer<M>> samples) {
    Graded result;
    for (const auto& sample : samples) result.knots_.push_back(sample.radius);
    const auto& radii = result.knots_;
    const auto out_of_order = [](Length a, Length b) { return !(a < b); };
    if (radii.size() < 2 ||
        std::adjacent_find(radii.begin(), radii.end(), out_of_order) != radii.end()) {
      throw Error(Cause::invalid_input, "a profile needs two or more samples, at ascending radii");
    }
    result.at_ = [samples = std::move(samples)](Length r, Frequency f, Convention convention) {
      return interpolate(samples, r, f, convention);
    };
    return result;
  }

  void fill(Frequency f, Convention convention, Region& out) const {
    out.material = {};
    out.profile = std::make_shared<const Profile>(
        Profile{[at = at_, f, convention](Length r) { return at(r, f, convention); }, knots_});
  }

 private:
  template <Medium M>
  static Material value_of(const M& medium, Frequency f, Convention convention) {
    Region region;
    detail::fill_region(medium, f, convention, region);
    if (region.profile) throw Error(Cause::invalid_input, "a profile's values cannot be graded");
    return region.material;
  }

  template <Medium M>
  static Material interpolate(const std::vector<Layer<M>>& samples, Length r, Frequency f,
                              Convention convention) {
    // Radii that were typed in different units may differ in their last bits.
    if (r < samples.front().radius * (1 - 1e-14) || r > samples.back().radius * (1 + 1e-14)) {
      throw Error(Cause::invalid_input,
                  "the profile's samples span " + detail::show(samples.front().radius.metres()) +
                      " to " + detail::show(samples.back().radius.metres()) +
                      " m, but the region reaches " + detail::show(r.metres()) + " m");
    }
    const auto above = std::partition_point(samples.begin() + 1, samples.end() - 1,
                                            [r](const Layer<M>& s) { return s.radius < r; });
    const auto below = above - 1;
    const double t = std::clamp((r - below->radius) / (above->radius - below->radius), 0.0, 1.0);
    const auto mix = [t](const Tensor& a, const Tensor& b) {
      return Tensor{(1 - t) * a.r + t * b.r, (1 - t) * a.phi + t * b.phi, (1 - t) * a.z + t * b.z};
    };
    const Material low = value_of(below->medium, f, convention);
    const Material high = value_of(above->medium, f, convention);
    return {mix(low.eps, high.eps), mix(low.mu, high.mu)};
  }

  std::function<Material(Length, Frequency, Convention)> at_;
  std::vector<Length> knots_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
