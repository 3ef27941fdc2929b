// Expands the waves of many centres about many others. Each target sums its sources in a fixed
// order, so the result does not depend on the threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/graf.hpp"
#include "cloak/cluster/detail/rotate_and_shift.hpp"
#include "cloak/core/run.hpp"
#include "cloak/solver/scratch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

class Translator {
 public:
  /// `pulse` is called now and then on the calling thread, and may throw.
  Translator(InstructionSet set, int threads, std::function<void()> pulse = {})
      : asked_(set), set_(resolve(set)), threads_(threads), pulse_(std::move(pulse)) {}

  /// One for a thread of its own, which shares the tables.
  [[nodiscard]] Translator for_one_thread(std::function<void()> pulse) const {
    Translator copy(asked_, 1, std::move(pulse));
    copy.tables_ = tables_;
    return copy;
  }

  [[nodiscard]] int threads() const { return threads_; }
  void pulse() const {
    if (pulse_) pulse_();
  }

  void prepare(const Basis& basis) {
    if (basis.s == 1 && (!tables_ || tables_->top() < basis.top)) {
      tables_ = std::make_shared<const SphereTables>(basis.top, true);
    }
  }

  /// Orders whose field on a target is below `cutoff` are left out.
  [[nodiscard]] Amplitudes operator()(Waves waves, const Basis& from, const Amplitudes& values,
                                      const Basis& to, double cutoff = 0) {
    const int top = std::max(from.top, to.top);
    if (from.size == 0) return Amplitudes(to.size);
    prepare(from.top > to.top ? from : to);
    set_ = resolve(asked_);
    // Empty lanes would only fill the cache.
    if (asked_ == InstructionSet::widest && set_ == InstructionSet::avx512 &&
        from.centres.size() <= 4) {
      set_ = InstructionSet::avx2;
    }
    const double* const sources = pack(from, values);
    const std::size_t slots =
        from.s == 1 ? RotateAndShiftJob::scratch_size(top) : GrafJob::scratch_size(top);
    const double work =
        static_cast<double>(from.size) * top * static_cast<double>(to.centres.size());
    const int threads = work > 2e5 ? threads_ : 1;
    scratch_.resize(static_cast<std::size_t>(threads_));
    Amplitudes result(to.size);
    const auto shift = [&](const Centre& target, std::size_t thread) {
      double* const scratch = scratch_[thread].shape(std::ptrdiff_t(slots), most_lanes).data;
      const ShiftTask task{packs_, sources, from.s, from.channels, top,
                           waves,  cutoff,  target, scratch,       result.data() + target.first};
      if (from.s == 1) {
        dispatch<double>(set_, RotateAndShiftJob{task, tables_.get()});
      } else {
        dispatch<double>(set_, GrafJob{task});
      }
    };
    // Between two pulses, each thread has some hundredths of a second of work.
    const double share = std::clamp(2e7 / (static_cast<double>(from.size) * top), 2.0, 4096.0);
    const auto round = static_cast<std::size_t>(share * threads);
    for (std::size_t first = 0; first < to.centres.size(); first += round) {
      pulse();
      parallel_for(
          std::min(round, to.centres.size() - first), threads,
          [&](std::size_t i, std::size_t thread) { shift(to.centres[first + i], thread); });
    }
    return result;
  }

 private:
  /// A lane with no source repeats the place of the last one, and has no waves.
  const double* pack(const Basis& from, const Amplitudes& values) {
    const auto width = static_cast<std::size_t>(lane_count(set_));
    const std::size_t count = from.centres.size();
    packs_.clear();
    std::size_t rows = 0;
    for (std::size_t first = 0; first < count; first += width) {
      SourcePack& pack = packs_.emplace_back(SourcePack{rows, 0});
      for (std::size_t i = first; i < std::min(count, first + width); ++i) {
        pack.top = std::max(pack.top, from.centres[i].top);
      }
      rows += static_cast<std::size_t>(pack.amplitude_row()) + (2 * from.start({}, pack.top + 1));
    }
    double* const data = sources_.shape(1, std::ptrdiff_t((rows * width / 2) + 1)).data;
    std::fill_n(data, rows * width, 0.0);
    for (std::size_t i = 0; i < packs_.size() * width; ++i) {
      const SourcePack& pack = packs_[i / width];
      const Centre& centre = from.centres[std::min(i, count - 1)];
      const auto row = [&](std::ptrdiff_t index) -> double& {
        return data[((pack.start + static_cast<std::size_t>(index)) * width) + (i % width)];
      };
      for (int axis = 0; axis < 3; ++axis) row(axis) = centre.at[axis];
      row(SourcePack::size_row) = centre.size;
      if (i >= count) continue;
      for (int n = 0; n <= centre.top; ++n) {
        row(SourcePack::fall_row(n)) = centre.fall(n);
        if (n < from.s) continue;
        row(SourcePack::norm_row(n)) = std::sqrt(squared_norm(from.order(values, centre, n)));
      }
      std::ptrdiff_t next = pack.amplitude_row();
      const std::size_t end = from.start(centre, centre.top + 1);
      for (std::size_t k = centre.first; k < end; ++k) {
        Complex value = values[k];
        if (from.s == 1) value = k % 2 == 0 ? value + values[k + 1] : values[k - 1] - value;
        row(next++) = value.real();
        row(next++) = value.imag();
      }
    }
    return data;
  }

  InstructionSet asked_;
  InstructionSet set_;
  int threads_;
  std::function<void()> pulse_;
  std::shared_ptr<const SphereTables> tables_;
  std::vector<SourcePack> packs_;
  Buffer<double> sources_;
  std::vector<Buffer<double>> scratch_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
