// Far fields in the frame of a plane wave, whose own direction is forward.
#pragma once

#include <array>
#include <cmath>
#include <complex>

#include "cloak/cluster/detail/illumination.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// {co, cross}, in engineering signs.
inline Parts cylinder_amplitude(const Wave& wave, const TravellingWave& incident,
                                const Expansion& outgoing, Angle angle) {
  const Parts found = far_amplitude(outgoing, {j, incident.bearing.phi * turn_of(angle)});
  const Complex e = wave.first_channel() == 0 ? found[0] : 0;
  const Complex h = wave.last_channel() == 1 ? j * found[1 - wave.first_channel()] : 0;
  return {std::conj(wave.tm) * e + std::conj(wave.te) * h, wave.tm * h - wave.te * e};
}

struct PlaneAmplitude {
  Complex co;    ///< Bohren and Huffman's S₂ in the E-plane, and S₁ in the H-plane.
  double power;  ///< Of both polarisations.
};

/// The E-plane holds the major axis of the incident ellipse, or θ̂ if that is a circle.
inline PlaneAmplitude sphere_amplitude(const TravellingWave& incident, const Expansion& outgoing,
                                       Angle angle, bool e_plane) {
  const auto [p, q] = incident.parts;
  const Complex doubled(std::norm(p) - std::norm(q), 2 * (p * std::conj(q)).real());
  const Complex major = std::abs(doubled) > 1e-14 ? std::sqrt(doubled / std::abs(doubled)) : 1;
  const Complex side = e_plane ? major : j * major;
  const Complex turn = turn_of(angle);
  const Vector3 towards = incident.bearing.cartesian(
      {turn.real(), turn.imag() * side.real(), turn.imag() * side.imag()});
  const Bearing bearing = Bearing::of({towards[0].real(), towards[1].real(), towards[2].real()});
  const Parts found = far_amplitude(outgoing, bearing);
  // The incident polarisation, carried along the plane.
  const Complex in_plane = p * side.real() + q * side.imag();
  const Complex tilted = in_plane * (turn.real() - 1);
  const Vector3 carried = incident.bearing.cartesian({std::conj(in_plane) * -turn.imag(),
                                                      std::conj(p + tilted * side.real()),
                                                      std::conj(q + tilted * side.imag())});
  return {j * lighting::inner_product(bearing.cartesian({0, found[0], found[1]}), carried),
          squared_norm(found)};
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
