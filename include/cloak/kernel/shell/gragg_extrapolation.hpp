// One step through a graded shell, by Gragg's midpoint rule and Richardson extrapolation. The step
// is taken with 2, 4, 6, 8, 12, 16 and 24 substeps, which all fall on 49 even nodes, and the
// results are extrapolated to order 14. The caller samples the profile, so this sees only numbers.
#pragma once

#include <array>
#include <cstddef>

#include "cloak/kernel/oblique/coupled_modes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline constexpr int graded_intervals = 48;
inline constexpr std::array<int, 7> substeps{2, 4, 6, 8, 12, 16, 24};

/// The equation's coefficients at one radius r, each times the step's length over r.
template <class Real>
struct GradedNode {
  std::array<Split<Real>, 2> alpha, over_beta, kappa;  ///< κ includes x².
  Real unit;
};

/// The weights with which the first `levels` results extrapolate to no substep, and their excess
/// over the weights that leave out the last, which estimates the error.
template <class Real>
struct Extrapolation {
  int levels;
  std::array<Real, substeps.size()> weight{}, excess{};

  explicit Extrapolation(int count) : levels(count) {
    for (int k = 0; k < levels; ++k) {
      const auto lagrange = [k](int used) {
        Real product = 1;
        for (int j = 0; j < used; ++j) {
          const int square = substeps[k] * substeps[k];
          if (j != k) product = product * square / (square - substeps[j] * substeps[j]);
        }
        return product;
      };
      weight[k] = lagrange(levels);
      excess[k] = weight[k] - (k + 1 < levels ? lagrange(levels - 1) : Real(0));
    }
  }
};

