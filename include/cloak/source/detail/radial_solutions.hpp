// The two solutions of which a mode's Green function is made: the regular one, which the core
// allows, and the one that is purely outgoing in the host. Each is carried in the direction in
// which it grows. They do not depend on where in a piece a source stands, so many positions share
// them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <vector>

#include "cloak/kernel/shell/sheet.hpp"
#include "cloak/solver/work_limit.hpp"
#include "cloak/source/detail/march.hpp"
#include "cloak/source/limits.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// A solution in an isotropic piece: u = f·F + g·G.
struct Mix {
  Scaled f;
  Scaled g;
};

/// One solution in one piece.
struct Track {
  Solution end;                         ///< Where it leaves the piece, before any sheet there.
  std::array<std::vector<Mix>, 2> mix;  ///< If the piece is isotropic.
};

/// The most modes that a table may hold.
inline int most_modes(const Layout& layout) {
  const double rows =
      double(layout.host() + 1) * (layout.modes().last_channel - layout.modes().first_channel + 1);
  return static_cast<int>(
      std::min(double(limits::max_source_modes), limits::max_source_terms / rows));
}

/// Tables come in few sizes, so that near positions can share one and yet no result depends on what
/// was solved before.
inline int table_size(const Layout& layout, int count) {
  const auto power = static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max(count, 8))));
  return std::min(count <= power / 4 * 3 ? power / 4 * 3 : power,
                  std::max(count, most_modes(layout)));
}

/// The innermost and the outermost piece that hold a source.
struct Homes {
  std::size_t deepest = 0;
  std::size_t highest = 0;

  friend bool operator==(const Homes&, const Homes&) = default;
};

