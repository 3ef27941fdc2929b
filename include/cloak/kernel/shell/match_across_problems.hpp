// Matches a pack of problems to the host, and sums their modes, in one pass. With N and D the
// Wronskians of a mode with the host's standing waves, and P = W Im(u* w) the power that enters,
//
//     c = −(|N|² + P + j Re N D*) / |N − jD|²
//
// so the sums need no coefficient, and one is formed only where it is kept.
#pragma once

#include <array>
#include <cstdint>

#include "cloak/kernel/shell/core.hpp"
#include "cloak/kernel/shell/match.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Where the modes at the surface come from. A bare core goes straight into the match.
enum class Surface : std::uint8_t { state, core_table, core_upward };

/// Upward, a sphere's regular solution needs no run-in and no table. That is stable while the
/// orders stay below |z|, and the other solution gains less than three nepers through loss.
template <class V>
CLOAK_INLINE bool climbs_stably(const Split<V>& z2, const Modes<V>& modes) {
  const V top2(1.25 * modes.top() * modes.top());
  if (modes.s == 0 || any_less(z2.re, top2)) return false;
  const V gain = z2.im * top2;  // 2 Im z · n²/|z|² is at most this over (Re z²)^(3/2).
  return !any_less(V(z2.re * z2.re * z2.re * 49.0), V(gain * gain));
}

/// ψₙ(z) of a sphere, upward from n = 1, up to a factor.
template <class C>
class UpwardRiccati {
  using V = PackOf<C>;

 public:
  CLOAK_INLINE explicit UpwardRiccati(const C& z2) {
    const C z = root(z2);
    const Split<V> turn = phasor(re(z));
    const V small = RealValued<C> ? V(1) : attenuation(V(absolute(im(z)) * 2.0));
    const V even = V(1) + small;
    const V odd = where_less(im(z), V(0), V(small - 1.0), V(1.0 - small));
    over_z_ = inverse(z);
    below_ = as<C>(Split<V>(turn.im * even, turn.re * odd));
    here_ = below_ * over_z_ - as<C>(Split<V>(turn.re * even, -(turn.im * odd)));
  }

  /// (u, xu′) at the order n. Calls must come in order.
  CLOAK_INLINE Pair<C> climb(const V& n, const V& twice_plus_one) {
    const C u = here_ * over_z_;
    const C above = u * twice_plus_one - below_;
    const Pair<C> f{u, below_ - u * n};
    below_ = here_;
    here_ = above;
    return f;
  }

 private:
  C over_z_, below_, here_;
};

template <class V, bool Lossless, Surface From>
struct PackMatchJob {
  Modes<V> modes;
  const Shell<V>* outermost;
  Rows<double> table;  ///< For the core's regular solution.
  Rows<double> host_table;
  Rows<double> results;
  int kept;  ///< The modes from this index on go to `results`.
  std::array<Sums<V>, 2>* sums;

  template <class>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    if constexpr (From == Surface::state) {
      match_all([&](int i, const V& /*n*/, const V& /*weight*/) CLOAK_LAMBDA {
        return [this, i](int c) CLOAK_LAMBDA { return get_pair<C>(modes.state, c, i * lanes<V>); };
      });
    } else {
      const std::array<C, 2> alpha{as<C>(outermost->alpha[0]), as<C>(outermost->alpha[1])};
      const bool magnetic = any_less(V(0), magnitude(C(alpha[0] - V(1))));
      const auto spread = [&](const Pair<C>& f) CLOAK_LAMBDA {
        return [&, f](int c)
                   CLOAK_LAMBDA { return Pair<C>{c == 1 || magnetic ? f.u * alpha[c] : f.u, f.w}; };
      };
      const C z2 = as<C>(argument_squared(*outermost, modes));
      if constexpr (From == Surface::core_table) {
        isotropic_core(z2, modes.count, modes.s, table);
        match_all([&](int i, const V& n, const V& /*weight*/)
                      CLOAK_LAMBDA { return spread(regular<C>(table, 0, i, n, lanes<V>)); });
      } else {
        UpwardRiccati<C> psi(z2);
        match_all([&](int /*i*/, const V& n, const V& weight)
                      CLOAK_LAMBDA { return spread(psi.climb(n, weight)); });
      }
    }
  }

  /// `mode(index, n, multiplicity)` gives a function from a channel to its pair.
  template <class Mode>
  CLOAK_INLINE void match_all(const Mode& mode) const {
    const HostTable<V> host(host_table, outermost->outer, modes.count, modes.s);
    std::array<Sums<V>, 2> sum;
    V n(modes.s);
    V sign(1 - (2 * modes.s));
    for (int i = 0; i < modes.count; ++i, n = n + V(1), sign = -sign) {
      const HostWaves<V> waves = host.waves(i, n);
      const V weight = multiplicity(n, From == Surface::core_upward ? 1 : modes.s);
      const auto pair = mode(i, n, weight);
      CLOAK_UNROLL
      for (int c = 0; c < 2; ++c) {
        if (c < modes.first_channel || c > modes.last_channel) continue;
        add(sum[c], c, i, pair(c), waves, host.wronskian, weight, sign);
      }
    }
    CLOAK_UNROLL
    for (int c = 0; c < 2; ++c) {
      (*sums)[c] = {sum[c].scattered, sum[c].absorbed * host.wronskian,
                    sum[c].noise * host.wronskian, sum[c].backward};
    }
  }

  template <class C>
  CLOAK_INLINE void add(Sums<V>& sum, int channel, int i, const Pair<C>& y,
                        const HostWaves<V>& host, const V& wronskian, const V& weight,
                        const V& sign) const {
    const C regular = y.u * host.vf - y.w * host.f;
    const C singular = y.u * host.vy - y.w * host.y;
    const V radiated = squared(regular);
    Split<V> outgoing(re(regular), -re(singular));
    Split<V> lost(radiated, re(regular) * re(singular));
    V flux(0);
    if constexpr (!Lossless) {
      outgoing = {regular.re + singular.im, regular.im - singular.re};
      flux = y.u.re * y.w.im - y.u.im * y.w.re;
      lost = {radiated + flux * wronskian, lost.im + regular.im * singular.im};
    }
    const V over = inverse(squared(outgoing));
    const V share = over * weight;
    sum.scattered = sum.scattered + radiated * share;
    sum.backward = sum.backward - lost * V(share * sign);
    if constexpr (!Lossless) {
      sum.absorbed = sum.absorbed + flux * share;
      sum.noise = sum.noise + magnitude(y.u) * magnitude(y.w) * share;
    }
    if (i < kept) return;
    const int column = i * lanes<V>;
    results.set(matched::coefficient + channel, column, lost * V(-over));
    store(results.at(matched::absorbed, column) + (channel * results.stride),
          V(flux * wronskian * over));
    if (From == Surface::state && modes.traced()) {
      results.set(matched::amplitude + channel, column,
                  Split<V>(outgoing.im, outgoing.re) * V(-(over * wronskian)));
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
