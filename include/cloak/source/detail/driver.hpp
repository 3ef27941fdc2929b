// Solves a body under sources: places them, counts the modes, sums the powers and judges the error.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/source/detail/far_waves.hpp"
#include "cloak/source/detail/mapper.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Solved {
  std::shared_ptr<const Layout> layout;
  std::vector<Emitter> emitters;
  PowerSum alone;
  FarWaves far;
  double emitted = 0;
};

/// Makes `kept` the tables of this body, and returns the sources in their places.
inline std::vector<Emitter> place_sources(const Stack& stack, int s,
                                          std::span<const AnySource> sources,
                                          const Options& options, std::shared_ptr<Tables>& kept) {
  if (sources.empty()) refuse(Cause::invalid_input, "source: the list is empty; give at least one");
  check_setting(stack);
  std::vector<Emitter> emitters;
  std::vector<double> radii;
  emitters.reserve(sources.size());
  radii.reserve(sources.size());
  Wave wave{s, double(s), double(s)};
  for (const AnySource& source : sources) {
    emitters.push_back(read_source(source, sources.size() == 1 ? 0 : emitters.size() + 1, stack));
    radii.push_back(emitters.back().radius);
    (emitters.back().current.channel == 0 ? wave.tm : wave.te) = 1;
  }
  if (!kept || !kept->suits(stack, wave, options, radii)) {
    kept = std::make_shared<Tables>(std::make_shared<const Layout>(stack, wave, options, radii));
  }
  for (Emitter& emitter : emitters) place_source(emitter, *kept->layout());
  return emitters;
}

template <class Lossy>
int modes_for_loss(const Solved& solved, const Lossy& lossy) {
  const Layout& layout = *solved.layout;
  int count = 0;
  for (const Emitter& emitter : solved.emitters) {
    if (emitter.beam || emitter.central) continue;
    count = std::max(count, absorbed_modes(layout, emitter.piece, emitter.radius, lossy));
    if (count > most_modes(layout)) refuse_too_near(emitter, layout);
  }
  return count;
}

/// Sums the powers over `count` modes, of which the first `far` radiate. Returns whether they were
/// enough.
inline bool sum_powers(Solved& solved, const RadialSolutions& table, int far, int count,
                       Powers& powers) {
  const Layout& layout = *solved.layout;
  IsotropicWaves waves;
  std::vector<Excitation> excitations;
  excitations.reserve(solved.emitters.size());
  for (const Emitter& emitter : solved.emitters)
    excitations.push_back(excite(emitter, layout, table, count, waves));
  solved.far = FarWaves(layout, table, solved.emitters, excitations, far, waves);
  PowerForm form(layout.s(), solved.emitters);
  const PowerSum radiated = solved.far.radiated(form, solved.alone);
  const double unit = 1 / solved.alone.value;
  Fluxes fluxes(layout, table, solved.emitters, excitations, count);
  PowerSum absorbed;
  powers.by_region.assign(layout.stack().regions.size(), 0.0);
  for (std::size_t p = 0; p < layout.host(); ++p) {
    PowerSum part = fluxes.absorbed(p);
    if (!layout.stack().allow_gain && part.value < 0) part.value = 0;
    powers.by_region[layout.pieces()[p].shell.region] += part.value * unit;
    absorbed.add(part, 1);
  }
  powers.radiated = (radiated.value < 0 ? 0 : radiated.value) * unit;
  powers.absorbed = absorbed.value * unit;
  powers.scattered = solved.far.scattered(form) * unit;
  powers.top_order = count - 1 + layout.s();
  if (!std::isfinite(powers.radiated + powers.absorbed + powers.scattered)) refuse_resonance();
  const Verdict verdict = judge(layout, radiated, absorbed);
  powers.error = verdict.error + (sum_rounding * solved.alone.size * unit);
  return verdict.settled;
}

inline Powers find_powers(Solved& solved, Tables& tables) {
  const Layout& layout = *solved.layout;
  double reach = layout.body().shells.back().radius;
  Homes homes{layout.host(), 0};
  for (const Emitter& emitter : solved.emitters) {
    if (is_near(layout, emitter.radius)) reach = std::max(reach, emitter.radius);
    homes = {std::min(homes.deepest, emitter.piece), std::max(homes.highest, emitter.piece)};
  }
  const int most = most_modes(layout);
  int far = far_modes(layout, reach);
  if (far > most) refuse_too_large(layout);
  int count = std::max(
      far, modes_for_loss(solved, [&](std::size_t p) { return layout.pieces()[p].lossy; }));
  Powers powers;
  for (int attempt = 0; attempt < 4; ++attempt) {
    const RadialSolutions& table = tables.at(count, homes);
    if (sum_powers(solved, table, far, count, powers) || count == most) break;
    // Integrating a profile may have met a loss that its survey missed.
    const int anew = modes_for_loss(solved, [&](std::size_t p) { return table.lossy(p); });
    count = std::clamp(count + (count / 2), anew, most);
    far = std::min(count, far + (far / 2));
  }
  // One ampere on a line gives kη/8, and one ampere-metre k²η/12π.
  powers.lone_watts = -solved.alone.value *
                      field_unit(layout.wavenumber(), layout.stack().host, layout.s()) /
                      (2 * lone_directivity(layout.s()));
  return powers;
}

