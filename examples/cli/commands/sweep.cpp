// cloak sweep: every combination of the values under `sweep`.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "commands/design_points.hpp"
#include "commands/sweep_failures.hpp"
#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

void check_sweep(const DesignFile& design) {
  const auto& axes = design.sweep;
  if (axes.empty()) {
    fail(design.block("sweep"),
         "there is nothing to sweep; add a block such as 'sweep: {frequency: "
         "{from: 8 GHz, to: 9 GHz, points: 501}}'");
  }
  using enum SweepAxis::Target;
  std::vector<bool> swept(design.parameters.size());
  bool spectral = false;
  for (const SweepAxis& axis : axes) {
    spectral = spectral || axis.target == frequency || axis.target == wavelength;
    if (axis.target == parameter) swept[axis.parameter] = true;
  }
  if (!spectral) design.require_frequency();
  for (std::size_t i = 0; i < swept.size(); ++i) {
    if (!swept[i]) design.require_value_for_mean(i);
    if (swept[i] && design.distribution.has(i) && !design.distribution.uses(i)) {
      fail(design.block("sweep"),
           design.parameters[i].name +
               " has a distribution, so a sweep of it changes nothing; sweep a parameter that the "
               "distribution uses, as in 'median: $m'");
    }
  }
}

bool takes_means(const DesignFile& design) {
  const auto moves_it = [&](const SweepAxis& axis) {
    return axis.target == SweepAxis::Target::parameter && design.distribution.uses(axis.parameter);
  };
  return std::ranges::any_of(design.sweep, moves_it) ||
         !design.distribution.is_sharp(design.scope.nominal);
}

DesignPoints points_of(const DesignFile& design, const SweepGrid& grid) {
  const auto at = [grid](std::size_t index, DesignPoint& point) {
    for (std::size_t i = 0; i < grid.axes().size(); ++i) {
      const SweepAxis& axis = grid.axes()[i];
      const double value = grid.value(i, index);
      if (axis.target == SweepAxis::Target::parameter) point.values[axis.parameter] = value;
      if (axis.target == SweepAxis::Target::frequency) point.frequency = hertz(value);
      if (axis.target == SweepAxis::Target::wavelength) point.frequency = wavelength(metres(value));
      if (axis.target == SweepAxis::Target::theta) point.theta = degrees(value);
      if (axis.target == SweepAxis::Target::polarization) {
        point.polarization = axis.polarizations[static_cast<std::size_t>(std::lround(value))];
      }
    }
  };
  return {grid.size(), at,
          takes_means(design) ? std::optional(design.distribution.averaging) : std::nullopt};
}

/// Every point gets as many coefficients and layers as the one with the most, which may take a pass
/// over them all to find.
Report empty_report(const Job& job, DesignPoints points) {
  const DesignFile& design = job.design;
  double modes = 0;
  auto regions = static_cast<double>(design.body.regions.size());
  if (design.output.coefficients || (design.output.layer_absorption && design.body.cloak)) {
    if (points.averaging) points.averaging->max_solves = 1;
    const auto note_largest = [&](const QuantityValues& chunk) {
      for (std::size_t i = 0; i < chunk.points; ++i) {
        modes = std::fmax(modes, chunk.at(i, 0)[0]);
        regions = std::fmax(regions, chunk.at(i, 1)[0]);
      }
    };
    points.stream(design, {Quantity::modes(), Quantity::regions()}, note_largest,
                  LongWork("modes", job.request.threads).run());
  }
  return {design, static_cast<int>(modes), static_cast<int>(regions)};
}

/// A table takes lists only while they are short, and what it leaves out is not computed.
void add_for_table(const Report& asked, SweepPlan& plan) {
  const auto suits = [](const Report::Item& item) {
    return item.use == Report::Use::table && !item.quantity.is_complex();
  };
  std::size_t columns = 0;
  for (const Report::Item& item : asked.items())
    columns += suits(item) && item.along != Along::nothing ? item.width() : 0;
  for (const Report::Item& item : asked.items()) {
    const std::string stem = item.name.substr(0, item.name.find('.'));
    if (suits(item) && (columns <= 4 || item.along == Along::nothing)) {
      plan.report.add(item, item.use);
    } else if (std::ranges::find(plan.left_out, stem) == plan.left_out.end()) {
      plan.left_out.push_back(stem);
    }
  }
}

