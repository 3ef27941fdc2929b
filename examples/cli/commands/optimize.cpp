// cloak optimize: the best values of the parameters within their bounds.
#include "cloak/optimize/optimize.hpp"

#include <algorithm>

#include "commands/comparison.hpp"
#include "commands/constraints.hpp"
#include "commands/drawing.hpp"
#include "commands/sheet_warnings.hpp"

namespace cloak::cli {
namespace {

/// The two ends of what a search may give it.
std::pair<double, double> ends_of(const Parameter& p) {
  if (p.choices.empty()) return {p.min, p.max};
  return {std::ranges::min(p.choices.values()), std::ranges::max(p.choices.values())};
}

/// Unused parameters are held fixed, where they cost the search nothing.
std::vector<Parameter> free_parameters(const DesignFile& design) {
  std::vector<Parameter> parameters = design.parameters;
  bool any = false;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    Parameter& p = parameters[i];
    if (!p.is_free()) design.require_value(i);
    if (!design.in_use[i]) p = {.name = p.name, .value = p.value.value_or(ends_of(p).first)};
    any = any || p.is_free();
  }
  if (!any) {
    fail(design.block("parameters"),
         "no parameter is free; give one its bounds, as in 'parameters: {ez: {min: 1, max: 10}}', "
         "and write $ez where it belongs");
  }
  return parameters;
}

/// Empty unless every parameter that counts has a value.
std::vector<double> given_start(const DesignFile& design) {
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    if (design.in_use[i] && !design.parameters[i].value) return {};
  }
  return design.scope.nominal;
}

Search search_of(const DesignFile& design, const std::vector<double>& start) {
  Search search = design.optimize.search;
  search.constraints = constraints_of(design, start);
  return search;
}

/// Null for a parameter that is a number.
const std::string* choice_name(const Parameter& p, double value) {
  return p.choices.named() ? &p.choices.names().at(static_cast<std::size_t>(value)) : nullptr;
}

struct Found {
  SearchSummary summary;
  std::optional<double> first_width{};  ///< Of the band at the start.
  std::optional<Comparison> cases{};
  plot::Unit unit{"%", 0.01};
};

template <Geometry G>
Found widen_band(const Job& job, const std::vector<Parameter>& parameters,
                 const std::vector<double>& start) {
  const DesignFile& design = job.design;
  const BandwidthBlock& wanted = design.band;
  require_band(design);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    std::vector<double> moved = start;
    const auto [least, most] = ends_of(parameters[i]);
    moved[i] = start[i] == most ? least : most;
    if (parameters[i].is_free() &&
        design.wave.frequency({moved}) != design.wave.frequency({start})) {
      fail(design.node_of_parameter(i),
           "it moves the frequency, which the widest band needs fixed; remove its bounds");
    }
  }
  const Design<G> family =
      as_family<G>(design, parameters, follows_in_search(design, {.frequency = false}));
  const WidestBand<G> band{design.wave.frequency({start}),
                           design.wave.incidence<G>({start}),
                           design.optimize.max_scattering,
                           wanted.scan,
                           wanted.of.quantity,
                           wanted.limit,
                           wanted.goal};
  LongWork work("optimize", job.request.threads);
  Found found{optimize(family, band, search_of(design, start), design.options, work.run())};
  if (!found.summary.feasible || found.summary.stop == Stop::cancelled) return found;
  for (const std::string& warning : band_of(design, found.summary.values, work.run()).warnings)
    job.warnings.add(warning);
  try {
    if (!given_start(design).empty())
      found.first_width = band_of(design, start, work.run()).relative;
  } catch (const Error&) {
    found.first_width.reset();  // The search has counted it among its failures.
  }
  return found;
}

