// The power that leaves and the power that each region absorbs, as fluxes of the modes. Their sum
// is what the sources emit. The real part of the Green function would give that too, but near an
// interface it is a tiny part of a large reactance.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "cloak/source/detail/amplitudes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct PowerSum {
  double value = 0;
  double size = 0;  ///< Of what was added, which sets the rounding.
  double tail = 0;  ///< An estimate of the terms left out.

  void add(const PowerSum& other, double factor) {
    value += other.value * factor;
    size += other.size * absolute(factor);
    tail += other.tail * absolute(factor);
  }
  /// The term i of `count`. By the last, they fall by about 16 nepers in that many orders.
  void add_term(double term, double term_size, int i, int count) {
    value += term;
    size += term_size;
    if (i >= count - 2) tail += absolute(term) * (0.5 + (count / 32.0));
  }
};

inline constexpr double sum_rounding = 8 * std::numeric_limits<double>::epsilon();

struct Verdict {
  double error;  ///< Relative to the emitted power.
  bool settled;  ///< More modes would not help.
};

inline Verdict judge(const Layout& layout, const PowerSum& radiated, const PowerSum& absorbed) {
  const double accuracy = layout.body().accuracy;
  const double emitted = absolute(radiated.value) + absolute(absorbed.value);
  // Past the last term, a guided wave may still rise above the rest.
  const double unseen = accuracy / 16 * absolute(absorbed.value);
  const double doubt =
      radiated.tail + absorbed.tail + unseen + (sum_rounding * (radiated.size + absorbed.size));
  const auto settled = [&](const PowerSum& sum) {
    return sum.tail <= (accuracy / 2 * absolute(sum.value)) + (sum_rounding * sum.size);
  };
  return {(emitted > 0 ? doubt / emitted : 0) + (layout.body().graded ? accuracy : 0),
          settled(radiated) && settled(absorbed)};
}

/// Im(u* w), and the size of its two terms. A solution that is nearly real keeps a faint loss's
/// digits.
inline Pair<double> inward_power(const State& y) {
  const double first = y.u.re * y.w.im;
  const double second = y.u.im * y.w.re;
  return {first - second, absolute(first) + absolute(second)};
}

/// What a sheet adds to Im(u* w), for each |u|² in channel 0 and each |w|² in channel 1.
inline double sheet_conductance(const Shell<double>& shell, int channel) {
  return shell.sheet[channel].im * (channel == 0 ? shell.outer : 1 / shell.outer);
}

/// Sums Re(u* w) over the modes of all the families, with their interference.
class PowerForm {
 public:
  PowerForm(int s, std::span<const Emitter> emitters) : s_(s) {
    for (const Emitter& emitter : emitters) {
      for (const Family& family : emitter.families) rows_.push_back({&family, {}, {}});
    }
  }

  /// `term(row, i)` gives a mode's two factors, and the size of their product.
  template <class Term>
  PowerSum sum(int count, const Term& term) {
    PowerSum total;
    for (std::size_t a = 0; a < rows_.size(); ++a) {
      Row& row = rows_[a];
      if (std::ssize(row.own) < count) overlaps(s_, *row.family, *row.family, count, row.own);
      row.modes.resize(static_cast<std::size_t>(count));
      for (int i = 0; i < count; ++i) {
        const auto [u, w, size] = term(a, i);
        row.modes[i] = {u, w};
        total.add_term(row.own[i] * real_product(u, w), row.own[i] * size, i, count);
      }
      for (std::size_t b = 0; b < a; ++b) {
        const Row& other = rows_[b];
        if (other.family->channel != row.family->channel) continue;
        if (other.family->axis == row.family->axis && other.family->zonal != row.family->zonal)
          continue;
        overlaps(s_, *row.family, *other.family, count, mutual_);
        for (int i = 0; i < count; ++i) {
          total.value += mutual_[i] * (real_product(row.modes[i].u, other.modes[i].w) +
                                       real_product(other.modes[i].u, row.modes[i].w));
        }
      }
    }
    return total;
  }

 private:
  struct Row {
    const Family* family;
    std::vector<double> own;
    std::vector<Pair<C>> modes;
  };

  static double real_product(const C& a, const C& b) { return (a.re * b.re) + (a.im * b.im); }

  int s_;
  std::vector<Row> rows_;
  std::vector<double> mutual_;
};

struct Factors {
  C u;
  C w;
  double size;
};

/// The power that flows through interfaces and into sheets.
class Fluxes {
 public:
  Fluxes(const Layout& layout, const RadialSolutions& table, std::span<const Emitter> emitters,
         std::span<const Excitation> excitations, int count)
      : layout_(&layout), table_(&table), form_(layout.s(), emitters), count_(count) {
    for (std::size_t e = 0; e < emitters.size(); ++e) {
      for (std::size_t k = 0; k < emitters[e].families.size(); ++k) {
        rows_.push_back({&excitations[e][k], emitters[e].piece, emitters[e].families[k].channel});
      }
    }
  }

