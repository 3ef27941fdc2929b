// Keeps the compiler from regrouping the library's arithmetic, whatever flags a user builds with.
#pragma once

// g++ 11 has no macro for each part of -ffast-math, and says only that it departs from IEEE 754.
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__) ||                                                     \
    (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0 && __GNUC__ < 12)
#error "cloak cannot be compiled with -ffast-math or its parts: it needs exact rounding and NaN."
#endif

// clang defines no macro for -funsafe-math-optimizations, so it cannot be refused. Each header
// stands between these two instead.
#ifdef __clang__
#define CLOAK_BEGIN_PRECISE_MATH _Pragma("float_control(precise, on, push)")
#define CLOAK_END_PRECISE_MATH _Pragma("float_control(pop)")
#else
#define CLOAK_BEGIN_PRECISE_MATH
#define CLOAK_END_PRECISE_MATH
#endif

// Nor has it one for each half of -ffinite-math-only, and the pragma does not reach std::isnan in
// <cmath>. They show only when the optimiser takes such a test for a constant.
#if defined(__clang__) && defined(__OPTIMIZE__)
#if __has_attribute(error)
namespace cloak::detail {

[[gnu::error("cloak cannot be compiled with -fno-honor-nans or -fno-honor-infinities")]] void
refuse_finite_math();

[[gnu::used]] inline void check_for_finite_math(double x) {
  if (__builtin_constant_p(__builtin_isnan(x)) != 0 ||
      __builtin_constant_p(__builtin_isinf(x)) != 0) {
    refuse_finite_math();
  }
}

}  // namespace cloak::detail
#endif
#endif