void add_results(const Job& job, SweepPlan& plan) {
  const DesignFile& design = job.design;
  Report asked = plan.report;
  asked.add_main_results();
  if (job.request.gain) asked.add("gain", Report::Use::table);
  if (plan.means && design.scope.sphere && !design.has_scene()) {
    for (const char* name : {"albedo", "asymmetry"}) asked.add(name, Report::Use::table);
  }
  asked.add_output();
  if (job.request.format == Format::text) {
    add_for_table(asked, plan);
  } else {
    plan.report = std::move(asked);
  }
  const std::optional<ResultUnit>& unit = design.scope.unit;
  if (!design.bodies.empty())
    plan.error = &plan.report.add({"error", Quantity::error_estimate()}, Report::Use::hidden);
  if (!unit || unit->per == ResultUnit::Per::fixed) return;
  Quantity reference =
      unit->per == ResultUnit::Per::shadow ? Quantity::shadow() : Quantity::wavelength();
  if (unit->per == ResultUnit::Per::wavelength && design.scope.sphere)
    reference = reference * reference;
  plan.reference = &plan.report.add({"reference", reference}, Report::Use::hidden);
}

}  // namespace

SweepGrid::SweepGrid(std::span<const SweepAxis> axes) : axes_(axes), strides_(axes.size()) {
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    strides_[axis] = size_;
    size_ *= axes[axis].values.size();
  }
}

plot::Unit SweepGrid::unit(std::size_t axis) const {
  const Series& values = axes_[axis].values;
  return unit_for(axes_[axis].dimension,
                  std::midpoint(std::abs(values[0]), std::abs(values[values.size() - 1])),
                  values.unit());
}

std::string SweepGrid::text(std::size_t axis, double value, bool with_unit) const {
  const std::vector<JonesVector>& waves = axes_[axis].polarizations;
  if (!axes_[axis].names.empty()) return axes_[axis].names[static_cast<std::size_t>(value)];
  if (!waves.empty()) return cli::describe(waves[static_cast<std::size_t>(std::lround(value))]);
  return with_unit ? readable(value, unit(axis), 9) : readable(unit(axis).of(value), 9);
}

std::string SweepGrid::describe(std::size_t point) const {
  std::string all;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    all += (axis > 0 ? ", " : "") + axes_[axis].name + " = " + text(axis, value(axis, point), true);
  }
  return all;
}

void sweep_command(const Job& job) {
  const Request& request = job.request;
  const DesignFile& design = job.design;
  check_sweep(design);
  const SweepGrid grid(design.sweep);
  const DesignPoints points = points_of(design, grid);
  SweepPlan plan{grid, empty_report(job, points), points.averaging.has_value()};
  add_results(job, plan);
  const auto picture = request.plot.empty() ? nullptr : picture_sink(job, plan);
  const auto numbers = std::array{text_sink, json_sink, csv_sink}.at(
      static_cast<std::size_t>(request.format))(job, plan);

  FailureLog failures(std::max(design.distribution.averaging.tolerance, design.options.accuracy));
  MissedAccuracy missed(design);
  const auto consume = [&](const QuantityValues& chunk) {
    for (std::size_t i = 0; plan.error && i < chunk.points; ++i)
      missed.add(plan.row(chunk, i)[plan.error->offset], chunk.first + i);
    failures.add(chunk);
    numbers->add(chunk);
    if (picture) picture->add(chunk);
    job.destination.check();
  };
  // Rows that stream to the terminal would tear a bar.
  const bool may_draw =
      request.format != Format::csv || !request.output.empty() || isatty(STDOUT_FILENO) == 0;
  const std::size_t done = points.stream(design, plan.report.quantities(), consume,
                                         LongWork("sweep", request.threads, may_draw).run());

  failures.report(job, grid, done);
  missed.report(job, grid, done);
  if (done < grid.size())
    note("stopped after " + std::to_string(done) + " of " + counted(grid.size(), "point"));
  numbers->finish(done);
  job.destination.finish();
  if (picture) picture->finish(done);
}

}  // namespace cloak::cli
