// libFuzzer: a design is refused with its place, or builds its stack the same in both ways, and
// reads back after it is saved.
//
//   cmake --preset sanitize && cmake --build build-sanitize --target fuzz_design
//   mkdir corpus && build-sanitize/tests/cli/fuzz_design -max_total_time=60 \
//     -dict=tests/cli/design.dict corpus examples/designs
//
// What it finds becomes a case in odd_input.cpp.
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "exercise.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (exercise({reinterpret_cast<const char*>(data), size}) == Outcome::broken) std::abort();
  return 0;
}
