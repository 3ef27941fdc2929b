// cloak optimize: the best values of the parameters within their bounds.
#include "cloak/optimize/optimize.hpp"

#include <algorithm>

#include "commands/common.hpp"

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

template <Geometry G>
std::vector<typename G::Incidence> incidences_of(const OptimizeBlock& block,
                                                 typename G::Incidence own) {
  if constexpr (G::dimensions == 2) {
    std::vector<Incidence> all;
    for (const Angle theta : block.thetas.empty() ? std::vector{own.theta} : block.thetas) {
      for (const JonesVector& wave :
           block.polarizations.empty() ? std::vector{own.polarization} : block.polarizations) {
        all.push_back({wave, theta});
      }
    }
    return all;
  } else {
    return {own};
  }
}

template <Geometry G>
Observable<G> observable_of(const OptimizeBlock& block) {
  if (block.of == OptimizeBlock::Of::bistatic) return block.pattern;
  if (block.of == OptimizeBlock::Of::cross_section) return block.cross_section;
  return [&block](const Response<G>& response) {
    return block.formula({as_array(response.cross_sections())});
  };
}

template <Geometry G>
SearchSummary search_as(const Job& job) {
  const DesignFile& design = job.design;
  const OptimizeBlock& block = design.optimize;
  const std::vector<Parameter> parameters = free_parameters(design);
  if (block.frequencies.empty()) design.require_frequency();
  std::vector<double> start;
  start.reserve(parameters.size());
  for (const Parameter& p : parameters) start.push_back(p.value.value_or(p.min));
  const auto incidence = design.wave.incidence<G>({start});
  const bool widest = block.of == OptimizeBlock::Of::bandwidth;
  const Design<G> family = as_family<G>(
      design, parameters,
      {block.frequencies.empty() && !widest, block.thetas.empty(), block.polarizations.empty()});

  LongWork work("optimize", job.request.threads);
  if (widest) {
    if (!design.body.is_covered()) {
      fail(design.block("core"),
           "a core alone has no invisibility band; add 'layers' or a 'cloak'");
    }
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      std::vector<double> moved = start;
      moved[i] = start[i] == parameters[i].max ? parameters[i].min : parameters[i].max;
      if (parameters[i].min != parameters[i].max &&
          design.wave.frequency({moved}) != design.wave.frequency({start})) {
        fail(design.node_of_parameter(i),
             "it moves the frequency, which the widest band needs fixed; remove its bounds");
      }
    }
    const WidestBand<G> band{design.wave.frequency({start}), incidence, block.max_scattering,
                             design.band};
    SearchSummary summary = optimize(family, band, block.search, design.options, work.run());
    if (summary.feasible && summary.stop != Stop::cancelled) {
      const Band best = bandwidth(design.body.scatterer<G>(summary.values), band.frequency,
                                  incidence, design.band, design.options, work.run());
      for (const std::string& warning : best.warnings) job.warnings.add(warning);
    }
    return summary;
  }
  const Objective<G> objective{
      block.frequencies.empty() ? std::vector{design.wave.frequency({start})} : block.frequencies,
      incidences_of<G>(block, incidence),
      observable_of<G>(block),
      block.goal,
      block.combine,
      block.tolerance};
  return optimize(family, objective, block.search, design.options, work.run());
}

const char* stop_name(Stop stop) {
  constexpr std::array names{"converged", "target", "max_evaluations", "max_seconds", "cancelled"};
  return names.at(static_cast<std::size_t>(stop));
}

plot::Unit objective_unit(const DesignFile& design, double value) {
  if (design.optimize.of == OptimizeBlock::Of::formula) return {};
  if (design.optimize.of == OptimizeBlock::Of::bandwidth) return {"%", 0.01};
  return plot::cross_section_unit(design.dimensions(), value);
}

std::string objective_name(const OptimizeBlock& block) {
  const std::string combined = block.combine == Combine::worst ? "worst " : "mean ";
  return (block.has_several_values() ? combined : "") + (block.tolerance ? "expected " : "") +
         block.name;
}

void search_json(const DesignFile& design, const SearchSummary& summary, Json& json) {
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
  if (summary.stop == Stop::cancelled) json.entry("cancelled", true);
}

void search_csv(const DesignFile& design, const SearchSummary& summary, std::ostream& out) {
  std::vector<std::string> header{"objective"};
  for (const Parameter& p : design.parameters) header.push_back(p.name);
  plot::CsvWriter csv(out, header);
  for (const Optimum& optimum : summary.optima) csv.number(optimum.objective).row(optimum.values);
}

void search_text(const DesignFile& design, const SearchSummary& summary, std::ostream& out) {
  constexpr std::array reasons{"it found nothing better", "it reached the target",
                               "it reached max_evaluations", "it reached max_seconds",
                               "it was interrupted"};
  const plot::Unit unit = objective_unit(design, summary.objective);
  out << "Best " << objective_name(design.optimize) << ": " << readable(summary.objective, unit)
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
  for (std::size_t i = 1; i < summary.optima.size(); ++i) {
    out << (i == 1 ? "\nOther optima, which --json and --csv list: " : ", ")
        << readable(summary.optima[i].objective, unit, 4)
        << (i + 1 == summary.optima.size() ? "\n" : "");
  }
}

plot::Chart history_chart(const DesignFile& design, const SearchSummary& summary) {
  const plot::Unit unit = objective_unit(design, summary.objective);
  plot::Curve curve;
  for (const Improvement& step : summary.history) {
    curve.x.push_back(static_cast<double>(step.evaluations));
    curve.y.push_back(step.objective / unit.size);
  }
  curve.x.push_back(static_cast<double>(summary.evaluations));
  curve.y.push_back(summary.objective / unit.size);
  return plot::history(labelled(objective_name(design.optimize), unit), {curve});
}

}  // namespace

void optimize_command(const Job& job) {
  const DesignFile& design = job.design;
  const Request& request = job.request;
  std::optional<Destination> saved;
  if (!request.save.empty()) saved.emplace(request.save);
  const SearchSummary summary =
      design.scope.sphere ? search_as<Sphere3D>(job) : search_as<Cylinder2D>(job);
  if (summary.first_failure) {
    job.warnings.add(counted(summary.failed, "candidate") +
                     " could not be solved, the first because of " + summary.first_failure->what());
  }
  if (!summary.feasible) {
    job.warnings.add("no candidate had a band and met max_scattering; this one came nearest");
  }

  std::ostream& out = job.destination.stream();
  if (request.format == Format::json) {
    write_json(job, [&](Json& json) { search_json(design, summary, json); });
  }
  if (request.format == Format::csv) search_csv(design, summary, out);
  if (request.format == Format::text) search_text(design, summary, out);
  job.destination.finish();
  if (saved) {
    saved->stream() << "# Saved by cloak optimize. Best " << objective_name(design.optimize) << ": "
                    << readable(summary.objective, objective_unit(design, summary.objective))
                    << '\n'
                    << with_values(design, summary.values,
                                   std::filesystem::path(request.save).parent_path());
    saved->finish();
  }
  if (!request.plot.empty()) draw(request, {{history_chart(design, summary)}});
}

}  // namespace cloak::cli
