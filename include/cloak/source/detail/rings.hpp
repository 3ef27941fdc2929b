// The radial part of a source's near field: its weighted modes at many radii within one piece.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "cloak/source/detail/amplitudes.hpp"
#include "cloak/source/detail/mode_counts.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Ring {
  const double* rows;  ///< One for each family.
  double size;
  std::array<C, 2> over_beta;
};

/// Which modes to sum, and where.
struct Series {
  std::size_t piece = 0;
  int count = 0;
  const Taper* taper = nullptr;
  bool whole = false;  ///< They hold a beam itself, and not only what the body adds to it.
};

class Rings {
 public:
  explicit Rings(const Layout& layout) : layout_(&layout), marcher_(layout) {}

  /// The radii ascend strictly. The result lasts until the next call.
  std::span<const Ring> at(const RadialSolutions& table, const Emitter& emitter,
                           const Excitation& excitation, const Series& series,
                           std::span<const double> radii) {
    const Piece& piece = layout_->pieces()[series.piece];
    pitch_ = row_length(series.count);
    families_ = emitter.families.size();
    values_.assign(radii.size() * families_ * pitch_, 0.0);
    rings_.clear();
    for (std::size_t k = 0; k < radii.size(); ++k) {
      Ring ring{row(k, 0), layout_->wavenumber() * radii[k], {C(1.0), C(1.0)}};
      if (k > 0 && piece.shell.method != Method::graded) {
        ring.over_beta = rings_.back().over_beta;
      } else if (series.count > 0) {
        const Shell<double> medium = layout_->medium_at(piece, radii[k]);
        for (const Family& family : emitter.families) {
          ring.over_beta[family.channel] = inverse(medium.beta[family.channel]);
        }
      }
      rings_.push_back(ring);
    }
    if (series.count == 0) return rings_;
    weights_.resize(static_cast<std::size_t>(series.count));
    for (int i = 0; i < series.count; ++i) {
      weights_[i] = order_weight(i + layout_->s(), layout_->s()) *
                    (series.taper != nullptr ? series.taper->weight(i, series.count) : 1);
    }
    if (piece.isotropic()) {
      mix_waves(table, emitter, excitation, series);
    } else {
      march(table, emitter, excitation, series, radii);
      if (radii.front() <= layout_->centre()) take_limit(emitter, series.count);
    }
    return rings_;
  }

 private:
  [[nodiscard]] double* row(std::size_t ring, std::size_t family) {
    return values_.data() + (((ring * families_) + family) * pitch_);
  }

  /// In the source's own piece, the reflected wave is the regular part of the outgoing solution and
  /// the outgoing part of the regular one.
  void mix_waves(const RadialSolutions& table, const Emitter& emitter, const Excitation& excitation,
                 const Series& series) {
    const std::size_t p = series.piece;
    const Piece& piece = layout_->pieces()[p];
    const int count = series.count;
    const bool f_regular = p < emitter.piece || series.whole;
    const bool g_regular = p <= emitter.piece;
    mixes_.resize(families_ * static_cast<std::size_t>(count));
    for (std::size_t k = 0; k < families_; ++k) {
      const int c = emitter.families[k].channel;
      for (int i = 0; i < count; ++i) {
        const C weight(weights_[i]);
        mixes_[(k * count) + i] = {
            excitation[k].of(f_regular)[i] * table.track(p, f_regular).mix[c][i].f * weight,
            excitation[k].of(g_regular)[i] * table.track(p, g_regular).mix[c][i].g * weight};
      }
    }
    const bool only_outgoing = p == layout_->host() && !series.whole;
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      const double x = rings_[ring].size;
      outgoing_waves(piece.medium, x, layout_->s(), count, waves_.g);
      if (!only_outgoing) regular_waves(piece.medium, x, layout_->s(), waves_.g, waves_.f);
      for (std::size_t k = 0; k < families_; ++k) {
        const C over_alpha = inverse(piece.shell.alpha[emitter.families[k].channel]);
        const Mix* mix = &mixes_[k * count];
        double* to = row(ring, k);
        for (int i = 0; i < count; ++i) {
          const State& g = waves_.g[i];
          const C b = mix[i].g.digits * two_to(mix[i].g.exponent + g.exponent);
          if (only_outgoing) {
            put_mode(to, i, b * g.u, b * g.w);
            continue;
          }
          const State& f = waves_.f[i];
          const C a = mix[i].f.digits * two_to(mix[i].f.exponent + f.exponent);
          put_mode(to, i, dot(a, f.u, b, g.u), dot(a, f.w, b, g.w) * over_alpha);
        }
      }
    }
  }

  /// A mode may start anew on its way, so it goes on to the piece's end, and takes its scale there.
  void march(const RadialSolutions& table, const Emitter& emitter, const Excitation& excitation,
             const Series& series, std::span<const double> radii) {
    const Piece& piece = layout_->pieces()[series.piece];
    const bool regular = series.piece <= emitter.piece;
    stops_.assign(radii.begin(), radii.end());
    if (!regular) std::reverse(stops_.begin(), stops_.end());
    const double end = regular ? piece.outer() : piece.inner;
    if (stops_.back() != end) stops_.push_back(end);
    table.entering(series.piece, regular, series.count, entry_);
    marcher_.march(piece, regular, entry_, series.count, stops_, solutions_);
    scales_.resize(static_cast<std::size_t>(series.count));
    for (std::size_t k = 0; k < families_; ++k) {
      const int c = emitter.families[k].channel;
      for (int i = 0; i < series.count; ++i) {
        scales_[i] = excitation[k].of(regular)[i] * C(weights_[i]) *
                     ratio(table.track(series.piece, regular).end[c][i],
                           solutions_[stops_.size() - 1][c][i]);
      }
      for (std::size_t ring = 0; ring < radii.size(); ++ring) {
        const std::vector<State>& at = solutions_[regular ? ring : radii.size() - 1 - ring][c];
        double* to = row(ring, k);
        for (int i = 0; i < series.count; ++i) {
          const C a = scales_[i].digits * two_to(scales_[i].exponent + at[i].exponent);
          put_mode(to, i, a * at[i].u, a * at[i].w);
        }
      }
    }
  }

  /// At the centre of an anisotropic core the dipole's field is zero or infinite.
  void take_limit(const Emitter& emitter, int count) {
    const int s = layout_->s();
    const Shell<double> core = layout_->medium_at(layout_->pieces().front(), layout_->centre());
    for (std::size_t k = 0; k < families_; ++k) {
      const int c = emitter.families[k].channel;
      if (magnitude(core.alpha[c] - core.beta[c]) <= 1e-12 * magnitude(core.alpha[c])) continue;
      const C order2 = core.alpha[c] * inverse(core.beta[c]) * (1.0 + s) + (0.25 * s);
      const C limit(root(order2).re > 1 + (0.5 * s) ? 0 : std::numeric_limits<double>::quiet_NaN());
      for (int i = 1 - s; i < count; ++i) put_mode(row(0, k), i, limit, limit);
    }
  }

  const Layout* layout_;
  Marcher marcher_;
  std::size_t pitch_ = 0;
  std::size_t families_ = 0;
  std::vector<double> values_, weights_, stops_;
  std::vector<Ring> rings_;
  std::vector<Mix> mixes_;
  std::vector<Scaled> scales_;
  IsotropicWaves waves_;
  Solution entry_;
  std::vector<Solution> solutions_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