template <class Real>
Outcome Entry<Real>::solve(const Stack& stack, int s, std::span<const AnySource> sources,
                           const Options& options, std::shared_ptr<Tables>& kept) {
  const auto solved = std::make_shared<Solved>();
  solved->emitters = place_sources(stack, s, sources, options, kept);
  solved->layout = kept->layout();
  solved->alone = lone_power(solved->emitters, s, solved->layout->wavenumber());
  if (!std::isfinite(solved->alone.size) || !(solved->alone.value > 1e-14 * solved->alone.size)) {
    refuse(Cause::invalid_input,
           solved->alone.size > 0 && std::isfinite(solved->alone.size)
               ? "source: they cancel one another, so they have no power to compare with; move "
                 "them apart, or change a strength"
               : "source: the strength is zero, or so extreme that its square is out of range");
  }
  Powers powers = find_powers(*solved, *kept);
  solved->emitted = powers.radiated + powers.absorbed;
  return {solved, &solved->layout->stack(), std::move(powers),
          warnings_about(sources, solved->emitters, solved->layout->wavenumber())};
}

template <class Real>
double Entry<Real>::pattern(const Solved& solved, Angle angle, Angle azimuth, FieldPart part) {
  if (!std::isfinite(angle.degrees() + azimuth.degrees())) {
    refuse(Cause::invalid_input, "angles: one is not finite");
  }
  const auto [sine, cosine] = sin_cos<double>(angle);
  Triple<double> direction{cosine, sine, 0};
  if (solved.layout->s() == 1) {
    const auto [y, x] = sin_cos<double>(azimuth);
    direction = {sine * x, sine * y, cosine};
  }
  return solved.far.intensity(direction, part) / solved.alone.value;
}

template <class Real>
Complex Entry<Real>::impedance_change(const Solved& solved, std::size_t source) {
  if (source >= solved.emitters.size()) {
    refuse(Cause::invalid_input,
           "impedance_change: there are %g sources, which count from 0, so none is %g",
           double(solved.emitters.size()), double(source));
  }
  const Layout& layout = *solved.layout;
  const Emitter& emitter = solved.emitters[source];
  const Current& current = emitter.current;
  if (emitter.beam) emitter.refuse(Cause::invalid_input, "a beam has no impedance_change");
  if (magnitude(current.strength) == 0) {
    emitter.refuse(Cause::singular,
                   "it carries no current, so it has no impedance_change; ask for the field there");
  }
  if (!layout.pieces()[emitter.piece].isotropic()) {
    emitter.refuse(Cause::singular,
                   "its impedance_change has no finite reactance in " +
                       region_name(emitter.medium.region) +
                       ", which is anisotropic or graded; read the resistance from emitted, or put "
                       "it in an isotropic layer, which may be thin");
  }
  Field field;
  const Point place{current.position[0], current.position[1], current.position[2]};
  Mapper(solved.layout, solved.emitters, {.part = FieldPart::scattered, .reflected = true})
      .map([&](std::size_t) { return place; }, std::span(&field, 1));
  const Stack& stack = layout.stack();
  const Complex along =
      inner_product(current.channel == 0 ? field.e : field.eta0_h, current.direction);
  const double unit = field_unit(layout.wavenumber(), stack.host, layout.s()) *
                      (current.channel == 0 ? 1 : admittance(stack.host));
  C driven = from_complex(convert(along, stack.convention)) * (lone_directivity(layout.s()) / unit);
  for (const Emitter& other : solved.emitters) {
    if (other.current.channel != current.channel ||
        !stands_at(other, current.position, layout.body().shells.front().radius)) {
      continue;
    }
    driven = driven +
             other.current.strength * ((unbounded_power(emitter, layout) - 1) *
                                       inner_product(other.current.direction, current.direction));
  }
  C change = driven * inverse(current.strength);
  // The fluxes keep the digits of a resistance beside a huge reactance.
  if (solved.emitters.size() == 1) change.re = solved.emitted - 1;
  return convert(to_complex(change), stack.convention);
}

template <class Real>
std::vector<Field> Entry<Real>::fields(const Solved& solved, double count,
                                       const std::function<Point(std::size_t)>& point,
                                       FieldPart part, const RunOptions& run, bool strict) {
  const std::size_t total = checked_point_count(count);
  Mapper mapper(solved.layout, solved.emitters,
                {.part = part, .strict = strict, .threads = total > 64 ? thread_count(run) : 1});
  const Layout& layout = *solved.layout;
  // A block is a fraction of a second's work.
  const double modes =
      double(solved.emitters.size()) * far_modes(layout, layout.body().shells.back().radius);
  const auto block = static_cast<std::size_t>(std::clamp(0x1p25 / modes, 0x1p8, 0x1p18));
  std::vector<Field> fields;
  fields.reserve(total);
  while (fields.size() < total) {
    const std::size_t first = fields.size();
    fields.resize(std::min(total, first + block));
    mapper.map([&](std::size_t i) { return point(first + i); }, std::span(fields).subspan(first));
    if (run.progress && !run.progress({fields.size(), total})) break;
  }
  return fields;
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