template <Geometry G>
Found search_as(const Job& job) {
  const DesignFile& design = job.design;
  const OptimizeBlock& block = design.optimize;
  const Waves& over = block.over;
  const std::vector<Parameter> parameters = free_parameters(design);
  if (over.frequencies.empty()) design.require_frequency();
  std::vector<double> start;
  start.reserve(parameters.size());
  for (const Parameter& p : parameters) start.push_back(p.value.value_or(ends_of(p).first));
  if (block.widest_band) return widen_band<G>(job, parameters, start);
  require_bare_body(design, block.of);
  const Objective<G> objective{
      over.frequencies.empty() ? std::vector{design.wave.frequency({start})} : over.frequencies,
      over.incidences(design.wave.incidence<G>({start})),
      block.of.quantity,
      block.goal,
      over.combine,
      block.tolerance};
  Found found{optimize(
      as_family<G>(design, parameters, follows_in_search(design, Follows::beside(over))), objective,
      search_of(design, start), design.options, LongWork("optimize", job.request.threads).run())};
  const std::vector<double>& best = found.summary.values;
  found.cases.emplace(job, given_start(design), best);
  found.unit = study_unit(design, block.of.measure, found.summary.objective, best, over);
  return found;
}

const char* stop_name(Stop stop) {
  constexpr std::array names{"converged", "target", "max_evaluations", "max_seconds", "cancelled"};
  return names.at(static_cast<std::size_t>(stop));
}

std::string objective_name(const DesignFile& design) {
  const OptimizeBlock& block = design.optimize;
  if (block.widest_band) return "bandwidth";
  return combined_name(design, block.of, block.over, block.tolerance ? "expected " : "");
}

void search_json(const DesignFile& design, const Found& found, Json& json) {
  const SearchSummary& summary = found.summary;
  const auto write = [&](double objective, const std::vector<double>& values) {
    json.entry("objective", objective);
    json.key("parameters").object([&] {
      for (std::size_t i = 0; i < values.size(); ++i) {
        const std::string* name = choice_name(design.parameters[i], values[i]);
        json.key(design.parameters[i].name);
        name ? json.value(*name) : json.value(values[i]);
      }
    });
  };
  write(summary.objective, summary.values);
  json.entry("evaluations", summary.evaluations);
  json.entry("gradients", summary.gradients);
  json.entry("failed", summary.failed);
  json.entry("feasible", summary.feasible);
  json.entry("stop", stop_name(summary.stop));
  json.entry("exhaustive", summary.exhaustive);
  write_constraints(design, summary, json);
  json.key("optima").list([&] {
    for (const Optimum& optimum : summary.optima)
      json.object([&] { write(optimum.objective, optimum.values); });
  });
  json.key("history").object([&] {
    json.key("evaluations").list([&] {
      for (const Improvement& step : summary.history) json.value(step.evaluations);
    });
    json.key("objective").list([&] {
      for (const Improvement& step : summary.history) json.value(step.objective);
    });
  });
  if (found.cases) found.cases->write(json);
  if (found.first_width) json.entry("start", *found.first_width);
  if (summary.stop == Stop::cancelled) json.entry("cancelled", true);
}

void search_csv(const DesignFile& design, const SearchSummary& summary, std::ostream& out) {
  std::vector<std::string> header{"objective"};
  for (const Parameter& p : design.parameters) header.push_back(p.name);
  plot::CsvWriter csv(out, header);
  for (const Optimum& optimum : summary.optima) {
    csv.number(optimum.objective);
    for (std::size_t i = 0; i < optimum.values.size(); ++i) {
      const std::string* name = choice_name(design.parameters[i], optimum.values[i]);
      name ? csv.text(*name) : csv.number(optimum.values[i]);
    }
    csv.end_row();
  }
}

