// What holds for a cluster of spheres under every plane wave.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cloak/core/material.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Cross sections in square metres, averaged over all orientations of the cluster.
struct OrientationAverage {
  double scattering = 0;
  double extinction = 0;
  double absorption = 0;
  std::vector<double> body_absorption{};
  double error_estimate = 0;
  std::vector<std::string> warnings{};
};

/// From standing to outgoing waves about the origin. In physics signs it is the matrix of the
/// `tmat.h5` format, and in engineering signs the conjugate of that.
struct TMatrix {
  int orders = 0;
  std::vector<Complex> values{};  ///< Row by row. A row is an outgoing mode.
  double error_estimate = 0;      ///< Of the elements, relative to the norm of the matrix.
  double truncation = 0;          ///< The share of the scattered power that lies beyond `orders`.
  std::vector<std::string> warnings{};

  /// Modes run by l from 1, then by m from −l to l, with electric before magnetic.
  [[nodiscard]] static constexpr std::size_t mode(int l, int m, bool magnetic) {
    return (2 * static_cast<std::size_t>((l * (l + 1)) + m - 1)) + (magnetic ? 1 : 0);
  }
  [[nodiscard]] std::size_t size() const { return mode(orders, orders, true) + 1; }
  [[nodiscard]] Complex operator()(std::size_t row, std::size_t column) const {
    return values.at((row * size()) + column);
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
