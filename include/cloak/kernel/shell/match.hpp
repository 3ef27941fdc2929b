// Matches the modes at the surface to the incident and the outgoing wave.
#pragma once

#include <array>

#include "cloak/kernel/bessel/host_waves.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// One incident channel's sums over the modes, each mode weighted by its multiplicity.
template <class V>
struct Sums {
  V scattered{0};
  V absorbed{0};
  V noise{0};  ///< `absorbed` is a difference of terms of this size.
  Split<V> backward{V(0)};
};

/// The rows of the table of results, with one column for each mode.
namespace matched {
inline constexpr int coefficient = 0;  ///< Of the outgoing wave, for the two channels.
inline constexpr int coupling = 2;     ///< The cross-polarised coefficient.
inline constexpr int absorbed = 3;     ///< The two channels, as the two parts of the row.
inline constexpr int rows = 4;
// Only a trace has these.
inline constexpr int amplitude = 4;  ///< What the last state must be multiplied by: 2, or 2 × 2.
inline constexpr int helical = 8;    ///< Oblique outgoing waves by helicity, 2 × 2.
inline constexpr int traced_rows = 12;
}  // namespace matched

inline namespace CLOAK_FLAGS {

template <class V>
struct Match {
  Split<V> coefficient;
  Split<V> amplitude;
  V absorbed;
  V noise;
};

/// Absorption is the power that enters the surface. Taking it from Re c would lose all its digits
/// in a small body. The square of the pair must not overflow.
template <class C, class V>
CLOAK_INLINE Match<V> match(const Pair<C>& y, const HostWaves<V>& host, const V& wronskian) {
  using Full = Split<V>;

  const C regular = y.u * host.vf - y.w * host.f;
  const C singular = y.u * host.vy - y.w * host.y;
  Match<V> result;
  if constexpr (RealValued<C>) {
    const V over = inverse(V(regular * regular + singular * singular));
    const Full inverse_outgoing(regular * over, singular * over);
    result = {inverse_outgoing * V(-regular), inverse_outgoing, V(0), V(0)};
  } else {
    const Full outgoing(regular.re + singular.im, regular.im - singular.re);
    const V over = inverse(squared(outgoing));
    const Full inverse_outgoing = conjugate(outgoing) * over;
    const V flux = wronskian * over;
    result = {-(inverse_outgoing * regular), inverse_outgoing,
              flux * (y.u.re * y.w.im - y.u.im * y.w.re), flux * magnitude(y.u) * magnitude(y.w)};
  }
  result.amplitude = Full(result.amplitude.im, -result.amplitude.re) * wronskian;
  return result;
}

/// 2n + 1 on a sphere. On a cylinder 2, for n and −n, but 1 at n = 0.
template <class V>
CLOAK_INLINE V multiplicity(const V& n, int s) {
  return s == 1 ? V(n + n + V(1)) : smaller(V(n + V(1)), V(2));
}

template <class V>
CLOAK_INLINE void add_mode(Sums<V>& sums, const Match<V>& mode, const V& weight, const V& sign) {
  sums.scattered = sums.scattered + squared(mode.coefficient) * weight;
  sums.absorbed = sums.absorbed + mode.absorbed * weight;
  sums.noise = sums.noise + mode.noise * weight;
  sums.backward = sums.backward + mode.coefficient * V(weight * sign);
}

template <class Real, class V>
CLOAK_INLINE Sums<Real> over_modes(const Sums<V>& sums) {
  return {over_modes<Real>(sums.scattered),
          over_modes<Real>(sums.absorbed),
          over_modes<Real>(sums.noise),
          {over_modes<Real>(sums.backward.re), over_modes<Real>(sums.backward.im)}};
}

/// (−1)ⁿ for lanes that count from n.
template <class V>
CLOAK_INLINE V alternating(int n) {
  return gather<V>([](int i) CLOAK_LAMBDA { return RealOf<V>(1 - (2 * (i % 2))); }) *
         V(1 - (2 * (n % 2)));
}

/// Zeroes the lanes that only pad the last pack.
template <class V>
CLOAK_INLINE void drop_padding(Match<V>& mode, const V& n, int top) {
  const V last(top);
  const V zero(0);
  mode = {where_less(last, n, Split<V>(zero), mode.coefficient),
          where_less(last, n, Split<V>(zero), mode.amplitude),
          where_less(last, n, zero, mode.absorbed), where_less(last, n, zero, mode.noise)};
}

template <class Real, bool Lossless>
struct MatchJob {
  Modes<Real> modes;
  HostTable<Real> host;
  Rows<Real> results;
  std::array<Sums<Real>, 2>* sums;

  template <class V>
  CLOAK_INLINE void run() const {
    for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
      Sums<V> sum;
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const V n = count_from<V>(i + modes.s);
        auto y = get_pair<Number<V, Lossless>>(modes.state, channel, i);
        const V scale = y.rescale();
        Match<V> mode = match(y, host.waves(i, n), V(host.wronskian));
        if (i + lanes<V> > modes.count) drop_padding(mode, n, modes.top());
        add_mode(sum, mode, multiplicity(n, modes.s), alternating<V>(i + modes.s));
        results.set(matched::coefficient + channel, i, mode.coefficient);
        store(results.at(matched::absorbed, i) + (channel * results.stride), mode.absorbed);
        if (modes.traced()) results.set(matched::amplitude + channel, i, mode.amplitude * scale);
      }
      (*sums)[channel] = over_modes<Real>(sum);
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
