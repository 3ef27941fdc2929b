// The regular solution at every order, by Miller's downward recurrence, which is stable for all z.
// Scaled as fₙ = Jₙ(z)/zⁿ or ψₙ(z)/zⁿ⁺¹, it needs only Z = z², and no division:
//
//     fₙ₋₁ = (2n + s) fₙ − Z fₙ₊₁        x u′ ∝ fₙ₋₁ − n fₙ
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "cloak/kernel/shell/shell.hpp"
#include "cloak/kernel/simd/elementary.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Recurrences are rescaled once in this many orders, over which they grow by less than 1e100.
inline constexpr int block = 8;
/// A block in memory: f from one order below its first, then the scale that leads to the one below.
inline constexpr int block_slots = block + 2;

inline int blocks_for(int count) { return (count + block - 1) / block; }

/// c such that Jₙ/Yₙ has fallen by this many nepers at n = z + c z^⅓.
inline double airy_width(double fall) { return cube_root(fall * fall / 3.556); }

/// The order from which the recurrence has forgotten its start by order `top`. It has to begin
/// beyond |z|, unless loss damps the other solution sooner.
template <class V>
CLOAK_INLINE int miller_start(const V& size, const V& loss, int top) {
  constexpr double digits = nepers<RealOf<V>>;
  auto z = static_cast<double>(largest_lane(size));
  double early = 0;
  if (any_less(V(1.25 * digits), loss)) {
    const V damped =
        root(V(V(double(top) * top) + size * size * V(1.25 * digits) / larger(loss, V(1e-100))));
    z = static_cast<double>(largest_lane(where_less(damped, size, V(0), size)));
    early = static_cast<double>(largest_lane(where_less(damped, size, damped, V(0))));
  }
  const double width = airy_width(digits) * cube_root(z);
  return static_cast<int>(std::max({top + (0.3 * width), z + width, early}) + (digits / 24));
}

/// Runs the recurrence for `Count` arguments at once, and keeps argument k in row k of `out`, for
/// `count` orders from `lowest`.
template <std::size_t Count, class C, class Real>
CLOAK_INLINE void miller(const std::array<C, Count>& z2, int start, int lowest, int count, int s,
                         const Rows<Real>& out) {
  using V = PackOf<C>;
  const int blocks = blocks_for(count);
  std::array<Pair<C>, Count> f;  // u is fₙ and w is fₙ₊₁.
  for (auto& pair : f) pair = {C(V(1)), C(V(0))};
  const int kept = lowest + (block * blocks) - 1;
  int ahead = std::max(start - kept, 2) + 1;
  ahead -= ahead % 2;
  V factor(2 * (kept + ahead) + s);
  const auto descend = [&](C& above, const C& here, std::size_t k)
                           CLOAK_LAMBDA { above = here * factor - z2[k] * above; };
  const auto descend_twice = [&]() CLOAK_LAMBDA {
    CLOAK_UNROLL
    for (std::size_t k = 0; k < Count; ++k) descend(f[k].w, f[k].u, k);
    factor = factor - V(2);
    CLOAK_UNROLL
    for (std::size_t k = 0; k < Count; ++k) descend(f[k].u, f[k].w, k);
    factor = factor - V(2);
  };
  while (ahead > 0) {
    descend_twice();
    ahead -= 2;
    if (ahead % block != 0) continue;
    CLOAK_UNROLL
    for (auto& pair : f) pair.rescale();
  }
  for (std::ptrdiff_t first = std::ptrdiff_t{blocks - 1} * block_slots; first >= 0;
       first -= block_slots) {
    const auto slot = [first](int index) CLOAK_LAMBDA { return (first + index) * lanes<V>; };
    CLOAK_UNROLL
    for (std::size_t k = 0; k < Count; ++k) out.set(int(k), slot(block), f[k].u);
    for (int index = block - 2; index >= 0; index -= 2) {
      descend_twice();
      CLOAK_UNROLL
      for (std::size_t k = 0; k < Count; ++k) {
        out.set(int(k), slot(index + 1), f[k].w);
        out.set(int(k), slot(index), f[k].u);
      }
    }
    CLOAK_UNROLL
    for (std::size_t k = 0; k < Count; ++k) out.set(int(k), slot(block + 1), f[k].rescale());
  }
}

/// (u, xu′) of the regular solution at mode `index`, whose order is n. `width` is the number of
/// lanes with which `miller` ran.
template <class C, class Real>
CLOAK_INLINE Pair<C> regular(const Rows<Real>& table, int row, int index, const PackOf<C>& n,
                             int width) {
  const auto place = static_cast<std::size_t>(index);
  const auto slot = static_cast<std::ptrdiff_t>((place / block * block_slots) + (place % block));
  const C f = table.template get<C>(row, (slot + 1) * width);
  return {f, table.template get<C>(row, slot * width) - f * n};
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
