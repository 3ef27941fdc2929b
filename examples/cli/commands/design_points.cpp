#include "commands/design_points.hpp"

#include "cloak/study/means.hpp"
#include "cloak/study/quantities.hpp"

namespace cloak::cli {
namespace {

/// It lasts until this thread's next call.
const DesignPoint& point_at(const DesignFile& design, const DesignPoints& points,
                            std::size_t index) {
  thread_local DesignPoint point;
  point.values = design.scope.nominal;
  point.frequency.reset();
  point.theta.reset();
  point.polarization.reset();
  if (points.at) points.at(index, point);
  return point;
}

template <Geometry G>
Frequency set_wave(const Wave& wave, const DesignPoint& point,
                   [[maybe_unused]] typename G::Incidence& incidence) {
  if constexpr (G::dimensions == 2) {
    incidence = wave.incidence<G>({point.values});
    if (point.theta) incidence.theta = *point.theta;
    if (point.polarization) incidence.polarization = *point.polarization;
  }
  return point.frequency ? *point.frequency : wave.frequency({point.values});
}

template <Geometry G>
std::size_t stream_as(const DesignFile& design, const DesignPoints& points,
                      const std::vector<Quantity>& of,
                      const std::function<void(const QuantityValues&)>& consume,
                      const RunOptions& run) {
  if (!points.averaging) {
    const StackBuilder<G> builder(design.body);
    const auto pose = [&](std::size_t index, Covering body, Problem<G>& problem) {
      const DesignPoint& point = point_at(design, points, index);
      const Frequency f = set_wave<G>(design.wave, point, problem.incidence);
      if (!design.has_scene()) {
        builder.fill(point.values, f, problem.stack, body == Covering::bare);
        return;
      }
      problem.scene = scene_of<G>(design, point.values, point.polarization, point.theta);
      if (body == Covering::bare) problem.scene = problem.scene.bare();
      problem.scene.stack(f, problem.stack);
    };
    return stream_quantities<G>(points.count, pose, of, consume, design.options, run);
  }
  const DesignPoint& first = point_at(design, points, 0);
  const Design<G> family = as_family<G>(design, valued_parameters(design),
                                        {!first.frequency, !first.theta, !first.polarization});
  const auto describe_case = [&](std::size_t index, Case<G>& out) {
    const DesignPoint& point = point_at(design, points, index);
    out.values = point.values;
    out.frequency = set_wave<G>(design.wave, point, out.incidence);
    out.distribution.clear();
    for (const DistributionModel& model : design.distribution.models)
      out.distribution.push_back(model.at(point.values));
  };
  return stream_means(family, points.count, describe_case, of, consume, *points.averaging,
                      design.options, run);
}

}  // namespace

std::size_t DesignPoints::stream(const DesignFile& design, const std::vector<Quantity>& of,
                                 const std::function<void(const QuantityValues&)>& consume,
                                 const RunOptions& run) const {
  return (design.scope.sphere ? stream_as<Sphere3D> : stream_as<Cylinder2D>)(design, *this, of,
                                                                             consume, run);
}

std::vector<std::vector<double>> DesignPoints::columns(const DesignFile& design,
                                                       const std::vector<Quantity>& of,
                                                       const RunOptions& run) const {
  std::vector<std::vector<double>> all(of.size());
  const auto append = [&](const QuantityValues& chunk) {
    for (std::size_t k = 0; k < all.size(); ++k) {
      const std::vector<double> more = chunk.column(k);
      all[k].insert(all[k].end(), more.begin(), more.end());
    }
  };
  stream(design, of, append, run);
  return all;
}

void check_accuracy_reached(const Job& job, Values values, const Waves& over) {
  const DesignFile& design = job.design;
  if (design.bodies.empty() || values.size() != design.parameters.size()) return;
  const auto at = [&](std::size_t /*index*/, DesignPoint& point) {
    point.values.assign(values.begin(), values.end());
    if (!over.frequencies.empty()) point.frequency = std::ranges::max(over.frequencies);
  };
  job.monitor.restart();
  static_cast<void>(DesignPoints{1, at}.columns(design, {Quantity::error_estimate()}, {}));
  job.monitor.report(job.warnings);
}

std::string missed_tolerance(const DesignFile& design, double error, std::size_t solves) {
  return "stopped at an estimated error of " + readable(error, 2) + " after " +
         counted(solves, "solve") + ", short of the tolerance " +
         readable(design.distribution.averaging.tolerance) +
         ". That is the worst result's, usually the backscatter's. Large clear particles have "
         "endless narrow resonances; raise averaging.max_solves, or "
         "accept more with averaging.tolerance";
}

}  // namespace cloak::cli
