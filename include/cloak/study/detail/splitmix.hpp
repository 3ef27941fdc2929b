// Random numbers that are the same with every standard library and on any number of threads.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators"). It starts
/// in a few instructions, so each sample or task has a stream of its own. The distributions are
/// written out because the standard leaves theirs to the implementation.
class Random {
 public:
  constexpr Random(std::uint64_t seed, std::uint64_t stream)
      : state_(mix(mix(seed + golden) + (stream * golden))) {}

  constexpr std::uint64_t bits() { return mix(state_ += golden); }

  /// In [0, 1).
  constexpr double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  constexpr std::size_t below(std::size_t count) { return bits() % count; }

  /// Box and Muller's method.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  static constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
