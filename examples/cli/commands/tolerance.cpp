// cloak tolerance: what manufacturing errors in the parameters do.
#include <algorithm>

#include "commands/common.hpp"
#include "commands/drawing.hpp"

namespace cloak::cli {
namespace {

/// A parameter that the samples vary.
struct Varied {
  std::size_t index;
  double value;
  double error;  ///< The half-width or the standard deviation, in the parameter's own unit.
};

std::vector<Varied> varied_parameters(const DesignFile& design) {
  std::vector<Varied> all;
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    const Parameter& p = design.parameters[i];
    if (p.choices.named()) continue;
    if (!design.in_use[i]) continue;
    const double error = p.absolute_spread.value_or(
        p.spread.value_or(design.tolerance.errors.spread) * std::abs(*p.value));
    if (error > 0) all.push_back({i, *p.value, error});
  }
  return all;
}

void tolerance_json(const DesignFile& design, const ToleranceSummary& summary, Json& json) {
  const ToleranceBlock& block = design.tolerance;
  json.entry("mean", summary.mean);
  json.entry("std", summary.std);
  json.entry("of", block.of.name);
  json.entry("nominal", summary.nominal);
  json.entry("min", summary.min);
  json.entry("max", summary.max);
  if (summary.yield) json.entry("yield", *summary.yield);
  json.entry("samples", summary.samples);
  json.entry("failed", summary.failed);
  json.key("quantiles").object([&] {
    json.entry("shares", block.quantiles);
    json.key("values").list([&] {
      for (const double share : block.quantiles) json.value(summary.quantile(share));
    });
  });
  const Histogram histogram = summary.histogram(block.bins);
  json.key("histogram").object([&] {
    json.entry("edges", histogram.edges);
    json.entry("counts", histogram.counts);
  });
  json.key("varied").list([&] {
    for (const Varied& one : varied_parameters(design)) {
      json.object([&] {
        json.entry("parameter", design.parameters[one.index].name);
        json.entry("value", one.value);
        json.entry("absolute_spread", one.error);
      });
    }
  });
  if (summary.cancelled) json.entry("cancelled", true);
}

void tolerance_csv(const ToleranceBlock& block, const ToleranceSummary& summary,
                   std::ostream& out) {
  std::vector<std::string> header{"mean", "std",   "nominal", "min",
                                  "max",  "yield", "samples", "failed"};
  for (const double share : block.quantiles) header.push_back("quantile_" + readable(share, 12));
  plot::CsvWriter csv(out, header);
  csv.number(summary.mean).number(summary.std).number(summary.nominal).number(summary.min);
  csv.number(summary.max).number(summary.yield.value_or(NAN));
  csv.text(std::to_string(summary.samples)).text(std::to_string(summary.failed));
  for (const double share : block.quantiles) csv.number(summary.quantile(share));
  csv.end_row();
}

Table varied_table(const DesignFile& design) {
  const bool uniform = design.tolerance.errors.distribution == Distribution::uniform;
  Table table;
  table.row({"varied", "nominal", uniform ? "uniformly within" : "standard deviation"});
  for (const auto& [i, value, error] : varied_parameters(design)) {
    const plot::Unit unit = unit_for(design.dimension_of_parameter(i), value == 0 ? error : value,
                                     design.unit_of_parameter(i));
    table.row({design.parameters[i].name, readable(value, unit),
               (uniform ? "±" : "") + readable(error, unit, 4) +
                   (value == 0 ? "" : " (" + percent(error / std::abs(value), 3) + ")")});
  }
  return table;
}

void tolerance_text(const DesignFile& design, const ToleranceSummary& summary,
                    const plot::Unit& unit, std::ostream& out) {
  const ToleranceBlock& block = design.tolerance;
  if (block.over.empty()) {
    out << describe(design, nominal_stack(design));
  } else {
    const Frequency f =
        block.over.frequencies.empty() ? design.frequency() : block.over.frequencies[0];
    out << describe_body(design, stack_of(design, design.values(), f))
        << "Waves: " << describe(design, block.over) << "\n\n";
  }
  out << varied_table(design) << "\nThe " << combined_name(design, block.of, block.over) << " of "
      << counted(summary.samples, "sample") << "\n\n";
  Table table;
  table.row({"nominal", readable(summary.nominal, unit)});
  table.row({"mean", readable(summary.mean, unit)});
  table.row({"standard deviation", unit.decibels
                                       ? percent(summary.std / summary.mean, 3) + " of the mean"
                                       : readable(summary.std, unit, 4)});
  table.row({"least", readable(summary.min, unit, 4)});
  for (const double share : block.quantiles) {
    table.row({percent(share) + " lie below", readable(summary.quantile(share), unit, 4)});
  }
  table.row({"greatest", readable(summary.max, unit, 4)});
  if (summary.yield) {
    table.row({"yield", percent(*summary.yield) +
                            (block.goal == Goal::minimize ? " are within " : " reach ") +
                            readable(*block.limit, unit)});
  }
  out << table;
}

plot::Chart tolerance_chart(const Job& job, const ToleranceSummary& summary, plot::Unit unit) {
  const DesignFile& design = job.design;
  const ToleranceBlock& block = design.tolerance;
  unit.decibels = unit.decibels && summary.min > 0;
  const bool log = unit.decibels || job.request.log.value_or(false);
  if (log && summary.min <= 0)
    throw PlacedError(Cause::invalid_input, "--scale: a log scale needs positive samples");
  const Histogram histogram = summary.histogram(block.bins, log ? Scale::log : Scale::linear);
  plot::Chart chart =
      plot::histogram(unit.label(combined_name(design, block.of, block.over, "", true)),
                      unit.of(histogram.edges), histogram.counts);
  chart.x.decibels = unit.decibels;
  chart.x_marks = {{"nominal", unit.of(summary.nominal)}, {"mean", unit.of(summary.mean)}};
  if (block.limit) chart.x_marks.push_back({"limit", unit.of(*block.limit)});
  chart.title =
      block.over.empty() ? describe_wave(design, design.frequency()) : describe(design, block.over);
  return chart;
}

template <Geometry G>
ToleranceSummary study_as(const Job& job) {
  const DesignFile& design = job.design;
  const ToleranceBlock& block = design.tolerance;
  const Waves& over = block.over;
  const ToleranceStudy<G> study{
      .frequency = over.frequencies.empty() ? design.frequency() : Frequency(),
      .tolerance = block.errors,
      .of = block.of.quantity,
      .limit = block.limit,
      .frequencies = over.frequencies,
      .incidences = over.incidences(design.wave.incidence<G>({design.values()})),
      .combine = over.combine,
      .goal = block.goal};
  const Design<G> family = as_family<G>(design, valued_parameters(design), Follows::beside(over));
  return tolerance_study(family, family.values(), study, design.options,
                         LongWork("tolerance", job.request.threads).run());
}

}  // namespace

