// A cluster that has been solved under one lighting, and its powers.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/illumination.hpp"
#include "cloak/cluster/detail/refinement.hpp"
#include "cloak/source/solve.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

template <Geometry G>
struct ClusterSolution {
  ClusterStack stack;
  ClusterLighting<G> lighting;
  ClusterOptions options;
  Illumination light;
  Arrangement all;
  Members members;
  std::map<std::size_t, SourceResponse<G>> lit_within;  ///< Each body with currents inside, alone.
  Round far;

  // Under sources. Powers are in the unit in which an amplitude b carries |b|².
  double lone = 0;
  double radiated = 0;
  Expansion outgoing;  ///< Of the bodies and the currents.
  Expansion changed;   ///< What the bodies add to the waves in the host alone.

  ClusterSolution(ClusterStack given, ClusterLighting<G> lit, const ClusterOptions& how,
                  const RunOptions& run)
      : stack(std::move(given)),
        lighting(std::move(lit)),
        options(how),
        light(lighting, stack),
        all(stack, light.wave),
        members(all, options, thread_count(run)) {
    light.locate(all);
    for (const std::size_t body : light.bodies_with_currents()) solve_within(body);
    Monitor monitor(run);
    Refinement refinement(members, options, Aim::far_field, monitor);
    if (!light.plane) find_lone_power();
    far = refinement.converge(drives(members, refinement));
    outgoing = changed = far.lit[0].radiating;
    radiated = far.scattered;
    if (!light.plane) find_source_powers(refinement.translator());
    warn_of_input();
    monitor.finish();
  }

  /// The solution with orders enough for fields. It is found when it is first wanted.
  [[nodiscard]] const Round& near(const RunOptions& run) const {
    if (const std::scoped_lock lock(mutex_); near_) return *near_;
    // Unlocked, since `run.progress` may wait for another thread that wants fields.
    Members own = members;
    Monitor monitor(run);
    Refinement refinement(own, options, Aim::near_field, monitor);
    auto found = std::make_unique<const Round>(refinement.converge(drives(own, refinement), far));
    const std::scoped_lock lock(mutex_);
    if (!near_) near_ = std::move(found);
    return *near_;
  }

  /// From a body's centre.
  [[nodiscard]] Point within(std::size_t body, const Point& p) const {
    const Point& centre = all.bodies[body].position;
    return {p.x - centre.x, p.y - centre.y, all.s() * (p.z - centre.z)};
  }

  /// That of a current of strength 1.
  [[nodiscard]] double current_power() const { return all.s() == 1 ? 8 * std::numbers::pi / 3 : 1; }

 private:
  [[nodiscard]] Drives drives(const Members& own, Refinement& refinement) const {
    return [this, &own, &refinement](const Basis& basis) {
      return std::vector{light.drive(own, basis, refinement.translator())};
    };
  }

  [[nodiscard]] double power_alone(std::span<const Emitter> sources) const {
    return detail::lighting::lone_power(sources, all.s(), all.wavenumber).value * current_power();
  }

  void warn_of_input() {
    std::vector<AnySource> sources;
    sources.reserve(light.sources.size());
    for (const Source<G>& source : lighting.sources()) sources.push_back(Illumination::any(source));
    for (std::string& text :
         detail::lighting::warnings_about(sources, light.sources, all.wavenumber)) {
      far.warnings.push_back(std::move(text));
    }
    for (std::size_t i = 0; i < all.bodies.size() && G::dimensions == 2; ++i) {
      if (all.bodies[i].position.z == 0) continue;
      far.warnings.push_back(
          all.name(i) +
          ": the z of its position has no effect, because a cylinder runs along the whole axis");
      break;
    }
  }

  void find_lone_power() {
    const auto sum = detail::lighting::lone_power(light.sources, all.s(), all.wavenumber);
    if (!(sum.value > 1e-13 * sum.size)) {
      refuse(Cause::invalid_input,
             "source: the strengths are zero or cancel, so that no power is emitted in the host "
             "alone");
    }
    lone = sum.value * current_power();
  }

  void solve_within(std::size_t body) {
    std::vector<Source<G>> sources;
    for (std::size_t i = 0; i < light.sources.size(); ++i) {
      if (light.homes[i] != body) continue;
      Source<G>& source = sources.emplace_back(lighting.sources()[i]);
      if constexpr (G::dimensions == 3) {
        source.position = within(body, source.position);
      } else if (auto* line = std::get_if<LineSource>(&source)) {
        line->position = within(body, line->position);
      }
    }
    const Options fine{.accuracy = std::min(options.accuracy / 10, 1e-10),
                       .instruction_set = options.instruction_set};
    try {
      lit_within.emplace(
          body, cloak::solve<G>(stack.members[all.bodies[body].member].stack, sources, fine));
    } catch (const Error& error) {
      throw Error(error.cause(), "in " + all.name(body) + ", " + error.what());
    }
  }

  void find_source_powers(Translator& translate) {
    for (const auto& [body, response] : lit_within) {
      add_absorption_within(body, response);
      far.error = std::max(far.error, response.error_estimate());
    }
    outgoing = joined(std::move(outgoing), current_waves(all, light.currents_in({})));
    radiated = radiated_power(outgoing, translate);
    std::vector<Emitter> beams = light.sources;
    std::erase_if(beams, [](const Emitter& source) { return !source.beam; });
    if (!beams.empty()) {
      const Amplitudes arriving = light.travelling_about(all, outgoing.basis);
      radiated += power_alone(beams) + overlap(arriving, outgoing.values).real();
      radiated = std::max(radiated, 0.0);
    }
    if (lit_within.empty()) return;
    changed = joined(std::move(changed), current_waves(all, light.inner_currents()), -1);
    far.scattered = radiated_power(changed, translate);
  }

  /// What the currents give off, less what leaves the body.
  void add_absorption_within(std::size_t body, const SourceResponse<G>& alone) {
    if (far.probe.tables[body]->lossless) return;
    const std::vector<Emitter> sources = light.currents_in(body);
    const Basis& basis = far.probe.basis;
    const Centre& centre = basis.centres[body];
    const InnerCurrents currents = inner_currents(members, body, centre.top, sources);
    const Amplitudes& exciting = far.lit[0].exciting;
    Amplitudes response = far.probe.respond(exciting);
    divide_by_scales(basis, response);
    divide_by_scales(basis, response);
    double sum = alone.absorbed() * power_alone(sources);
    for (std::size_t i = 0; i < currents.emitted.size(); ++i) {
      const Complex& wave = exciting[centre.first + i];
      sum += (currents.reaction[i] * wave -
              std::conj(currents.emitted[i]) * (wave + 2.0 * response[centre.first + i]))
                 .real();
    }
    far.absorbed[body] += sum;
    if (far.probe.tables[body]->passive) far.absorbed[body] = std::max(far.absorbed[body], 0.0);
  }

  mutable std::mutex mutex_;
  mutable std::unique_ptr<const Round> near_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
