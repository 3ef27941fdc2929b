// How to solve a cluster, and the limits of what can be solved.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cloak/core/error.hpp"
#include "cloak/core/options.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class ClusterSolver : std::uint8_t {
  automatic,  ///< The quicker one. A slow iteration has its strongest modes solved directly.
  direct,     ///< LU factors of the whole matrix.
  iterative,  ///< GMRES, which stores no matrix.
};

struct ClusterOptions {
  double accuracy = 1e-8;  ///< The relative error to aim for. It sets each body's orders.
  InstructionSet instruction_set = InstructionSet::widest;
  ClusterSolver solver = ClusterSolver::automatic;
  /// No body gets a higher order. With 0, those that nearly touch get what can be solved quickly.
  int max_order = 0;
  int max_iterations = 10'000;  ///< Of one linear system. Past them, the solve fails.
};

/// Thrown where `RunOptions::progress` stops a solve that has nothing finished to keep.
class Cancelled : public Error {
 public:
  Cancelled() : Error(Cause::limit, "the solve was cancelled") {}
};

/// Input past these is refused with `Cause::limit`. docs/clusters.md explains them.
namespace limits {

inline constexpr std::size_t max_bodies = 20'000;
inline constexpr std::size_t max_unknowns = 1'000'000;
inline constexpr std::size_t max_direct_unknowns = 8000;
inline constexpr int max_cylinder_order = 1200;  ///< Of a body in a cluster.
inline constexpr int max_sphere_order = 300;
inline constexpr double min_cluster_sine = 1e-3;  ///< sin θ on cylinders.
inline constexpr int max_tmatrix_order = 40;
/// Unknowns × incident waves, in an average over orientation or a T-matrix.
inline constexpr double max_cluster_amplitudes = 3e7;

}  // namespace limits
}  // namespace cloak

CLOAK_END_PRECISE_MATH
