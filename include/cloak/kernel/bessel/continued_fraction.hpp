// The regular solution of any complex order, ν² = Λ + s/4, by the continued fraction for J′/J in
// the form of Miller's recurrence, which has no division.
#pragma once

#include "cloak/kernel/shell/shell.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// (u, xu′) where z² = `z2`. For a complex order the recurrence is stable only while |z| stays
/// below it, so this needs |z²| ≤ 1 or |z²| ≤ Re Λ/2. T is C, or C with a derivative.
template <class T, class C>
CLOAK_INLINE Pair<T> regular_of_order(const T& lambda, const C& z2, int s) {
  using V = PackOf<C>;
  const T twice = root(T(lambda * V(4) + V(s)));
  Pair<T> f{T(V(1)), T(V(0))};  // Of orders ν + k and ν + k + 1, scaled as in miller.hpp.
  for (int k = 2 * static_cast<int>((nepers<RealOf<V>> / 3.5) + 1); k > 0; k -= 2) {
    f.w = (twice + V(2 * k)) * f.u - f.w * z2;
    f.u = (twice + V(2 * (k - 1))) * f.w - f.u * z2;
    if (k % 8 == 2) f.rescale();
  }
  return {f.u, (twice + V(s)) * f.u * V(0.5) - f.w * z2};
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
