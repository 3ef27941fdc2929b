// cloak sweep: every combination of the values under `sweep`.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "commands/sweep_failures.hpp"
#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

void check_sweep(const Job& job) {
  const DesignFile& design = job.design;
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
    if (!swept[i]) design.require_value(i);
  }
  if ((job.request.gain || job.request.show == "gain") && !design.body.is_covered()) {
    fail(design.block("core"), "a core alone has no gain; add 'layers' or a 'cloak'");
  }
}

/// Builds the problem of one point. It runs on many threads at once.
template <Geometry G>
class SweepPose {
 public:
  SweepPose(const DesignFile& design, const SweepGrid& grid)
      : design_(&design), grid_(&grid), builder_(design.body) {}

  void operator()(std::size_t point, Problem<G>& problem, bool bare) const {
    thread_local std::vector<double> values;
    values = design_->scope.nominal;
    std::optional<Frequency> f;
    [[maybe_unused]] std::optional<Angle> theta;
    for (std::size_t i = 0; i < grid_->axes().size(); ++i) {
      const SweepAxis& axis = grid_->axes()[i];
      const double value = grid_->value(i, point);
      if (axis.target == SweepAxis::Target::parameter) values[axis.parameter] = value;
      if (axis.target == SweepAxis::Target::frequency) f = hertz(value);
      if (axis.target == SweepAxis::Target::wavelength) f = wavelength(metres(value));
      if (axis.target == SweepAxis::Target::theta) theta = degrees(value);
    }
    if constexpr (G::dimensions == 2) {
      problem.incidence = design_->wave.incidence<G>({values});
      if (theta) problem.incidence.theta = *theta;
    }
    builder_.fill(values, f ? *f : design_->wave.frequency({values}), problem.stack, bare);
  }

 private:
  const DesignFile* design_;
  const SweepGrid* grid_;
  StackBuilder<G> builder_;
};

/// The bare body at the same points. A batch's last bits depend on how it is cut, and the main
/// one's chunks on the clock, so this one is cut into blocks of its own.
template <Geometry G>
class BareSweep {
 public:
  BareSweep(const Job& job, const SweepPose<G>& pose, std::size_t count)
      : job_(&job),
        pose_(&pose),
        count_(count),
        block_(std::clamp<std::size_t>(count / 64, 64, 4096)) {}

  std::span<CrossSections> beside(const Batch& chunk) {
    ahead_.erase(ahead_.begin(),
                 ahead_.begin() + static_cast<std::ptrdiff_t>(chunk.first - first_));
    first_ = chunk.first;
    while (ahead_.size() < chunk.cross_sections.size()) {
      const std::size_t start = first_ + ahead_.size();
      const auto pose = [&](std::size_t i, Problem<G>& problem) {
        (*pose_)(start + i, problem, true);
      };
      const Batch block = solve_batch<G>(std::min(block_, count_ - start), pose,
                                         job_->design.options, {.threads = job_->request.threads});
      ahead_.insert(ahead_.end(), block.cross_sections.begin(), block.cross_sections.end());
    }
    return ahead_;
  }

 private:
  const Job* job_;
  const SweepPose<G>* pose_;
  std::size_t count_;
  std::size_t block_;
  std::size_t first_ = 0;
  std::vector<CrossSections> ahead_;  // From `first_` on.
};

template <Geometry G>
void sweep_as(const Job& job) {
  const Request& request = job.request;
  const DesignFile& design = job.design;
  const SweepGrid grid(design.sweep);
  const SweepPose<G> pose(design, grid);
  const std::size_t results = request.gain ? 5 : 4;
  const auto numbers = std::array{text_sink, json_sink, csv_sink}.at(
      static_cast<std::size_t>(request.format))(job, grid, results);
  const auto picture = request.plot.empty() ? nullptr : picture_sink(job, grid);
  const bool with_bare = request.gain || (picture && design.body.is_covered());

  BareSweep<G> bare(job, pose, grid.size());
  FailureLog failures;
  const auto consume = [&](const Batch& batch) {
    const SweepChunk chunk{batch, with_bare ? bare.beside(batch) : std::span<CrossSections>()};
    failures.add(batch);
    numbers->add(chunk);
    if (picture) picture->add(chunk);
    job.destination.check();
  };
  // Rows that stream to the terminal would tear a bar.
  const bool may_draw =
      request.format != Format::csv || !request.output.empty() || isatty(STDOUT_FILENO) == 0;
  const std::size_t done = stream_batch<G>(
      grid.size(), [&](std::size_t i, Problem<G>& problem) { pose(i, problem, false); }, consume,
      design.options, LongWork("sweep", request.threads, may_draw).run());

  failures.report(job, grid, done);
  if (done < grid.size())
    note("stopped after " + std::to_string(done) + " of " + counted(grid.size(), "point"));
  numbers->finish(done);
  job.destination.finish();
  if (picture) picture->finish(done);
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

std::string SweepGrid::describe(std::size_t point) const {
  std::string text;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    text += (axis > 0 ? ", " : "") + axes_[axis].name + " = " +
            readable(value(axis, point), unit(axis), 9);
  }
  return text;
}

std::array<double, 5> SweepChunk::results(std::size_t i) const {
  const CrossSections& all = batch.cross_sections[i];
  return {all.scattering, all.extinction, all.absorption, all.backscatter,
          bare.empty() ? NAN : bare[i].scattering / all.scattering};
}

void sweep_command(const Job& job) {
  check_sweep(job);
  (job.design.scope.sphere ? sweep_as<Sphere3D> : sweep_as<Cylinder2D>)(job);
}

}  // namespace cloak::cli
