#include "plot/field_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "plot/pictures.hpp"
#include "plot/streamlines.hpp"

namespace plot {
namespace {

using cloak::Point;

double dot(Point a, Point b) { return (a.x * b.x) + (a.y * b.y) + (a.z * b.z); }

Point direction_of(Point p) {
  const double length = std::hypot(p.x, p.y, p.z);
  return {p.x / length, p.y / length, p.z / length};
}

/// The plane of a grid. Its own coordinates start at the foot of the origin.
struct Cut {
  Point across;
  Point up;
  Point normal;
  double distance;

  explicit Cut(const cloak::Grid& grid)
      : across(direction_of(grid.across)),
        up(direction_of(grid.up)),
        normal{(across.y * up.z) - (across.z * up.y), (across.z * up.x) - (across.x * up.z),
               (across.x * up.y) - (across.y * up.x)},
        distance(dot(grid.origin, normal)) {}
};

std::string axis_name(Point direction) {
  if (direction.x == 1) return "x";
  if (direction.y == 1) return "y";
  return direction.z == 1 ? "z" : "position";
}

/// Where the surface of this radius meets the plane. `reach` lies beyond the map's edge.
Path outline(int dimensions, double radius, Point centre, const Cut& cut, double reach,
             const Unit& unit) {
  Path path;
  const auto add = [&](double x, double y) {
    path.x.push_back((x + dot(centre, cut.across)) / unit.size);
    path.y.push_back((y + dot(centre, cut.up)) / unit.size);
  };
  const auto project = [&](Point p) { add(dot(p, cut.across), dot(p, cut.up)); };
  const double distance = cut.distance - dot(centre, cut.normal);
  const Point& n = cut.normal;
  const double chord = std::sqrt((radius * radius) - (distance * distance));
  const bool along_axis = dimensions == 2 && std::abs(n.z) < 1e-6;
  if ((dimensions == 3 || along_axis) && !(chord > 0)) return path;
  if (along_axis) {
    for (const auto& [side, end] : {std::array{1, 1}, {1, -1}, {-1, -1}, {-1, 1}, {1, 1}}) {
      project({-n.y * side * chord, n.x * side * chord, end * reach});
    }
    return path;
  }
  for (int step = 0; step <= 180; ++step) {
    const double c = std::cos(step * std::numbers::pi / 90);
    const double s = std::sin(step * std::numbers::pi / 90);
    if (dimensions == 3) {
      add(chord * c, chord * s);
    } else {
      project({radius * c, radius * s, (distance - radius * (n.x * c + n.y * s)) / n.z});
    }
  }
  return path;
}

void add_outlines(Map& map, int dimensions, const cloak::Stack& stack, Point centre, const Cut& cut,
                  const Unit& unit) {
  const double reach = 2 * unit.size * (largest(map.columns) + largest(map.rows));
  const double width = unit.size * std::abs(map.columns.back() - map.columns.front());
  // Lines that crowd would hide the field, so then only the core and the surface get one.
  const double depth = (stack.regions.back().radius - stack.regions.front().radius).metres();
  const bool crowded = static_cast<double>(stack.regions.size() - 1) * width > 150 * depth;
  for (std::size_t i = 0; i < stack.regions.size(); ++i) {
    const cloak::Region& region = stack.regions[i];
    if (crowded && i > 0 && i + 1 < stack.regions.size() && region.sheet.empty()) continue;
    const Path path = outline(dimensions, region.radius.metres(), centre, cut, reach, unit);
    (region.sheet.empty() ? map.outlines : map.sheets).push_back(path);
    if (i == 0 && stack.conductor) map.solids.push_back(path);
  }
}

/// Only the sources within a pixel of the plane show. Most planes cross every line.
void add_sources(Map& map, const Scenery& scenery, const Cut& cut, const Unit& unit) {
  const double pixel = unit.size * std::abs(map.columns[1] - map.columns[0]);
  const bool lines = scenery.dimensions == 2;
  for (Point at : scenery.sources) {
    const double off = cut.distance - dot(at, cut.normal);
    if (lines && std::abs(cut.normal.z) >= 1e-6) {
      at.z += off / cut.normal.z;
    } else if (std::abs(off) > pixel) {
      continue;
    }
    map.marks.x.push_back(dot(at, cut.across) / unit.size);
    map.marks.y.push_back(dot(at, cut.up) / unit.size);
  }
}

double value_of(const cloak::Field& field, const cloak::Host& host, Shown shown, bool magnitude) {
  if (shown == Shown::enhancement) return std::pow(value_of(field, host, Shown::e, true), 2);
  if (shown == Shown::magnetic_enhancement)
    return std::pow(value_of(field, host, Shown::h, true), 2) * host.mu / host.eps;
  if (shown == Shown::power) {
    const auto [x, y, z] = field.poynting();
    return 1e3 * std::hypot(x, y, z);
  }
  const auto& vector = shown < Shown::hx || shown == Shown::e ? field.e : field.eta0_h;
  if (shown >= Shown::e) return std::hypot(abs(vector[0]), abs(vector[1]), abs(vector[2]));
  const cloak::Complex value = vector.at(static_cast<std::size_t>(shown) % 3);
  return magnitude ? std::abs(value) : value.real();
}

std::string label_of(Shown shown, cloak::FieldPart part, bool magnitude) {
  constexpr std::array names{"Ex", "Ey",  "Ez", "η₀Hx",       "η₀Hy",      "η₀Hz",
                             "E",  "η₀H", "S",  "|E|²/|E₀|²", "|H|²/|H₀|²"};
  const std::string lead = part == cloak::FieldPart::total ? "total " : "scattered ";
  const std::string name = names.at(static_cast<std::size_t>(shown));
  if (shown > Shown::power) return lead + name;
  return lead + (magnitude ? "|" + name + "|" : "Re " + name) +
         (shown == Shown::power ? " (mW/m²)" : " (V/m)");
}

void set_colour_scale(Map& map, const FieldView& view, bool has_poles) {
  std::vector<double> sizes;
  for (const double value : map.values) {
    if (std::isfinite(value) && value != 0) sizes.push_back(std::abs(value));
  }
  if (sizes.empty()) sizes = {1};
  std::ranges::sort(sizes);
  const double usual = sizes[sizes.size() - 1 - (sizes.size() / 200)];
  // Beside a source the field has no bound, so its largest value says nothing.
  const double top = view.limit.value_or(has_poles ? usual : sizes.back());
  const double bulk = has_poles ? sizes[sizes.size() / 2] : usual;
  map.colour.log = view.log.value_or(!map.diverging && top > 10 * bulk);
  map.colour.max = top;
  map.colour.min = map.diverging ? -top : 0;
  if (map.colour.log) map.colour.min = std::clamp(sizes[sizes.size() / 200], top / 1e6, top / 2);
}

}  // namespace

Map field_map(int dimensions, const cloak::Stack& stack, const cloak::Grid& grid,
              std::span<const cloak::Field> fields, const FieldView& view) {
  return field_map({dimensions, {{stack}}}, grid, fields, view);
}

Map field_map(const Scenery& scenery, const cloak::Grid& grid, std::span<const cloak::Field> fields,
              const FieldView& view) {
  const Cut cut(grid);
  if (grid.columns < 2 || grid.rows < 2 || !(std::abs(dot(cut.across, cut.up)) < 1e-9)) {
    throw Failure("a field map needs a rectangular grid of at least 2 by 2 points");
  }
  const Shown shown = view.shown.value_or(Shown::e);
  const bool magnitude = view.magnitude || shown >= Shown::e || view.log.value_or(false);
  const Unit unit = length_unit(dot(grid.across, cut.across) / 2);
  Map map{.x = {unit.label(axis_name(cut.across))},
          .y = {unit.label(axis_name(cut.up))},
          .colour = {label_of(shown, view.part, magnitude)},
          .diverging = !magnitude,
          .to_scale = true};
  for (std::size_t i = 0; i < grid.columns; ++i) {
    map.columns.push_back(dot(grid.point(i, 0), cut.across) / unit.size);
  }
  for (std::size_t i = 0; i < grid.rows; ++i) {
    map.rows.push_back(dot(grid.point(0, i), cut.up) / unit.size);
  }
  const cloak::Host& host = scenery.bodies.at(0).stack.host;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    map.values.push_back(value_of(fields[i], host, shown, magnitude));
    if (shown > Shown::power && i < scenery.incident.size())
      map.values.back() /= value_of(scenery.incident[i], host, shown, magnitude);
  }
  set_colour_scale(map, view, !scenery.sources.empty() && view.part == cloak::FieldPart::total);
  for (const auto& [stack, positions] : scenery.bodies) {
    for (const Point centre : positions)
      add_outlines(map, scenery.dimensions, stack, centre, cut, unit);
  }
  add_sources(map, scenery, cut, unit);
  if (view.flow) {
    map.flow = streamlines(map.columns, map.rows, [&](std::size_t i) {
      if (i >= fields.size()) return Planar{};
      const auto [x, y, z] = fields[i].poynting();
      // Rounding leaves a trace in the plane where all power crosses it.
      const Planar within{dot({x, y, z}, cut.across), dot({x, y, z}, cut.up)};
      return std::abs(within) > 1e-9 * std::hypot(x, y, z) ? within : Planar{};
    });
  }
  return map;
}

}  // namespace plot
