#include "commands/field_scenery.hpp"

#include <algorithm>
#include <cmath>

#include "reader/scenes.hpp"

namespace cloak::cli {
namespace {

double farthest_coordinate(Point at) {
  return std::max({std::abs(at.x), std::abs(at.y), std::abs(at.z)});
}

/// The component of E or of H, counted from `first`, along which a direction mostly lies.
plot::Shown along(plot::Shown first, const std::array<double, 3>& direction) {
  const auto* const most =
      std::ranges::max_element(direction, {}, [](double part) { return std::abs(part); });
  return static_cast<plot::Shown>(static_cast<int>(first) + (most - direction.begin()));
}

plot::Shown under_plane_wave(const DesignFile& design, const Inputs& in) {
  const JonesVector wave = design.wave.polarization(in);
  const bool tm = std::abs(wave.tm) >= std::abs(wave.te);
  if (!design.scope.sphere) return tm ? plot::Shown::ez : plot::Shown::hz;
  const double theta = degrees(design.wave.polar(in)).radians();
  const double phi = degrees(design.wave.phi(in)).radians();
  if (!tm) return along(plot::Shown::ex, {std::sin(phi), std::cos(phi), 0});
  return along(plot::Shown::ex,
               {std::cos(theta) * std::cos(phi), std::cos(theta) * std::sin(phi), std::sin(theta)});
}

}  // namespace

plot::Scenery scenery_of(const DesignFile& design) {
  plot::Scenery scenery{design.dimensions()};
  ClusterStack all = nominal_cluster(design);
  for (MemberStack& member : all.members)
    scenery.bodies.push_back({std::move(member.stack), std::move(member.positions)});
  for (const SourceModel& source : design.sources.models) {
    if (!source.is_beam) scenery.sources.push_back(source.position({design.values()}));
  }
  return scenery;
}

Length usual_half_width(const DesignFile& design, const plot::Scenery& scenery) {
  double reach = 0;
  for (const auto& [stack, positions] : scenery.bodies) {
    for (const Point centre : positions)
      reach =
          std::max(reach, farthest_coordinate(centre) + (2 * stack.regions.back().radius.metres()));
  }
  const std::vector<double>& values = design.values();
  for (const SourceModel& source : design.sources.models) {
    const double width = source.is_beam ? source.waist({values}) : 0;
    reach = std::max(reach, 1.5 * (farthest_coordinate(source.position({values})) + width));
  }
  return metres(reach);
}

plot::Shown usual_view(const DesignFile& design) {
  const std::vector<double>& values = design.values();
  const Inputs in{values};
  if (design.sources.empty() || design.sources.has_beam()) return under_plane_wave(design, in);
  const SourceModel& source = design.sources.models.front();
  const plot::Shown first = source.type == SourceType::electric ? plot::Shown::ex : plot::Shown::hx;
  if (!design.scope.sphere) return along(first, {0, 0, 1});
  const auto& [x, y, z] = source.direction;
  return along(first, {x(in), y(in), z(in)});
}

}  // namespace cloak::cli
