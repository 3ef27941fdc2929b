// Finds the fields of sources at many points. Each source adds its modes, and in its own isotropic
// region its direct wave in closed form.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cloak/source/detail/map_plan.hpp"
#include "cloak/source/detail/tables.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Site {
  const Triple<double>* position;  ///< In metres.
  const Ring* ring;
  Field* field;
};

inline namespace CLOAK_FLAGS {

struct FieldJob {
  int s;
  int count;
  double wavenumber;
  std::span<const Family> families;
  std::span<const Radiator> radiators;
  const BeamRadiator* beam;
  std::span<const Site> sites;
  std::array<C, 2> units;  ///< Of the real and the imaginary part, for E and for η₀H.

  template <class V>
  CLOAK_INLINE void run() const {
    // A pack stays on one ring. A map that is centred on the body has eight points on most.
    for (std::size_t first = 0; first < sites.size();) {
      const Site* some = &sites[first];
      int last = 0;
      for (++first; first < sites.size() && last + 1 < lanes<V> && sites[first].ring == some->ring;
           ++first) {
        ++last;
      }
      const auto each = [&](const auto& f) CLOAK_LAMBDA {
        return gather<V>([&](int k) CLOAK_LAMBDA { return f(some[std::min(k, last)]); });
      };
      Triple<V> point;
      for (int i = 0; i < 3; ++i) {
        point[i] = each([i](const Site& site) CLOAK_LAMBDA { return (*site.position)[i]; });
      }
      // At the centre any direction will do.
      const V length = root(inner_product(point, point));
      Triple<V> unit;
      for (int i = 0; i < 3; ++i) {
        unit[i] = where_less(V(1e-140), length, V(point[i] * inverse(length)), V(i == 0 ? 1 : 0));
      }
      Fields<V> sum = no_fields<V>();
      add_modes(s, families, *some->ring, count, unit, sum);
      for (const Radiator& radiator : radiators) add_direct(radiator, s, wavenumber, point, sum);
      if (beam != nullptr) add_direct(*beam, wavenumber, point, sum);
      std::array<double, 12 * std::size_t{lanes<V>}> parts;
      for (int j = 0; j < 6; ++j) {
        store(&parts[2 * j * lanes<V>], V(sum[j / 3][j % 3].re * units[j / 3].re));
        store(&parts[((2 * j) + 1) * lanes<V>], V(sum[j / 3][j % 3].im * units[j / 3].im));
      }
      for (int k = 0; k <= last; ++k) {
        CLOAK_UNROLL
        for (int j = 0; j < 6; ++j) {
          (j < 3 ? some[k].field->e : some[k].field->eta0_h)[j % 3] +=
              Complex(parts[(2 * j * lanes<V>)+k], parts[(((2 * j) + 1) * lanes<V>)+k]);
        }
      }
    }
  }
};

}  // namespace CLOAK_FLAGS

inline bool stands_at(const Emitter& emitter, const Triple<double>& point, double scale) {
  const Triple<double>& own = emitter.current.position;
  const double gap =
      absolute(point[0] - own[0]) + absolute(point[1] - own[1]) + absolute(point[2] - own[2]);
  return !emitter.beam && gap <= same_place * std::max(scale, emitter.radius);
}

class Mapper {
 public:
  struct Request {
    FieldPart part = FieldPart::total;
    bool strict = true;      ///< Refuse a point that has no field, rather than give it NaN.
    bool reflected = false;  ///< Leave out the direct waves of sources that stand at the one point.
    int threads = 1;
  };

  Mapper(const std::shared_ptr<const Layout>& layout, std::span<const Emitter> emitters,
         const Request& request)
      : layout_(layout.get()), tables_(layout), emitters_(emitters), request_(request) {
    workers_.reserve(static_cast<std::size_t>(request.threads));
    for (int i = 0; i < request.threads; ++i) workers_.push_back({Rings(*layout), {}, {}});
  }

  /// `out` comes with zeros.
  template <class Points>
  void map(const Points& point, std::span<Field> out) {
    points_.resize(out.size());
    spots_.resize(out.size());
    for (std::uint32_t i = 0; i < out.size(); ++i) {
      const Point p = point(i);
      spots_[i] = {
          std::max(checked_radius(p, layout_->s(), layout_->wavenumber()), layout_->centre()), i};
      points_[i] = {p.x, p.y, layout_->s() == 1 ? p.z : 0};
    }
    sort_by_radius(spots_);
    for (const Emitter& emitter : emitters_) {
      if (magnitude(emitter.current.strength) > 0) add(emitter, out);
    }
    for (const Spot& spot : spots_) {
      if (spot.radius > layout_->centre()) break;
      Field& field = out[spot.index];
      double sum = 0;
      for (int i = 0; i < 3; ++i) sum += field.e[i].real() + field.eta0_h[i].real();
      if (std::isfinite(sum)) continue;
      if (request_.strict) {
        throw Error(
            Cause::singular, 0,
            "its anisotropy makes the field infinite at the centre; ask for a point beside it");
      }
      blank(field);
    }
  }

 private:
  struct Worker {
    Rings rings;
    std::vector<double> radii;
    std::vector<Site> sites;
  };

  static void blank(Field& field) {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    field.e.fill({nan, nan});
    field.eta0_h = field.e;
  }

  [[nodiscard]] bool total() const { return request_.part == FieldPart::total; }
  [[nodiscard]] double core_radius() const { return layout_->body().shells.front().radius; }

