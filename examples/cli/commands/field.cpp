// cloak field: E and H on a cut plane.
#include <algorithm>
#include <cmath>

#include "cloak/response/near_field.hpp"
#include "commands/common.hpp"
#include "commands/drawing.hpp"
#include "plot/field_map.hpp"

namespace cloak::cli {
namespace {

struct FieldMap {
  Grid grid;
  std::vector<Field> fields;  // After Ctrl-C, the leading part.

  [[nodiscard]] bool cancelled() const { return fields.size() < grid.columns * grid.rows; }
  [[nodiscard]] Point point(std::size_t index) const {
    return grid.point(index % grid.columns, index / grid.columns);
  }
};

const char* plane_name(Plane plane) {
  return std::array{"xy", "xz", "yz"}.at(static_cast<std::size_t>(plane));
}
const char* part_name(FieldPart part) { return part == FieldPart::total ? "total" : "scattered"; }

void field_json(const FieldBlock& block, const FieldMap& map, Json& json) {
  json.entry("plane", plane_name(block.plane));
  json.entry("part", part_name(block.part));
  json.entry("columns", map.grid.columns);
  json.entry("rows", map.grid.rows);
  json.key("fields").list([&] {
    for (std::size_t i = 0; i < map.fields.size(); ++i) {
      json.object([&] {
        const Point point = map.point(i);
        json.entry("point", std::array{point.x, point.y, point.z});
        json.entry("E", map.fields[i].e);
        json.entry("eta0_H", map.fields[i].eta0_h);
        json.entry("poynting", map.fields[i].poynting());
      });
    }
  });
  if (map.cancelled()) json.entry("cancelled", true);
}

void field_csv(const FieldMap& map, std::ostream& out) {
  std::vector<std::string> header{"x", "y", "z"};
  for (const std::string vector : {"E_", "eta0_H_"}) {
    for (const char* part : {"x_re", "x_im", "y_re", "y_im", "z_re", "z_im"})
      header.push_back(vector + part);
  }
  header.insert(header.end(), {"poynting_x", "poynting_y", "poynting_z"});
  plot::CsvWriter csv(out, header);
  for (std::size_t i = 0; i < map.fields.size(); ++i) {
    const Point point = map.point(i);
    csv.number(point.x).number(point.y).number(point.z);
    for (const auto& vector : {map.fields[i].e, map.fields[i].eta0_h}) {
      for (const Complex part : vector) csv.number(part.real()).number(part.imag());
    }
    csv.row(map.fields[i].poynting());
  }
}

void field_text(const FieldBlock& block, const FieldMap& map, Length half_width,
                std::ostream& out) {
  out << "The " << part_name(block.part) << " field on the " << plane_name(block.plane)
      << " plane, within ±" << readable(half_width) << ", at " << map.grid.columns << " × "
      << map.grid.rows << " points\n\n";
  const plot::Unit unit = plot::length_unit(half_width.metres());
  Table table;
  table.row({"", "largest (V/m)", unit.label("at x, y, z")});
  for (const auto& [name, member] : {std::pair{"|E|", &Field::e}, {"|eta0_H|", &Field::eta0_h}}) {
    double largest = 0;
    Point at{};
    for (std::size_t i = 0; i < map.fields.size(); ++i) {
      const auto& v = map.fields[i].*member;
      const double size = std::sqrt(std::norm(v[0]) + std::norm(v[1]) + std::norm(v[2]));
      if (size > largest) at = map.point(i);
      largest = std::fmax(largest, size);
    }
    table.row({name, readable(largest),
               readable(at.x / unit.size, 4) + ", " + readable(at.y / unit.size, 4) + ", " +
                   readable(at.z / unit.size, 4)});
  }
  out << table;
}

plot::FieldView view_of(const Request& request, FieldPart part) {
  plot::FieldView view{
      .magnitude = request.magnitude, .flow = request.flow, .part = part, .log = request.log};
  const auto* const found = std::ranges::find(field_views, request.show);
  if (found != field_views.end())
    view.shown = static_cast<plot::Shown>(found - field_views.begin());
  return view;
}

template <Geometry G>
void field_as(const Job& job) {
  const DesignFile& design = job.design;
  const FieldBlock& block = design.field;
  const Stack stack = nominal_stack(design);
  const Response<G> response =
      solve<G>(stack, design.wave.incidence<G>({design.values()}), design.options);
  const Length half_width = block.half_width.value_or(2 * stack.regions.back().radius);
  FieldMap map{Grid::cut(block.plane, half_width, block.points_per_side), {}};
  map.fields = blaming(design.block("field"), [&] {
    return response.fields(map.grid, block.part, LongWork("field", job.request.threads).run());
  });
  if (map.cancelled()) note("stopped after " + counted(map.fields.size(), "point"));

  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { field_json(block, map, json); });
  }
  if (job.request.format == Format::csv) field_csv(map, out);
  if (job.request.format == Format::text) {
    field_text(block, map, half_width, out << describe(design, stack));
    if (job.request.plot.empty())
      out << "\nAdd --plot FILE for the map, or --csv for every point.\n";
  }
  job.destination.finish();
  if (job.request.plot.empty()) return;
  plot::Map picture =
      plot::field_map(response, map.grid, map.fields, view_of(job.request, block.part));
  picture.title = describe_wave(design, stack.frequency);
  draw(job.request, {{std::move(picture)}});
}

}  // namespace

void field_command(const Job& job) {
  (job.design.scope.sphere ? field_as<Sphere3D> : field_as<Cylinder2D>)(job);
}

}  // namespace cloak::cli
