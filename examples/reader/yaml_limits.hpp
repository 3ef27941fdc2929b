// How large a design file may be.
#pragma once

#include <cstddef>
#include <string>

#include "reader/node.hpp"

namespace cloak::cli {

/// Room for 100,000 anisotropic layers, and no more than 2 GiB of memory holds.
inline constexpr std::size_t max_design_size = std::size_t{32} << 20U;  ///< Bytes.
inline constexpr std::size_t max_design_values = 3'000'000;             ///< With aliases expanded.
inline constexpr std::size_t max_nesting = 32;
inline constexpr std::size_t max_map_entries = 10'000;
inline constexpr std::size_t max_value_size = 100'000;  ///< Bytes.

[[noreturn]] inline void refuse_line(const std::string& name, int line, const std::string& message,
                                     Cause cause = Cause::invalid_input) {
  throw PlacedError(cause, name + ": line " + std::to_string(line) + ": " + message);
}

inline std::string too_many_values() {
  return "the design is past the limit of " + std::to_string(max_design_values) +
         " values or lines and " + std::to_string(max_design_size >> 20U) +
         " MiB, aliases included; make it smaller";
}

inline std::string too_deep() {
  return "the nesting is past the limit of " + std::to_string(max_nesting) +
         " levels; is a closing bracket missing?";
}

}  // namespace cloak::cli
