// Deals the points of a map into chunks that need about the same modes of one source. Chunks depend
// only on the points, so that results do not depend on the threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "cloak/response/detail/spots.hpp"
#include "cloak/source/detail/rings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Chunk {
  Series series;
  std::span<const Spot> spots;
};

/// It points into itself.
class MapPlan {
 public:
  /// `spots` ascend, and index `points`. A beam is summed with the modes out to `whole_radius`.
  MapPlan(const Layout& layout, const Emitter& emitter, std::span<const Spot> spots,
          std::span<const Triple<double>> points, double whole_radius)
      : layout_(&layout), emitter_(&emitter), most_(most_modes(layout)) {
    const Piece& home = layout.pieces()[emitter.piece];
    if (!home.isotropic() && !emitter.central) taper_.emplace(layout, emitter);
    while (!spots.empty()) {
      Series series{.piece = layout.piece_at(spots.front().radius)};
      const Piece& piece = layout.pieces()[series.piece];
      series.whole = series.piece == layout.host() && spots.front().radius <= whole_radius;
      const double end = series.whole ? whole_radius : piece.outer();
      const auto within = [end](const Spot& spot) { return spot.radius <= end; };
      const std::span<const Spot> run(spots.begin(), std::ranges::partition_point(spots, within));
      spots = spots.subspan(run.size());
      if (taper_ && piece.shell.region == home.shell.region) {
        sort_by_need(series, run, points);
      } else {
        split(series, run, needed(series, run.front()), needed(series, run.back()));
      }
    }
    for (const auto& [kind, run] : classes_) {
      const auto [piece, count, tapered] = kind;
      split({piece, count, tapered ? &*taper_ : nullptr}, run, count, count, false);
    }
  }
  MapPlan(const MapPlan&) = delete;
  MapPlan& operator=(const MapPlan&) = delete;
  MapPlan(MapPlan&&) = delete;
  MapPlan& operator=(MapPlan&&) = delete;
  ~MapPlan() = default;

  [[nodiscard]] const std::vector<Chunk>& chunks() const { return chunks_; }
  [[nodiscard]] int most_needed() const { return most_needed_; }
  /// The points that would need more modes than the limits allow.
  [[nodiscard]] const std::vector<Spot>& beyond_reach() const { return beyond_reach_; }

 private:
  [[nodiscard]] int needed(const Series& series, const Spot& spot) const {
    if (layout_->pieces()[series.piece].shell.method == Method::wall) return 0;
    if (series.whole) return far_modes(*layout_, spot.radius);
    return field_modes(*layout_, *emitter_, series.piece, spot.radius);
  }

  static std::size_t rings_in(std::span<const Spot> run) {
    std::size_t rings = 1;
    for (std::size_t i = 1; i < run.size(); ++i)
      rings += std::size_t(run[i].radius != run[i - 1].radius);
    return rings;
  }

  /// No radius within a run needs more modes than both of its ends.
  // NOLINTNEXTLINE(misc-no-recursion): it halves the run
  void split(Series series, std::span<const Spot> run, int first, int last, bool recount = true) {
    const int count = std::max(first, last);
    if (std::min(first, last) > most_ && !(series.piece == emitter_->piece && recount)) {
      beyond_reach_.insert(beyond_reach_.end(), run.begin(), run.end());
      return;
    }
    // A march crosses its whole piece, and so is shared among more points.
    const bool marched = !layout_->pieces()[series.piece].isotropic();
    const bool even = count <= (marched ? 1.5 : 1.15) * (std::min(first, last) + 1);
    const bool small = even && double(rings_in(run)) * count <= (marched ? 1 << 17 : 1 << 12);
    if (run.front().radius != run.back().radius && !(small && count <= most_)) {
      const double middle = run[(run.size() - 1) / 2].radius;
      const auto inner = [&](const Spot& spot) {
        return spot.radius <= middle && spot.radius < run.back().radius;
      };
      const std::span<const Spot> low(run.begin(), std::ranges::partition_point(run, inner));
      const std::span<const Spot> high = run.subspan(low.size());
      split(series, low, first, recount ? needed(series, low.back()) : count, recount);
      split(series, high, recount ? needed(series, high.front()) : count, last, recount);
    } else if (count > most_) {
      beyond_reach_.insert(beyond_reach_.end(), run.begin(), run.end());
    } else {
      series.count = count;
      chunks_.push_back({series, run});
      most_needed_ = std::max(most_needed_, count);
    }
  }

  /// In the source's own region a point takes the plain sum or the tapered one, if that is shorter.
  void sort_by_need(const Series& series, std::span<const Spot> run,
                    std::span<const Triple<double>> points) {
    const Triple<double>& axis = emitter_->families.front().axis;
    const int most = std::min(most_, limits::max_tapered_modes);
    double radius = 0;
    int plain = 0;
    for (const Spot& spot : run) {
      if (spot.radius != std::exchange(radius, spot.radius)) plain = needed(series, spot);
      Triple<double> chord{};  // It is a little shorter than the angle.
      for (int i = 0; i < 3; ++i) chord[i] = (points[spot.index][i] / radius) - axis[i];
      const int tapered = taper_->modes(std::sqrt(inner_product(chord, chord)));
      const int count = std::min(plain, tapered);
      if (count > most) {
        beyond_reach_.push_back(spot);
      } else {
        classes_[{series.piece, table_size(*layout_, count), tapered < plain}].push_back(spot);
      }
    }
  }

  const Layout* layout_;
  const Emitter* emitter_;
  int most_;
  int most_needed_ = 1;
  std::optional<Taper> taper_;
  std::map<std::tuple<std::size_t, int, bool>, std::vector<Spot>> classes_;
  std::vector<Chunk> chunks_;
  std::vector<Spot> beyond_reach_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
