// exp, sin and cos on packs. The C library's cannot be inlined into a wide kernel.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "cloak/kernel/simd/split_complex.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// What is left after t ≥ 0 nepers, and what is lost. Each keeps its digits, however small.
template <class V>
struct Attenuation {
  V left;  ///< e^−t, or 0 where that would be denormal.
  V lost;  ///< 1 − e^−t
};

template <Scalar T>
CLOAK_INLINE Attenuation<T> attenuation(const T& t) {
  using std::exp, std::tanh;
  const T left = t < 700 ? T(exp(-t)) : T(0);
  return {left, t < 0.5 ? T(tanh(t / 2) * (left + 1)) : T(1 - left)};
}

/// e^jt
template <Scalar T>
CLOAK_INLINE Split<T> phasor(const T& t) {
  using std::cos, std::sin;
  return {cos(t), sin(t)};
}

#ifdef CLOAK_VECTORS

inline constexpr auto inverse_factorials = [] {
  std::array<double, 18> table{1};
  double factorial = 1;
  for (std::size_t n = 1; n < table.size(); ++n) table[n] = 1 / (factorial *= double(n));
  return table;
}();

/// Σ tᵏ/(First + 2k)!, up to the factorial of Last.
template <int First, int Last, int W>
CLOAK_INLINE Pack<W> every_other_term(const Pack<W>& t) {
  if constexpr (First == Last) {
    return std::get<Last>(inverse_factorials);
  } else {
    return every_other_term<First + 2, Last>(t) * t + std::get<First>(inverse_factorials);
  }
}

/// Adding this leaves the nearest integer in the low bits.
inline constexpr double integer_shift = 0x1.8p52;

template <int W>
CLOAK_INLINE Attenuation<Pack<W>> attenuation(const Pack<W>& t) {
  using P = Pack<W>;
  const P shifted = P(integer_shift) - smaller(t, P(700)) * std::numbers::log2e;
  const P k = shifted - integer_shift;
  const P r = -t - k * 0x1.62e42fee00000p-1 - k * 0x1.a39ef35793c76p-33;  // ln 2 in two parts
  const P power((typename P::Vector)(((typename P::Bits)shifted.v + 1023) << 52));
  const P rest = (every_other_term<2, 12>(r * r) * r + every_other_term<1, 13>(r * r)) * r;
  return {where_less(t, P(700), rest * power + power, P(0)), (P(1) - power) - rest * power};
}

/// The error is about that of rounding t, so no longer reduction would help.
template <int W>
CLOAK_INLINE Split<Pack<W>> phasor(const Pack<W>& t) {
  using P = Pack<W>;
  using Bits = typename P::Bits;
  const P shifted = t * (2 / std::numbers::pi) + integer_shift;
  const P k = shifted - integer_shift;
  const P r = t - k * 0x1.921fb50000000p+0 - k * 0x1.110b4611a6263p-26;  // π/2 in two parts
  const P t2 = -(r * r);
  const auto cosine = (Bits)every_other_term<0, 16>(t2).v;
  const auto sine = (Bits)(r * every_other_term<1, 17>(t2)).v;
  const auto quadrant = (Bits)shifted.v;
  const Bits swap = (cosine ^ sine) & -(quadrant & 1);
  return {P((typename P::Vector)(cosine ^ swap ^ (((quadrant + 1) & 2) << 62))),
          P((typename P::Vector)(sine ^ swap ^ ((quadrant & 2) << 62)))};
}

#endif  // CLOAK_VECTORS

/// A cube root from above, good to 7 %, for counting terms.
inline double rough_cube_root(double x) {
  return std::bit_cast<double>((std::bit_cast<std::uint64_t>(x) / 3) + (682ULL << 52));
}

/// One Newton step on that, good to 0.4 %.
inline double cube_root(double x) {
  const double rough = rough_cube_root(x);
  return ((2 * rough) + (x / (rough * rough))) * (1.0 / 3);
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
