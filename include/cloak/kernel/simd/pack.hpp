// Pack<W>: W doubles in one vector register. Every function here also takes a plain scalar, so the
// one-lane and the multiprecision kernels are the same code as the wide ones.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <type_traits>
#include <utility>

#include "cloak/core/instruction_set.hpp"

#ifdef CLOAK_VECTORS
#define CLOAK_UNROLL _Pragma("GCC unroll 8")
#define CLOAK_ROLLED _Pragma("GCC unroll 1")
#else
#define CLOAK_UNROLL
#define CLOAK_ROLLED
#endif

// A helper gets wide instructions only by being inlined into an entry point. g++'s `flatten` does
// that to any depth, but clang's does not. clang also fuses across operators only when asked.
// With a sanitizer's checks in every inlined copy, the kernel would take minutes to compile.
#if defined(__clang__) && !defined(CLOAK_SANITIZE)
#define CLOAK_INLINE [[gnu::always_inline]] inline
#define CLOAK_LAMBDA __attribute__((always_inline))
#define CLOAK_FUSE _Pragma("clang fp contract(fast)")
#else
#define CLOAK_INLINE inline
#define CLOAK_LAMBDA
#define CLOAK_FUSE
#endif

// Objects built with different -m flags must not share one copy of the kernel.
#if defined(__AVX512F__)
#define CLOAK_FLAGS flags_avx512
#elif defined(__AVX2__)
#define CLOAK_FLAGS flags_avx2
#elif defined(__AVX__)
#define CLOAK_FLAGS flags_avx
#else
#define CLOAK_FLAGS flags_plain
#endif

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// The scalar type and the number of lanes of V.
template <class V>
struct Lanes {
  using Real = V;
  static constexpr int count = 1;
};

template <class V>
using RealOf = typename Lanes<V>::Real;
template <class V>
inline constexpr int lanes = Lanes<V>::count;
template <class T>
concept Scalar = std::numeric_limits<T>::is_specialized;

/// What a user's number is held in: a double, or a pack with one from each of several problems.
template <class Real>
using Given = std::conditional_t<Scalar<Real>, double, Real>;

inline constexpr int most_lanes = 8;

template <Scalar T>
CLOAK_INLINE T absolute(const T& a) {
  using std::abs;
  return abs(a);
}
template <Scalar T>
CLOAK_INLINE T root(const T& a) {
  using std::sqrt;
  return sqrt(a);
}
/// `x` in the lanes where a < b, and `y` in the others.
template <Scalar T>
CLOAK_INLINE T where_less(const T& a, const T& b, const T& x, const T& y) {
  return a < b ? x : y;
}
template <Scalar T>
CLOAK_INLINE bool any_less(const T& a, const T& b) {
  return a < b;
}
template <Scalar T>
CLOAK_INLINE T lane(const T& a, int /*index*/) {
  return a;
}

inline constexpr std::uint64_t exponent_bits = 0x7ffULL << 52;
inline constexpr std::uint64_t twice_the_bias = 0x7feULL << 52;

/// The power of two that brings `a` near 1. Scaling by it rounds nothing.
template <Scalar T>
CLOAK_INLINE T inverse_scale(const T& a) {
  if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(twice_the_bias -
                                 (std::bit_cast<std::uint64_t>(a) & exponent_bits));
  } else {
    using std::frexp, std::ldexp;
    int exponent = 0;
    frexp(a, &exponent);
    return ldexp(T(1), 1 - exponent);
  }
}

#ifdef CLOAK_VECTORS

template <int W>
struct alignas(8 * W) Pack {
  // NOLINTBEGIN(modernize-use-using): g++ drops the attributes from an alias
  typedef double Vector __attribute__((vector_size(8 * W), aligned(8), may_alias));
  typedef std::uint64_t Bits __attribute__((vector_size(8 * W)));
  // NOLINTEND(modernize-use-using)
  Vector v;

  Pack() = default;
  // Packs are built as bits, or g++ 12 fills them lane by lane before it knows the target.
  CLOAK_INLINE Pack(double x) : v((Vector)(__builtin_bit_cast(std::uint64_t, x) + Bits{})) {}
  CLOAK_INLINE explicit Pack(const Vector& x) : v(x) {}
  // A user-provided copy keeps packs out of registers in calls, whose layout depends on the target.
  CLOAK_INLINE Pack(const Pack& other) : v(other.v) {}  // NOLINT(modernize-use-equals-default)
  // With a trivial assignment, g++ 12 builds `y = {a, y.u}` in place, and so overwrites y.u first.
  // NOLINTNEXTLINE(modernize-use-equals-default,bugprone-unhandled-self-assignment)
  CLOAK_INLINE Pack& operator=(const Pack& other) {
    v = other.v;
    return *this;
  }

