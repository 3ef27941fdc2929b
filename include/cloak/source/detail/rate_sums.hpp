// One dipole's powers at many radii within a piece. A lone dipole's modes do not interfere, so what
// each mode radiates and what it leaves in the body are found once, for an amplitude of 1.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cloak/source/detail/mode_counts.hpp"
#include "cloak/source/detail/powers.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Station {
  double radius;
  std::size_t piece;
  int far;    ///< The modes that radiate.
  int count;  ///< Those that carry any power.
  std::size_t index;
};

/// For a radial dipole, and then for a tangential one.
struct RateSum {
  std::array<PowerSum, 2> radiated{};
  std::array<PowerSum, 2> absorbed{};
};

class RateSums {
 public:
  RateSums(const Layout& layout, std::size_t piece, int count, int channel)
      : layout_(&layout), table_(layout, count, {piece, piece}), home_(piece), own_(channel) {
    for (std::size_t p = 0; p < layout.host(); ++p) add_losses(p);
  }

  /// Whether a profile has a loss that its survey missed, so that the counts may be too low.
  [[nodiscard]] bool surprised() const {
    for (std::size_t p = 0; p < layout_->host(); ++p) {
      if (table_.lossy(p) != layout_->pieces()[p].lossy) return true;
    }
    return false;
  }

  /// The radii ascend. It calls `report(station, sum)` for each.
  template <class Report>
  void at(std::span<const Station> stations, const Report& report) {
    const Piece& piece = layout_->pieces()[home_];
    if (piece.isotropic()) {
      for (const Station& station : stations) report(station, from_waves(station));
      return;
    }
    Marcher marcher(*layout_);
    while (!stations.empty()) {
      std::size_t some = 0;
      int count = 0;
      for (; some < stations.size() && some * static_cast<std::size_t>(count) < (1U << 17U);
           ++some) {
        count = std::max(count, stations[some].count);
      }
      march(marcher, stations.first(some), count);
      if (marcher.met_loss()) refuse_lossy({}, piece.shell.region);
      for (std::size_t k = 0; k < some; ++k) {
        report(stations[k], from_states(stations[k], regular_[k], outgoing_[some - 1 - k]));
      }
      stations = stations.subspan(some);
    }
  }

 private:
  /// What a solution leaves in the body, and in the imaginary part the size of what was added.
  using Losses = std::array<std::vector<Scaled>, 2>;

  void add_losses(std::size_t p) {
    const Piece& piece = layout_->pieces()[p];
    if (!table_.lossy(p) && !piece.lossy_sheet()) return;
    const bool regular = p < home_;
    for (int c = 0; c < 2; ++c) {
      std::vector<Scaled>& losses = (regular ? within_ : beyond_)[c];
      losses.resize(static_cast<std::size_t>(table_.count()));
      for (int i = 0; i < table_.count(); ++i) {
        const auto add = [&](bool outer, double factor, const auto& power) {
          const State y = table_.at_end(p, regular, outer, c, i);
          const auto [value, size] = power(y);
          losses[i] =
              losses[i] + Scaled{C(value * factor, size * absolute(factor)), 2 * y.exponent};
        };
        if (table_.lossy(p)) add(true, 1 / piece.shell.outer, inward_power);
        if (table_.lossy(p) && p > 0) add(false, -1 / piece.shell.inner, inward_power);
        if (!piece.lossy_sheet()) continue;
        add(true, sheet_conductance(piece.shell, c) / piece.shell.outer, [c](const State& y) {
          const double square = squared(c == 0 ? y.u : y.w);
          return Pair<double>{square, square};
        });
      }
    }
  }

  /// Turns the square of a solution into that of a dipole's coupling to it.
  struct Couplings {
    double radial;  ///< Of u in the other channel.
    double u;       ///< In its own channel.
    double w;       ///< In the other channel.
  };

  [[nodiscard]] static Couplings couplings(double x, double beta, double alpha) {
    const double over_x2 = 1 / (x * x);
    return {1.5 * squared(over_x2 / beta), 0.75 * over_x2, 0.75 * squared(over_x2 / alpha)};
  }

  /// Adds the order i + 1 of a solution `y`, which leaves `power` behind for an amplitude of 1.
  void add(std::array<PowerSum, 2>& sums, const Couplings& by, int c, int i, int count,
           const State& y, const C& power, std::int64_t exponent) const {
    const double n = i + 1;
    const double unit = ((2 * n) + 1) * two_to(exponent + (2 * y.exponent));
    const auto put = [&](PowerSum& sum, double square) {
      sum.add_term(square * unit * power.re, square * unit * power.im, i, count);
    };
    if (c == own_) {
      put(sums[1], squared(y.u) * by.u);
    } else {
      put(sums[0], squared(y.u) * by.radial * n * (n + 1));
      put(sums[1], squared(y.w) * by.w);
    }
  }

