// A complex number with its parts in separate packs. Each function also takes a real pack, so one
// template serves lossy stacks and, at a quarter of the work, lossless ones.
#pragma once

#include <complex>
#include <cstddef>
#include <type_traits>

#include "cloak/kernel/simd/pack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

template <class V>
struct Split {
  V re;
  V im;

  Split() = default;
  CLOAK_INLINE Split(const V& real, const V& imaginary) : re(real), im(imaginary) {}
  CLOAK_INLINE explicit Split(const V& real) : re(real), im(0) {}
  Split(const Split&) = default;
  // NOLINTNEXTLINE(modernize-use-equals-default,bugprone-unhandled-self-assignment): as for Pack
  CLOAK_INLINE Split& operator=(const Split& other) {
    re = other.re;
    im = other.im;
    return *this;
  }

  CLOAK_INLINE friend Split operator+(const Split& a, const Split& b) {
    return {a.re + b.re, a.im + b.im};
  }
  CLOAK_INLINE friend Split operator-(const Split& a, const Split& b) {
    return {a.re - b.re, a.im - b.im};
  }
  CLOAK_INLINE friend Split operator+(const Split& a, const V& b) { return {a.re + b, a.im}; }
  CLOAK_INLINE friend Split operator-(const Split& a, const V& b) { return {a.re - b, a.im}; }
  CLOAK_INLINE friend Split operator-(const Split& a) { return {-a.re, -a.im}; }
  CLOAK_INLINE friend Split operator*(const Split& a, const V& b) { return {a.re * b, a.im * b}; }
  CLOAK_INLINE friend Split operator*(const Split& a, const Split& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend bool operator==(const Split&, const Split&) = default;
};

template <class V>
concept RealValued = Scalar<V> || (lanes<V> > 1);

/// V itself in a lossless stack, and Split<V> in any other.
template <class V, bool Lossless>
using Number = std::conditional_t<Lossless, V, Split<V>>;

// clang-format off
template <RealValued V> CLOAK_INLINE V re(const V& a) { return a; }
template <RealValued V> CLOAK_INLINE V im(const V& /*a*/) { return V(0); }
template <RealValued V> CLOAK_INLINE V conjugate(const V& a) { return a; }
template <RealValued V> CLOAK_INLINE V squared(const V& a) { return a * a; }
template <RealValued V> CLOAK_INLINE V modulus(const V& a) { return absolute(a); }
template <RealValued V> CLOAK_INLINE V magnitude(const V& a) { return absolute(a); }
template <RealValued V> CLOAK_INLINE V inverse(const V& a) { return V(1) / a; }
template <RealValued V> CLOAK_INLINE V plus_product(const V& c, const V& a, const V& b) { return c + a * b; }
template <RealValued V> CLOAK_INLINE V minus_product(const V& c, const V& a, const V& b) { return c - a * b; }

template <class V> CLOAK_INLINE V re(const Split<V>& a) { return a.re; }
template <class V> CLOAK_INLINE V im(const Split<V>& a) { return a.im; }
template <class V> CLOAK_INLINE Split<V> conjugate(const Split<V>& a) { return {a.re, -a.im}; }
/// |a|²
template <class V> CLOAK_INLINE V squared(const Split<V>& a) { return a.re * a.re + a.im * a.im; }
template <class V> CLOAK_INLINE V modulus(const Split<V>& a) { return root(squared(a)); }
/// |a| to within √2, with no square root.
template <class V> CLOAK_INLINE V magnitude(const Split<V>& a) { return absolute(a.re) + absolute(a.im); }
template <class V> CLOAK_INLINE Split<V> inverse(const Split<V>& a) { return conjugate(a) * inverse(squared(a)); }
// clang-format on

/// c + ab in four multiply-adds. The compiler may not regroup the operators into that.
template <class V>
CLOAK_INLINE Split<V> plus_product(const Split<V>& c, const Split<V>& a, const Split<V>& b) {
  return {c.re + a.re * b.re - a.im * b.im, c.im + a.im * b.re + a.re * b.im};
}
template <class V>
CLOAK_INLINE Split<V> minus_product(const Split<V>& c, const Split<V>& a, const Split<V>& b) {
  return {c.re - a.re * b.re + a.im * b.im, c.im - a.im * b.re - a.re * b.im};
}

/// ab − cd
template <class C>
CLOAK_INLINE C cross(const C& a, const C& b, const C& c, const C& d) {
  return minus_product(C(a * b), c, d);
}
/// ab + cd
template <class C>
CLOAK_INLINE C dot(const C& a, const C& b, const C& c, const C& d) {
  return plus_product(C(a * b), c, d);
}

template <class V>
CLOAK_INLINE Split<V> where_less(const V& a, const V& b, const Split<V>& x, const Split<V>& y) {
  return {where_less(a, b, x.re, y.re), where_less(a, b, x.im, y.im)};
}

/// The principal root. A tiny imaginary part keeps its relative accuracy.
template <class V>
CLOAK_INLINE Split<V> root(const Split<V>& a) {
  const V zero(0);
  const V big = root(V((modulus(a) + absolute(a.re)) * V(0.5)));
  const V small = a.im * V(0.5) / larger(big, V(1e-300));
  return where_less(a.re, zero, Split<V>(absolute(small), where_less(a.im, zero, V(-big), big)),
                    Split<V>(big, small));
}

/// The real pack that C is made of.
template <class C>
using PackOf = decltype(re(std::declval<C>()));

/// `a` as a C, which drops the imaginary part if C is real.
template <class C, class A>
CLOAK_INLINE C as(const A& a) {
  if constexpr (RealValued<C>) {
    return C(re(a));
  } else {
    return C(PackOf<C>(re(a)), PackOf<C>(im(a)));
  }
}

template <class Real>
std::complex<Real> to_complex(const Split<Real>& a) {
  return {a.re, a.im};
}

/// A view of a table whose rows are complex, with the two parts of a row one after the other.
template <class Real>
struct Rows {
  Real* data = nullptr;
  std::ptrdiff_t stride = 0;

  [[nodiscard]] CLOAK_INLINE Real* at(int row, std::ptrdiff_t column) const {
    return data + (2 * stride * row) + column;
  }
  [[nodiscard]] CLOAK_INLINE Rows from(std::ptrdiff_t row) const {
    return {data + (2 * stride * row), stride};
  }
  template <class C>
  [[nodiscard]] CLOAK_INLINE C get(int row, std::ptrdiff_t column) const {
    const Real* first = at(row, column);
    if constexpr (RealValued<C>) {
      return load<C>(first);
    } else {
      return {load<PackOf<C>>(first), load<PackOf<C>>(first + stride)};
    }
  }
  /// A real C leaves the imaginary part as it was.
  template <class C>
  CLOAK_INLINE void set(int row, std::ptrdiff_t column, const C& value) const {
    Real* first = at(row, column);
    store(first, re(value));
    if constexpr (!RealValued<C>) store(first + stride, im(value));
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
