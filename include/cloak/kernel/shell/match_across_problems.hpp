// Matches a pack of problems to the host, and sums their modes, in one pass. With N and D the
// Wronskians of a mode with the host's standing waves, and P = W Im(u* w) the power that enters,
//
//     c = −(|N|² + P + j Re N D*) / |N − jD|²
//
// so the sums need no coefficient, and one is formed only where it is kept.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "cloak/kernel/shell/core.hpp"
#include "cloak/kernel/shell/match.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Where the modes at the surface come from. A bare core goes straight into the match.
enum class Surface : std::uint8_t { state, core };

/// The host's waves at one order after another. Going upward, F gathers an error of the size of Y's
/// rounding, which changes no coefficient by more than its own.
template <class V>
class HostClimb {
 public:
  CLOAK_INLINE HostClimb(const Rows<double>& storage, const V& size, const Modes<V>& modes)
      : HostClimb(storage, size, modes, lowest_outgoing(size, modes.s)) {}

  V wronskian;

  CLOAK_INLINE HostWaves<V> climb(int index, const V& n, const V& growth) {
    const Pair<V> y = y_.climb(n, growth);
    if (stored_ == nullptr) {
      const Pair<V> f = f_.climb(n, growth);
      return {f.u, f.w, y.u, y.w};
    }
    const V f = load<V>(stored_ + ((index + 1) * lanes<V>)) * normal_;
    return {f, load<V>(stored_ + (index * lanes<V>)) * x_normal_ - n * f, y.u, y.w};
  }

 private:
  CLOAK_INLINE HostClimb(const Rows<double>& storage, const V& x, const Modes<V>& modes,
                         const Pair<Split<V>>& h)
      : wronskian(host_wronskian(x, modes.s)),
        f_(inverse(x), h.u.re * x, h.w.re * x),
        y_(inverse(x), -(h.u.im * x), -(h.w.im * x)) {
    if (modes.upward) return;
    stored_ = storage.data;
    normal_ = HostTable<V>(storage, x, modes.count, modes.s, h).normal;
    x_normal_ = x * normal_;
  }

  UpwardRiccati<V> f_, y_;
  V normal_{0};
  V x_normal_{0};
  const double* stored_ = nullptr;
};

/// One mode in one channel.
template <class C>
struct Wronskians {
  using V = PackOf<C>;
  C regular;      ///< N
  C singular;     ///< D
  Split<V> flux;  ///< u* w

  template <bool Noise>
  CLOAK_INLINE void set(const Pair<C>& y, const HostWaves<V>& host) {
    // In this order, two channels that have the same w share its products.
    const Pair<C> of_w{y.w * host.f, y.w * host.y};
    regular = y.u * host.vf - of_w.u;
    singular = y.u * host.vy - of_w.w;
    if constexpr (!RealValued<C>) {
      flux.im = y.u.re * y.w.im - y.u.im * y.w.re;
    }
    if constexpr (Noise) flux.re = re(C(conjugate(y.u) * y.w));
  }

  /// N − jD
  [[nodiscard]] CLOAK_INLINE Split<V> outgoing() const {
    if constexpr (RealValued<C>) {
      return {regular, -singular};
    } else {
      return {regular.re + singular.im, regular.im - singular.re};
    }
  }

  /// −c |N − jD|²
  [[nodiscard]] CLOAK_INLINE Split<V> lost(const V& wronskian) const {
    if constexpr (RealValued<C>) {
      return {squared(regular), regular * singular};
    } else {
      return {squared(regular) + flux.im * wronskian,
              regular.re * singular.re + regular.im * singular.im};
    }
  }
};

