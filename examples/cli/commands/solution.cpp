#include "commands/solution.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {
namespace {

using PartNames = std::array<std::string, 2>;

struct Vocabulary {
  PartNames bistatic;
  PartNames amplitude;
  PartNames coefficients;
};

Vocabulary vocabulary(const DesignFile& design) {
  if (design.scope.sphere) return {{"e_plane", "h_plane"}, {"s1", "s2"}, {"a", "b"}};
  return {{"co", "cross"}, {"co", "cross"}, {"co", "cross"}};
}

void write_cross_sections(const CrossSections& all, Json& json) {
  for (std::size_t i = 0; i < 4; ++i) json.entry(cross_section_names.at(i), as_array(all).at(i));
}

template <class T>
void write_parts(const PartNames& names, const Parts<T>& parts, Json& json) {
  json.entry(names[0], parts[0]);
  json.entry(names[1], parts[1]);
}

void write_patterns(const DesignFile& design, const Solution& solution, Json& json) {
  const Vocabulary names = vocabulary(design);
  json.key("angles").list([&] {
    for (const Angle angle : design.output.angles) json.value(angle.degrees());
  });
  json.key("bistatic").object([&] { write_parts(names.bistatic, solution.bistatic, json); });
  json.key("amplitude").object([&] { write_parts(names.amplitude, solution.amplitude, json); });
  if (!design.scope.sphere) return;
  const auto element = [&](const char* name, auto member) {
    json.key(name).list([&] {
      for (const Mueller<>& matrix : solution.mueller) json.value(matrix.*member);
    });
  };
  json.key("mueller").object([&] {
    element("s11", &Mueller<>::s11);
    element("s12", &Mueller<>::s12);
    element("s33", &Mueller<>::s33);
    element("s34", &Mueller<>::s34);
  });
}

Table summary_table(const DesignFile& design, const Solution& solution) {
  const auto values = as_array(solution.cross_sections);
  const plot::Unit unit = plot::cross_section_unit(design.dimensions(), plot::largest(values));
  Table table;
  table.row({"", design.scope.sphere ? "cross section" : "width", "efficiency"});
  for (std::size_t i = 0; i < 4; ++i) {
    table.row({cross_section_names.at(i), readable(values.at(i), unit),
               readable(as_array(solution.efficiencies).at(i))});
  }
  table.row({});
  if (solution.bare_scattering) {
    table.row({"invisibility gain", readable(solution.gain(), 4),
               "(" + readable(plot::decibels(solution.gain()), 3) + " dB; bare, it scatters " +
                   readable_cross_section(design.dimensions(), *solution.bare_scattering) + ")"});
  }
  if (design.scope.sphere) {
    table.row({"asymmetry", readable(solution.asymmetry)});
    table.row({"radiation pressure", readable(solution.radiation_pressure, unit)});
  } else {
    table.row(
        {"blockage width", readable(solution.blockage_width / unit.size) + " " + unit.symbol});
  }
  table.row({"modes", std::to_string(solution.modes)});
  table.row({"error estimate", readable(solution.error_estimate, 2)});
  return table;
}

Table pattern_table(const DesignFile& design, const Solution& solution) {
  const auto& [first, second] = solution.bistatic;
  const plot::Unit unit = plot::cross_section_unit(
      design.dimensions(), std::max(plot::largest(first), plot::largest(second)));
  const PartNames names = vocabulary(design).bistatic;
  Table table;
  table.row({"angle (deg)", unit.label(names[0]), unit.label(names[1])});
  for (std::size_t i = 0; i < first.size(); ++i) {
    table.row({readable(design.output.angles[i].degrees()), readable(first[i] / unit.size),
               readable(second[i] / unit.size)});
  }
  return table;
}

Table absorption_table(const DesignFile& design, const Solution& solution) {
  const plot::Unit unit =
      plot::cross_section_unit(design.dimensions(), plot::largest(solution.layer_absorption));
  Table table;
  table.row({"layer", unit.label("absorption")});
  for (std::size_t i = 0; i < solution.layer_absorption.size(); ++i) {
    table.row(
        {i == 0 ? "core" : std::to_string(i), readable(solution.layer_absorption[i] / unit.size)});
  }
  return table;
}

Table coefficient_table(const DesignFile& design, const Solution& solution) {
  const PartNames names = vocabulary(design).coefficients;
  Table table;
  table.row({"n", names[0], names[1]});
  for (std::size_t i = 0; i < solution.orders.size(); ++i) {
    table.row({std::to_string(solution.orders[i]), readable(solution.coefficients[0][i]),
               readable(solution.coefficients[1][i])});
  }
  return table;
}

Table field_table(const DesignFile& design, const Solution& solution) {
  const plot::Unit unit = plot::length_unit(solution.stack.regions.back().radius.metres());
  Table table;
  table.row({unit.label("point"), "V/m", "x", "y", "z"});
  for (std::size_t i = 0; i < solution.fields.size(); ++i) {
    const auto& [x, y, z] = design.output.points[i];
    const auto& [e, h] = solution.fields[i];
    table.row(
        {readable(x / unit.size) + ", " + readable(y / unit.size) + ", " + readable(z / unit.size),
         "E", readable(e[0]), readable(e[1]), readable(e[2])});
    table.row({"", "eta0_H", readable(h[0]), readable(h[1]), readable(h[2])});
  }
  return table;
}

}  // namespace