  CLOAK_INLINE friend Pack operator+(const Pack& a, const Pack& b) {
    CLOAK_FUSE return Pack(a.v + b.v);
  }
  CLOAK_INLINE friend Pack operator-(const Pack& a, const Pack& b) {
    CLOAK_FUSE return Pack(a.v - b.v);
  }
  CLOAK_INLINE friend Pack operator*(const Pack& a, const Pack& b) {
    CLOAK_FUSE return Pack(a.v * b.v);
  }
  CLOAK_INLINE friend Pack operator/(const Pack& a, const Pack& b) { return Pack(a.v / b.v); }
  CLOAK_INLINE friend Pack operator-(const Pack& a) { return Pack(-a.v); }
};

template <int W>
struct Lanes<Pack<W>> {
  using Real = double;
  static constexpr int count = W;
};

template <int W>
CLOAK_INLINE Pack<W> absolute(const Pack<W>& a) {
  using P = Pack<W>;
  return P((typename P::Vector)((typename P::Bits)a.v & ~(1ULL << 63)));
}
template <int W>
CLOAK_INLINE Pack<W> where_less(const Pack<W>& a, const Pack<W>& b, const Pack<W>& x,
                                const Pack<W>& y) {
  return Pack<W>(a.v < b.v ? x.v : y.v);
}
template <int W>
CLOAK_INLINE double lane(const Pack<W>& a, int index) {
  return a.v[index];
}
template <int W>
CLOAK_INLINE Pack<W> inverse_scale(const Pack<W>& a) {
  using P = Pack<W>;
  return P((typename P::Vector)(twice_the_bias - ((typename P::Bits)a.v & exponent_bits)));
}

// The vector extensions have no square root and no test of a mask. These few lines of assembly
// stand in for <immintrin.h>, which would add a second to every user's compile.
#ifdef __x86_64__
inline Pack<2> root(const Pack<2>& a) {
  Pack<2> r;
#ifdef __AVX__
  asm("vsqrtpd %1, %0" : "=x"(r.v) : "x"(a.v));
#else
  r.v = __builtin_ia32_sqrtpd(a.v);
#endif
  return r;
}
[[gnu::target("avx")]] inline Pack<4> root(const Pack<4>& a) {
  Pack<4>::Vector r = a.v;
  asm("vsqrtpd %0, %0" : "+x"(r));
  return Pack<4>(r);
}
[[gnu::target("avx512f")]] inline Pack<8> root(const Pack<8>& a) {
  Pack<8>::Vector r = a.v;
  asm("vsqrtpd %0, %0" : "+v"(r));
  return Pack<8>(r);
}
#ifndef __clang__
// Without the target, g++ 12 merges nested choices into masks that it then applies lane by lane.
[[gnu::target("avx512f,avx512dq")]] inline Pack<8> where_less(const Pack<8>& a, const Pack<8>& b,
                                                              const Pack<8>& x, const Pack<8>& y) {
  return Pack<8>(a.v < b.v ? x.v : y.v);
}
#endif
inline bool any_less(const Pack<2>& a, const Pack<2>& b) {
  return __builtin_ia32_movmskpd((Pack<2>::Vector)(a.v < b.v)) != 0;
}
[[gnu::target("avx")]] inline bool any_less(const Pack<4>& a, const Pack<4>& b) {
  return __builtin_ia32_movmskpd256((Pack<4>::Vector)(a.v < b.v)) != 0;
}
[[gnu::target("avx512f")]] inline bool any_less(const Pack<8>& a, const Pack<8>& b) {
  return __builtin_ia32_cmppd512_mask(a.v, b.v, 0x11, 0xff, 4) != 0;  // Less, quiet, all lanes.
}
#else
inline Pack<2> root(const Pack<2>& a) {
  Pack<2>::Vector r = a.v;
  asm("fsqrt %0.2d, %0.2d" : "+w"(r));
  return Pack<2>(r);
}
inline bool any_less(const Pack<2>& a, const Pack<2>& b) {
  const auto less = a.v < b.v;
  return (less[0] | less[1]) != 0;
}
#endif

