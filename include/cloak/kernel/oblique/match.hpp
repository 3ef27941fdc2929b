// Matches coupled modes to the host. Near grazing its TM and TE waves become alike, so the match
// uses the two helicities, E_z ± H, which stay apart.
#pragma once

#include <array>
#include <type_traits>

#include "cloak/kernel/oblique/coupled_modes.hpp"
#include "cloak/kernel/shell/match.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// 1 + b and 1 − b, each to full relative accuracy.
template <class Real>
CLOAK_INLINE std::array<Real, 2> one_plus_minus(const Real& axial, const Real& sine) {
  const Real zero(0);
  const Real large = absolute(axial) + Real(1);
  const Real small = sine * sine / large;
  return {where_less(axial, zero, small, large), where_less(axial, zero, large, small)};
}

/// (a + tb, ta − b), which is its own inverse but for a factor 1 + t². At n = 0, where TM and TE
/// are not coupled and one may be far weaker, t is 0. Elsewhere it is 1.
template <class C, class V>
CLOAK_INLINE Pair<C> helical(const C& a, const C& b, const V& t) {
  return {a + b * t, a * t - b};
}

template <class Real>
struct CoupledMatchJob {
  Modes<Real> modes;
  HostTable<Real> host;  ///< At x sin θ.
  Real sine;
  Rows<RealOf<Real>> results;
  std::array<Sums<Real>, 2>* sums;

  /// The Wronskians of the two solutions with the host's regular and outgoing waves, by helicity.
  template <class V>
  struct Overlaps {
    Quad<Split<V>> regular, outgoing;
  };

  template <class V>
  [[nodiscard]] CLOAK_INLINE Overlaps<V> overlaps(const Span<Split<V>>& span, int i) const {
    using C = Split<V>;
    const Direction<V> direction(modes.template order<V>(i), V(modes.axial));
    const V t = smaller(direction.n, V(1));
    const std::array<Real, 2> lean = one_plus_minus(modes.axial, sine);
    const int index = i / lanes<Real>;
    const C here = host.template at<V>(index);
    const V f_above = host.template at<V>(index + 1).re * V(host.x);
    const V y_below = host.template at<V>(index - 1).im * V(host.x);
    Overlaps<V> result;
    for (int j = 0; j < 2; ++j) {
      const Pair<C> electric = direction.physical(span.of[j].y[0]);
      const Pair<C> magnetic = direction.physical(span.of[j].y[1]);
      const Pair<C> u = helical(electric.u, magnetic.u, t);
      const Pair<C> r = helical(magnetic.w, electric.w, t);
      for (int h = 0; h < 2; ++h) {
        const C own = h == 0 ? u.u : u.w;
        const C other = (h == 0 ? r.u : r.w) * V(sine * sine);
        const C f = own * V(f_above - direction.n * V(lean[1 - h]) * here.re) - other * here.re;
        const C y = own * V(direction.n * V(lean[h]) * here.im - y_below) - other * here.im;
        (j == 0 ? result.regular[h].u : result.regular[h].w) = f;
        (j == 0 ? result.outgoing[h].u : result.outgoing[h].w) = C(f.re + y.im, f.im - y.re);
      }
    }
    return result;
  }

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    std::array<Sums<V>, 2> sum;
    for (int i = 0; i < modes.columns(); i += lanes<V>) {
      const V n = modes.template order<V>(i);
      const V t = smaller(n, V(1));
      const auto span = Span<C>::template get<false>(modes.state, i);
      auto [regular, outgoing] = overlaps<V>(span, i);
      const std::array<V, 2> scale{outgoing[0].rescale(), outgoing[1].rescale()};
      const C over_det = inverse(cross(outgoing[0].u, outgoing[1].w, outgoing[0].w, outgoing[1].u));
      for (int channel = 0; channel < 2; ++channel) {
        // The incident wave has E_z = 1, or H = 1.
        const V first = scale[0] * (channel == 0 ? V(1) : t);
        const V second = scale[1] * (channel == 0 ? t : V(-1));
        const Pair<C> weight{(outgoing[1].w * first - outgoing[0].w * second) * over_det,
                             (outgoing[0].u * second - outgoing[1].u * first) * over_det};
        const Pair<C> wave{-dot(regular[0].u, weight.u, regular[0].w, weight.w),
                           -dot(regular[1].u, weight.u, regular[1].w, weight.w)};
        const Pair<C> out =
            helical(C(wave.u * V(V(1) - t * V(0.5))), C(wave.w * V(V(1) - t * V(0.5))), t);
        const V flux(sine * sine * host.wronskian);
        Match<V> mode{channel == 0 ? out.u : out.w, channel == 0 ? out.w : out.u,
                      flux * span.power(weight), flux * (squared(weight.u) + squared(weight.w))};
        if constexpr (Scalar<Real>) drop_padding(mode, n, modes.top());
        add_mode(sum[channel], mode, multiplicity(n, 0),
                 V(alternating<std::conditional_t<Scalar<Real>, V, double>>(i / lanes<Real>)));
        const C crossed = mode.amplitude;
        sum[channel].scattered = sum[channel].scattered + squared(crossed) * V(2);
        results.set(matched::coefficient + channel, i, mode.coefficient);
        if (channel == 0) results.set(matched::coupling, i, C(-crossed.im, crossed.re));
        store(results.at(matched::absorbed, i) + (channel * results.stride), mode.absorbed);
        if (!modes.traced()) continue;
        const C wronskian(V(0), V(host.wronskian));
        results.set(matched::amplitude + (2 * channel), i, weight.u * wronskian);
        results.set(matched::amplitude + (2 * channel) + 1, i, weight.w * wronskian);
        results.set(matched::helical + (2 * channel), i, wave.u);
        results.set(matched::helical + (2 * channel) + 1, i, wave.w);
      }
    }
    *sums = {over_modes<Real>(sum[0]), over_modes<Real>(sum[1])};
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