  /// What a piece absorbs, with its sheet.
  PowerSum absorbed(std::size_t p) {
    const Piece& piece = layout_->pieces()[p];
    const int s = layout_->s();
    const auto unit = [s](double x) { return outgoing_unit(s) / (s == 1 ? x : 1); };
    PowerSum sum;
    if (table_->lossy(p)) {
      sum.add(inward_flux(p, true), unit(piece.shell.outer));
      if (p > 0) sum.add(inward_flux(p, false), -unit(piece.shell.inner));
    }
    if (piece.lossy_sheet()) sum.add(sheet_loss(p), unit(piece.shell.outer));
    return sum;
  }

 private:
  struct Row {
    const Amplitudes* amplitudes;
    std::size_t piece;
    int channel;
  };
  struct Mode {
    C amplitude;
    State y;
  };

  /// A mode just within a piece, at its outer or its inner end.
  [[nodiscard]] Mode mode_at(const Row& row, int i, std::size_t p, bool outer) const {
    const bool regular = row.piece > p;
    const State y = table_->at_end(p, regular, outer, row.channel, i);
    const Scaled& amplitude = row.amplitudes->of(regular)[i];
    return {amplitude.digits * two_to(amplitude.exponent + y.exponent), y};
  }

  /// Where all the sources share one solution, its own power serves them all.
  PowerSum inward_flux(std::size_t p, bool outer) {
    const auto beyond = std::ranges::count_if(rows_, [p](const Row& row) { return row.piece > p; });
    const bool shared = beyond == 0 || beyond == std::ssize(rows_);
    return form_.sum(count_, [&](std::size_t row, int i) {
      const auto [a, y] = mode_at(rows_[row], i, p, outer);
      if (!shared) {
        return Factors{a * y.u, -times_j(a * y.w), squared(a) * magnitude(y.u) * magnitude(y.w)};
      }
      const auto [power, size] = inward_power(y);
      return Factors{a, a * power, squared(a) * size};
    });
  }

  /// From the electric field, which is continuous.
  PowerSum sheet_loss(std::size_t p) {
    const Shell<double>& shell = layout_->pieces()[p].shell;
    const std::array<double, 2> loss{sheet_conductance(shell, 0), sheet_conductance(shell, 1)};
    return form_.sum(count_, [&](std::size_t row, int i) {
      const int c = rows_[row].channel;
      const auto [a, y] = mode_at(rows_[row], i, p, true);
      const C field = a * (c == 0 ? y.u : y.w);
      return Factors{field, field * loss[c], squared(field) * absolute(loss[c])};
    });
  }

  const Layout* layout_;
  const RadialSolutions* table_;
  PowerForm form_;
  int count_;
  std::vector<Row> rows_;
};

/// The power of two beams together, less that of each, halved. For one beam twice, it is its power.
inline double mutual_beam_power(const Emitter& a, const Emitter& b, double wavenumber) {
  const bool first_wider = a.beam->waist > b.beam->waist;
  const Emitter& wide = first_wider ? a : b;  // Its spectrum is the narrower one.
  const Emitter& narrow = first_wider ? b : a;
  const double reach = wavenumber * length_of(narrow.current.position);
  const BeamSpectrum other(*narrow.beam, wavenumber, 0);
  if (&a == &b) return other.power * squared(a.current.strength);
  C sum(0.0);
  for (const auto& wave : BeamSpectrum(*wide.beam, wavenumber, reach).waves) {
    sum = plus_product(sum, wave.amplitude, conjugate(other.far(wave.direction)));
  }
  return (sum * wide.current.strength * conjugate(narrow.current.strength)).re / 2;
}

/// The power of all the sources in the host alone.
inline PowerSum lone_power(std::span<const Emitter> emitters, int s, double wavenumber) {
  const auto mutual = [&](const Emitter& a, const Emitter& b) {
    if (!a.beam && !b.beam) {
      return &a == &b ? squared(a.current.strength)
                      : mutual_power(a.current, b.current, s, wavenumber);
    }
    if (a.current.channel != b.current.channel) return 0.0;
    if (a.beam && b.beam) return mutual_beam_power(a, b, wavenumber);
    const Emitter& beam = a.beam ? a : b;
    const Current& line = (a.beam ? b : a).current;
    const BeamRadiator from{{*beam.beam, wavenumber, wavenumber * length_of(line.position)},
                            beam.current.strength,
                            line.channel};
    Fields<double> there = no_fields<double>();
    add_direct(from, wavenumber, line.position, there);
    return (conjugate(line.strength) * there[line.channel][2]).re / 2;
  };
  PowerSum sum;
  for (std::size_t i = 0; i < emitters.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double part = mutual(emitters[i], emitters[j]);
      sum.add({part, absolute(part), 0}, i == j ? 1 : 2);
    }
  }
  return sum;
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
