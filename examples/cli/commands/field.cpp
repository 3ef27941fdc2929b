// cloak field: E and H on a cut plane.
#include <algorithm>
#include <cmath>

#include "commands/drawing.hpp"
#include "commands/field_scenery.hpp"
#include "commands/solved.hpp"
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

/// An enhancement refers to the sources' own field, which is the total less the scattered one.
std::vector<Field> incident_fields(const Job& job, const Solved& solved, const FieldMap& map) {
  const bool total = job.design.field.part == FieldPart::total;
  std::vector<Field> all = solved.fields(map.grid, total ? FieldPart::scattered : FieldPart::total,
                                         LongWork("field", job.request.threads).run());
  all.resize(std::min(all.size(), map.fields.size()));
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      all[i].e.at(k) = (all[i].e.at(k) - map.fields[i].e.at(k)) * (total ? -1.0 : 1.0);
      all[i].eta0_h.at(k) =
          (all[i].eta0_h.at(k) - map.fields[i].eta0_h.at(k)) * (total ? -1.0 : 1.0);
    }
  }
  return all;
}

}  // namespace

void field_command(const Job& job) {
  const DesignFile& design = job.design;
  const FieldBlock& block = design.field;
  const Solved solved = solve_design(job, false);
  const Stack& stack = solved.stack;
  plot::Scenery scenery = scenery_of(design);
  const Length half_width = block.half_width.value_or(usual_half_width(design, scenery));
  FieldMap map{Grid::cut(block.plane, half_width, block.points_per_side), {}};
  map.fields = blaming(design.block("field"), [&] {
    return solved.fields(map.grid, block.part, LongWork("field", job.request.threads).run());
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
  plot::FieldView view = view_of(job.request, block.part);
  view.shown = view.shown.value_or(usual_view(design));
  if (!design.sources.empty() && view.shown > plot::Shown::power)
    scenery.incident = incident_fields(job, solved, map);
  plot::Map picture = plot::field_map(scenery, map.grid, map.fields, view);
  picture.title = describe_wave(design, stack.frequency);
  draw(job.request, {{std::move(picture)}});
}

}  // namespace cloak::cli