template <class V, bool Lossless, Surface From, int Channels>
struct PackMatchJob {
  using C = Number<V, Lossless>;
  using Pairs = std::array<Pair<C>, Channels>;
  struct Terms {
    std::array<Wronskians<C>, Channels> of;
    std::array<V, Channels> share;  ///< The multiplicity over |N − jD|².
  };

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
      with_core_waves<C>(*outermost, *modes, table, [&](const auto& regular) CLOAK_LAMBDA {
        match_all([&](int i, const V& n, const V& weight) CLOAK_LAMBDA {
          const Pair<C> f = regular(i, n, weight);
          return Pairs{{{magnetic ? f.u * alpha[0] : f.u, f.w}, {f.u * alpha[1], f.w}}};
        });
      });
    }
  }

  /// `mode(index, n, 2n + s)` gives the pair of each channel. A mode's arithmetic is one long
  /// chain. Cut into short loops over a few modes, several such chains are in flight at once.
  template <class Mode>
  CLOAK_INLINE void match_all(const Mode& mode) const {
    constexpr int run = 32;
    // A bare core's flux is as faint as its loss, term by term, so nothing in it cancels.
    constexpr bool noise = From == Surface::state;
    const int count = modes->count;
    const int s = modes->s;
    HostClimb<V> host(host_table, outermost->outer, *modes);
    std::array<Sums<V>, Channels> sum;
    std::array<Terms, run> pending;
    V peak(0);
    V n(s);
    for (int first = 0; first < count; first += run) {
      const int size = std::min(run, count - first);
      for (int k = 0; k < size; ++k, n = n + 1.0) {
        const V growth = n + n + V(s);
        const HostWaves<V> waves = host.climb(first + k, n, growth);
        const Pairs y = mode(first + k, n, growth);
        CLOAK_UNROLL
        for (int c = 0; c < Channels; ++c) pending[k].of[c].template set<noise>(y[c], waves);
      }
      V weight(multiplicity(double(first + s), s));
      for (int k = 0; k < size; ++k, weight = s == 1 ? V(weight + 2.0) : V(2)) {
        divide(pending[k], weight, peak);
      }
      for (int k = 0; k < size; ++k) {
        CLOAK_UNROLL
        for (int c = 0; c < Channels; ++c) {
          const Wronskians<C>& own = pending[k].of[c];
          const V share = pending[k].share[c];
          sum[c].scattered = sum[c].scattered + squared(own.regular) * share;
          sum[c].backward = own.lost(host.wronskian) * share - sum[c].backward;  // It alternates.
          if constexpr (!Lossless) sum[c].absorbed = sum[c].absorbed + own.flux.im * share;
          if constexpr (noise) sum[c].noise = sum[c].noise + absolute(own.flux.re) * share;
        }
      }
      for (int k = std::max(0, kept - first); k < size; ++k)
        keep(first + k, pending[k], host.wronskian);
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

  CLOAK_INLINE static void divide(Terms& terms, const V& weight, V& peak) {
    const V first = squared(terms.of[0].outgoing());
    if constexpr (Channels == 2) {  // One division serves both.
      const V second = squared(terms.of[1].outgoing());
      const V both = first * second;
      const V over = weight / both;
      terms.share = {over * second, over * first};
      peak = larger(peak, both);
    } else {
      terms.share[0] = weight / first;
    }
  }

  CLOAK_INLINE void keep(int index, const Terms& terms, const V& wronskian) const {
    const V over_weight(1 / multiplicity(double(index + modes->s), modes->s));
    const int column = index * lanes<V>;
    CLOAK_UNROLL
    for (int c = 0; c < Channels; ++c) {
      const int channel = Channels == 2 ? c : modes->first_channel;
      const Wronskians<C>& own = terms.of[c];
      const V over = terms.share[c] * over_weight;
      results.set(matched::coefficient + channel, column, own.lost(wronskian) * V(-over));
      store(results.at(matched::absorbed, column) + (channel * results.stride),
            Lossless ? V(0) : V(own.flux.im * wronskian * over));
      if (From == Surface::state && modes->traced()) {
        const Split<V> outgoing = own.outgoing();
        results.set(matched::amplitude + channel, column,
                    Split<V>(outgoing.im, outgoing.re) * V(-(over * wronskian)));
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
