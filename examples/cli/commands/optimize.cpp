// cloak optimize: the best values of the parameters within their bounds.
#include "cloak/optimize/optimize.hpp"

#include <algorithm>

#include "commands/comparison.hpp"
#include "commands/drawing.hpp"
#include "commands/sheet_warnings.hpp"

namespace cloak::cli {
namespace {

/// Unused parameters are held fixed, where they cost the search nothing.
std::vector<Parameter> free_parameters(const DesignFile& design) {
  std::vector<Parameter> parameters = design.parameters;
  bool any = false;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    Parameter& p = parameters[i];
    if (p.min == p.max) design.require_value(i);
    if (!design.in_use[i]) p = {.name = p.name, .value = p.value.value_or(p.min)};
    any = any || p.min != p.max;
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
    moved[i] = start[i] == parameters[i].max ? parameters[i].min : parameters[i].max;
    if (parameters[i].min != parameters[i].max &&
        design.wave.frequency({moved}) != design.wave.frequency({start})) {
      fail(design.node_of_parameter(i),
           "it moves the frequency, which the widest band needs fixed; remove its bounds");
    }
  }
  const Design<G> family = as_family<G>(design, parameters, {.frequency = false});
  const WidestBand<G> band{design.wave.frequency({start}),
                           design.wave.incidence<G>({start}),
                           design.optimize.max_scattering,
                           wanted.scan,
                           wanted.of.quantity,
                           wanted.limit,
                           wanted.goal};
  LongWork work("optimize", job.request.threads);
  Found found{optimize(family, band, design.optimize.search, design.options, work.run())};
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
  for (const Parameter& p : parameters) start.push_back(p.value.value_or(p.min));
  if (block.widest_band) return widen_band<G>(job, parameters, start);
  require_bare_body(design, block.of);
  const Objective<G> objective{
      over.frequencies.empty() ? std::vector{design.wave.frequency({start})} : over.frequencies,
      over.incidences(design.wave.incidence<G>({start})),
      block.of.quantity,
      block.goal,
      over.combine,
      block.tolerance};
  Found found{optimize(as_family<G>(design, parameters, Follows::beside(over)), objective,
                       block.search, design.options,
                       LongWork("optimize", job.request.threads).run())};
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
      for (std::size_t i = 0; i < values.size(); ++i)
        json.entry(design.parameters[i].name, values[i]);
    });
  };
  write(summary.objective, summary.values);
  json.entry("evaluations", summary.evaluations);
  json.entry("gradients", summary.gradients);
  json.entry("failed", summary.failed);
  json.entry("feasible", summary.feasible);
  json.entry("stop", stop_name(summary.stop));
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
  for (const Optimum& optimum : summary.optima) csv.number(optimum.objective).row(optimum.values);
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
      << reasons.at(static_cast<std::size_t>(summary.stop)) << ".\n\n";
  Table table;
  for (std::size_t i = 0; i < summary.values.size(); ++i) {
    const Parameter& p = design.parameters[i];
    const double value = summary.values[i];
    std::vector<std::string> cells{p.name, readable(value,
                                                    unit_for(design.dimension_of_parameter(i),
                                                             value, design.unit_of_parameter(i)),
                                                    7)};
    if (p.min == p.max || !design.in_use[i]) {
      cells.emplace_back("fixed");
    } else if (value == p.min || value == p.max) {
      cells.emplace_back(value == p.min ? "at its min" : "at its max");
    }
    table.row(std::move(cells));
  }
  out << table;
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
  if (!summary.feasible) {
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