class RadialSolutions {
 public:
  /// The outgoing solution is carried inward only as far as the deepest source.
  RadialSolutions(const Layout& layout, int count, const Homes& homes)
      : layout_(&layout),
        count_(count),
        homes_(homes),
        regular_(layout.pieces().size()),
        outgoing_(layout.pieces().size()),
        over_wronskian_(layout.pieces().size()),
        lossy_(layout.pieces().size()) {
    const std::vector<int> awake = count_awake();
    check_work_of(awake);
    Work work{Marcher(layout)};
    for (std::size_t p = 0; p <= layout.host(); ++p) carry(p, true, awake[p], work);
    for (std::size_t p = layout.host() + 1; p-- > homes.deepest;) {
      carry(p, false, awake[p], work);
      if (p <= homes.highest) invert_wronskian(p);
    }
  }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] const Homes& homes() const { return homes_; }
  [[nodiscard]] bool lossy(std::size_t piece) const { return lossy_[piece]; }
  [[nodiscard]] const Track& track(std::size_t piece, bool regular) const {
    return (regular ? regular_ : outgoing_)[piece];
  }
  /// xˢ over the solutions' Wronskian, for a source in an isotropic piece or at another's surface.
  [[nodiscard]] const std::vector<Scaled>& over_wronskian(std::size_t piece, int channel) const {
    return over_wronskian_[piece][channel];
  }

  /// A solution where it enters a piece, past any sheet there.
  [[nodiscard]] State entering(std::size_t piece, bool regular, int channel, int i) const {
    const State& before = (regular ? regular_[piece - 1] : outgoing_[piece + 1]).end[channel][i];
    const Shell<double>& shell = layout_->pieces()[regular ? piece - 1 : piece].shell;
    if (!shell.covered) return before;
    Pair<C> y{before.u, before.w};
    const double shrink = cross_sheet(shell, channel, y, regular ? 1 : -1);
    if (shrink == 0) return {y.u, y.w, before.exponent + opaque_exponent};
    const double digits = inverse(shrink * inverse_scale(shrink));
    return {y.u * digits, y.w * digits, before.exponent - exponent_of(shrink)};
  }

  /// A solution just within a piece, at its outer or its inner end.
  [[nodiscard]] State at_end(std::size_t piece, bool regular, bool outer, int channel,
                             int i) const {
    return regular == outer ? track(piece, regular).end[channel][i]
                            : entering(piece, regular, channel, i);
  }

  /// As `entering`, for all of the first `count` modes. The regular one is left alone at the
  /// centre.
  void entering(std::size_t piece, bool regular, int count, Solution& out) const {
    if (regular && piece == 0) return;
    for (int c = layout_->modes().first_channel; c <= layout_->modes().last_channel; ++c) {
      out[c].resize(static_cast<std::size_t>(count));
      for (int i = 0; i < count; ++i) out[c][i] = entering(piece, regular, c, i);
    }
  }

 private:
  struct Work {
    Marcher marcher;
    IsotropicWaves waves{};
    Solution entry{};
    std::vector<Solution> exit{};
  };

  template <class F>
  void each_channel(const F& f) const {
    for (int c = layout_->modes().first_channel; c <= layout_->modes().last_channel; ++c) f(c);
  }

  /// For each piece, the modes that reach it from the nearest source's piece. The others sleep.
  [[nodiscard]] std::vector<int> count_awake() const {
    const std::vector<Piece>& pieces = layout_->pieces();
    std::vector<int> awake(pieces.size(), count_);
    const int s = layout_->s();
    for (const bool inward : {true, false}) {
      const std::size_t home = inward ? homes_.deepest : homes_.highest;
      const double from = inward ? pieces[home].shell.inner : pieces[home].shell.outer;
      int count = count_;
      for (std::size_t step = 2, look = 2; step <= (inward ? home : layout_->host() - home);
           ++step) {
        const std::size_t p = inward ? home - step : home + step;
        if (step == look && count > 32) {
          const double to = inward ? pieces[p].shell.outer : pieces[p].shell.inner;
          const auto fall = [&](int n) { return layout_->barrier().nepers(n, s, from, to); };
          count = std::min(count, modes_for(fall, layout_->lift(), s, 1e-20));
          look += 1 + (look / 4);
        }
        awake[p] = count;
      }
    }
    return awake;
  }

  void check_work_of(const std::vector<int>& awake) const {
    Body<double> body = layout_->body();
    body.modes.count = *std::min_element(awake.begin(), awake.end());
    check_work(body);
    if (body.modes.count == count_) return;
    double work = 0;
    for (std::size_t p = 0; p < layout_->host(); ++p) {
      const Shell<double>& shell = layout_->pieces()[p].shell;
      body.modes.count = awake[p];
      if (shell.method == Method::taylor) work += shell_work(shell, body.modes);
      if (work <= limits::max_work) continue;
      refuse_region(
          Cause::limit, shell.region,
          "the %g modes that reach it from the source are past the limit of %g steps; move "
          "the source further away, or reduce the accuracy",
          awake[p], limits::max_work);
    }
  }

  void carry(std::size_t p, bool regular, int awake, Work& work) {
    const Piece& piece = layout_->pieces()[p];
    Track& track = (regular ? regular_ : outgoing_)[p];
    lossy_[p] = lossy_[p] || piece.lossy;
    if (piece.shell.method == Method::wall) {
      each_channel([&](int c) {
        const Pair<C> y = wall<C>(c, layout_->body().electric_wall);
        track.end[c].assign(static_cast<std::size_t>(count_), {y.u, y.w, 0});
      });
    } else if (piece.isotropic()) {
      carry_isotropic(p, regular, awake, work.waves);
    } else if (regular ||
               p > homes_.deepest) {  // A source stands at the surface of the deepest piece.
      entering(p, regular, awake, work.entry);
      const std::array<double, 1> end{regular ? piece.outer() : piece.inner};
      work.marcher.march(piece, regular, work.entry, awake, end, work.exit);
      lossy_[p] = lossy_[p] || work.marcher.met_loss();
      track.end = std::move(work.exit.front());
    }
    // A mode that sleeps wakes with nothing of what lay behind it.
    for (std::vector<State>& end : track.end) {
      if (!end.empty())
        end.resize(static_cast<std::size_t>(count_), {C(1.0), C(0.0), opaque_exponent});
    }
  }

  void carry_isotropic(std::size_t p, bool regular, int awake, IsotropicWaves& waves) {
    const Piece& piece = layout_->pieces()[p];
    const Shell<double>& shell = piece.shell;
    const int s = layout_->s();
    Track& track = (regular ? regular_ : outgoing_)[p];
    const auto size = static_cast<std::size_t>(count_);
    const Scaled one{C(1.0), 0};
    if (p == (regular ? 0 : layout_->host())) {
      each_channel(
          [&](int c) { track.mix[c].assign(size, regular ? Mix{one, {}} : Mix{{}, one}); });
    } else {
      const double x = regular ? shell.inner : shell.outer;
      const C unit(s == 1 ? 1 / x : 1.0);
      waves.fill(piece.medium, x, s, awake);
      each_channel([&](int c) {
        track.mix[c].resize(size);
        for (int i = 0; i < awake; ++i) {
          State y = entering(p, regular, c, i);
          y.w = y.w * shell.alpha[c];
          track.mix[c][i] = {(wronskian(y, waves.g[i]) * unit).normalised(),
                             (wronskian(waves.f[i], y) * unit).normalised()};
        }
      });
    }
    if (p == (regular ? layout_->host() : homes_.deepest)) return;
    waves.fill(piece.medium, regular ? shell.outer : shell.inner, s, awake);
    each_channel([&](int c) {
      const C over_alpha = inverse(shell.alpha[c]);
      track.end[c].resize(static_cast<std::size_t>(awake));
      for (int i = 0; i < awake; ++i) {
        State y = combine(track.mix[c][i].f, waves.f[i], track.mix[c][i].g, waves.g[i]);
        y.w = y.w * over_alpha;
        track.end[c][i] = y.normalised();
      }
    });
  }

  /// It is taken anew in each piece, as the solutions' scales are lost in an opaque one.
  void invert_wronskian(std::size_t p) {
    const Piece& piece = layout_->pieces()[p];
    each_channel([&](int c) {
      std::vector<Scaled>& out = over_wronskian_[p][c];
      out.resize(static_cast<std::size_t>(count_));
      for (int i = 0; i < count_; ++i) {
        if (piece.isotropic()) {
          const Mix& in = regular_[p].mix[c][i];
          const Mix& away = outgoing_[p].mix[c][i];
          out[i] = reciprocal(in.f * away.g + -(in.g * away.f)) * piece.shell.alpha[c];
        } else {
          out[i] = reciprocal(wronskian(regular_[p].end[c][i], entering(p, false, c, i))) *
                   C(layout_->s() == 1 ? piece.shell.outer : 1.0);
        }
      }
    });
  }

  const Layout* layout_;
  int count_;
  Homes homes_;
  std::vector<Track> regular_, outgoing_;
  std::vector<std::array<std::vector<Scaled>, 2>> over_wronskian_;
  std::vector<bool> lossy_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
