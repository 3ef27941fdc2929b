// Keeps the compiler from regrouping the library's arithmetic, whatever flags a user builds with.
#pragma once

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__)
#error "cloak cannot be compiled with -ffast-math: it needs exact rounding and tests for NaN."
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