void search_text(const DesignFile& design, const Found& found, std::ostream& out) {
  const SearchSummary& summary = found.summary;
  constexpr std::array reasons{"it found nothing better", "it reached the target",
                               "it reached max_evaluations", "it reached max_seconds",
                               "it was interrupted"};
  const plot::Unit& unit = found.unit;
  out << "Best " << objective_name(design) << ": " << readable(summary.objective, unit)
      << (found.first_width ? ", from " + readable(*found.first_width, unit) + " at the start" : "")
      << "\nThe search stopped after " << counted(summary.evaluations, "evaluation") << ", as "
      << (summary.exhaustive ? "it had tried every combination"
                             : reasons.at(static_cast<std::size_t>(summary.stop)))
      << ".\n\n";
  Table table;
  for (std::size_t i = 0; i < summary.values.size(); ++i) {
    const Parameter& p = design.parameters[i];
    const double value = summary.values[i];
    const bool discrete = p.step || !p.choices.empty();
    const plot::Unit own = (discrete ? unit_as_typed : unit_for)(
        design.dimension_of_parameter(i), value, design.unit_of_parameter(i));
    const std::string* name = choice_name(p, value);
    std::vector<std::string> cells{p.name, name ? *name : readable(value, own, 7)};
    if (!p.is_free() || !design.in_use[i]) {
      cells.emplace_back("fixed");
    } else if (p.choices.empty() &&
               (value == p.min || value + (0.99 * p.step.value_or(0)) >= p.max)) {
      cells.emplace_back(value == p.min ? "at its min" : "at its max");
    }
    table.row(std::move(cells));
  }
  out << table;
  write_constraints(design, summary, out);
  if (found.cases) found.cases->write(unit, out << '\n');
  for (std::size_t i = 1; i < summary.optima.size(); ++i) {
    out << (i == 1 ? "\nOther optima, which --json and --csv list: " : ", ")
        << readable(summary.optima[i].objective, unit, 4)
        << (i + 1 == summary.optima.size() ? "\n" : "");
  }
}

plot::Chart history_chart(const DesignFile& design, const SearchSummary& summary,
                          const plot::Unit& unit) {
  plot::Curve curve;
  for (const Improvement& step : summary.history) {
    curve.x.push_back(static_cast<double>(step.evaluations));
    curve.y.push_back(unit.of(step.objective));
  }
  curve.x.push_back(static_cast<double>(summary.evaluations));
  curve.y.push_back(unit.of(summary.objective));
  plot::Chart chart = plot::history(unit.label(objective_name(design)), {curve});
  if (unit.decibels) chart.y = unit.axis(objective_name(design));
  return chart;
}

}  // namespace

void optimize_command(const Job& job) {
  const DesignFile& design = job.design;
  const Request& request = job.request;
  std::optional<Destination> saved;
  if (!request.save.empty()) saved.emplace(request.save);
  const Found found = design.scope.sphere ? search_as<Sphere3D>(job) : search_as<Cylinder2D>(job);
  const SearchSummary& summary = found.summary;
  check_accuracy_reached(job, summary.values, design.optimize.over);
  warn_of_sheets(job, summary.values, design.optimize.over);
  if (summary.first_failure) {
    job.warnings.add(counted(summary.failed, "candidate") +
                     " could not be solved, the first because of " + summary.first_failure->what());
  }
  warn_of_broken_constraints(job, summary);
  if (!summary.feasible && std::ranges::all_of(summary.constraints, &ConstraintValue::met)) {
    job.warnings.add("no candidate had a band and met max_scattering; this one came nearest");
  }

  std::ostream& out = job.destination.stream();
  if (request.format == Format::json) {
    write_json(job, [&](Json& json) { search_json(design, found, json); });
  }
  if (request.format == Format::csv) search_csv(design, summary, out);
  if (request.format == Format::text) search_text(design, found, out);
  job.destination.finish();
  if (saved) {
    saved->stream() << "# Saved by cloak optimize. Best " << objective_name(design) << ": "
                    << readable(summary.objective, found.unit) << '\n'
                    << with_values(design, summary.values,
                                   std::filesystem::path(request.save).parent_path());
    saved->finish();
  }
  if (!request.plot.empty())
    draw(request, {{history_chart(design, summary, picture_unit(request, found.unit))}});
}

}  // namespace cloak::cli