void write_field(const Point& point, const Field& field, Json& json) {
  json.entry("point", std::array{point.x, point.y, point.z});
  json.entry("E", field.e);
  json.entry("eta0_H", field.eta0_h);
  json.entry("poynting", field.poynting());
}

void write_entries(const DesignFile& design, const Solution& solution, Json& json) {
  write_cross_sections(solution.cross_sections, json);
  json.key("efficiencies").object([&] { write_cross_sections(solution.efficiencies, json); });
  if (solution.bare_scattering) {
    json.entry("gain", solution.gain());
    json.entry("bare_scattering", *solution.bare_scattering);
  }
  if (design.scope.sphere) {
    json.entry("asymmetry", solution.asymmetry);
    json.entry("radiation_pressure", solution.radiation_pressure);
  } else {
    json.entry("blockage_width", solution.blockage_width);
  }
  json.entry("frequency", solution.stack.frequency.hertz());
  json.entry("wavelength", solution.stack.frequency.wavelength().metres());
  json.entry("modes", solution.modes);
  json.entry("error_estimate", solution.error_estimate);
  if (!design.output.angles.empty()) write_patterns(design, solution, json);
  if (design.output.layer_absorption) json.entry("layer_absorption", solution.layer_absorption);
  if (design.output.coefficients) {
    json.key("coefficients").object([&] {
      json.entry("n", solution.orders);
      write_parts(vocabulary(design).coefficients, solution.coefficients, json);
    });
  }
  if (design.output.points.empty()) return;
  json.key("fields").list([&] {
    for (std::size_t i = 0; i < solution.fields.size(); ++i) {
      json.object([&] { write_field(design.output.points[i], solution.fields[i], json); });
    }
  });
}

void write_csv(const DesignFile& design, const Solution& solution, std::ostream& out) {
  std::vector<std::string> header(cross_section_names.begin(), cross_section_names.end());
  header.insert(header.end(), {"gain", "modes", "error_estimate"});
  const auto& angles = design.output.angles;
  const PartNames names = vocabulary(design).bistatic;
  if (!angles.empty()) header.insert(header.end(), {"angle", names[0], names[1]});
  plot::CsvWriter csv(out, header);
  for (std::size_t i = 0; i < std::max<std::size_t>(angles.size(), 1); ++i) {
    for (const double value : as_array(solution.cross_sections)) csv.number(value);
    csv.number(solution.bare_scattering ? solution.gain() : NAN);
    csv.number(solution.modes).number(solution.error_estimate);
    if (!angles.empty()) {
      csv.number(angles[i].degrees())
          .number(solution.bistatic[0][i])
          .number(solution.bistatic[1][i]);
    }
    csv.end_row();
  }
}

void write_text(const DesignFile& design, const Solution& solution, std::ostream& out) {
  out << describe(design, solution.stack) << summary_table(design, solution);
  if (!design.output.angles.empty()) out << '\n' << pattern_table(design, solution);
  if (design.output.layer_absorption) out << '\n' << absorption_table(design, solution);
  if (design.output.coefficients) out << '\n' << coefficient_table(design, solution);
  if (!solution.fields.empty()) out << '\n' << field_table(design, solution);
}

}  // namespace cloak::cli
