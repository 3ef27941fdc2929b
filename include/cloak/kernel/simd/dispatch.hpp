// Runs a kernel on the instruction set that was chosen at run time.
#pragma once

#include <type_traits>

#include "cloak/core/error.hpp"
#include "cloak/core/instruction_set.hpp"
#include "cloak/kernel/simd/pack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline InstructionSet resolve(InstructionSet set) {
  if (set == InstructionSet::widest) return widest_instruction_set();
  if (!is_available(set)) {
    refuse(Cause::invalid_input, "instruction_set: this processor does not have the one asked for");
  }
  return set;
}

inline int lane_count(InstructionSet resolved) {
  if (resolved == InstructionSet::one_lane) return 1;
  if (resolved == InstructionSet::avx512) return 8;
  return resolved == InstructionSet::avx2 ? 4 : 2;
}

/// Whether a lossless body has kernels of its own, in real arithmetic. An x86 processor without
/// AVX2 is too rare to be worth the time that they take to compile.
template <class Real>
bool has_real_kernels([[maybe_unused]] InstructionSet resolved) {
#if defined(CLOAK_VECTORS) && defined(__x86_64__)
  return !std::is_same_v<Real, double> || lane_count(resolved) > 2;
#else
  return true;
#endif
}

inline namespace CLOAK_FLAGS {

// A job holds plain numbers and pointers, and has one generic body, `template <class V> run()`.
// Each entry point takes its own copy, which no store through a pointer can then alias.
// NOLINTBEGIN(performance-unnecessary-value-param)
template <class Job>
[[gnu::flatten, gnu::noinline]] void run_one_lane(const Job job) {
  job.template run<double>();
}

#ifdef CLOAK_VECTORS
template <class Job>
[[gnu::flatten, gnu::noinline]] void run_two_lanes(const Job job) {
  job.template run<Pack<2>>();
}
#ifdef __x86_64__
template <class Job>
[[gnu::target("avx2,fma"), gnu::flatten, gnu::noinline]] void run_avx2(const Job job) {
  job.template run<Pack<4>>();
}
template <class Job>
[[gnu::target("avx512f,avx512dq,fma"), gnu::flatten, gnu::noinline]] void run_avx512(
    const Job job) {
  job.template run<Pack<8>>();
}
#endif
#endif
// NOLINTEND(performance-unnecessary-value-param)

/// One problem may run at any width. Where `Real` is a pack of problems, the width is its own.
template <class Real, bool Lossless = false, class Job>
void dispatch([[maybe_unused]] InstructionSet resolved, const Job& job) {
  if constexpr (std::is_same_v<Real, double>) {
#if defined(CLOAK_VECTORS) && defined(__x86_64__)
    if (resolved == InstructionSet::avx512) return run_avx512(job);
    if (Lossless || resolved == InstructionSet::avx2) return run_avx2(job);
    if constexpr (!Lossless) {
      resolved == InstructionSet::one_lane ? run_one_lane(job) : run_two_lanes(job);
    }
#elif defined(CLOAK_VECTORS)
    resolved == InstructionSet::one_lane ? run_one_lane(job) : run_two_lanes(job);
#else
    run_one_lane(job);
#endif
  } else if constexpr (lanes<Real> == 8) {
    run_avx512(job);
  } else if constexpr (lanes<Real> == 4) {
    run_avx2(job);
  } else if constexpr (lanes<Real> == 2) {
    run_two_lanes(job);
  } else {
    job.template run<Real>();
  }
}

template <class F>
struct CallJob {
  const F* call;

  template <class V>
  CLOAK_INLINE void run() const {
    (*call)();
  }
};

/// Calls a function that computes with `Real`, with the instructions that a pack of problems needs.
template <class Real, class F>
CLOAK_INLINE void compute_with(const F& call) {
  if constexpr (Scalar<Real>) {
    call();
  } else {
    dispatch<Real>(InstructionSet::widest, CallJob<F>{&call});
  }
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
