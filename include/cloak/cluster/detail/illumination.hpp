// A cluster's lighting as the solver holds it: a plane wave, or beams and currents.
//
// A current is an outgoing wave of the lowest order about its own place. Under sources, amplitudes
// are in the `field_unit` of one body under sources.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "cloak/cluster/detail/inner_fields.hpp"
#include "cloak/cluster/detail/round.hpp"
#include "cloak/cluster/lighting.hpp"
#include "cloak/source/detail/powers.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

using lighting::AnySource;
using lighting::Emitter;

inline Complex turn_of(Angle angle) {
  const auto [sine, cosine] = sin_cos(angle);
  return {cosine, sine};
}

inline Point position_of(const Emitter& source) {
  return {source.current.position[0], source.current.position[1], source.current.position[2]};
}

/// The part of some fields that a current works against.
inline Complex along(const Emitter& source, const FieldPair& fields) {
  return lighting::inner_product(source.current.direction, fields[source.current.channel]);
}

/// Its outgoing amplitudes are this times the fields of the modes at its place.
inline Complex coupling_of(const Emitter& source, int s) {
  return to_complex(source.current.strength) * (s == 1 ? 4 * std::numbers::pi : 1);
}

/// The waves that currents send out in the host alone.
inline Expansion current_waves(const Arrangement& all, std::span<const Emitter> sources) {
  Expansion waves{{all.s(), all.channels()}};
  for (const Emitter& source : sources) {
    if (source.beam) continue;
    const std::size_t first = waves.basis.size;
    waves.basis.add({all.place(position_of(source)), 0, all.s()});
    waves.values.resize(waves.basis.size);
    const int channel = source.current.channel;
    const Complex strength = coupling_of(source, all.s()) * (channel == 0 ? 1 : -j);
    if (all.s() == 0) {
      waves.values[first + channel - all.wave.first_channel()] = strength;
      continue;
    }
    const auto [x, y, z] = source.current.direction;
    const Vector3 spherical{Complex(x, y) / std::numbers::sqrt2, z,
                            Complex(-x, y) / std::numbers::sqrt2};
    for (std::size_t m = 0; m < 3; ++m) {
      waves.values[first + (2 * m) + 1 - channel] =
          -j * strength * spherical[m] / std::sqrt(6 * std::numbers::pi);
    }
  }
  return waves;
}

/// Both sets of unscaled waves, with the second times `sign`.
inline Expansion joined(Expansion first, const Expansion& second, double sign = 1) {
  for (const Centre& centre : second.basis.centres) first.basis.add(centre);
  for (const Complex& value : second.values) first.values.push_back(value * sign);
  return first;
}

/// What currents inside one body do to its modes.
struct InnerCurrents {
  Amplitudes emitted;   ///< The scaled waves that they send out of the body.
  Amplitudes reaction;  ///< Re Σ reaction × exciting is added to the power that they give off.
};

/// By reciprocity, they send out a mode as strongly as the mode at −m reaches them.
inline InnerCurrents inner_currents(const Members& members, std::size_t body, int top,
                                    std::span<const Emitter> sources) {
  const Arrangement& all = members.arrangement();
  const int s = all.s();
  const int channels = all.channels();
  const auto count = static_cast<std::size_t>(first_mode(top + 1, s)) * channels;
  InnerCurrents result{Amplitudes(count), Amplitudes(count)};
  ModeFields modes(members, all.bodies[body].member, top);
  Amplitudes reached(count);
  for (const Emitter& source : sources) {
    const double radius = ModeFields::radius_of(all, body, position_of(source));
    modes.each(modes.rings({&radius, 1}).front(), bearing_within(all, body, position_of(source)),
               [&](std::size_t i, const FieldPair& fields) { reached[i] = along(source, fields); });
    const Complex coupling = coupling_of(source, s);
    for (std::size_t i = 0; i < count; ++i) result.reaction[i] += std::conj(coupling) * reached[i];
    for (int n = s; n <= top; ++n) {
      for (int m = -n; m <= n; m += s == 1 ? 1 : std::max(2 * n, 1)) {
        const auto mode = [&](int own) {
          return channels * (s == 1 ? sphere_mode(n, own) : cylinder_mode(own));
        };
        const double sign = (s == 1 ? -parity(m) : 1) * parity(source.current.channel);
        for (int c = 0; c < channels; ++c)
          result.emitted[mode(m) + c] += coupling * sign * reached[mode(-m) + c];
      }
    }
  }
  return result;
}

struct Illumination {
  Wave wave;
  std::optional<TravellingWave> plane;
  std::vector<Emitter> sources;
  std::vector<std::optional<std::size_t>> homes;  ///< The body that each stands in.
  double field_unit = 1;

