// cloak solve: one design at one frequency, or its mean over a distribution.
#include "commands/design_points.hpp"
#include "commands/solution.hpp"
#include "commands/solved.hpp"

namespace cloak::cli {
namespace {

void add_usual_ratios(const Subject& subject, Report& report) {
  using enum Report::Use;
  if (subject.lighting == Lighting::emitter) report.add("purcell_factor", data);
  if (!subject.under_plane_wave()) return;
  report.add("albedo", table);
  if (!subject.sphere) report.add("blockage_width", table);
  if (!subject.sphere || subject.bodies > 0) return;
  report.add("asymmetry", table);
  report.add("radiation_pressure", table);
}

Report report_of(const Job& job, int modes, int regions) {
  using enum Report::Use;
  const DesignFile& design = job.design;
  const Subject& subject = design.output.where.subject;
  Report report(design, modes, regions);
  report.add_main_results();
  if (subject.under_plane_wave()) {
    for (const std::string& name : report.main_names()) report.add("efficiencies." + name, data);
  }
  if (design.is_covered()) {
    const NamedQuantity usual = quantity_named(subject.usual_result(), report.where());
    report.add("gain", data);
    report.add({bare_name_of(report), usual.quantity.bare(), usual.measure}, data);
  }
  add_usual_ratios(subject, report);
  report.add({"shadow", Quantity::shadow()}, hidden);
  report.add_output();
  check_shown(job, report);
  return report;
}

void finish(const Job& job, Solution& solution, const ReadMore& read) {
  const DesignFile& design = job.design;
  const double size = design.sources.empty()
                          ? std::max({std::abs(solution["extinction"]), solution["scattering"],
                                      solution["backscatter"]})
                          : solution["shadow"];
  solution.unit = result_unit(design, Measure::cross_section, size, &solution.stack);
  if (design.scope.unit && design.scope.unit->per == ResultUnit::Per::shadow)
    solution.unit.size = solution["shadow"];
  write_solution(job, solution);
  if (!job.request.plot.empty()) draw_solution(job, solution, read);
}

void solve_one(const Job& job) {
  const DesignFile& design = job.design;
  const Solved solved = solve_design(job, true);
  Solution solution{
      .stack = solved.stack,
      .report = report_of(job, solved.modes, static_cast<int>(solved.stack.regions.size())),
      .modes = solved.modes,
      .error_estimate = solved.error_estimate};
  if (!design.bodies.empty())
    solution.report.add({"error", Quantity::error_estimate()}, Report::Use::hidden);
  const Node* points = entry(design.block("output"), "points");
  solution.row = blaming(points ? *points : design.block("output"),
                         [&] { return solved.read(solution.report.quantities()).values; });
  // Fields and averages over orientation are solves of their own, which may be rougher.
  solution.error_estimate = std::fmax(solved.error_estimate, solution["error"]);
  if (solution["error"] > std::max(solved.error_estimate, design.options.accuracy)) {
    job.warnings.add(design.block("output"),
                     "its results " + missed_accuracy(design, solution.error_estimate));
  }
  finish(job, solution, solved.read);
}

QuantityValues mean_of(const Job& job, const std::vector<Quantity>& of,
                       const Averaging& averaging) {
  QuantityValues mean;
  // One mean has no finished part to keep, so Ctrl-C simply ends the program.
  DesignPoints{.averaging = averaging}.stream(job.design, of,
                                              [&](const QuantityValues& done) { mean = done; },
                                              {.threads = job.request.threads});
  if (!mean.failures.empty()) throw Error(mean.failures.front().error);
  return mean;
}

void solve_mean(const Job& job) {
  const DesignFile& design = job.design;
  const Averaging& averaging = design.distribution.averaging;
  design.require_frequency();
  const std::vector<double> typical = design.distribution.typical(design.scope.nominal);
  // These take a whole response of each particle, so they get a coarse pass of their own.
  const std::vector<double> largest =
      mean_of(job, {Quantity::modes(), Quantity::regions(), Quantity::error_estimate()},
              {averaging.tolerance, 1})
          .values;
  Solution solution{
      .stack = stack_of(design, typical, design.wave.frequency({typical})),
      .report = report_of(job, static_cast<int>(largest[0]), static_cast<int>(largest[1])),
      .modes = static_cast<int>(largest[0])};
  const QuantityValues mean = mean_of(job, solution.report.quantities(), averaging);
  solution.row = mean.values;
  solution.error_estimate = std::max(mean.error_estimates[0], largest[2]);
  solution.solves = mean.solves[0];
  job.monitor.report(job.warnings);
  if (!mean.bare_failures.empty()) warn_of_bare(job, mean.bare_failures.front().error);
  if (mean.error_estimates[0] > std::max(averaging.tolerance, design.options.accuracy)) {
    job.warnings.add(
        design.block("distribution"),
        "the mean " + missed_tolerance(design, mean.error_estimates[0], mean.solves[0]));
  }
  finish(job, solution, [&](const std::vector<Quantity>& of) {
    return mean_of(job, of, {std::max(averaging.tolerance, 1e-3), averaging.max_solves});
  });
}

}  // namespace

void solve_command(const Job& job) {
  const DesignFile& design = job.design;
  for (std::size_t i = 0; i < design.parameters.size(); ++i) design.require_value_for_mean(i);
  if (!design.distribution.is_sharp(design.scope.nominal)) {
    solve_mean(job);
    return;
  }
  solve_one(job);
}

}  // namespace cloak::cli
