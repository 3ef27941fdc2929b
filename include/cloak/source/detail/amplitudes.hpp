// How strongly a source excites each mode. Beyond it the mode is the outgoing solution, and within
// it the regular one. Each amplitude is its coupling to the other solution, over their Wronskian.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "cloak/source/detail/beam_spectrum.hpp"
#include "cloak/source/detail/emitter.hpp"
#include "cloak/source/detail/radial_solutions.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// Of one family, for each order.
struct Amplitudes {
  std::vector<Scaled> outgoing;
  std::vector<Scaled> regular;

  [[nodiscard]] const std::vector<Scaled>& of(bool is_regular) const {
    return is_regular ? regular : outgoing;
  }
};

/// A source's families, in their order.
using Excitation = std::vector<Amplitudes>;

inline void excite_by_beam(const Emitter& emitter, const Layout& layout,
                           const RadialSolutions& table, int count, Excitation& out) {
  const auto harmonics = BeamSpectrum(*emitter.beam, layout.wavenumber(), count).harmonics(count);
  const std::vector<Mix>& mix = table.track(layout.host(), true).mix[emitter.current.channel];
  for (int i = 0; i < count; ++i) {
    const Scaled unit = reciprocal(mix[i].f) * emitter.current.strength;
    out[0].regular[i] = unit * harmonics[i].u;
    out[1].regular[i] = unit * harmonics[i].w;
  }
}

/// `waves` is scratch space.
inline Excitation excite(const Emitter& emitter, const Layout& layout, const RadialSolutions& table,
                         int count, IsotropicWaves& waves) {
  Excitation out(emitter.families.size());
  for (Amplitudes& family : out) {
    family.outgoing.resize(static_cast<std::size_t>(count));
    family.regular.resize(static_cast<std::size_t>(count));
  }
  if (emitter.beam) {
    excite_by_beam(emitter, layout, table, count, out);
    return out;
  }
  const int s = layout.s();
  const std::size_t p = emitter.piece;
  const Piece& piece = layout.pieces()[p];
  if (table.lossy(p)) refuse_lossy(emitter, piece.shell.region);
  if (emitter.central) count = 1;
  if (piece.isotropic()) waves.fill(piece.medium, layout.wavenumber() * emitter.radius, s, count);
  for (std::size_t k = 0; k < out.size(); ++k) {
    Family family = emitter.families[k];
    family.factor = times_j(family.factor) * (1 / outgoing_unit(s));
    const int c = family.channel;
    const Coupler couple(family, inverse(emitter.medium.beta[c]),
                         piece.isotropic() ? inverse(emitter.medium.alpha[c]) : C(1.0));
    const std::vector<Scaled>& unit = table.over_wronskian(p, c);
    for (int i = 0; i < count; ++i) {
      if (piece.isotropic()) {
        const Scaled f = couple(waves.f[i], i + s) * unit[i];
        const Scaled g = couple(waves.g[i], i + s) * unit[i];
        const Mix& in = table.track(p, true).mix[c][i];
        const Mix& away = table.track(p, false).mix[c][i];
        out[k].outgoing[i] = in.f * f + in.g * g;
        out[k].regular[i] = away.f * f + away.g * g;
      } else {
        out[k].outgoing[i] = couple(table.track(p, true).end[c][i], i + s) * unit[i];
        out[k].regular[i] = couple(table.entering(p, false, c, i), i + s) * unit[i];
      }
    }
  }
  return out;
}

/// The amplitudes of H⁽²⁾ or ξ that a source sends out in the host alone, for each family.
inline std::vector<std::vector<C>> lone_amplitudes(const Emitter& emitter, const Layout& layout,
                                                   int count, IsotropicWaves& waves) {
  std::vector<std::vector<C>> out(emitter.families.size(),
                                  std::vector<C>(static_cast<std::size_t>(count), C(0.0)));
  if (emitter.beam) {
    const auto harmonics = BeamSpectrum(*emitter.beam, layout.wavenumber(), count).harmonics(count);
    const C half = emitter.current.strength * 0.5;
    for (int i = 0; i < count; ++i) {
      out[0][i] = harmonics[i].u * half;
      out[1][i] = harmonics[i].w * half;
    }
    return out;
  }
  if (emitter.central) count = 1;
  waves.fill({}, layout.wavenumber() * emitter.radius, layout.s(), count);
  for (std::size_t k = 0; k < out.size(); ++k) {
    const Coupler couple(emitter.families[k], C(1.0), C(1.0));
    for (int i = 0; i < count; ++i) out[k][i] = couple(waves.f[i], i + layout.s()).value();
  }
  return out;
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
