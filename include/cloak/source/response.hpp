// What a body does to its sources at one frequency. cloak/source/solve.hpp makes one.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/detail/access.hpp"
#include "cloak/core/error.hpp"
#include "cloak/source/detail/entry_points.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Powers are over that of the same sources in the host alone, which is `lone_power()`.
template <Geometry G>
class SourceResponse {
  static constexpr bool sphere = G::dimensions == 3;
  using Entry = detail::lighting::Entry<>;

 public:
  SourceResponse() = default;

  /// What the sources give off. For beams it is 1.
  [[nodiscard]] double emitted() const { return radiated() + absorbed(); }
  [[nodiscard]] double radiated() const { return outcome().powers.radiated; }
  [[nodiscard]] double absorbed() const { return outcome().powers.absorbed; }
  /// The power in the change that the body makes to the far field. It counts the shadow too.
  [[nodiscard]] double scattered() const { return outcome().powers.scattered; }
  /// The core's share of `absorbed()`, and then each layer's, with the sheet on it.
  [[nodiscard]] std::vector<double> layer_absorption() const { return outcome().powers.by_region; }
  /// In W around a sphere, and in W/m around a cylinder. Strengths are peak values.
  [[nodiscard]] double lone_power() const { return outcome().powers.lone_watts; }

  /// An emitter's decay rate over its radiative rate in the host alone, which is `emitted()`.
  [[nodiscard]] double purcell_factor() const { return emitted(); }
  /// The share of its decays that reach the far field. `own_yield` is that share in the host alone.
  [[nodiscard]] double quantum_yield(double own_yield = 1) const {
    return DecayRate{radiated(), absorbed()}.quantum_yield(own_yield);
  }

  /// Power by direction, from +x. It is over a lone line source's, and its mean is `radiated()`.
  [[nodiscard]] double pattern(Angle angle, FieldPart part = FieldPart::total) const
    requires(!sphere)
  {
    return Entry::pattern(*outcome().solved, angle, {}, part);
  }
  /// Power by direction, at `angle` from +z towards `azimuth` from +x. It is over a lone dipole's
  /// peak, and its mean is 2/3 of `radiated()`.
  [[nodiscard]] double pattern(Angle angle, Angle azimuth = {},
                               FieldPart part = FieldPart::total) const
    requires sphere
  {
    return Entry::pattern(*outcome().solved, angle, azimuth, part);
  }

  /// The pattern over its mean.
  [[nodiscard]] double directivity(Angle angle) const
    requires(!sphere)
  {
    return pattern(angle) / nonzero_radiated();
  }
  [[nodiscard]] double directivity(Angle angle, Angle azimuth = {}) const
    requires sphere
  {
    return 1.5 * pattern(angle, azimuth) / nonzero_radiated();
  }

  /// What the body adds to a source's impedance while all of them are driven, over its radiation
  /// resistance in the host alone. For a magnetic source it is the admittance. Inside a region, the
  /// reactance counts from that in the region's own medium, which must be isotropic.
  [[nodiscard]] Complex impedance_change(std::size_t source = 0) const {
    return Entry::impedance_change(*outcome().solved, source);
  }

  /// In V/m. The scattered part is the total less the sources' field in the host alone.
  [[nodiscard]] Field field(Point point, FieldPart part = FieldPart::total) const {
    return fields(std::span(&point, 1), part).front();
  }
  /// A cancelled call returns the leading points that were finished.
  [[nodiscard]] std::vector<Field> fields(std::span<const Point> points,
                                          FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const {
    const auto point = [points](std::size_t i) { return points[i]; };
    return Entry::fields(*outcome().solved, double(points.size()), point, part, run, true);
  }
  /// Row by row. At a point that `field` refuses, such as a source itself, a grid has NaN.
  [[nodiscard]] std::vector<Field> fields(const Grid& grid, FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const {
    const auto point = [&grid](std::size_t i) {
      return grid.point(i % grid.columns, i / grid.columns);
    };
    const double count = double(grid.columns) * double(grid.rows);
    return Entry::fields(*outcome().solved, count, point, part, run, false);
  }

  /// The highest order in the powers. Each field takes as many as it needs.
  [[nodiscard]] int modes() const { return outcome().powers.top_order; }
  /// Of the powers, relative to `emitted()`. It covers truncation, and the rounding in their sums.
  [[nodiscard]] double error_estimate() const { return outcome().powers.error; }
  /// What was given but has no effect, or another than it seems to.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return outcome().warnings; }

  [[nodiscard]] const Stack& stack() const { return *outcome().stack; }
  [[nodiscard]] const std::vector<Source<G>>& sources() const { return sources_; }

 private:
  friend struct detail::Access;

  SourceResponse(detail::lighting::Outcome outcome, std::vector<Source<G>> sources)
      : outcome_(std::move(outcome)), sources_(std::move(sources)) {}

  [[nodiscard]] const detail::lighting::Outcome& outcome() const {
    if (!outcome_.solved) throw Error(Cause::invalid_input, "this response has not been solved");
    return outcome_;
  }
  [[nodiscard]] double nonzero_radiated() const {
    if (radiated() > 0) return radiated();
    detail::refuse(Cause::singular,
                   "directivity: no power leaves the body, so it has none; ask for the pattern");
  }

  detail::lighting::Outcome outcome_;
  std::vector<Source<G>> sources_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
