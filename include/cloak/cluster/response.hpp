// What a cluster does to its lighting at one frequency.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/cluster/lighting.hpp"
#include "cloak/cluster/options.hpp"
#include "cloak/cluster/stack.hpp"
#include "cloak/response/response.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail::clustering {
template <Geometry G>
struct ClusterSolution;
}  // namespace detail::clustering

/// It is cheap to copy. A result that belongs to another kind of lighting is refused.
template <Geometry G>
class ClusterResponse {
  static constexpr bool sphere = G::dimensions == 3;

 public:
  using Amplitude = std::conditional_t<sphere, SphereAmplitude<Complex>, CylinderPattern<Complex>>;
  using Pattern = std::conditional_t<sphere, SpherePattern<double>, CylinderPattern<double>>;

  // Under a plane wave. Angles are from its own direction, so 0° is forward.

  [[nodiscard]] double scattering() const;
  [[nodiscard]] double absorption() const;
  [[nodiscard]] double extinction() const { return scattering() + absorption(); }
  [[nodiscard]] double backscatter() const;
  [[nodiscard]] CrossSections cross_sections() const {
    return {scattering(), extinction(), absorption(), backscatter()};
  }
  /// The cross sections over the sum of the bodies' own shadows.
  [[nodiscard]] CrossSections efficiencies() const;
  /// {co, cross} of cylinders. Of spheres, the co-polarised {s1, s2} in the H-plane and the
  /// E-plane.
  [[nodiscard]] Amplitude amplitude(Angle angle) const;
  /// {co, cross} of cylinders. Of spheres, {e_plane, h_plane}, each with both polarisations.
  [[nodiscard]] Pattern bistatic(Angle angle) const;
  /// Kildal's equivalent blockage width of all the cylinders together.
  [[nodiscard]] Complex blockage_width() const
    requires(!sphere)
  {
    return blockage();
  }

  // Under sources, as `SourceResponse` defines them. Powers are over `lone_power()`.

  [[nodiscard]] double emitted() const { return radiated() + absorbed(); }
  [[nodiscard]] double radiated() const;
  [[nodiscard]] double absorbed() const;
  /// The power in the change that the bodies make to the far field.
  [[nodiscard]] double scattered() const;
  /// Of the sources in the host alone: in W among spheres, and in W/m among cylinders.
  [[nodiscard]] double lone_power() const;
  [[nodiscard]] double purcell_factor() const { return emitted(); }
  /// The share of an emitter's decays that reach the far field. `own_yield` is that in the host
  /// alone.
  [[nodiscard]] double quantum_yield(double own_yield = 1) const;
  /// What the bodies add to a source's impedance, over its radiation resistance in the host alone.
  [[nodiscard]] Complex impedance_change(std::size_t source = 0) const;

  // Under any lighting. `angle` is from +x about cylinders. About spheres it is from +z, in the
  // plane at `azimuth` from +x.

  /// The power of both polarisations: under a plane wave the bistatic cross section, and under
  /// sources as for one body.
  [[nodiscard]] double pattern(Angle angle, Angle azimuth = {},
                               FieldPart part = FieldPart::total) const;
  /// The pattern over its mean.
  [[nodiscard]] double directivity(Angle angle, Angle azimuth = {}) const;
  /// Of each body, with copies in order, in the unit of `absorption` or `absorbed`.
  [[nodiscard]] std::vector<double> body_absorption() const;

  // The field near a body needs more orders than the far field, so the first of these calls solves
  // again. Points are from the cluster's origin.

  [[nodiscard]] Field field(Point point, FieldPart part = FieldPart::total) const {
    return fields(std::span(&point, 1), part).front();
  }
  /// A cancelled call returns the leading points that were finished.
  [[nodiscard]] std::vector<Field> fields(std::span<const Point> points,
                                          FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const;
  /// Row by row. Where the field is infinite, which `field` refuses, a grid has NaN.
  [[nodiscard]] std::vector<Field> fields(const Grid& grid, FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const;
  /// Relative to the field on the bodies' surfaces, which is where it is greatest.
  [[nodiscard]] double field_error_estimate(const RunOptions& run = {}) const;
  /// Not empty if that misses the accuracy.
  [[nodiscard]] std::vector<std::string> field_warnings(const RunOptions& run = {}) const;

  /// Of the powers, with any absorption relative to the extinction, and of the amplitudes relative
  /// to their mean.
  [[nodiscard]] double error_estimate() const;
  /// Whether that misses the accuracy, and what was given but has no effect.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The highest order of each body, and of all.
  [[nodiscard]] std::vector<int> orders() const;
  [[nodiscard]] int modes() const;
  [[nodiscard]] std::size_t unknowns() const;
  /// Of all the linear systems together. A direct solve has none.
  [[nodiscard]] int iterations() const;

  [[nodiscard]] const ClusterStack& stack() const;
  [[nodiscard]] const ClusterLighting<G>& lighting() const;

 private:
  friend struct detail::Access;

  explicit ClusterResponse(std::shared_ptr<const detail::clustering::ClusterSolution<G>> solution)
      : solution_(std::move(solution)) {}
  [[nodiscard]] Complex blockage() const;

  std::shared_ptr<const detail::clustering::ClusterSolution<G>> solution_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