/// Swaps the off-diagonal blocks of `Size` lanes between two rows of a square of packs.
template <int Size, int W, int... Lane>
CLOAK_INLINE void swap_blocks(Pack<W>& a, Pack<W>& b,
                              std::integer_sequence<int, Lane...> /*lanes*/) {
#ifdef __clang__
  const Pack<W> first(
      __builtin_shufflevector(a.v, b.v, ((Lane & Size) != 0 ? Lane - Size + W : Lane)...));
  b.v = __builtin_shufflevector(a.v, b.v, ((Lane & Size) != 0 ? Lane + W : Lane + Size)...);
#else  // g++ has had clang's builtin only since version 12.
  using Order = typename Pack<W>::Bits;
  const Pack<W> first(
      __builtin_shuffle(a.v, b.v, Order{((Lane & Size) != 0 ? Lane - Size + W : Lane)...}));
  b.v = __builtin_shuffle(a.v, b.v, Order{((Lane & Size) != 0 ? Lane + W : Lane + Size)...});
#endif
  a = first;
}

#endif  // CLOAK_VECTORS

template <int Size = 1, class V, std::size_t W>
CLOAK_INLINE void transpose([[maybe_unused]] std::array<V, W>& square) {
  if constexpr (Size < lanes<V>) {
    CLOAK_UNROLL
    for (std::size_t i = 0; i < W; ++i) {
      if ((i & Size) == 0) {
        swap_blocks<Size>(square[i], square[i | Size], std::make_integer_sequence<int, lanes<V>>{});
      }
    }
    transpose<2 * Size>(square);
  }
}

template <class V>
CLOAK_INLINE V load(const RealOf<V>* from) {
  if constexpr (Scalar<V>) {
    return *from;
  } else {
    return V(*reinterpret_cast<const typename V::Vector*>(from));
  }
}

template <class V>
CLOAK_INLINE void store(RealOf<V>* to, const V& value) {
  if constexpr (Scalar<V>) {
    *to = value;
  } else {
    *reinterpret_cast<typename V::Vector*>(to) = value.v;
  }
}

/// The pack whose lane i is f(i).
template <class V, class F>
CLOAK_INLINE V gather(const F& f) {
  if constexpr (Scalar<V>) {
    return f(0);
  } else {
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) CLOAK_LAMBDA {
      return V((typename V::Vector)
                   typename V::Bits{__builtin_bit_cast(std::uint64_t, double(f(Lane)))...});
    }(std::make_integer_sequence<int, lanes<V>>{});
  }
}

/// first, first + 1, and so on.
template <class V>
CLOAK_INLINE V count_from(int first) {
  return V(RealOf<V>(first)) + gather<V>([](int i) CLOAK_LAMBDA { return RealOf<V>(i); });
}

template <class V>
CLOAK_INLINE V larger(const V& a, const V& b) {
  return where_less(b, a, a, b);
}
template <class V>
CLOAK_INLINE V smaller(const V& a, const V& b) {
  return where_less(a, b, a, b);
}

/// By halves, as the answer usually decides the length of the next loop.
template <class V, int First = 0, int Count = lanes<V>>
CLOAK_INLINE RealOf<V> largest_lane(const V& a) {
  if constexpr (Count == 1) {
    return lane(a, First);
  } else {
    return larger(largest_lane<V, First, Count / 2>(a),
                  largest_lane<V, First + (Count / 2), Count / 2>(a));
  }
}
template <class V>
CLOAK_INLINE RealOf<V> smallest_lane(const V& a) {
  return -largest_lane(V(-a));
}

template <class V>
CLOAK_INLINE RealOf<V> sum_of_lanes(const V& a) {
  RealOf<V> sum = lane(a, 0);
  CLOAK_UNROLL
  for (int i = 1; i < lanes<V>; ++i) sum += lane(a, i);
  return sum;
}

/// A sum over the modes, of which one problem has a part in each lane, and a pack of them the
/// whole.
template <class Real, class V>
CLOAK_INLINE Real over_modes(const V& a) {
  if constexpr (Scalar<Real>) {
    return sum_of_lanes(a);
  } else {
    return a;
  }
}

/// A number in the precision that is enough for counts and estimates.
template <class Real>
CLOAK_INLINE Given<Real> roughly(const Real& a) {
  return static_cast<Given<Real>>(a);
}

/// The unit of rounding, and its negated logarithm, from which all term counts follow.
template <class Real>
inline constexpr double nepers = std::numeric_limits<Real>::digits * std::numbers::ln2;
template <class Real>
CLOAK_INLINE Real rounding() {
  return std::numeric_limits<Real>::epsilon() / 2;
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
