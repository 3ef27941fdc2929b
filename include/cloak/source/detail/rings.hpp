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

inline namespace CLOAK_FLAGS {

/// Adds one kind of wave to a ring, with lanes across the modes.
struct MixJob {
  std::span<const State> waves;
  Rows<double> factors;  ///< For each family, the digits of its factor and then the exponent.
  std::span<const C> over_alpha;
  Rows<double> out;
  bool adds;

  template <class V>
  CLOAK_INLINE void run() const {
    using Z = Split<V>;
    const auto count = static_cast<int>(waves.size());
    for (int i = 0; i < count; i += lanes<V>) {
      const auto each = [&](const auto& part) CLOAK_LAMBDA {
        return gather<V>([&](int k)
                             CLOAK_LAMBDA { return part(waves[std::min(i + k, count - 1)]); });
      };
      const Z u(each([](const State& y) CLOAK_LAMBDA { return y.u.re; }),
                each([](const State& y) CLOAK_LAMBDA { return y.u.im; }));
      const Z w(each([](const State& y) CLOAK_LAMBDA { return y.w.re; }),
                each([](const State& y) CLOAK_LAMBDA { return y.w.im; }));
      const V exponent = each([](const State& y) CLOAK_LAMBDA { return double(y.exponent); });
      for (int k = 0; k < std::ssize(over_alpha); ++k) {
        const Z factor =
            factors.get<Z>(2 * k, i) * two_to_each(V(factors.get<V>((2 * k) + 1, i) + exponent));
        Pair<Z> y{factor * u, factor * w * as<Z>(over_alpha[k])};
        if (adds) y = {y.u + out.get<Z>(2 * k, i), y.w + out.get<Z>((2 * k) + 1, i)};
        out.set(2 * k, i, y.u);
        out.set((2 * k) + 1, i, y.w);
      }
    }
  }
};

}  // namespace CLOAK_FLAGS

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
    families_ = static_cast<int>(emitter.families.size());
    const Rows<double> rows = values_.shape(std::ssize(radii) * 2 * families_, series.count);
    rings_.clear();
    for (std::size_t k = 0; k < radii.size(); ++k) {
      Ring ring{rows.from(static_cast<std::ptrdiff_t>(k) * 2 * families_),
                layout_->wavenumber() * radii[k],
                {C(1.0), C(1.0)}};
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
  /// In the source's own piece, the reflected wave is the regular part of the outgoing solution and
  /// the outgoing part of the regular one.
  void mix_waves(const RadialSolutions& table, const Emitter& emitter, const Excitation& excitation,
                 const Series& series) {
    const std::size_t p = series.piece;
    const Piece& piece = layout_->pieces()[p];
    const int count = series.count;
    std::array<C, most_harmonics> over_alpha{};
    const auto factors_of = [&](Buffer<double>& buffer, bool regular, Scaled Mix::* part) {
      const Rows<double> rows = buffer.shape(std::ptrdiff_t{2} * families_, count);
      for (int k = 0; k < families_; ++k) {
        const int c = emitter.families[k].channel;
        over_alpha[k] = inverse(piece.shell.alpha[c]);
        for (int i = 0; i < rows.stride; ++i) {
          Scaled factor;
          if (i < count)
            factor = excitation[k].of(regular)[i] * (table.track(p, regular).mix[c][i].*part) *
                     C(weights_[i]);
          rows.set(2 * k, i, factor.digits);
          rows.set((2 * k) + 1, i, double(factor.exponent));
        }
      }
      return rows;
    };
    const Rows<double> of_f = factors_of(factors_[0], p < emitter.piece || series.whole, &Mix::f);
    const Rows<double> of_g = factors_of(factors_[1], p <= emitter.piece, &Mix::g);
    const auto units = std::span(over_alpha).first(emitter.families.size());
    const InstructionSet set = layout_->modes().instruction_set;
    for (const Ring& ring : rings_) {
      outgoing_waves(piece.medium, ring.size, layout_->s(), count, waves_.g);
      if (p > 0) dispatch<double>(set, MixJob{waves_.g, of_g, units, ring.modes, false});
      if (p == layout_->host() && !series.whole) continue;
      regular_waves(piece.medium, ring.size, layout_->s(), waves_.g, waves_.f);
      dispatch<double>(set, MixJob{waves_.f, of_f, units, ring.modes, p > 0});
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
    for (int k = 0; k < families_; ++k) {
      const int c = emitter.families[k].channel;
      for (int i = 0; i < series.count; ++i) {
        scales_[i] = excitation[k].of(regular)[i] * C(weights_[i]) *
                     ratio(table.track(series.piece, regular).end[c][i],
                           solutions_[stops_.size() - 1][c][i]);
      }
      for (std::size_t ring = 0; ring < radii.size(); ++ring) {
        const std::vector<State>& at = solutions_[regular ? ring : radii.size() - 1 - ring][c];
        for (int i = 0; i < series.count; ++i) {
          const C a = scales_[i].digits * two_to(scales_[i].exponent + at[i].exponent);
          rings_[ring].set(k, i, a * at[i].u, a * at[i].w);
        }
      }
    }
  }

  /// At the centre of an anisotropic core the dipole's field is zero or infinite.
  void take_limit(const Emitter& emitter, int count) {
    const int s = layout_->s();
    const Shell<double> core = layout_->medium_at(layout_->pieces().front(), layout_->centre());
    for (int k = 0; k < families_; ++k) {
      const int c = emitter.families[k].channel;
      if (magnitude(core.alpha[c] - core.beta[c]) <= 1e-12 * magnitude(core.alpha[c])) continue;
      const C order2 = core.alpha[c] * inverse(core.beta[c]) * (1.0 + s) + (0.25 * s);
      const C limit(root(order2).re > 1 + (0.5 * s) ? 0 : std::numeric_limits<double>::quiet_NaN());
      for (int i = 1 - s; i < count; ++i) rings_.front().set(k, i, limit, limit);
    }
  }

  const Layout* layout_;
  Marcher marcher_;
  int families_ = 0;
  Buffer<double> values_;
  std::array<Buffer<double>, 2> factors_;
  std::vector<double> weights_, stops_;
  std::vector<Ring> rings_;
  std::vector<Scaled> scales_;
  IsotropicWaves waves_;
  Solution entry_;
  std::vector<Solution> solutions_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
