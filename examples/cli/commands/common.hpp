// What the commands share.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "cloak/study/design.hpp"
#include "commands/cluster_monitor.hpp"
#include "commands/commands.hpp"
#include "output/destination.hpp"
#include "output/json.hpp"
#include "output/progress.hpp"
#include "output/readable.hpp"
#include "output/warning_log.hpp"
#include "plot/csv.hpp"
#include "reader/design_file.hpp"
#include "reader/scenes.hpp"

namespace cloak::cli {

const char* name_of(Cause cause);

/// Writes the command's one JSON object: the entries that `fill(json)` adds, and the warnings.
template <class Fill>
void write_json(const Job& job, const Fill& fill) {
  Json json(job.destination.stream());
  json.object([&] {
    fill(json);
    json.entry("warnings", job.warnings.all());
  });
}

/// The body's stack at the design's own values.
Stack nominal_stack(const DesignFile& design);
Stack stack_of(const DesignFile& design, Values values, Frequency frequency);

/// Refuses a quantity that compares with the bare body, if there is nothing around the core.
void require_bare_body(const DesignFile& design, const NamedQuantity& of);

/// The unit of a study's values. Wavelengths and efficiencies are those of the body with these
/// `values`, at the design's frequency or else at the first of `over`.
plot::Unit study_unit(const DesignFile& design, Measure measure, double si, Values values,
                      const Waves& over);

/// Such as "worst backscatter". `middle` stands between those two words.
std::string combined_name(const DesignFile& design, const NamedQuantity& of, const Waves& over,
                          const std::string& middle = "", bool spelled = false);

/// Warns if the design is a cluster whose solve misses the accuracy at these values.
void check_accuracy_reached(const Job& job, Values values, const Waves& over = {});

/// Refuses a band that needs a bare body, where there is none.
void require_band(const DesignFile& design);
/// The band that the `bandwidth` block asks for.
Band band_of(const DesignFile& design, Values values, const RunOptions& run);

/// The design's parameters as a study takes them, which supplies the values that they lack.
std::vector<Parameter> valued_parameters(const DesignFile& design);

/// Which parts of the wave follow the parameters, where a study does not set them itself.
struct Follows {
  bool frequency = true;
  bool theta = true;
  bool polarization = true;

  static Follows beside(const Waves& over) {
    return {over.frequencies.empty(), over.thetas.empty(), over.polarizations.empty()};
  }
};

/// The design as the library's studies and searches take it.
template <Geometry G>
Design<G> as_family(const DesignFile& design, std::vector<Parameter> parameters,
                    Follows follows = {}) {
  /// Has what `Design` asks of a scatterer, and costs nothing to make.
  struct Member {
    using geometry_type [[maybe_unused]] = G;
    const StackBuilder<G>* builder;
    Values values;
    bool is_bare = false;

    [[nodiscard]] Member bare() const { return {builder, values, true}; }
    void stack(Frequency f, Stack& out) const { builder->fill(values, f, out, is_bare); }
  };
  const Wave& wave = design.wave;
  follows.frequency = follows.frequency && wave.spectral->varies();
  follows.theta = follows.theta && wave.theta.varies();
  follows.polarization = follows.polarization && !wave.polarization.pure;
  typename Design<G>::Aim aim;
  if (follows.frequency || follows.theta || follows.polarization) {
    aim = [&wave, follows](Values values, Frequency& f,
                           [[maybe_unused]] typename G::Incidence& incidence) {
      if (follows.frequency) f = wave.frequency({values});
      if constexpr (G::dimensions == 2) {
        if (follows.theta) incidence.theta = degrees(wave.theta({values}));
        if (follows.polarization) incidence.polarization = wave.polarization({values});
      }
    };
  }
  if (design.has_scene()) {
    const auto build = [&design](Values values) { return scene_of<G>(design, values); };
    return Design<G>(std::move(parameters), build, aim);
  }
  const auto build = [builder = StackBuilder<G>(design.body)](Values values) {
    return Member{&builder, values};
  };
  return Design<G>(std::move(parameters), build, aim);
}

}  // namespace cloak::cli
