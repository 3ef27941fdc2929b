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
Path outline(int dimensions, double radius, const Cut& cut, double reach, const Unit& unit) {
  Path path;
  const auto add = [&](double x, double y) {
    path.x.push_back(x / unit.size);
    path.y.push_back(y / unit.size);
  };
  const auto project = [&](Point p) { add(dot(p, cut.across), dot(p, cut.up)); };
  const Point& n = cut.normal;
  const double chord = std::sqrt((radius * radius) - (cut.distance * cut.distance));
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
      project({radius * c, radius * s, (cut.distance - radius * (n.x * c + n.y * s)) / n.z});
    }
  }
  return path;
}

void add_outlines(Map& map, int dimensions, const cloak::Stack& stack, const Cut& cut,
                  const Unit& unit) {
  const double reach = 2 * unit.size * (largest(map.columns) + largest(map.rows));
  const double width = unit.size * std::abs(map.columns.back() - map.columns.front());
  // Lines that crowd would hide the field, so then only the core and the surface get one.
  const double depth = (stack.regions.back().radius - stack.regions.front().radius).metres();
  const bool crowded = static_cast<double>(stack.regions.size() - 1) * width > 150 * depth;
  for (std::size_t i = 0; i < stack.regions.size(); ++i) {
    if (crowded && i > 0 && i + 1 < stack.regions.size()) continue;
    map.outlines.push_back(outline(dimensions, stack.regions[i].radius.metres(), cut, reach, unit));
  }
  if (stack.conductor) map.solids = {map.outlines.front()};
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

void set_colour_scale(Map& map, const FieldView& view) {
  std::vector<double> sizes;
  for (const double value : map.values) {
    if (std::isfinite(value) && value != 0) sizes.push_back(std::abs(value));
  }
  if (sizes.empty()) sizes = {1};
  std::ranges::sort(sizes);
  const double top = view.limit.value_or(sizes.back());
  const double usual = sizes[sizes.size() - 1 - (sizes.size() / 200)];
  map.colour.log = view.log.value_or(!map.diverging && top > 10 * usual);
  map.colour.max = top;
  map.colour.min = map.diverging ? -top : 0;
  if (map.colour.log) map.colour.min = std::clamp(sizes[sizes.size() / 200], top / 1e6, top / 2);
}

}  // namespace

Map field_map(int dimensions, const cloak::Stack& stack, const cloak::Grid& grid,
              std::span<const cloak::Field> fields, const FieldView& view) {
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
  for (const cloak::Field& field : fields) {
    map.values.push_back(value_of(field, stack.host, shown, magnitude));
  }
  set_colour_scale(map, view);
  add_outlines(map, dimensions, stack, cut, unit);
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
