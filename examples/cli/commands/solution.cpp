#include "commands/solution.hpp"

#include <algorithm>
#include <cmath>

#include "commands/report_json.hpp"

namespace cloak::cli {
namespace {

using Item = Report::Item;

bool is_asked(const DesignFile& design, const Item& item) {
  return std::ranges::find(design.output.quantities, item.name) != design.output.quantities.end();
}

/// Without the unit, unless `with_unit`. A complex value has no decibels.
std::string value_text(const Item& item, std::span<const double> row, std::size_t i,
                       const plot::Unit& unit, bool with_unit = false) {
  const std::span<const double> values = item.in(row);
  if (!item.quantity.is_complex()) {
    return with_unit ? readable(values[i], unit)
                     : readable(unit.of(values[i]), unit.decibels ? 5 : 6);
  }
  const std::string text = readable(Complex(values[2 * i], values[(2 * i) + 1]) / unit.size);
  return with_unit && !unit.symbol.empty() ? text + " " + unit.symbol : text;
}

void add_gain(const Solution& solution, Table& table) {
  const double gain = solution["gain"];
  if (std::isnan(gain)) return;
  const bool plane = solution.report.where().subject.under_plane_wave();
  table.row({"invisibility gain", readable(gain, 4),
             "(" + readable(plot::decibels(gain), 3) + " dB; bare, it scatters " +
                 readable(solution[solution.bare_name()], plane ? solution.unit : plot::Unit{}) +
                 ")"});
}

Table summary_table(const DesignFile& design, const Solution& solution) {
  Table table;
  const Subject& subject = solution.report.where().subject;
  if (subject.under_plane_wave()) {
    table.row({"", subject.sphere ? "cross section" : "width", "efficiency"});
  } else {
    table.row({"", subject.lighting == Lighting::beam ? "over the beam's power"
                                                      : "over the power in the host alone"});
  }
  for (const std::string& name : solution.report.main_names()) {
    const Measure measure = solution.report.find(name)->measure;
    std::vector cells{name, readable(solution[name], solution.unit_of(design, measure))};
    if (subject.under_plane_wave()) cells.push_back(readable(solution["efficiencies." + name]));
    table.row(cells);
  }
  table.row({});
  add_gain(solution, table);
  for (const Item& item : solution.report.items()) {
    const bool is_above = solution.report.is_main(item) || item.name == "gain";
    if (item.use != Report::Use::table || item.along != Along::nothing || is_above) continue;
    std::string name = item.name;
    if (name.find('.') == std::string::npos && !is_asked(design, item))
      std::ranges::replace(name, '_', ' ');
    table.row(
        {name, value_text(item, solution.row, 0, solution.unit_of(design, item.measure), true)});
  }
  table.row({"modes", std::to_string(solution.modes)});
  table.row({"error estimate", readable(solution.error_estimate, 2)});
  return table;
}

std::string place_heading(const Item& item) {
  if (item.along == Along::angles) return "angle (deg)";
  if (item.along == Along::orders) return "n";
  if (item.along == Along::bodies) return "body";
  if (item.along == Along::sources) return "source";
  return item.along == Along::layers ? "layer" : "point";
}

/// Items with the same places, side by side.
Table list_table(const DesignFile& design, const Solution& solution,
                 const std::vector<const Item*>& items) {
  const Item& first = *items.front();
  std::vector<std::string> cells{place_heading(first)};
  for (const Item* item : items) {
    std::string_view name = item->name;
    for (const std::string_view stem :
         {"bistatic.", "multipoles.", "coefficients.", "layer_", "body_"}) {
      if (name.starts_with(stem)) name.remove_prefix(stem.size());
    }
    cells.push_back(solution.unit_of(design, item->measure).label(std::string(name)));
  }
  Table table;
  table.row(cells);
  for (std::size_t i = 0; i < first.quantity.size(); ++i) {
    const bool is_core = first.along == Along::layers && first.places[i] == 0;
    cells = {first.is_vector() || is_core ? first.place(i) : readable(first.places[i], 9)};
    for (const Item* item : items)
      cells.push_back(value_text(*item, solution.row, i, solution.unit_of(design, item->measure)));
    table.row(cells);
  }
  return table;
}

Table field_table(const DesignFile& design, const Solution& solution) {
  const plot::Unit unit = plot::length_unit(solution.stack.regions.back().radius.metres());
  Table table;
  table.row({"point", unit.label("at"), "V/m", "x", "y", "z"});
  for (std::size_t i = 0; i < design.output.where.points.size(); ++i) {
    const auto& [x, y, z] = design.output.where.points[i];
    std::vector<std::string> cells{
        std::to_string(i + 1),
        readable(x / unit.size) + ", " + readable(y / unit.size) + ", " + readable(z / unit.size)};
    for (const char* name : {"E", "eta0_H"}) {
      cells.emplace_back(name);
      for (std::size_t k = 0; k < 3; ++k)
        cells.push_back(value_text(*solution.report.find(name), solution.row, (3 * i) + k, {}));
      table.row(std::exchange(cells, {"", ""}));
    }
  }
  return table;
}

void write_text(const DesignFile& design, const Solution& solution, std::ostream& out) {
  out << describe(design, solution.stack);
  if (solution.solves) {
    out << "That is a typical particle. These are means per particle, from "
        << counted(*solution.solves, "solve") << ", over";
    for (const DistributionModel& model : design.distribution.models) {
      out << (&model == design.distribution.models.data() ? " " : ", ") << model.fixed.parameter
          << " (" << model.kind << ")";
    }
    out << ".\n\n";
  }
  out << summary_table(design, solution);
  std::vector<std::vector<const Item*>> groups;
  for (const Item& item : solution.report.items()) {
    if (item.use != Report::Use::table || item.along == Along::nothing) continue;
    const auto fits = [&](const std::vector<const Item*>& group) {
      const Item& other = *group.front();
      return other.along == item.along && other.places == item.places &&
             other.is_vector() == item.is_vector() &&
             (item.along != Along::orders || other.measure == item.measure);
    };
    const auto group = std::ranges::find_if(groups, fits);
    (group == groups.end() ? groups.emplace_back() : *group).push_back(&item);
  }
  if (!design.output.where.points.empty()) out << '\n' << field_table(design, solution);
  for (const auto& group : groups) out << '\n' << list_table(design, solution, group);
}

bool is_pattern(const Item* item) {
  return item->name.starts_with("bistatic.") || item->name.starts_with("pattern");
}

/// It has a row for each angle.
void write_csv(const DesignFile& design, const Solution& solution, std::ostream& out) {
  const std::vector<Angle>& angles = design.output.where.angles;
  std::vector<std::string> header = solution.report.main_names();
  header.insert(header.end(), {"gain", "modes", "error_estimate"});
  if (!angles.empty()) header.emplace_back("angle");
  std::vector<const Item*> further;
  for (const Item& item : solution.report.items()) {
    const bool is_series = item.name.starts_with("multipoles.") || item.name == "legendre" ||
                           item.name.starts_with("orientation_average.") ||
                           item.name == "quantum_yield" || item.along == Along::bodies ||
                           item.along == Along::sources;
    if (solution.report.is_main(item) || item.name == "gain" ||
        !(is_pattern(&item) || is_series || is_asked(design, item)))
      continue;
    // The pattern stays right behind its angle.
    further.insert(
        is_pattern(&item) ? std::ranges::find_if_not(further, is_pattern) : further.end(), &item);
  }
  for (const Item* item : further) {
    Item named = *item;
    if (item->along == Along::angles) {
      named.along = Along::nothing;
      named.quantity = item->quantity[0];
      if (named.name.starts_with("bistatic.")) named.name.erase(0, named.name.find('.') + 1);
    }
    for (std::string& heading : named.headings()) header.push_back(std::move(heading));
  }
  plot::CsvWriter csv(out, header);
  for (std::size_t i = 0; i < std::max<std::size_t>(angles.size(), 1); ++i) {
    for (const std::string& name : solution.report.main_names()) csv.number(solution[name]);
    csv.number(solution["gain"]).number(solution.modes).number(solution.error_estimate);
    if (!angles.empty()) csv.number(angles[i].degrees());
    for (const Item* item : further) {
      std::span<const double> values = item->in(solution.row);
      if (item->along == Along::angles)
        values = values.subspan(i * values.size() / angles.size(), values.size() / angles.size());
      for (const double value : values) csv.number(value);
    }
    csv.end_row();
  }
}

void write_object(const Solution& solution, Json& json) {
  const NextValues next = [&](const Item& item) { return item.in(solution.row); };
  std::vector<JsonEntry> entries = json_entries(solution.report, {}, next, json);
  if (std::isnan(solution[solution.bare_name()])) {
    std::erase_if(entries, [&](const JsonEntry& entry) {
      return entry.path == "gain" || entry.path == solution.bare_name();
    });
  }
  write_entries(std::move(entries), json);
  json.entry("frequency", solution.stack.frequency.hertz());
  json.entry("wavelength", solution.stack.frequency.wavelength().metres());
  json.entry("modes", solution.modes);
  json.entry("error_estimate", solution.error_estimate);
  if (solution.solves) json.entry("solves", *solution.solves);
}

}  // namespace

void write_solution(const Job& job, const Solution& solution) {
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json)
    write_json(job, [&](Json& json) { write_object(solution, json); });
  if (job.request.format == Format::csv) write_csv(job.design, solution, out);
  if (job.request.format == Format::text) write_text(job.design, solution, out);
  job.destination.finish();
}

}  // namespace cloak::cli
