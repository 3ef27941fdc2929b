// What the kernel's tests share.
#pragma once

#include <cloak/response/near_field.hpp>
#include <numbers>
#include <vector>

#include "support/checks.hpp"

using namespace cloak;
using namespace cloak::literals;
using checks::gap;

/// Runs a test on each instruction set that this processor has.
template <class Test>
void on_each_instruction_set(const Test& test) {
  using enum InstructionSet;
  for (const InstructionSet set : {one_lane, sse2, avx2, avx512, neon}) {
    if (!is_available(set)) continue;
    INFO("instruction set ", std::string(instruction_set_name(set)));
    test(set);
  }
}

/// A stack whose radii in metres are size parameters.
inline Stack sized(std::vector<Region> regions) {
  return {wavelength(metres(2 * std::numbers::pi)), std::move(regions)};
}
