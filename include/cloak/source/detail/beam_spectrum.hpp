// A beam as a sum of plane waves, by Gauss's rule over their angle α from +x.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "cloak/solver/adjoint_oblique.hpp"
#include "cloak/source/detail/direct_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct BeamSpectrum {
  struct PlaneWave {
    C direction;  ///< (cos α, sin α)
    C amplitude;  ///< At the origin, for a beam of strength 1.
  };

  std::vector<PlaneWave> waves;
  /// The beam's power, in the unit in which a mode's coefficient c carries |c|².
  double power = 0;
  double width;  ///< kw/2
  C focus;       ///< Times k.
  C common;      ///< The factor of all the waves.

  /// The sum holds out to kr = `reach`, and for the orders up to that number.
  BeamSpectrum(const Beam& beam, double wavenumber, double reach)
      : width(wavenumber * beam.waist.metres() / 2),
        focus(wavenumber * beam.focus.x, wavenumber * beam.focus.y) {
    // Beyond this angle the weight is below 1e-18.
    const double edge = std::asin(std::min(1.0, 6.5 / width));
    // The rule is exact to rounding over 16 radians of phase.
    const double phase = reach + absolute(focus.im) + (absolute(focus.re) * std::sin(edge));
    const double panels = std::ceil((edge * phase / 8) + std::min(2 * width, 8.0) + 1);
    if (panels > 1e6) {
      refuse(Cause::limit,
             "source: the beam needs more than the limit of 1.6e7 plane waves; widen its waist, or "
             "bring its focus and the points nearer to the body");
    }
    waves.reserve(16 * static_cast<std::size_t>(panels));
    double sum = 0;
    for (int panel = 0; panel < panels; ++panel) {
      for (const auto& [node, share] : gauss_rule()) {
        const C direction = phasor(edge * ((2 * (panel + node) / panels) - 1));
        const double weight = weight_of(direction);
        const double part = weight * share * 2 * edge / panels;
        sum += part;
        power += part * weight;
        waves.push_back({direction, phase_of(direction) * part});
      }
    }
    common = phasor(focus.re) * (1 / sum);
    for (PlaneWave& wave : waves) wave.amplitude = wave.amplitude * common;
    power *= std::numbers::pi / 2 / (sum * sum);
  }

  [[nodiscard]] double weight_of(const C& direction) const {
    return direction.re * std::exp(-squared(width * direction.im));
  }
  /// The phase along the axis is taken out, as its rounding would differ from wave to wave.
  [[nodiscard]] C phase_of(const C& direction) const {
    const double lag = squared(direction.im) / (1 + direction.re);
    return phasor((focus.im * direction.im) - (focus.re * lag));
  }

  /// The far field in a direction, where a line source of strength 1 has 1.
  [[nodiscard]] C far(const C& direction) const {
    if (direction.re <= 0) return C(0.0);
    return phase_of(direction) * common * (std::numbers::pi * weight_of(direction));
  }

  /// For n from 0, the factors of Jₙ cos nφ and of Jₙ sin nφ in the beam, with ±n counted apart.
  [[nodiscard]] std::vector<Pair<C>> harmonics(int count) const {
    if (double(count) * double(waves.size()) > limits::max_work) {
      refuse(Cause::limit,
             "source: so narrow a beam on so large a body is past the limit of %g steps; widen its "
             "waist",
             limits::max_work);
    }
    std::vector<Pair<C>> sums(static_cast<std::size_t>(count), {C(0.0), C(0.0)});
    for (const PlaneWave& wave : waves) {
      C turn(1.0);
      for (Pair<C>& sum : sums) {
        sum = {sum.u + wave.amplitude * turn.re, sum.w + wave.amplitude * turn.im};
        turn = turn * wave.direction;
      }
    }
    C quarter(1.0);
    for (Pair<C>& sum : sums) {
      sum = {sum.u * quarter, sum.w * quarter};
      quarter = -times_j(quarter);
    }
    return sums;
  }
};

/// A beam's plane waves, with its strength and its channel.
struct BeamRadiator {
  BeamSpectrum spectrum;
  C strength;
  int channel;
};

inline namespace CLOAK_FLAGS {

/// Adds the field at `point`, in metres, in V/m.
template <class V>
CLOAK_INLINE void add_direct(const BeamRadiator& from, double wavenumber, const Triple<V>& point,
                             Fields<V>& sum) {
  using Z = Split<V>;
  const V x = point[0] * V(-wavenumber);
  const V y = point[1] * V(-wavenumber);
  Triple<Z> parts{Z(V(0)), Z(V(0)), Z(V(0))};
  for (const BeamSpectrum::PlaneWave& wave : from.spectrum.waves) {
    const Z part =
        phasor(V(x * V(wave.direction.re) + y * V(wave.direction.im))) * as<Z>(wave.amplitude);
    parts = {parts[0] + part * V(wave.direction.im), parts[1] - part * V(wave.direction.re),
             parts[2] + part};
  }
  for (int i = 0; i < 3; ++i) {
    Z& to = sum[i == 2 ? from.channel : 1 - from.channel][i];
    to = plus_product(to, parts[i],
                      as<Z>(i < 2 && from.channel == 1 ? C(-from.strength) : from.strength));
  }
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
