// The fields of a solved cluster at any points: sorts them into the host and the bodies.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "cloak/cluster/detail/solved.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

template <Geometry G>
class ClusterMapper {
 public:
  ClusterMapper(const ClusterSolution<G>& solved, const Round& round, int threads)
      : solved_(&solved),
        all_(&solved.all),
        round_(&round),
        threads_(threads),
        of_bodies_{round.probe.basis, round.lit[0].outgoing},
        bodies_(*all_, of_bodies_, round.greatest * solved.options.accuracy * 1e-6,
                solved.options.instruction_set, threads) {}
  ClusterMapper(const ClusterMapper&) = delete;  // Its parts point to each other.
  ClusterMapper& operator=(const ClusterMapper&) = delete;
  ~ClusterMapper() = default;

  /// A fraction of a second's work.
  [[nodiscard]] std::size_t block_size() const {
    return std::clamp<std::size_t>((std::size_t{1} << 25) / of_bodies_.basis.size, 32, 16384);
  }

  /// What the bodies send to points in the host, and what enters a body at points within it. The
  /// phase along a cylinder is left out.
  [[nodiscard]] std::vector<FieldPair> responses(
      std::span<const Point> points, std::span<const std::optional<std::size_t>> homes) {
    std::vector<FieldPair> fields(points.size());
    std::vector<InnerPoint> inner;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (const auto body = homes[i]) {
        inner.push_back(
            {all_->bodies[*body].member, ModeFields::radius_of(*all_, *body, points[i]), *body, i});
      }
    }
    add_inner_fields(solved_->members, round_->probe.basis, round_->lit[0].exciting,
                     std::move(inner), points, threads_, fields);
    add_at(
        points, fields, [&](std::size_t i) { return !homes[i]; },
        [&](std::span<const Point> some, std::span<FieldPair> out) { bodies_.add(some, 1, out); });
    return fields;
  }

  /// Adds the field that the plane wave or the beams, and these currents, have in the host alone.
  void add_incident(const std::vector<Emitter>& currents, double weight,
                    std::span<const Point> points, std::span<FieldPair> out) const {
    double reach = 0;
    for (const Point& p : points) reach = std::max(reach, all_->wavenumber * std::hypot(p.x, p.y));
    const std::vector<TravellingWave> waves = solved_->light.travelling(*all_, reach);
    parallel_for(points.size(), waves.size() > 1 ? threads_ : 1,
                 [&](std::size_t i, std::size_t /*thread*/) {
                   add_to(out[i], plane_wave_fields(*all_, waves, points[i]), weight);
                 });
    add_currents(currents, weight, points, out);
  }

  void add_currents(const std::vector<Emitter>& currents, double weight,
                    std::span<const Point> points, std::span<FieldPair> out) const {
    if (currents.empty()) return;
    const Expansion waves = current_waves(*all_, currents);
    OutgoingFields(*all_, waves, 0, solved_->options.instruction_set, threads_)
        .add(points, weight, out);
  }

  void map(std::span<const Point> points, FieldPart part, std::span<Field> out) {
    const Illumination& light = solved_->light;
    std::vector<std::optional<std::size_t>> homes;
    homes.reserve(points.size());
    for (const Point& point : points) {
      if (!(std::abs(point.x) + std::abs(point.y) + std::abs(point.z) <
            limits::max_phase / all_->wavenumber)) {
        all_->check_position(point, "points: one");
      }
      homes.push_back(all_->body_at(point));
    }
    std::vector<FieldPair> fields = responses(points, homes);
    const auto outside = [&](std::size_t i) { return !homes[i]; };
    if (part == FieldPart::total) {
      add_at(points, fields, outside,
             [&](auto some, auto to) { this->add_incident(light.currents_in({}), 1, some, to); });
    } else {
      add_at(points, fields, outside,
             [&](auto some, auto to) { this->add_currents(light.inner_currents(), -1, some, to); });
      add_at(points, fields, std::not_fn(outside),
             [&](auto some, auto to) { this->add_incident(light.sources, -1, some, to); });
    }
    const Convention convention = all_->setting().convention;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Complex factor =
          light.field_unit * std::polar(1.0, -all_->wavenumber * all_->axial * points[i].z);
      for (int axis = 0; axis < 3; ++axis) {
        out[i].e[axis] = convert(fields[i][0][axis] * factor, convention);
        out[i].eta0_h[axis] =
            convert(fields[i][1][axis] * (factor * all_->admittance()), convention);
      }
    }
    for (const auto& [body, alone] : solved_->lit_within)
      add_lit_within(body, alone, points, homes, out);
  }

 private:
  /// Lets `add` work on the points that are `wanted`.
  template <class Wanted, class Add>
  static void add_at(std::span<const Point> points, std::span<FieldPair> fields,
                     const Wanted& wanted, const Add& add) {
    std::vector<Point> some;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (wanted(i)) some.push_back(points[i]);
    }
    std::vector<FieldPair> parts(some.size());
    add(std::span<const Point>(some), std::span(parts));
    for (std::size_t i = 0, next = 0; i < points.size(); ++i) {
      if (wanted(i)) add_to(fields[i], parts[next++]);
    }
  }

  void add_lit_within(std::size_t body, const SourceResponse<G>& alone,
                      std::span<const Point> points,
                      std::span<const std::optional<std::size_t>> homes,
                      std::span<Field> out) const {
    std::vector<std::size_t> own;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (homes[i] == body) own.push_back(i);
    }
    if (own.empty()) return;
    const auto point = [&](std::size_t i) { return solved_->within(body, points[own[i]]); };
    const std::vector<Field> fields =
        lighting::Entry<>::fields(*Access::outcome(alone).solved, double(own.size()), point,
                                  FieldPart::total, {.threads = threads_}, false);
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        out[own[i]].e[axis] += fields[i].e[axis];
        out[own[i]].eta0_h[axis] += fields[i].eta0_h[axis];
      }
    }
  }

  const ClusterSolution<G>* solved_;
  const Arrangement* all_;
  const Round* round_;
  int threads_;
  Expansion of_bodies_;
  OutgoingFields bodies_;
};