  /// `unit` is x over the Wronskian. `regular()` and `outgoing()` give the solutions.
  void add_order(RateSum& sum, const Couplings& by, int c, int i, const Station& station,
                 const Scaled& unit, const auto& regular, const auto& outgoing) const {
    const double square = squared(unit.digits);
    const auto absorb = [&](const State& y, const Scaled& loss) {
      add(sum.absorbed, by, c, i, station.count, y, loss.digits * square,
          loss.exponent + (2 * unit.exponent));
    };
    if (!within_[c].empty()) absorb(outgoing(), within_[c][i]);
    if (i >= station.far && beyond_[c].empty()) return;
    const State y = regular();
    if (!beyond_[c].empty()) absorb(y, beyond_[c][i]);
    if (i < station.far)
      add(sum.radiated, by, c, i, station.far, y, C(square, square), 2 * unit.exponent);
  }

  RateSum from_waves(const Station& station) {
    const Piece& piece = layout_->pieces()[home_];
    const double x = layout_->wavenumber() * station.radius;
    const bool host = home_ == layout_->host();
    outgoing_waves(piece.medium, x, 1, station.count, waves_.g);
    regular_waves(
        piece.medium, x, 1,
        std::span(waves_.g).first(static_cast<std::size_t>(host ? station.far : station.count)),
        waves_.f);
    const double alpha = piece.shell.alpha[1 - own_].re;
    const Couplings by = couplings(x, alpha, alpha);
    RateSum sum;
    for (int c = 0; c < 2; ++c) {
      const std::vector<Scaled>& unit = table_.over_wronskian(home_, c);
      for (int i = 0; i < station.count; ++i) {
        const auto solution = [&](bool regular) {
          const Mix& mix = table_.track(home_, regular).mix[c][i];
          return combine(mix.f, waves_.f[i], mix.g, waves_.g[i]);
        };
        add_order(
            sum, by, c, i, station, unit[i], [&] { return solution(true); },
            [&] { return host ? waves_.g[i] : solution(false); });
      }
    }
    if (is_near(*layout_, station.radius)) return sum;
    // The orders that pass the body by are the rest of the lone dipole's power.
    std::array<PowerSum, 2> lone{};
    for (int c = 0; c < 2; ++c) {
      for (int i = 0; i < station.far; ++i)
        add(lone, by, c, i, station.far, waves_.f[i], C(1.0, 1.0), 0);
    }
    for (int k = 0; k < 2; ++k) {
      PowerSum& radiated = sum.radiated[k];
      radiated = {1 + (radiated.value - lone[k].value), 1, absolute(radiated.tail - lone[k].tail)};
    }
    return sum;
  }

  void march(Marcher& marcher, std::span<const Station> stations, int count) {
    const Piece& piece = layout_->pieces()[home_];
    std::vector<double> stops(stations.size());
    std::ranges::transform(stations, stops.begin(), &Station::radius);
    Solution entry;
    for (const bool regular : {true, false}) {
      table_.entering(home_, regular, count, entry);
      marcher.march(piece, regular, entry, count, stops, regular ? regular_ : outgoing_);
      std::ranges::reverse(stops);
    }
  }

  [[nodiscard]] RateSum from_states(const Station& station, const Solution& regular,
                                    const Solution& outgoing) const {
    const double x = layout_->wavenumber() * station.radius;
    const Shell<double> medium = layout_->medium_at(layout_->pieces()[home_], station.radius);
    const Couplings by = couplings(x, medium.beta[1 - own_].re, 1);
    RateSum sum;
    for (int c = 0; c < 2; ++c) {
      for (int i = 0; i < station.count; ++i) {
        add_order(
            sum, by, c, i, station, reciprocal(wronskian(regular[c][i], outgoing[c][i])) * C(x),
            [&] { return regular[c][i]; }, [&] { return outgoing[c][i]; });
      }
    }
    return sum;
  }

  const Layout* layout_;
  RadialSolutions table_;
  std::size_t home_;
  int own_;
  Losses within_, beyond_;
  IsotropicWaves waves_;
  std::vector<Solution> regular_, outgoing_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
