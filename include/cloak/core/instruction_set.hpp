// Which vector instructions this processor has.
#pragma once

#include <initializer_list>

#include "cloak/core/options.hpp"
#include "cloak/core/precise_math.hpp"

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))
#define CLOAK_VECTORS
#endif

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

}  // namespace cloak

CLOAK_END_PRECISE_MATH
