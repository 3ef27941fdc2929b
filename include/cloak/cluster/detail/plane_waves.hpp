// Plane waves in terms of the waves about each centre, and the far field of outgoing waves.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <numbers>
#include <span>

#include "cloak/cluster/detail/harmonics.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Along θ̂ and φ̂ among spheres. Among cylinders, in each channel of the basis.
using Parts = std::array<Complex, 2>;

struct TravellingWave {
  Bearing bearing;  ///< Among cylinders, its polar angle is 90°.
  Parts parts;      ///< At the origin.
};

/// The amplitudes of a wave about a centre at which its phase is 0, up to the basis's top order.
inline Amplitudes centred_wave(const Basis& basis, const TravellingWave& wave) {
  Amplitudes modes(basis.start({}, basis.top + 1));
  if (basis.s == 0) {
    Complex turn = 1;
    for (int n = 0; n <= basis.top; ++n, turn *= wave.bearing.phi) {
      for (int c = 0; c < basis.channels; ++c) {
        const Complex part = wave.parts[c] * power_of_j(-n);
        modes[(cylinder_mode(n) * basis.channels) + c] = part * std::conj(turn);
        modes[(cylinder_mode(-n) * basis.channels) + c] = part * turn;
      }
    }
    return modes;
  }
  const SphereTables tables(basis.top, false);
  Harmonics harmonics(tables);
  harmonics.point(wave.bearing, basis.top);
  for (int n = 1; n <= basis.top; ++n) {
    const Complex weight = power_of_j(-n) * (4 * std::numbers::pi);
    for (int i = first_mode(n, 1); i < first_mode(n + 1, 1); ++i) {
      const Complex polar = std::conj(harmonics[i][1]) * weight;
      const Complex around = std::conj(harmonics[i][2]) * weight;
      const auto at = 2 * static_cast<std::size_t>(i);
      modes[at] = polar * wave.parts[0] + around * wave.parts[1];
      modes[at + 1] = Complex(0, -1) * (around * wave.parts[0] - polar * wave.parts[1]);
    }
  }
  return modes;
}

/// The scaled exciting amplitudes of a sum of plane waves.
inline Amplitudes expand(const Basis& basis, std::span<const TravellingWave> waves) {
  Amplitudes values(basis.size);
  for (const TravellingWave& wave : waves) {
    const Amplitudes modes = centred_wave(basis, wave);
    for (const Centre& centre : basis.centres) {
      const Complex phase = std::polar(1.0, -wave.bearing.dot(centre.at));
      const std::size_t count = basis.start({}, centre.top + 1);
      for (std::size_t i = 0; i < count; ++i) values[centre.first + i] += modes[i] * phase;
    }
  }
  divide_by_scales(basis, values);
  return values;
}

/// The factor of e^−jx/x in E among spheres, and of H₀(x) in each channel among cylinders. By
/// reciprocity, it is the overlap with a plane wave in that direction.
inline Parts far_amplitude(const Expansion& outgoing, const Bearing& bearing) {
  const Basis& basis = outgoing.basis;
  Parts result{};
  if (basis.size == 0) return result;
  for (int c = 0; c < basis.channels; ++c) {
    TravellingWave probe{bearing, {}};
    probe.parts[c] = 1;
    const Amplitudes modes = centred_wave(basis, probe);
    for (const Centre& centre : basis.centres) {
      Complex sum = 0;
      const std::size_t count = basis.start({}, centre.top + 1);
      for (std::size_t i = 0; i < count; ++i) {
        sum += std::conj(modes[i]) * outgoing.values[centre.first + i];
      }
      result[c] += sum * std::polar(1.0, bearing.dot(centre.at));
    }
    if (basis.s == 1) result[c] *= Complex(0, std::numbers::inv_pi / 4);
  }
  return result;
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