  void add(const Emitter& emitter, std::span<Field> out) {
    std::optional<BeamRadiator> beam;
    double whole_radius = 0;
    if (emitter.beam) {
      const double k = layout_->wavenumber();
      beam.emplace(BeamRadiator{{*emitter.beam, k, k * spots_.back().radius},
                                emitter.current.strength * (total() ? 1.0 : -1.0),
                                emitter.current.channel});
      // Near the body the modes are fewer than the plane waves.
      const double modes =
          std::min(double(beam->spectrum.waves.size()), most_modes(*layout_) / 4.0);
      if (total()) whole_radius = (std::min(modes, 2000.0) / 2 - 20) / k;
    }
    const bool direct = !(request_.reflected && stands_at(emitter, points_.front(), core_radius()));
    const MapPlan plan(*layout_, emitter, spots_, points_, whole_radius);
    const bool singular = direct && (total() || emitter.piece != layout_->host());
    if (singular) mark_source(emitter, out);
    for (const Spot& spot : plan.beyond_reach()) {
      if (request_.strict) refuse_point(emitter, spot);
      blank(out[spot.index]);
    }
    const RadialSolutions& table = tables_.at(plan.most_needed(), {emitter.piece, emitter.piece});
    IsotropicWaves waves;
    const Excitation excitation = excite(emitter, *layout_, table, plan.most_needed(), waves);
    parallel_for(plan.chunks().size(), request_.threads, [&](std::size_t k, std::size_t thread) {
      const Chunk& chunk = plan.chunks()[k];
      Worker& worker = workers_[thread];
      worker.radii.clear();
      for (const Spot& spot : chunk.spots) {
        if (worker.radii.empty() || spot.radius != worker.radii.back())
          worker.radii.push_back(spot.radius);
      }
      const std::span<const Ring> rings =
          worker.rings.at(table, emitter, excitation, chunk.series, worker.radii);
      worker.sites.clear();
      std::size_t ring = 0;
      for (const Spot& spot : chunk.spots) {
        if (spot.radius != worker.radii[ring]) ++ring;
        worker.sites.push_back({&points_[spot.index], &rings[ring], &out[spot.index]});
      }
      sum(emitter, chunk.series, direct, beam ? &*beam : nullptr, worker.sites);
    });
  }

  void sum(const Emitter& emitter, const Series& series, bool direct, const BeamRadiator* beam,
           std::span<const Site> sites) const {
    const Piece& piece = layout_->pieces()[series.piece];
    const bool at_home = series.piece == emitter.piece && piece.isotropic();
    // In the host, a source there is its own incident wave.
    const bool cancel = at_home && series.piece == layout_->host() && !total();
    const bool add_own = direct && at_home && !cancel && !series.whole;
    const bool take_lone = direct && !total() && !cancel;
    std::array<Radiator, 2> radiators;
    std::size_t used = 0;
    if (add_own && beam == nullptr) {
      radiators[used++] = {emitter.current, piece.medium,
                           piece.shell.alpha[emitter.current.channel]};
    }
    if (take_lone && beam == nullptr) {
      radiators[used] = {emitter.current};
      radiators[used++].current.strength = -emitter.current.strength;
    }
    const Stack& stack = layout_->stack();
    const double unit = field_unit(layout_->wavenumber(), stack.host, layout_->s());
    const C units(unit, stack.convention == Convention::physics ? -unit : unit);
    dispatch<double>(layout_->modes().instruction_set,
                     FieldJob{layout_->s(),
                              series.count,
                              layout_->wavenumber(),
                              emitter.families,
                              std::span(radiators).first(used),
                              add_own || take_lone ? beam : nullptr,
                              sites,
                              {units, units * admittance(stack.host)}});
  }

  void mark_source(const Emitter& emitter, std::span<Field> out) const {
    if (emitter.beam) return;
    const double margin = 2 * same_place * std::max(emitter.radius, core_radius());
    const auto below = [&](const Spot& spot) { return spot.radius < emitter.radius - margin; };
    for (auto spot = std::ranges::partition_point(spots_, below);
         spot != spots_.end() && spot->radius <= emitter.radius + margin; ++spot) {
      if (!stands_at(emitter, points_[spot->index], core_radius())) continue;
      if (request_.strict) {
        throw Error(Cause::singular,
                    "points: " + describe(*spot) + " is at " + called(emitter) +
                        " itself, where the field is infinite; ask for a point beside it, or for "
                        "its impedance_change");
      }
      blank(out[spot->index]);
    }
  }

  [[noreturn]] void refuse_point(const Emitter& emitter, const Spot& spot) const {
    const bool isotropic = layout_->pieces()[emitter.piece].isotropic();
    const int most = isotropic ? most_modes(*layout_)
                               : std::min(most_modes(*layout_), limits::max_tapered_modes);
    const std::string limit = "more than the limit of " + std::to_string(most) + " modes";
    if (request_.reflected) {
      emitter.refuse(Cause::limit,
                     "its impedance_change needs " + limit +
                         "; move it further from the interface, or reduce the accuracy");
    }
    throw Error(Cause::limit, "points: the field at " + describe(spot) + " needs " + limit +
                                  ", because it is " +
                                  (isotropic ? "very near an interface, as is " + called(emitter)
                                             : "very near " + called(emitter) +
                                                   " in an anisotropic or graded region, "
                                                   "or both are very near an interface") +
                                  "; move the point, or reduce the accuracy");
  }

  static std::string called(const Emitter& emitter) {
    return emitter.number == 0 ? "the source" : emitter.name();
  }
  [[nodiscard]] std::string describe(const Spot& spot) const {
    const Triple<double>& p = points_[spot.index];
    return "(" + show(p[0]) + ", " + show(p[1]) + (layout_->s() == 1 ? ", " + show(p[2]) : "") +
           ") m";
  }

  const Layout* layout_;
  Tables tables_;
  std::span<const Emitter> emitters_;
  Request request_;
  std::vector<Worker> workers_;
  std::vector<Triple<double>> points_;
  std::vector<Spot> spots_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
