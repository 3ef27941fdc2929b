// How to solve, and the limits of what can be solved.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class InstructionSet : std::uint8_t { widest, one_lane, sse2, avx2, avx512, neon };

struct Options {
  double accuracy = 1e-10;  ///< The relative error to aim for. It sets the number of modes.
  /// Let the error estimate cover rounding too, at four times the cost.
  bool conditioning = false;
  InstructionSet instruction_set = InstructionSet::widest;
};

/// Input past these is refused with `Cause::limit`. docs/accuracy.md explains them.
namespace limits {

inline constexpr double min_size_parameter = 1e-9;
inline constexpr double max_size_parameter = 2e6;
inline constexpr double min_core_fraction = 1e-12;  ///< The core's radius over the outer one.
inline constexpr double min_component = 1e-14;      ///< |ε| and |μ|
inline constexpr double max_component = 1e14;
inline constexpr double max_anisotropy = 1e16;     ///< |tangential / radial|
inline constexpr double max_phase = 1e10;          ///< |index| × size parameter, in any region.
inline constexpr double max_undamped_phase = 2e8;  ///< The same, where there is little loss.
inline constexpr double min_sine = 1e-10;          ///< sin θ
inline constexpr std::size_t max_layers = 1'000'000;
inline constexpr std::size_t max_points =
    16'777'216;                                    ///< Of one field map, or one unstreamed batch.
inline constexpr double max_gradient_terms = 3e7;  ///< Layers × modes × 6, or × 18 if oblique.
inline constexpr double max_work = 2e10;  ///< Recurrence steps in one solve, summed over the modes.

/// A column batch counts all its failures, but lists only so many, so that its memory stays flat.
inline constexpr std::size_t max_listed_failures = 1000;

}  // namespace limits
}  // namespace cloak

CLOAK_END_PRECISE_MATH
