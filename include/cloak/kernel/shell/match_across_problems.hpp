// Matches a pack of problems to the host, and sums their modes, in one pass. With N and D the
// Wronskians of a mode with the host's standing waves, and P = W Im(u* w) the power that enters,
//
//     c = −(|N|² + P + j Re N D*) / |N − jD|²
//
// so the sums need no coefficient, and one is formed only where it is kept.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "cloak/kernel/shell/core.hpp"
#include "cloak/kernel/shell/match.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Where the modes at the surface come from. A bare core goes straight into the match.
enum class Surface : std::uint8_t { state, core_table, core_upward };

/// Upward, a sphere's regular solution needs no run-in and no table.
template <class V>
CLOAK_INLINE bool climbs_stably(const Split<V>& z2, const Modes<V>& modes) {
  const double least = smallest_lane(z2.re);
  if (modes.s == 0 || least < 0.5 * modes.top() * modes.top()) return false;
  const double phase = std::sqrt(least);  // Re z is at least this, and Im z = Im z²/(2 Re z).
  return modes.top() <= last_upward_order(phase, largest_lane(absolute(z2.im)) / (2 * phase));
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

/// The terms of one mode in one channel, all but for the factor 1/|N − jD|².
template <class V>
struct MatchTerms {
  Split<V> outgoing;  ///< N − jD
  Split<V> lost;      ///< −c
  V radiated;         ///< |N|²
  Split<V> flux;      ///< u* w

  MatchTerms() = default;
  template <class C>
  CLOAK_INLINE MatchTerms(const Pair<C>& y, const HostWaves<V>& host, const V& wronskian) {
    // In this order, two channels that have the same w share its products.
    const Pair<C> of_u{y.u * host.vf, y.u * host.vy};
    const Pair<C> of_w{y.w * host.f, y.w * host.y};
    const C regular = of_u.u - of_w.u;
    const C singular = of_u.w - of_w.w;
    radiated = squared(regular);
    if constexpr (RealValued<C>) {
      outgoing = {regular, -singular};
      flux = Split<V>(V(0));
      lost = {radiated, regular * singular};
    } else {
      outgoing = {regular.re + singular.im, regular.im - singular.re};
      flux = {y.u.re * y.w.re + y.u.im * y.w.im, y.u.re * y.w.im - y.u.im * y.w.re};
      lost = {radiated + flux.im * wronskian, regular.re * singular.re + regular.im * singular.im};
    }
  }
};

template <class V, bool Lossless, Surface From, int Channels>
struct PackMatchJob {
  using C = Number<V, Lossless>;
  using Pairs = std::array<Pair<C>, Channels>;

  const Modes<V>* modes;
  const Shell<V>* outermost;
  Rows<double> table;  ///< For the core's regular solution.
  Rows<double> host_table;
  Rows<double> results;
  int kept;  ///< The modes from this index on go to `results`.
  std::array<Sums<V>, 2>* sums;

  template <class>
  CLOAK_INLINE void run() const {
    if constexpr (From == Surface::state) {
      const Rows<double> state = modes->state.from(3 * modes->first_channel);
      match_all([state](int i, const V& /*n*/, const V& /*weight*/) CLOAK_LAMBDA {
        Pairs y;
        CLOAK_UNROLL
        for (int c = 0; c < Channels; ++c) y[c] = get_pair<C>(state, c, i * lanes<V>);
        return y;
      });
    } else {
      const std::array<C, 2> alpha{as<C>(outermost->alpha[0]), as<C>(outermost->alpha[1])};
      const bool magnetic = any_less(V(0), magnitude(C(alpha[0] - V(1))));
      const auto spread = [&](const Pair<C>& f) CLOAK_LAMBDA {
        return Pairs{{{magnetic ? f.u * alpha[0] : f.u, f.w}, {f.u * alpha[1], f.w}}};
      };
      const C z2 = as<C>(argument_squared(*outermost, *modes));
      if constexpr (From == Surface::core_table) {
        const Rows<double> own = table;
        isotropic_core(z2, modes->count, modes->s, own);
        match_all([&](int i, const V& n, const V& /*weight*/)
                      CLOAK_LAMBDA { return spread(regular<C>(own, 0, i, n, lanes<V>)); });
      } else {
        UpwardRiccati<C> psi(z2);
        match_all([&](int /*i*/, const V& n, const V& weight)
                      CLOAK_LAMBDA { return spread(psi.climb(n, weight)); });
      }
    }
  }

  /// `mode(index, n, multiplicity)` gives the pair of each channel.
  template <class Mode>
  CLOAK_INLINE void match_all(const Mode& mode) const {
    const int count = modes->count;
    const int s = From == Surface::core_upward ? 1 : modes->s;
    const int first_kept = kept;
    const HostTable<V> host(host_table, outermost->outer, count, s);
    std::array<Sums<V>, Channels> sum;
    V peak(0);
    V n(s);
    V weight(1 + (2 * s));
    for (int i = 0; i < count; ++i, n = n + 1.0, weight = s == 1 ? V(weight + 2.0) : V(2)) {
      const HostWaves<V> waves = host.waves(i, n);
      const Pairs y = mode(i, n, weight);
      std::array<MatchTerms<V>, Channels> terms;
      std::array<V, Channels> share;
      CLOAK_UNROLL
      for (int c = 0; c < Channels; ++c) {
        terms[c] = {y[c], waves, host.wronskian};
        share[c] = squared(terms[c].outgoing);
      }
      if constexpr (Channels == 2) {  // One division serves both.
        const V both = share[0] * share[1];
        const V over = weight / both;
        share = {over * share[1], over * share[0]};
        peak = larger(peak, both);
      } else {
        share[0] = weight / share[0];
      }
      CLOAK_UNROLL
      for (int c = 0; c < Channels; ++c) {
        sum[c].scattered = sum[c].scattered + terms[c].radiated * share[c];
        sum[c].backward = terms[c].lost * share[c] - sum[c].backward;  // The sign alternates.
        if constexpr (!Lossless) {
          sum[c].absorbed = sum[c].absorbed + terms[c].flux.im * share[c];
          sum[c].noise = sum[c].noise + absolute(terms[c].flux.re) * share[c];
        }
      }
      if (i < first_kept) continue;
      const double over_weight = 1 / multiplicity(double(i + s), s);
      CLOAK_UNROLL
      for (int c = 0; c < Channels; ++c)
        keep(c, i, terms[c], share[c] * over_weight, host.wronskian);
    }
    const V sign((count + s) % 2 == 0 ? 1 : -1);
    const V overflow = peak * 0.0;  // NaN if it happened, so that the lane is solved alone.
    if constexpr (Channels == 1) (*sums)[1 - modes->first_channel] = {};
    CLOAK_UNROLL
    for (int c = 0; c < Channels; ++c) {
      (*sums)[modes->first_channel + c] = {
          sum[c].scattered + overflow, sum[c].absorbed * host.wronskian,
          sum[c].noise * host.wronskian * 2.0, sum[c].backward * sign};
    }
  }

  CLOAK_INLINE void keep(int c, int i, const MatchTerms<V>& terms, const V& over,
                         const V& wronskian) const {
    const int channel = Channels == 2 ? c : modes->first_channel;
    const int column = i * lanes<V>;
    results.set(matched::coefficient + channel, column, terms.lost * V(-over));
    store(results.at(matched::absorbed, column) + (channel * results.stride),
          V(terms.flux.im * wronskian * over));
    if (From == Surface::state && modes->traced()) {
      results.set(matched::amplitude + channel, column,
                  Split<V>(terms.outgoing.im, terms.outgoing.re) * V(-(over * wronskian)));
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
