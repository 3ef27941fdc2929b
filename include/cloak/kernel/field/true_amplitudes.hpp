// Turns a trace, whose frames are each known only up to a factor, into the true fields of the
// modes.
#pragma once

#include <array>
#include <cstddef>

#include "cloak/kernel/oblique/coupled_modes.hpp"
#include "cloak/kernel/shell/match.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The rows that an oblique frame ends with, for each incident channel. The last two are x times
/// the radial D and B, but for factors of j.
namespace component {
inline constexpr int ez = 0;
inline constexpr int q = 1;
inline constexpr int h = 2;
inline constexpr int p = 3;
inline constexpr int radial_d = 4;
inline constexpr int radial_b = 5;
inline constexpr int rows = 6;
}  // namespace component

inline namespace CLOAK_FLAGS {

/// Works inward from the surface, where matching gave the factor. Going inward only multiplies, so
/// a field behind an opaque shell underflows to zero and nothing overflows.
struct AmplitudeJob {
  Modes<double> modes;
  int frames;
  Rows<double> results;
  /// For each frame and channel, receives the absorbed power of all that lies inside. May be null.
  std::array<double, 2>* power;
  Shell<double> const* const* shells;  ///< The shell of each frame.
  double sine;

  template <class V>
  [[nodiscard]] CLOAK_INLINE V separable(const Rows<double>& frame, int channel, int i) const {
    using C = Split<V>;
    const C factor = results.get<C>(matched::amplitude + channel, i);
    const Pair<C> y = get_pair<C>(frame, channel, i);
    set_pair(frame, channel, i, Pair<C>{y.u * factor, y.w * factor});
    results.set(matched::amplitude + channel, i, factor * frame.get<C>((3 * channel) + 2, i));
    return squared(factor) * (y.u.re * y.w.im - y.u.im * y.w.re);
  }

  template <class V>
  [[nodiscard]] CLOAK_INLINE V coupled(const Rows<double>& frame, const Span<Split<V>>& span,
                                       int channel, int i) const {
    using C = Split<V>;
    const Direction<V> direction(count_from<V>(i), V(modes.axial));
    const int first = matched::amplitude + (2 * channel);
    const Pair<C> weight{results.get<C>(first, i), results.get<C>(first + 1, i)};
    auto sum = span.of[0];
    sum.update(span.of[1],
               [&](const C& a, const C& b) CLOAK_LAMBDA { return dot(a, weight.u, b, weight.w); });
    results.set(first, i, sum.shrink.u);
    results.set(first + 1, i, sum.shrink.w);
    const Rows<double> to = frame.from(std::ptrdiff_t{component::rows} * channel);
    const Pair<C> electric = direction.physical(sum.y[0]);
    const Pair<C> magnetic = direction.physical(sum.y[1]);
    to.set(component::ez, i, electric.u);
    to.set(component::p, i, electric.w);
    to.set(component::h, i, magnetic.u);
    to.set(component::q, i, magnetic.w);
    to.set(component::radial_b, i, sum.y[0].u * root(direction.g2));
    to.set(component::radial_d, i, sum.y[1].u * root(direction.g2));
    return span.power(weight);
  }

  template <class V>
  CLOAK_INLINE void run() const {
    for (int index = frames - 1; index >= 0; --index) {
      const Rows<double> frame = modes.frame(index);
      std::array<V, 2> flux{V(0), V(0)};
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const V n = count_from<V>(i + modes.s);
        const auto add = [&](int channel, const V& part) CLOAK_LAMBDA {
          flux[channel] =
              flux[channel] + where_less(V(modes.top()), n, V(0), part * multiplicity(n, modes.s));
        };
        if (modes.oblique()) {
          const auto span = Span<Split<V>>::get(frame, i);
          for (int c = 0; c < 2; ++c) add(c, coupled(frame, span, c, i));
        } else {
          for (int c = modes.first_channel; c <= modes.last_channel; ++c)
            add(c, separable<V>(frame, c, i));
        }
      }
      if (power == nullptr) continue;
      const double unit = modes.s == 1 ? 1 / shells[index]->outer : sine * sine * pi<double>() / 2;
      power[index] = {unit * sum_of_lanes(flux[0]), unit * sum_of_lanes(flux[1])};
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
