// cloak solve: one design at one frequency, or its mean over a distribution.
#include "cloak/study/quantities.hpp"
#include "commands/design_points.hpp"
#include "commands/solution.hpp"

namespace cloak::cli {
namespace {

Report report_of(const Job& job, int modes, int regions) {
  using enum Report::Use;
  const DesignFile& design = job.design;
  Report report(design, modes, regions);
  report.add_cross_sections();
  for (const std::string name : cross_section_names) report.add("efficiencies." + name, data);
  if (design.body.is_covered()) {
    report.add("gain", data);
    report.add({"bare_scattering", Quantity::scattering().bare()}, data);
  }
  report.add("albedo", table);
  report.add(design.scope.sphere ? "asymmetry" : "blockage_width", table);
  if (design.scope.sphere) report.add("radiation_pressure", table);
  report.add({"shadow", Quantity::shadow()}, hidden);
  report.add_output();
  check_shown(job, report);
  return report;
}

void warn_of_bare(const Job& job, const Error& error) {
  job.warnings.add(std::string("there is no gain, as the bare body cannot be solved: ") +
                   error.what());
}

void finish(const Job& job, Solution& solution, const ReadMore& read) {
  const DesignFile& design = job.design;
  const double size =
      std::max({std::abs(solution["extinction"]), solution["scattering"], solution["backscatter"]});
  solution.unit = result_unit(design, Measure::cross_section, size, &solution.stack);
  if (design.scope.unit && design.scope.unit->per == ResultUnit::Per::shadow)
    solution.unit.size = solution["shadow"];
  write_solution(job, solution);
  if (!job.request.plot.empty()) draw_solution(job, solution, read);
}

template <Geometry G>
void solve_one(const Job& job) {
  const DesignFile& design = job.design;
  const Frequency f = design.frequency();
  const auto incidence = design.wave.incidence<G>({design.values()});
  const Scatterer<G> body = design.body.scatterer<G>(design.values());
  const Response<G> response = body.solve(f, incidence, design.options);
  std::optional<Response<G>> bare;
  try {
    if (design.body.is_covered()) bare = body.bare().solve(f, incidence, design.options);
  } catch (const Error& error) {
    warn_of_bare(job, error);
  }
  const ReadMore read = [&](const std::vector<Quantity>& of) {
    return read_quantities(of, response, bare ? &*bare : nullptr);
  };
  Solution solution{
      .stack = response.stack(),
      .report = report_of(job, response.modes(), static_cast<int>(response.stack().regions.size())),
      .modes = response.modes(),
      .error_estimate = response.error_estimate()};
  const Node* points = entry(design.block("output"), "points");
  solution.row = blaming(points ? *points : design.block("output"),
                         [&] { return read(solution.report.quantities()).values; });
  finish(job, solution, read);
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
  (design.scope.sphere ? solve_one<Sphere3D> : solve_one<Cylinder2D>)(job);
}

}  // namespace cloak::cli
