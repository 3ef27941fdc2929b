#include "commands/constraints.hpp"

#include <cmath>

namespace cloak::cli {
namespace {

/// The constraint's own waves, and the objective's where it has none.
Waves waves_of(const DesignFile& design, const ConstraintBlock& block) {
  Waves waves = block.over;
  const Waves& shared = design.optimize.over;
  if (waves.frequencies.empty()) waves.frequencies = shared.frequencies;
  if (waves.thetas.empty()) waves.thetas = shared.thetas;
  if (waves.polarizations.empty()) waves.polarizations = shared.polarizations;
  return waves;
}

bool polarization_uses(const PolarizationModel& model, std::size_t parameter) {
  const auto in = [parameter](const ComplexNumber& part) {
    return part.first.uses(parameter) || (part.imaginary && part.imaginary->uses(parameter));
  };
  return in(model.tm_part) || in(model.te_part);
}

/// Its name, its value and its limits.
std::vector<std::string> constraint_cells(const DesignFile& design, const SearchSummary& summary,
                                          std::size_t index) {
  const ConstraintBlock& block = design.optimize.constraints[index];
  const double value = summary.constraints[index].value;
  const double size = std::abs(block.max.value_or(block.min.value_or(0)));
  const double typical = size > 0 || std::isnan(value) ? size : std::abs(value);
  const Waves waves = waves_of(design, block);
  const plot::Unit unit =
      block.formula ? unit_as_typed(block.dimension, typical, block.unit)
                    : study_unit(design, block.of.measure, typical, summary.values, waves);
  std::string name = block.formula ? block.of.name : combined_name(design, block.of, waves);
  if (!block.over.empty()) name += " for " + describe(design, block.over);
  std::string limits = block.min ? "min " + readable(*block.min, unit) : "";
  if (block.max) limits += (block.min ? ", max " : "max ") + readable(*block.max, unit);
  return {name, readable(value, unit), limits};
}

}  // namespace

std::vector<Constraint> constraints_of(const DesignFile& design, Values start) {
  std::vector<Constraint> all;
  for (const ConstraintBlock& block : design.optimize.constraints) {
    Constraint& one = all.emplace_back(Constraint{block.of.quantity, block.min, block.max});
    if (block.formula) {
      one.of = [formula = *block.formula](Values values) { return formula({values}); };
      continue;
    }
    require_bare_body(design, block.of);
    const Waves waves = waves_of(design, block);
    one.frequencies = waves.frequencies;
    one.combine = waves.combine;
    if (!design.scope.sphere) {
      one.incidences = waves.incidences(design.wave.incidence<Cylinder2D>({start}));
    }
  }
  return all;
}

Follows follows_in_search(const DesignFile& design, Follows follows) {
  const Wave& wave = design.wave;
  for (const ConstraintBlock& block : design.optimize.constraints) {
    const Follows own = Follows::beside(block.over);
    for (std::size_t i = 0; i < design.parameters.size(); ++i) {
      if (!design.parameters[i].is_free() && !design.optimize.tolerance) continue;
      if ((follows.frequency && !own.frequency && wave.spectral->uses(i)) ||
          (follows.theta && !own.theta && wave.theta.uses(i)) ||
          (follows.polarization && !own.polarization && polarization_uses(wave.polarization, i))) {
        fail(*entry(*block.node, "over"),
             "the parameter $" + design.parameters[i].name +
                 " moves this part of the wave, so a constraint cannot set it too");
      }
    }
    follows = {follows.frequency && own.frequency, follows.theta && own.theta,
               follows.polarization && own.polarization};
  }
  return follows;
}

void write_constraints(const DesignFile& design, const SearchSummary& summary, Json& json) {
  if (summary.constraints.empty()) return;
  json.key("constraints").list([&] {
    for (std::size_t i = 0; i < summary.constraints.size(); ++i) {
      json.object([&] {
        json.entry("of", design.optimize.constraints[i].of.name);
        json.entry("value", summary.constraints[i].value);
        json.entry("met", summary.constraints[i].met);
      });
    }
  });
}

void write_constraints(const DesignFile& design, const SearchSummary& summary, std::ostream& out) {
  if (summary.constraints.empty()) return;
  Table table;
  table.row({"constraint", "value", "limit"});
  for (std::size_t i = 0; i < summary.constraints.size(); ++i) {
    std::vector<std::string> cells = constraint_cells(design, summary, i);
    if (!summary.constraints[i].met) cells.emplace_back("not met");
    table.row(std::move(cells));
  }
  out << '\n' << table;
}

void warn_of_broken_constraints(const Job& job, const SearchSummary& summary) {
  for (std::size_t i = 0; i < summary.constraints.size(); ++i) {
    if (summary.constraints[i].met) continue;
    const std::vector<std::string> cells = constraint_cells(job.design, summary, i);
    job.warnings.add(*job.design.optimize.constraints[i].node,
                     "no candidate met every constraint; in the one that came nearest, this is " +
                         cells[1] + ", against " + cells[2]);
  }
}

}  // namespace cloak::cli
