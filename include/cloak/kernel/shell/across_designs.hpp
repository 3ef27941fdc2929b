// The kernels with lanes across designs that have the same sequence of shells. Nothing here is
// sequential across lanes, so every recurrence runs at full width.
#pragma once

#include <array>
#include <cstddef>

#include "cloak/kernel/shell/core.hpp"
#include "cloak/kernel/shell/ladder.hpp"
#include "cloak/kernel/shell/match.hpp"
#include "cloak/kernel/shell/taylor.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The shells of each lane's design. Mode i of the state is at column i × lanes.
struct Designs {
  Modes<double> modes;
  std::array<const Shell<double>*, most_lanes> shells;
};

/// What a design leaves of its modes: the sums, and the last two terms for the error estimate.
struct Outcome {
  std::array<Sums<double>, 2> sums;
  std::array<double, 2> last_coefficient, last_absorbed;
};

inline namespace CLOAK_FLAGS {

/// One member of the shell `index` of every design.
template <class C, class F>
CLOAK_INLINE C across(const Designs& designs, std::size_t index, const F& member) {
  using V = PackOf<C>;
  return as<C>(Split<V>(
      gather<V>([&](int k) CLOAK_LAMBDA { return re(member(designs.shells[k][index])); }),
      gather<V>([&](int k) CLOAK_LAMBDA { return im(member(designs.shells[k][index])); })));
}

/// α, β and κ.
template <class C>
CLOAK_INLINE std::array<C, 3> medium_across(const Designs& designs, std::size_t index, int c) {
  return {
      across<C>(designs, index, [c](const auto& shell) CLOAK_LAMBDA { return shell.alpha[c]; }),
      across<C>(designs, index, [c](const auto& shell) CLOAK_LAMBDA { return shell.beta[c]; }),
      across<C>(designs, index, [c](const auto& shell) CLOAK_LAMBDA { return shell.kappa[c]; })};
}

template <class V>
CLOAK_INLINE V outer_across(const Designs& designs, std::size_t index) {
  return across<V>(designs, index, [](const auto& shell) CLOAK_LAMBDA { return shell.outer; });
}

template <bool Lossless>
struct DesignsCoreJob {
  Designs designs;
  Rows<double> table;
  bool electric;  ///< If the cores are walls.

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    const Modes<double>& modes = designs.modes;
    const bool walled = designs.shells[0]->method == Method::wall;
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      if (walled) {
        for (int i = 0; i < modes.count; ++i)
          set_pair(modes.state, c, i * lanes<V>, wall<C>(c, electric));
        continue;
      }
      const std::array<C, 3> medium = medium_across<C>(designs, 0, c);
      if (c == modes.first_channel) {
        isotropic_core(C(medium[0] * medium[2] * squared(outer_across<V>(designs, 0))), modes.count,
                       modes.s, table);
      }
      V n(modes.s);
      for (int i = 0; i < modes.count; ++i, n = n + V(1)) {
        const Pair<C> f = regular<C>(table, 0, i, n, lanes<V>);
        set_pair(modes.state, c, i * lanes<V>, Pair<C>{f.u * medium[0], f.w});
      }
    }
  }
};

template <bool Lossless>
struct DesignsTaylorJob {
  Designs designs;
  std::size_t first, last;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    const Modes<double>& modes = designs.modes;
    for (std::size_t index = first; index < last; ++index) {
      const V inner = outer_across<V>(designs, index - 1);
      const V thickness =
          across<V>(designs, index, [](const auto& shell) CLOAK_LAMBDA { return shell.thickness; });
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        const std::array<C, 3> medium = medium_across<C>(designs, index, c);
        RadialEquation<C> equation(medium[0], medium[1], medium[2], inner, modes.s, false);
        for (int i = 0; i < modes.count; ++i) {
          equation.set_order(V(i + modes.s));
          ScaledPair<C> y{get_pair<C>(modes.state, c, i * lanes<V>), C(V(1))};
          walk(equation, thickness, modes.depth, y);
          set_pair(modes.state, c, i * lanes<V>, y);
        }
      }
    }
  }
};

template <bool Lossless>
struct DesignsLadderJob {
  Modes<double> modes;
  Rows<double> rungs;  ///< One pack of columns for each shell.
  int shells;
  bool magnetic;  ///< Some μ is not the host's.
  Rows<double> table;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (int index = 0; index < shells; ++index) {
      const int column = index * lanes<V>;
      Ladder<C, double> ladder(rungs, column, modes.count, modes.s, table);
      for (int i = 0; i < modes.count; ++i) {
        if (i % block == 0) ladder.begin_block(i);
        const Transfer<C> t = ladder.climb(i);
        CLOAK_UNROLL
        for (int c = 0; c < 2; ++c) {
          if (c < modes.first_channel || c > modes.last_channel) continue;
          Pair<C> y = get_pair<C>(modes.state, c, i * lanes<V>);
          const bool scaled = c == 1 || magnetic;
          y = t({y.u, scaled ? C(y.w * rungs.get<C>(rung::alpha + c, column)) : y.w});
          if (scaled) y.w = y.w * rungs.get<C>(rung::over_alpha + c, column);
          if ((shells - index) % 4 == 1) y.rescale();
          set_pair(modes.state, c, i * lanes<V>, y);
        }
      }
    }
  }
};

template <bool Lossless>
struct DesignsMatchJob {
  Designs designs;
  std::size_t outermost;
  Rows<double> storage;
  Outcome* outcomes;

  template <class V>
  CLOAK_INLINE void run() const {
    const Modes<double>& modes = designs.modes;
    const HostTable<V> host(storage, outer_across<V>(designs, outermost), modes.count, modes.s);
    std::array<V, 2> coefficient{V(0), V(0)};
    std::array<V, 2> absorbed{V(0), V(0)};
    std::array<Sums<V>, 2> sums;
    V n(modes.s);
    V sign(1 - (2 * modes.s));
    for (int i = 0; i < modes.count; ++i, n = n + V(1), sign = -sign) {
      const HostWaves<V> waves = host.waves(i, n);
      const V weight = multiplicity(n, modes.s);
      CLOAK_UNROLL
      for (int c = 0; c < 2; ++c) {
        if (c < modes.first_channel || c > modes.last_channel) continue;
        const Match<V> mode = match(get_pair<Number<V, Lossless>>(modes.state, c, i * lanes<V>),
                                    waves, host.wronskian);
        add_mode(sums[c], mode, weight, sign);
        if (const int left = modes.count - 1 - i; left < 2) {
          coefficient[left] = coefficient[left] + magnitude(mode.coefficient);
          absorbed[left] = absorbed[left] + absolute(mode.absorbed);
        }
      }
    }
    CLOAK_UNROLL
    for (int k = 0; k < lanes<V>; ++k) {
      for (int c = 0; c < 2; ++c) {
        const Sums<V>& own = sums[c];
        outcomes[k].sums[c] = {lane(own.scattered, k),
                               lane(own.absorbed, k),
                               lane(own.noise, k),
                               {lane(own.backward.re, k), lane(own.backward.im, k)}};
      }
      outcomes[k].last_coefficient = {lane(coefficient[0], k), lane(coefficient[1], k)};
      outcomes[k].last_absorbed = {lane(absorbed[0], k), lane(absorbed[1], k)};
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
