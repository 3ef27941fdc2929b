// Finds the fields at many points, sorted by radius and shared among threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "cloak/response/detail/posed.hpp"
#include "cloak/response/detail/radial_fields.hpp"
#include "cloak/response/detail/spots.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Finds the fields at a block of points. Those at one radius share their radial work.
template <class Real>
class FieldMapper {
 public:
  FieldMapper(const Posed& problem, FieldPart part, int threads) : problem_(problem) {
    prepare(problem.stack, problem.wave, problem.options, body_);
    // A surface wave on a sheet lifts its order above the rest.
    const double accuracy = body_.covered ? body_.accuracy / 1000 : body_.accuracy;
    body_.modes.count =
        near_field_top_order(body_.size() * body_.sine, accuracy) + 1 - body_.modes.s;
    body_.modes.depth *= 3;  // A field is still of interest where its square is not.
    check_work(body_);
    for (int i = 0; i < threads; ++i) workers_.push_back({{body_, problem.wave, part}, {}, {}});
  }

  /// A fraction of a second's work.
  [[nodiscard]] std::size_t block_size() const {
    return static_cast<std::size_t>(std::clamp((1 << 26) / body_.modes.count, 1 << 8, 1 << 18));
  }

  void map(const std::function<Point(std::size_t)>& point, std::span<Field> out) {
    spots_.resize(out.size());
    for (std::uint32_t i = 0; i < out.size(); ++i) spots_[i] = {radius_of(point(i)), i};
    sort_by_radius(spots_);
    // Chunks depend only on the points, so that results do not depend on the threads.
    std::vector<std::size_t> starts{0};
    const std::size_t most = InteriorFields<Real>::chunk(body_);
    const double surface = body_.shells.back().radius;
    for (std::size_t i = 1, radii = 1; i < spots_.size(); ++i) {
      if (spots_[i].radius == spots_[i - 1].radius) continue;
      if (++radii > most || (spots_[i - 1].radius <= surface && spots_[i].radius > surface)) {
        starts.push_back(i);
        radii = 1;
      }
    }
    starts.push_back(spots_.size());
    parallel_for(starts.size() - 1, static_cast<int>(workers_.size()),
                 [&](std::size_t k, std::size_t thread) {
                   map_chunk(workers_[thread],
                             std::span(spots_).subspan(starts[k], starts[k + 1] - starts[k]), point,
                             out);
                 });
  }

 private:
  struct Worker {
    RadialFields<Real> rings;
    std::vector<double> radii;
    std::vector<Site> sites;
  };

  [[nodiscard]] double radius_of(const Point& p) const {
    const double radius = checked_radius(p, body_.modes.s, body_.wavenumber);
    return std::max(radius, body_.shells.front().radius * centre_share);
  }

  void map_chunk(Worker& worker, std::span<const Spot> spots,
                 const std::function<Point(std::size_t)>& point, std::span<Field> out) const {
    worker.radii.clear();
    for (const Spot& spot : spots) {
      if (worker.radii.empty() || spot.radius != worker.radii.back())
        worker.radii.push_back(spot.radius);
    }
    const std::span<const ModesAtRadius> rings = worker.rings.at(worker.radii);
    worker.sites.clear();
    const double k = body_.wavenumber;
    std::size_t ring = 0;
    for (const Spot& spot : spots) {
      if (spot.radius != worker.radii[ring]) ++ring;
      const Point p = point(spot.index);
      Field& field = out[spot.index];
      worker.sites.push_back({{k * p.x, k * p.y, k * p.z}, &rings[ring], &field.e, &field.eta0_h});
    }
    const Wave& wave = problem_.wave;
    const Stack& stack = problem_.stack;
    dispatch<Real>(
        body_.modes.instruction_set,
        AngularJob{body_.modes,
                   worker.sites,
                   padded(body_.modes.count),
                   {{{wave.tm.real(), wave.tm.imag()}, {wave.te.real(), wave.te.imag()}}},
                   body_.sine,
                   std::sqrt(stack.host.eps / stack.host.mu),
                   stack.convention == Convention::physics ? -1.0 : 1.0});
  }

  const Posed& problem_;
  Body<Real> body_;
  std::vector<Worker> workers_;
  std::vector<Spot> spots_;
};

template <class Real>
std::vector<Field> near_fields(const Posed& problem, double count,
                               const std::function<Point(std::size_t)>& point, FieldPart part,
                               const RunOptions& run) {
  const std::size_t total = checked_point_count(count);
  FieldMapper<Real> mapper(problem, part, total > 64 ? thread_count(run) : 1);
  std::vector<Field> fields;
  fields.reserve(total);
  while (fields.size() < total) {
    const std::size_t first = fields.size();
    fields.resize(std::min(total, first + mapper.block_size()));
    mapper.map(
        first == 0 ? point : [&](std::size_t i) { return point(first + i); },
        std::span(fields).subspan(first));
    if (run.progress && !run.progress({fields.size(), total})) break;
  }
  return fields;
}

#ifdef CLOAK_PRECOMPILED
extern template std::vector<Field> near_fields<double>(const Posed&, double,
                                                       const std::function<Point(std::size_t)>&,
                                                       FieldPart, const RunOptions&);
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
