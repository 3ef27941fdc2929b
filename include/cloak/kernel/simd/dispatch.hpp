// Runs a kernel on the instruction set that was chosen at run time.
#pragma once

#include <initializer_list>

#include <type_traits>

#include "cloak/core/error.hpp"
#include "cloak/core/options.hpp"
#include "cloak/kernel/simd/pack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Whether this build can run it on this processor.
[[gnu::noinline]] inline bool is_available(InstructionSet set) {
  switch (set) {
    case InstructionSet::widest:
    case InstructionSet::one_lane:
#if defined(CLOAK_VECTORS) && defined(__x86_64__)
    case InstructionSet::sse2:
      return true;
    case InstructionSet::avx2:
      __builtin_cpu_init();
      return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    case InstructionSet::avx512:
      __builtin_cpu_init();
      return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#elif defined(CLOAK_VECTORS)
    case InstructionSet::neon:
      return true;
#else
      return true;
#endif
    default:
      return false;
  }
}

/// What `InstructionSet::widest` means on this processor.
inline InstructionSet widest_instruction_set() {
  using enum InstructionSet;
  static const InstructionSet found = [] {
    for (const InstructionSet set : {avx512, avx2, sse2, neon}) {
      if (is_available(set)) return set;
    }
    return one_lane;
  }();
  return found;
}

inline const char* instruction_set_name(InstructionSet set) {
  switch (set == InstructionSet::widest ? widest_instruction_set() : set) {
    case InstructionSet::sse2:
      return "sse2";
    case InstructionSet::avx2:
      return "avx2";
    case InstructionSet::avx512:
      return "avx512";
    case InstructionSet::neon:
      return "neon";
    default:
      return "one_lane";
  }
}

namespace detail {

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

template <class Real, class Job>
void dispatch([[maybe_unused]] InstructionSet resolved, const Job& job) {
  if constexpr (std::is_same_v<Real, double>) {
#ifdef CLOAK_VECTORS
#ifdef __x86_64__
    if (resolved == InstructionSet::avx512) return run_avx512(job);
    if (resolved == InstructionSet::avx2) return run_avx2(job);
#endif
    if (resolved != InstructionSet::one_lane) return run_two_lanes(job);
#endif
    run_one_lane(job);
  } else {
    job.template run<Real>();
  }
}

}  // namespace CLOAK_FLAGS
}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
