// Isotropic regions at oblique incidence. There E_z and H each obey Bessel's equation with
// z² = (εμ − b²)x², so both cross a shell by the ladder's one matrix.
#pragma once

#include <span>
#include <type_traits>

#include "cloak/kernel/oblique/sheet.hpp"
#include "cloak/kernel/shell/ladder_across_shells.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Converts between the turned fields and (E_z, xE_z′), (H, xH′) in one isotropic medium.
template <class C>
struct Potentials {
  using V = PackOf<C>;
  std::array<C, 2> alpha, over_alpha;  // μ and ε
  C over_index2;                       // 1/(εμ − b²)

  /// The table holds an `Entry` in each column: a number, or a pack of problems.
  template <class Entry, class Real>
  CLOAK_INLINE Potentials(std::type_identity<Entry> /*entry*/, const Rows<Real>& rungs,
                          int column) {
    const auto entry = [&](int row)
                           CLOAK_LAMBDA { return rungs.template get<Split<Entry>>(row, column); };
    alpha = {as<C>(entry(rung::alpha)), as<C>(entry(rung::alpha + 1))};
    over_alpha = {as<C>(entry(rung::over_alpha)), as<C>(entry(rung::over_alpha + 1))};
    over_index2 = as<C>(inverse(entry(rung::index2)));
  }

  [[nodiscard]] CLOAK_INLINE Quad<C> enter(const Quad<C>& y, const Direction<V>& d) const {
    const Quad<C> field{d.physical(y[0]), d.physical(y[1])};
    const auto part = [&](int t) CLOAK_LAMBDA {
      return Pair<C>{field[t].u, cross(C(y[1 - t].u * V(d.along * d.g2)), over_alpha[1 - t],
                                       alpha[t], field[1 - t].w)};
    };
    return {part(0), part(1)};
  }

  [[nodiscard]] CLOAK_INLINE Quad<C> leave(const Quad<C>& y, const Direction<V>& d) const {
    const auto part = [&](int t) CLOAK_LAMBDA {
      const C slope = y[1 - t].w;
      const C azimuthal = minus_product(C(y[t].u * V(d.b * d.n)), alpha[t], slope) * over_index2;
      return Pair<C>{(alpha[1 - t] * y[t].u * d.around - slope * d.along) * alpha[t] * over_index2,
                     azimuthal * d.around - y[t].u * d.along};
    };
    return {part(0), part(1)};
  }

  CLOAK_INLINE void carry(Span<C>& span, const Transfer<C>& t, const Direction<V>& direction,
                          bool mild = false) const {
    // A high contrast can make both solutions alike on the way in, and again on the way out.
    CLOAK_ROLLED
    for (int pass = 0; pass < 2; ++pass) {
      CLOAK_ROLLED
      for (int j = 0; j < 2; ++j) {
        auto solution = span.of[0];
        if (pass == 0) {
          solution.y = enter(solution.y, direction);
        } else {
          solution.y = leave({t(solution.y[0]), t(solution.y[1])}, direction);
          solution.shrink = {solution.shrink.u * t.shrink, solution.shrink.w * t.shrink};
        }
        span.of[0] = span.of[1];
        span.of[1] = solution;
      }
      if (pass == 1 || !mild) span.separate();
    }
  }
};

/// Takes a pack of coupled modes through up to W shells, and their sheets.
struct CoupledCrossing {
  template <class C, class Real>
  CLOAK_INLINE static void apply(const Modes<Real>& modes, int column,
                                 std::span<const Shell<Real>> shells, const Rows<Real>& rungs,
                                 bool /*magnetic*/, bool /*plain*/,
                                 const TransferSquare<C>& square) {
    using V = PackOf<C>;
    const Direction<V> direction(count_from<V>(column), V(modes.axial));
    auto span = Span<C>::get(modes.state, column);
    for (int j = 0; j < int(shells.size()); ++j) {
      const Potentials<C> medium(std::type_identity<Real>{}, rungs, j);

      medium.carry(span, square.get(j), direction);
      span.record(modes, shells[j].frame, column);
      if (!shells[j].covered) continue;
      cross_sheet(shells[j], direction, span);
      span.record(modes, shells[j].sheet_frame, column);
    }
    span.set(modes.state, column);
  }
};

/// Takes a pack of problems through some shells, which have a pack of columns each.
template <class V, bool Lossless>
struct CoupledPackLadderJob {
  Modes<V> modes;
  Rows<double> rungs;
  int shells;
  Rows<double> table;

  template <class>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (int column = 0; column < shells * lanes<V>; column += lanes<V>) {
      const Potentials<C> medium(std::type_identity<V>{}, rungs, column);
      V contrast = magnitude(medium.over_index2);
      for (int t = 0; t < 2; ++t) {
        contrast =
            larger(contrast, larger(magnitude(medium.alpha[t]), magnitude(medium.over_alpha[t])));
      }
      const bool mild = !any_less(V(16), contrast);
      Ladder<C, double> ladder(rungs, column, 0, modes.count, 0, table);
      ladder.start(rungs, column);
      for (int i = 0; i < modes.count; ++i) {
        if (i % block == 0) ladder.begin_block(i);
        auto span = Span<C>::template get<false>(modes.state, i * lanes<V>);
        medium.carry(span, ladder.climb(i).matrix(), Direction<V>(V(i), modes.axial), mild);
        span.template set<false>(modes.state, i * lanes<V>);
      }
    }
  }
};

/// Starts from an isotropic core, given its `miller` table and its medium in column 0.
template <class Real, bool Lossless>
struct CoupledCoreJob {
  Modes<Real> modes;
  Rows<RealOf<Real>> table;
  Rows<RealOf<Real>> rungs;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    const Potentials<C> medium(std::type_identity<Real>{}, rungs, 0);
    for (int i = 0; i < modes.columns(); i += lanes<V>) {
      const Direction<V> direction(modes.template order<V>(i), V(modes.axial));
      Pair<C> f = regular<C>(table, 0, i / lanes<Real>, direction.n, lanes<Real>);
      f.rescale();
      auto span = Span<C>::fresh();
      const Pair<C> none = span.of[0].shrink;
      span.of[0].y = medium.leave({f, none}, direction);
      span.of[1].y = medium.leave({none, f}, direction);
      span.separate();
      span.template set<Scalar<Real>>(modes.state, i);
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
