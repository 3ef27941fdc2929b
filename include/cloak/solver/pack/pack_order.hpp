// Sorts a run of points by the channels they excite and by size, so that neighbours can share a
// pack.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include "cloak/solver/pack/column_input.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// With more modes than about this, one problem fills the lanes by itself.
inline constexpr double largest_packed_size = 3900;

/// A pack of more regions than this would take too much memory.
inline constexpr std::size_t most_packed_regions = 20'000;

class PackOrder {
 public:
  struct Entry {
    std::size_t point;
    double wavenumber;  ///< In vacuum.
    double size;        ///< The size parameter across the axis, which sets the number of modes.
  };
  /// TM, TE, both, and oblique. A sphere has both.
  static constexpr int kinds = 4;

  /// Points that no pack can take are appended to `alone`.
  [[gnu::flatten]] void survey(const Points& points, int s, std::size_t first, std::size_t count,
                               std::vector<std::size_t>& alone) {
    const ProblemColumns& columns = *points.columns;
    const IncidenceColumns& incidence = columns.incidence;
    first_ = first;
    wave_varies_ = !(repeats(incidence.tm) && repeats(incidence.te) && repeats(incidence.theta));
    waves_.resize(wave_varies_ ? count : 1);
    for (std::size_t k = 0; k < waves_.size(); ++k) light(points, s, k);
    for (auto& entries : kinds_) entries.clear();

    const HostColumns host = columns.host;
    const InputColumn<double> radius = columns.regions.back().radius;
    const bool host_varies = !repeats(host.eps) || !repeats(host.mu);
    double index = std::sqrt(host.eps[first] * host.mu[first]);
    for (std::size_t i = first; i < first + count; ++i) {
      if (host_varies) index = std::sqrt(host.eps[i] * host.mu[i]);
      const Lighting& wave = lighting(i);
      const double wavenumber = points.frequency(i).wavenumber();
      const double size = wavenumber * radius[i] * index * wave.sine;
      if (size > 0 && size < largest_packed_size) {
        Entry& entry = kinds_[wave.kind].emplace_back();
        entry.point = i;
        entry.wavenumber = wavenumber;
        entry.size = size;
      } else {
        alone.push_back(i);
      }
    }
    for (auto& entries : kinds_) sort(entries);
  }

  struct Lighting {
    Wave wave;
    double sine = 1;  ///< 0 if the incidence is refused.
    double cosine = 0;
    int kind = 0;
  };
  [[nodiscard]] const Lighting& lighting(std::size_t point) const {
    return waves_[wave_varies_ ? point - first_ : 0];
  }
  [[nodiscard]] bool wave_varies() const { return wave_varies_; }
  [[nodiscard]] std::span<const Entry> entries(int kind) const { return kinds_[kind]; }

  /// How many of the leading entries can share a pack. All get the modes of the largest, and the
  /// host's waves must not overflow in the smallest.
  static std::size_t alike(std::span<const Entry> entries, std::size_t width) {
    const double size = entries.front().size;
    const double reach = 4 * rough_cube_root(size);
    std::size_t count = 1;
    while (count < std::min(width, entries.size()) &&
           std::abs(entries[count].size - size) < reach && entries[count].size > size / 4) {
      ++count;
    }
    return count;
  }

 private:
  void light(const Points& points, int s, std::size_t k) {
    Lighting& out = waves_[k];
    out = {};
    try {
      if (s == 0) out.wave = wave_of(points.incidence(first_ + k), points.columns->convention);
    } catch (const Error&) {
      out.sine = 0;
    }
    if (out.wave.oblique()) std::tie(out.sine, out.cosine) = sin_cos(out.wave.theta);
    const int channel = out.wave.first_channel();
    out.kind = channel == out.wave.last_channel() ? channel : 2 + int(out.wave.oblique());
  }

  /// A counting sort on the bits of the size, and so nearly on its logarithm. A spectrum, or
  /// samples about one design, need none.
  void sort(std::vector<Entry>& entries) {
    if (entries.size() < 2) return;
    double least = entries.front().size;
    double most = least;
    double path = 0;
    for (std::size_t i = 1; i < entries.size(); ++i) {
      least = std::min(least, entries[i].size);
      most = std::max(most, entries[i].size);
      path += std::abs(entries[i].size - entries[i - 1].size);
    }
    if (most - least < 0.5 * std::min(1.0, least) || path < 2 * (most - least)) return;
    const auto bits = [least](double size) {
      return std::bit_cast<std::uint64_t>(size) - std::bit_cast<std::uint64_t>(least);
    };
    const auto shift = std::bit_width(bits(most) / entries.size());
    starts_.assign(entries.size() + 1, 0);
    for (const Entry& entry : entries) ++starts_[(bits(entry.size) >> shift) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(entries.size());
    for (const Entry& entry : entries) sorted_[starts_[bits(entry.size) >> shift]++] = entry;
    entries.swap(sorted_);
  }

  std::size_t first_ = 0;
  bool wave_varies_ = false;
  std::vector<Lighting> waves_;
  std::array<std::vector<Entry>, kinds> kinds_;
  std::vector<Entry> sorted_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