/// An infinite field is refused if `strict` is set, and is otherwise NaN.
template <Geometry G>
std::vector<Field> cluster_fields(const ClusterSolution<G>& solved, double count,
                                  const std::function<Point(std::size_t)>& point, FieldPart part,
                                  const RunOptions& run, bool strict) {
  if (count > static_cast<double>(limits::max_points)) {
    refuse(Cause::limit, "points: %.9g are past the limit of %.0f in one call", count,
           double(limits::max_points));
  }
  const auto total = static_cast<std::size_t>(count);
  std::vector<Field> fields;
  if (total == 0) return fields;
  const Round* round = nullptr;
  try {
    RunOptions solving{run.threads};
    if (run.progress) solving.progress = [&](Progress /*own*/) { return run.progress({0, total}); };
    round = &solved.near(solving);
  } catch (const Cancelled&) {
    return fields;
  }
  ClusterMapper<G> mapper(solved, *round, thread_count(run));
  fields.reserve(total);
  std::vector<Point> points;
  while (fields.size() < total) {
    const std::size_t first = fields.size();
    points.resize(std::min(total - first, mapper.block_size()));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = point(first + i);
    fields.resize(first + points.size());
    mapper.map(points, part, std::span(fields).subspan(first));
    for (Field& field : std::span(fields).subspan(first)) {
      if (std::isfinite(squared_norm(field.e) + squared_norm(field.eta0_h))) continue;
      if (strict) {
        refuse(Cause::singular,
               "points: the field at one is infinite or cannot be summed, as at a source or at the "
               "centre of an anisotropic core; ask for a point beside it");
      }
      const double nan = std::numeric_limits<double>::quiet_NaN();
      field.e.fill({nan, nan});
      field.eta0_h = field.e;
    }
    if (run.progress && !run.progress({fields.size(), total})) break;
  }
  return fields;
}

/// From the field that the bodies send back to a current.
template <Geometry G>
Complex impedance_change(const ClusterSolution<G>& solved, std::size_t index) {
  const Illumination& light = solved.light;
  if (index >= light.sources.size()) {
    refuse(Cause::invalid_input, "impedance_change: there are only %.0f sources",
           double(light.sources.size()));
  }
  const Emitter& source = light.sources[index];
  if (source.beam) source.refuse(Cause::invalid_input, "a beam has no impedance_change");
  const Complex strength = to_complex(source.current.strength);
  if (strength == 0.0)
    source.refuse(Cause::invalid_input, "its strength is 0, so it has no impedance_change");
  const Point point = position_of(source);
  const std::optional<std::size_t> home = light.homes[index];
  ClusterMapper<G> mapper(solved, solved.near({.threads = 1}), 1);
  std::vector<FieldPair> field = mapper.responses({&point, 1}, {&home, 1});
  Complex alone = 0;
  if (home) {
    mapper.add_incident(light.currents_whose_home([home](auto other) { return other != home; }), -1,
                        {&point, 1}, field);
    const auto before =
        std::count(light.homes.begin(), light.homes.begin() + std::ptrdiff_t(index), home);
    alone = solved.lit_within.at(*home).impedance_change(static_cast<std::size_t>(before));
  } else {
    mapper.add_currents(light.inner_currents(), -1, {&point, 1}, field);
  }
  return alone + convert((G::dimensions == 3 ? 1.5 : 1) * along(source, field[0]) / strength,
                         solved.all.setting().convention);
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