void tolerance_command(const Job& job) {
  const DesignFile& design = job.design;
  if (std::ranges::find(design.in_use, true) == design.in_use.end()) {
    fail(design.block("parameters"),
         "errors apply to parameters, and this design uses none; declare one, as in 'parameters: "
         "{ez: 3.4}', and write $ez where it belongs");
  }
  require_bare_body(design, design.tolerance.of);
  const ToleranceSummary summary =
      design.scope.sphere ? study_as<Sphere3D>(job) : study_as<Cylinder2D>(job);
  if (summary.first_failure) {
    if (summary.failed == summary.samples) design.blame(*summary.first_failure);
    job.warnings.add(std::to_string(summary.failed) + " of " + counted(summary.samples, "sample") +
                     " could not be solved, the first because of " + summary.first_failure->what());
  }
  job.monitor.report(job.warnings);
  if (summary.cancelled) note("stopped after " + counted(summary.samples, "sample"));

  const plot::Unit unit = study_unit(design, design.tolerance.of.measure, summary.mean,
                                     design.values(), design.tolerance.over);
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { tolerance_json(design, summary, json); });
  }
  if (job.request.format == Format::csv) tolerance_csv(design.tolerance, summary, out);
  if (job.request.format == Format::text) tolerance_text(design, summary, unit, out);
  job.destination.finish();
  if (!job.request.plot.empty())
    draw(job.request, {{tolerance_chart(job, summary, picture_unit(job.request, unit))}}, true);
}

}  // namespace cloak::cli