inline namespace CLOAK_FLAGS {

template <class Real, bool Oblique>
struct GradedJob {
  Modes<Real> modes;  ///< Its count is that of the modes that matter at this depth.
  const GradedNode<Real>* nodes;
  const Extrapolation<Real>* rule;
  const Real* weights;  ///< How much of each mode's error reaches the surface. Null means all.
  Rows<Real> trial;     ///< Receives the state after the step.
  Real* error;          ///< Receives the largest relative error of any component.

  /// The two pairs of one coupled solution, or the one pair of a channel.
  template <class V>
  using State = std::array<Pair<Split<V>>, Oblique ? 2 : 1>;

  template <class V, class F>
  CLOAK_INLINE static void update(State<V>& y, const State<V>& other, const F& f) {
    // g++ 11 will not unroll a loop whose condition calls a function.
    constexpr std::size_t count = std::tuple_size_v<State<V>>;
    CLOAK_UNROLL
    for (std::size_t t = 0; t < count; ++t) y[t] = {f(y[t].u, other[t].u), f(y[t].w, other[t].w)};
  }

  template <class V>
  CLOAK_INLINE static void add(State<V>& y, const State<V>& other, const V& factor) {
    update<V>(y, other,
              [&](const Split<V>& a, const Split<V>& b) CLOAK_LAMBDA { return a + b * factor; });
  }

  /// Advances y, and returns the relative error.
  template <class V, class Rate>
  CLOAK_INLINE V extrapolate(State<V>& y, const V& floor, const Rate& rate) const {
    using C = Split<V>;
    State<V> none;
    none.fill({C(V(0)), C(V(0))});
    State<V> change = none;
    State<V> doubt = none;
    for (int level = 0; level < rule->levels; ++level) {
      const int count = substeps[level];
      const Real h = Real(1) / count;
      // Changes from y are integrated, and not y itself, to keep rounding out of the extrapolation.
      State<V> before = none;
      State<V> here = none;
      for (int k = 0; k <= count; ++k) {
        State<V> point = y;
        update<V>(point, here, [](const C& a, const C& b) CLOAK_LAMBDA { return a + b; });
        State<V> next = before;
        add<V>(next, rate(nodes[std::ptrdiff_t{k} * (graded_intervals / count)], point),
               V(k % count == 0 ? h : 2 * h));
        before = here;
        here = next;
      }
      // Gragg's smoothing: the mean of the last value, and of a half step from the one before it.
      add<V>(here, before, V(1));
      add<V>(change, here, V(rule->weight[level] / 2));
      add<V>(doubt, here, V(rule->excess[level] / 2));
    }
    // What is only the rounding of the change would not shrink with the step, and so does not
    // count.
    const auto share = [&](const V& off, const V& start, const V& step) CLOAK_LAMBDA {
      const V beyond = off - (step + floor * V(200)) * V(64 * rounding<Real>());
      return V(where_less(beyond, V(0), V(0), beyond) / (start + step + V(1e-290)));
    };
    V worst(0);
    std::array<V, 3> imaginary{V(0), V(0), V(0)};
    for (std::size_t t = 0; t < y.size(); ++t) {
      CLOAK_ROLLED
      for (const auto part : {&Pair<C>::u, &Pair<C>::w}) {
        const std::array<C, 3> own{doubt[t].*part, y[t].*part, change[t].*part};
        worst = worst + share(magnitude(own[0]), V(magnitude(own[1]) + floor), magnitude(own[2]));
        for (int k = 0; k < 3; ++k) imaginary[k] = imaginary[k] + absolute(own[k].im);
      }
    }
    // A faint absorption lies in the imaginary parts, which follow a solution of their own.
    if (modes.careful) worst = worst + share(imaginary[0], imaginary[1], imaginary[2]);
    add<V>(y, change, V(1));
    return where_less(worst, V(1), worst, V(1));  // NaN becomes 1.
  }

  template <class V>
  [[nodiscard]] CLOAK_INLINE V step_separable(int i, const V& n) const {
    using C = Split<V>;
    const V order = n * (n + V(modes.s));
    V worst(0);
    for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
      State<V> y{get_pair<C>(modes.state, channel, i)};
      const auto rate = [&](const GradedNode<Real>& node, const State<V>& at) CLOAK_LAMBDA {
        const C pull = as<C>(node.over_beta[channel]) * order - as<C>(node.kappa[channel]);
        return State<V>{{{as<C>(node.alpha[channel]) * at[0].w,
                          plus_product(C(at[0].w * V(node.unit * modes.s)), pull, at[0].u)}}};
      };
      worst = larger(worst, extrapolate<V>(y, V(0), rate));
      C shrink = modes.state.template get<C>((3 * channel) + 2, i);
      if (modes.careful) {
        shrink = shrink * conjugate(y[0].u);
        y[0] = {C(squared(y[0].u)), y[0].w * conjugate(y[0].u)};
      }
      trial.set((3 * channel) + 2, i, shrink * y[0].rescale());
      set_pair(trial, channel, i, y[0]);
    }
    return worst;
  }

  template <class V>
  [[nodiscard]] CLOAK_INLINE V step_coupled(int i, const V& n) const {
    using C = Split<V>;
    const Direction<V> direction(n, V(modes.axial));
    const auto rate = [&](const GradedNode<Real>& node, const State<V>& at) CLOAK_LAMBDA {
      State<V> result;
      CLOAK_UNROLL
      for (int t = 0; t < 2; ++t) {
        const Pair<C> source = direction.physical(at[1 - t]);
        result[t] =
            direction.rate(source.u * as<C>(node.kappa[1 - t]), source.w * as<C>(node.alpha[t]),
                           at[1 - t].u * as<C>(node.over_beta[1 - t]));
      }
      return result;
    };
    auto span = Span<C>::get(modes.state, i);
    // A component may vanish by symmetry and hold only rounding. At n = 0 such a one is exactly 0.
    const V floor = smaller(n, V(1)) * V(1e-3);
    V worst(0);
    for (auto& solution : span.of) worst = larger(worst, extrapolate<V>(solution.y, floor, rate));
    span.separate();
    span.set(trial, i);
    return worst;
  }

  template <class V>
  CLOAK_INLINE void run() const {
    V worst(0);
    for (int i = 0; i < modes.count; i += lanes<V>) {
      const V order = count_from<V>(i + modes.s);
      const V top(modes.top());
      V found(0);
      if constexpr (Oblique) {
        found = step_coupled(i, smaller(order, top));
      } else {
        found = step_separable(i, smaller(order, top));
      }
      if (weights != nullptr) found = found * load<V>(weights + i);
      worst = larger(worst, where_less(top, order, V(0), found));
    }
    *error = largest_lane(worst);
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