  template <Geometry G>
  Illumination(const ClusterLighting<G>& lit, const ClusterStack& stack) {
    if (stack.members.empty()) refuse(Cause::invalid_input, "bodies: there are none");
    const Stack& setting = stack.members.front().stack;
    if (lit.wave() != nullptr) {
      read(*lit.wave(), setting.convention);
      return;
    }
    if (lit.sources().empty()) refuse(Cause::invalid_input, "source: there is none");
    if (G::dimensions == 2) wave = {0, 0, 0};
    for (const Source<G>& source : lit.sources()) {
      const std::size_t number = lit.sources().size() > 1 ? sources.size() + 1 : 0;
      sources.push_back(lighting::read_source(any(source), number, setting));
      (sources.back().current.channel == 0 ? wave.tm : wave.te) = 1;
    }
  }

  static AnySource any(const Dipole& dipole) { return dipole; }
  static AnySource any(const std::variant<LineSource, Beam>& source) {
    return std::visit([](const auto& one) { return AnySource(one); }, source);
  }

  /// Finds where the sources stand.
  void locate(Arrangement& all) {
    if (plane) return;
    field_unit = lighting::field_unit(all.wavenumber, all.setting().host, all.s());
    for (Emitter& source : sources) {
      all.check_position(position_of(source), source.name() + ": its position");
      if (source.beam) source.current.strength = source.current.strength * (1 / field_unit);
      homes.push_back(source.beam ? std::nullopt : all.body_at(position_of(source)));
      if (!source.beam && !homes.back()) all.currents.push_back(position_of(source));
    }
    all.lit_within = bodies_with_currents();
  }

  template <class Keep>
  [[nodiscard]] std::vector<Emitter> currents_whose_home(const Keep& keep) const {
    std::vector<Emitter> found;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (!sources[i].beam && keep(homes[i])) found.push_back(sources[i]);
    }
    return found;
  }
  /// Those in a body, or without one those in the host.
  [[nodiscard]] std::vector<Emitter> currents_in(std::optional<std::size_t> body) const {
    return currents_whose_home([body](auto home) { return home == body; });
  }
  [[nodiscard]] std::vector<Emitter> inner_currents() const {
    return currents_whose_home([](auto home) { return home.has_value(); });
  }
  [[nodiscard]] std::vector<std::size_t> bodies_with_currents() const {
    std::vector<std::size_t> found;
    for (const auto& home : homes) {
      if (home && std::find(found.begin(), found.end(), *home) == found.end())
        found.push_back(*home);
    }
    return found;
  }

  /// The plane wave, or those of the beams. They hold out to kr = `reach`, and up to that order.
  [[nodiscard]] std::vector<TravellingWave> travelling(const Arrangement& all, double reach) const {
    if (plane) return {*plane};
    std::vector<TravellingWave> waves;
    for (const Emitter& source : sources) {
      if (!source.beam) continue;
      for (const auto& part : lighting::BeamSpectrum(*source.beam, all.wavenumber, reach).waves) {
        waves.push_back(
            {{j, to_complex(part.direction)}, beam_parts(source, to_complex(part.amplitude))});
      }
    }
    return waves;
  }

  [[nodiscard]] Parts beam_parts(const Emitter& beam, Complex amplitude) const {
    Parts parts{};
    parts[beam.current.channel - wave.first_channel()] =
        amplitude * to_complex(beam.current.strength) * (beam.current.channel == 0 ? 1 : -j);
    return parts;
  }

  [[nodiscard]] Amplitudes travelling_about(const Arrangement& all, const Basis& basis) const {
    double reach = 0;
    for (const Centre& centre : basis.centres) {
      reach = std::max(reach, std::hypot(centre.at[0], centre.at[1]) + centre.top);
    }
    return expand(basis, travelling(all, reach));
  }

  [[nodiscard]] Drive drive(const Members& members, const Basis& basis,
                            Translator& translate) const {
    const Arrangement& all = members.arrangement();
    Drive result{travelling_about(all, basis)};
    if (plane) return result;
    const Expansion outside = current_waves(all, currents_in({}));
    add_scaled(result.exciting, 1,
               translate(Waves::outgoing, outside.basis, outside.values, basis));
    for (const std::size_t body : bodies_with_currents()) {
      const Centre& centre = basis.centres[body];
      const Amplitudes own =
          clustering::inner_currents(members, body, centre.top, currents_in(body)).emitted;
      result.emitted.resize(basis.size);
      std::copy(own.begin(), own.end(), &result.emitted[centre.first]);
    }
    return result;
  }

 private:
  template <Geometry G>
  void read(const PlaneWave<G>& given, Convention convention) {
    if (!std::isfinite(given.phi.degrees())) refuse(Cause::invalid_input, "phi: it must be finite");
    if constexpr (G::dimensions == 2) {
      wave = wave_of(Incidence{given.polarization, given.theta}, convention);
      const Parts both{wave.tm, -j * wave.te};
      plane = {{j, turn_of(given.phi)}, {both[wave.first_channel()], both[1]}};
    } else {
      if (!(given.theta >= degrees(0) && given.theta <= degrees(180))) {
        refuse(Cause::invalid_input, "theta: %.9g is not between 0 and 180 degrees",
               given.theta.degrees());
      }
      const Wave jones = wave_of(Incidence{given.polarization}, convention);
      plane = {{turn_of(given.theta), turn_of(given.phi)}, {jones.tm, jones.te}};
    }
  }
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
