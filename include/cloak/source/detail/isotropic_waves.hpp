// The regular wave F and the outgoing one G of an isotropic medium, as (u, xu′), at any number of
// orders. Their Wronskian is xˢ. In the host F is J or ψ, and G is −jκ times H⁽²⁾ or ξ.
//
// With the index m, they are scaled as Jₙ/mⁿ and mⁿHₙ. The recurrences then hold only m², and a
// faint loss stays a faint imaginary part that keeps its digits.
#pragma once

#include <cmath>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "cloak/kernel/bessel/hankel.hpp"
#include "cloak/kernel/bessel/miller.hpp"
#include "cloak/source/detail/scaled.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// κ
inline double outgoing_unit(int s) { return s == 1 ? 1 : std::numbers::pi / 2; }

struct WaveMedium {
  C index2{1.0};
  C rate{0.0, 1.0};  ///< jm, with the sign for which G decays or carries power outward.

  WaveMedium() = default;
  WaveMedium(const C& alpha, const C& kappa) : index2(alpha * kappa), rate(root(C(-index2))) {
    if (rate.re == 0 && alpha.re < 0) rate = -rate;
  }
};

/// The recurrences are brought back to 1 only when they leave this range.
CLOAK_INLINE bool out_of_range(double size) { return size > 0x1p60 || size < 0x1p-60; }

inline State lowest_outgoing_wave(const WaveMedium& medium, double x, int s) {
  const C zeta = medium.rate * x;
  const Pair<C> seed = outgoing_seed(zeta, s);
  C factor = phasor(-zeta.im) * (s == 1 ? 1 / x : 1.0);
  const double halvings = std::floor(zeta.re * std::numbers::log2e);
  if (zeta.re > 0) factor = factor * std::exp((halvings * std::numbers::ln2) - zeta.re);
  return State{seed.u * factor, seed.w * factor, -static_cast<std::int64_t>(halvings)}.normalised();
}

/// G at `count` orders from s, by the upward recurrence.
inline void outgoing_waves(const WaveMedium& medium, double x, int s, int count,
                           std::vector<State>& out) {
  out.resize(static_cast<std::size_t>(count));
  const double over_x = 1 / x;
  const C pull = medium.index2 * x;
  State g = lowest_outgoing_wave(medium, x, s);
  double n = s;
  C above = (g.u * (n + s) - g.w) * over_x;
  for (State& entry : out) {
    entry = g;
    n += 1;
    g.w = pull * g.u - above * n;
    const C next = above * (((2 * n) + s) * over_x) - medium.index2 * g.u;
    g.u = std::exchange(above, next);
    if (const double size = magnitude(g.u) + magnitude(g.w); out_of_range(size)) {
      above = above * inverse_scale(size);
      g = g.normalised();
    }
  }
}

/// F at the orders of `outgoing`, by Miller's downward recurrence.
inline void regular_waves(const WaveMedium& medium, double x, int s,
                          std::span<const State> outgoing, std::vector<State>& out) {
  const auto count = static_cast<int>(outgoing.size());
  out.resize(outgoing.size());
  if (medium.rate == C(0.0, 1.0) && x > 2 * (count + 1)) {
    // Far out in the host, Miller's would start near the order x.
    const double unit = -1 / outgoing_unit(s);
    for (int i = 0; i < count; ++i) {
      out[i] = {C(outgoing[i].u.im * unit), C(outgoing[i].w.im * unit), outgoing[i].exponent};
    }
    return;
  }
  const double over_x = 1 / x;
  State f{C(1.0), C(0.0), 0};  // u is Fₙ, and w is Fₙ₊₁.
  const int top = s + count - 1;
  for (int n = miller_start(modulus(medium.rate) * x, medium.rate.re * x, top) + 2; n >= s; --n) {
    const C pull = medium.index2 * f.w;
    if (n <= top) out[n - s] = {f.u, f.u * double(n + s) - pull * x, f.exponent};
    f.w = f.u;
    f.u = f.u * (((2.0 * n) + s) * over_x) - pull;
    if (out_of_range(magnitude(f.u) + magnitude(f.w))) f = f.normalised();
  }
  const Scaled scale =
      (reciprocal(wronskian(out[0], outgoing[0])) * C(s == 1 ? x : 1.0)).normalised();
  for (State& entry : out) {
    entry = {entry.u * scale.digits, entry.w * scale.digits, entry.exponent + scale.exponent};
  }
}

/// Both waves at one radius.
struct IsotropicWaves {
  std::vector<State> f, g;

  void fill(const WaveMedium& medium, double x, int s, int count) {
    outgoing_waves(medium, x, s, count, g);
    regular_waves(medium, x, s, g, f);
  }
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
