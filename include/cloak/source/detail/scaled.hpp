// Numbers with an exponent of their own. At the order 5,000, a regular wave and an outgoing one
// lie 40,000 decades apart, and only their product is of an ordinary size.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "cloak/kernel/shell/shell.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

using C = Split<double>;

/// The exponent of an exact zero, which then never outweighs the other term of a sum.
inline constexpr std::int64_t zero_exponent = -(std::int64_t{1} << 50);
/// What a solution gains across a barrier that lets nothing through.
inline constexpr std::int64_t opaque_exponent = std::int64_t{1} << 20;

/// 0 where it would be denormal, and infinite where it overflows.
CLOAK_INLINE double two_to(std::int64_t exponent) {
  return std::bit_cast<double>(std::clamp<std::int64_t>(exponent + 1023, 0, 2047) << 52);
}

/// The same for a pack, or one number, of whole exponents.
template <class V>
CLOAK_INLINE V two_to_each(const V& exponent) {
  const V biased = smaller(larger(exponent, V(-1023)), V(1024)) + V(0x1.8p52 + 1023);
  if constexpr (Scalar<V>) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(biased) << 52);
  } else {
    return V((typename V::Vector)((typename V::Bits)biased.v << 52));
  }
}

/// Of a number that is not negative.
CLOAK_INLINE std::int64_t exponent_of(double value) {
  return (std::bit_cast<std::int64_t>(value) >> 52) - 1023;
}

CLOAK_INLINE C times_j(const C& a) { return {-a.im, a.re}; }
CLOAK_INLINE C from_complex(const std::complex<double>& a) { return {a.real(), a.imag()}; }

/// `digits` × 2^`exponent`
struct Scaled {
  C digits{0.0};
  std::int64_t exponent = zero_exponent;

  [[nodiscard]] CLOAK_INLINE C value() const { return digits * two_to(exponent); }
  [[nodiscard]] CLOAK_INLINE Scaled normalised() const {
    const double size = magnitude(digits);
    if (size < 1e-300) return {};
    return {digits * inverse_scale(size), exponent + exponent_of(size)};
  }

  CLOAK_INLINE friend Scaled operator*(const Scaled& a, const Scaled& b) {
    return {a.digits * b.digits, a.exponent + b.exponent};
  }
  CLOAK_INLINE friend Scaled operator*(const Scaled& a, const C& b) {
    return {a.digits * b, a.exponent};
  }
  CLOAK_INLINE friend Scaled operator-(const Scaled& a) { return {-a.digits, a.exponent}; }
  CLOAK_INLINE friend Scaled operator+(const Scaled& a, const Scaled& b) {
    const std::int64_t top = std::max(a.exponent, b.exponent);
    return {a.digits * two_to(a.exponent - top) + b.digits * two_to(b.exponent - top), top};
  }
};

CLOAK_INLINE Scaled reciprocal(const Scaled& a) {
  const Scaled plain = a.normalised();
  return {inverse(plain.digits), -plain.exponent};
}

/// One mode's (u, w) at one radius, times 2^`exponent`.
struct State {
  C u{0.0};
  C w{0.0};
  std::int64_t exponent = 0;

  [[nodiscard]] CLOAK_INLINE State normalised() const {
    const double size = magnitude(u) + magnitude(w);
    const double scale = inverse_scale(size);
    return {u * scale, w * scale, exponent + exponent_of(size)};
  }
};

/// a·f + b·g
CLOAK_INLINE State combine(const Scaled& a, const State& f, const Scaled& b, const State& g) {
  const std::int64_t top = std::max(a.exponent + f.exponent, b.exponent + g.exponent);
  const C p = a.digits * two_to(a.exponent + f.exponent - top);
  const C q = b.digits * two_to(b.exponent + g.exponent - top);
  return {dot(p, f.u, q, g.u), dot(p, f.w, q, g.w), top};
}

/// a/b, for two multiples of one solution.
CLOAK_INLINE Scaled ratio(const State& a, const State& b) {
  return {dot(a.u, conjugate(b.u), a.w, conjugate(b.w)) * (1 / (squared(b.u) + squared(b.w))),
          a.exponent - b.exponent};
}

/// a.w·b.u − a.u·b.w. Over xˢ, it is the same at every radius for two solutions.
CLOAK_INLINE Scaled wronskian(const State& a, const State& b) {
  return {cross(a.w, b.u, a.u, b.w), a.exponent + b.exponent};
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
