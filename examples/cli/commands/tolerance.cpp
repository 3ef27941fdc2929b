// cloak tolerance: what manufacturing errors in the parameters do.
#include <algorithm>

#include "commands/common.hpp"

namespace cloak::cli {
namespace {

void tolerance_json(const ToleranceBlock& block, const ToleranceSummary& summary, Json& json) {
  json.entry("mean", summary.mean);
  json.entry("std", summary.std);
  json.entry("of", name_of(block.of));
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

void tolerance_text(const ToleranceBlock& block, const ToleranceSummary& summary,
                    const plot::Unit& unit, std::ostream& out) {
  const bool uniform = block.errors.distribution == Distribution::uniform;
  out << "The " << name_of(block.of) << " of " << counted(summary.samples, "sample") << ", with "
      << (uniform ? "uniform errors within ±" : "normal errors of ") << percent(block.errors.spread)
      << "\n\n";
  Table table;
  table.row({"nominal", readable(summary.nominal, unit)});
  table.row({"mean", readable(summary.mean, unit)});
  table.row({"standard deviation", readable(summary.std, unit, 4)});
  table.row({"least", readable(summary.min, unit, 4)});
  for (const double share : block.quantiles) {
    table.row({percent(share) + " lie below", readable(summary.quantile(share), unit, 4)});
  }
  table.row({"greatest", readable(summary.max, unit, 4)});
  if (summary.yield) {
    table.row({"yield", percent(*summary.yield) + " are within " + readable(*block.limit, unit)});
  }
  out << table;
}

plot::Chart tolerance_chart(const DesignFile& design, const ToleranceSummary& summary,
                            const plot::Unit& unit) {
  const ToleranceBlock& block = design.tolerance;
  const Histogram histogram = summary.histogram(block.bins);
  const std::string name =
      name_of(block.of) + std::string(design.scope.sphere ? " cross section" : " width");
  plot::Chart chart = plot::histogram(unit.label(name), unit.of(histogram.edges), histogram.counts);
  chart.x_marks = {{"nominal", summary.nominal / unit.size}, {"mean", summary.mean / unit.size}};
  if (block.limit) chart.x_marks.push_back({"limit", *block.limit / unit.size});
  return chart;
}

template <Geometry G>
ToleranceSummary study_as(const Job& job) {
  const DesignFile& design = job.design;
  const ToleranceBlock& block = design.tolerance;
  const ToleranceStudy<G> study{design.frequency(), design.wave.incidence<G>({design.values()}),
                                block.errors, block.of, block.limit};
  std::vector<Parameter> parameters = design.parameters;
  for (Parameter& p : parameters) p.value = p.value.value_or(0);  // Only an unused one has none.
  const Design<G> family = as_family<G>(design, std::move(parameters));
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
  const ToleranceSummary summary =
      design.scope.sphere ? study_as<Sphere3D>(job) : study_as<Cylinder2D>(job);
  if (summary.first_failure) {
    if (summary.failed == summary.samples) design.blame(*summary.first_failure);
    job.warnings.add(std::to_string(summary.failed) + " of " + counted(summary.samples, "sample") +
                     " could not be solved, the first because of " + summary.first_failure->what());
  }
  if (summary.cancelled) note("stopped after " + counted(summary.samples, "sample"));

  const plot::Unit unit = plot::cross_section_unit(design.dimensions(), summary.mean);
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { tolerance_json(design.tolerance, summary, json); });
  }
  if (job.request.format == Format::csv) tolerance_csv(design.tolerance, summary, out);
  if (job.request.format == Format::text) {
    tolerance_text(design.tolerance, summary, unit, out << describe(design, nominal_stack(design)));
  }
  job.destination.finish();
  if (!job.request.plot.empty()) draw(job.request, {{tolerance_chart(design, summary, unit)}});
}

}  // namespace cloak::cli
