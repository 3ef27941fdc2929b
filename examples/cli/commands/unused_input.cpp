#include "commands/unused_input.hpp"

#include <algorithm>
#include <filesystem>

#include "commands/common.hpp"
#include "reader/set_option.hpp"

namespace cloak::cli {
namespace {

/// The entry at this path, if it asks for anything.
const Node* asked(const DesignFile& design, std::initializer_list<std::string_view> path) {
  const Node* node = design.root.get();
  for (const std::string_view key : path) node = node ? entry(*node, key) : nullptr;
  return node != nullptr && (node->is_scalar() || !node->children.empty()) ? node : nullptr;
}

void warn_if(bool unused, const Job& job, std::initializer_list<std::string_view> path,
             const std::string& reason) {
  const Node* node = unused ? asked(job.design, path) : nullptr;
  if (node) job.warnings.add(*node, "it is ignored, as " + reason);
}

void check_file_names(const Job& job) {
  const Request& request = job.request;
  const std::string ending = lower_case(std::filesystem::path(request.output).extension().string());
  if (ending == ".png" || ending == ".svg" || ending == ".pdf") {
    job.warnings.add("--output: " + request.output + " gets the numbers; --plot draws a picture");
  }
  if ((ending == ".json" && request.format == Format::csv) ||
      (ending == ".csv" && request.format == Format::json)) {
    job.warnings.add("--output: " + request.output + " gets " +
                     (request.format == Format::csv ? "CSV" : "JSON") + ", despite its name");
  }
  for (const std::string& option : request.empty_options) {
    job.warnings.add(option + ": it is ignored, as its value is empty");
  }
}

void check_settings(const Job& job) {
  const Command command = job.command;
  if (!job.request.save.empty()) return;  // The saved design keeps them for other commands.
  const OptimizeBlock& search = job.design.optimize;
  const bool searches = command == optimize_command;
  const auto check = [&](const char* block, bool used, const char* owner) {
    const Node* node = entry(*job.design.root, block);
    const Node* setting = node != nullptr && !used ? find_setting(*node) : nullptr;
    if (setting)
      job.warnings.add(*setting, std::string("it is ignored, as only ") + owner + " uses it");
  };
  const bool widens = searches && search.widest_band;
  const NamedQuantity* studied = nullptr;  // It may take its angles or points from `output`.
  if (searches) studied = &search.of;
  if (command == bandwidth_command || widens) studied = &job.design.band.of;
  if (command == tolerance_command) studied = &job.design.tolerance.of;
  const bool reports = command == solve_command || command == sweep_command;
  const Node* output = entry(*job.design.root, "output");
  const Node* own_yield = output != nullptr ? entry(*output, "own_yield") : nullptr;
  const bool sets_yield = own_yield != nullptr && find_setting(*own_yield) != nullptr;
  check("output",
        reports || (studied != nullptr && (studied->along != Along::nothing || sets_yield)),
        "'cloak solve' or 'cloak sweep'");
  check("averaging", reports, "'cloak solve' or 'cloak sweep'");
  const bool shows = job.request.format == Format::text || !job.request.plot.empty();
  check("unit", shows && command != layers_command && command != field_command,
        "a table or a picture of cross sections");
  check("field", command == field_command, "'cloak field'");
  check("sweep", command == sweep_command, "'cloak sweep'");
  check("optimize", searches, "'cloak optimize'");
  check("bandwidth", command == bandwidth_command || widens,
        "'cloak bandwidth' or a search for a band");
  check("tolerance", command == tolerance_command || (searches && search.tolerance),
        "'cloak tolerance' or a search under tolerances");
  check("accuracy", command != layers_command, "a command that solves");
}

void check_solve_csv(const Job& job) {
  const OutputBlock& output = job.design.output;
  const std::string reason = "the CSV has no place for it; use --json";
  warn_if(output.quantities.empty(), job, {"output", "points"}, reason);
  warn_if(output.coefficients, job, {"output", "coefficients"}, reason);
  warn_if(output.layer_absorption, job, {"output", "layer_absorption"}, reason);
}

/// `mover` sets the frequency, or else theta, by itself, and the parameters behind it stay.
void check_frozen(const Job& job, const Node& mover, bool is_theta, bool can_vary) {
  const DesignFile& design = job.design;
  const Expression part = is_theta ? design.wave.theta : design.wave.spectral.value_or(0.0);
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    if (!design.in_body[i] || !part.uses(i)) continue;
    const std::string& name = design.parameters[i].name;
    job.warnings.add(
        mover,
        "$" + name + " does not follow " + (is_theta ? "theta" : "the frequency") +
            " here, so the parts of the body that use it stay frozen; " +
            (can_vary
                 ? "sweep " + name + " to move both"
                 : "a material follows the frequency through a model, such as drude, or a file"));
  }
}

void check_overridden(const Job& job, const Node* own, const std::string& by) {
  if (own != nullptr && own->line == 0) job.warnings.add(*own, by + " replaces this value");
}

void check_wave_axis(const Job& job, const Node& axis, bool is_theta, const std::string& owner) {
  const DesignFile& design = job.design;
  check_frozen(job, axis, is_theta, job.command == sweep_command);
  const Node* own = is_theta
                        ? asked(design, {"incidence", "theta"})
                        : asked(design, {design.wave.is_wavelength ? "wavelength" : "frequency"});
  check_overridden(job, own, owner);
}

/// The keys `over` and `combine` of a block.
void check_waves(const Job& job, const char* block, const Waves& over, const NamedQuantity& of) {
  const std::string owner = std::string(block) + ".over";
  warn_if(over.size() * of.quantity.size() == 1, job, {block, "combine"},
          "there is one wave and one direction; list more under 'over' or 'angles'");
  for (const char* key : {"frequency", "wavelength", "theta"}) {
    if (const Node* axis = asked(job.design, {block, "over", key}))
      check_wave_axis(job, *axis, std::string_view(key) == "theta", owner);
  }
  if (!over.polarizations.empty())
    check_overridden(job, asked(job.design, {"incidence", "polarization"}), owner);
}

void check_distribution(const Job& job) {
  const DesignFile& design = job.design;
  if (design.distribution.is_sharp(design.scope.nominal)) return;
  if (job.command != solve_command && job.command != sweep_command) {
    job.warnings.add(design.block("distribution"),
                     "it is ignored, as only 'cloak solve' and 'cloak sweep' take means; this is "
                     "the one body with the parameters' own values");
    return;
  }
  for (const DistributionModel& model : design.distribution.models) {
    const Node& parameter = design.node_of_parameter(model.parameter);
    if (design.distribution.uses(model.parameter)) continue;
    check_overridden(job, parameter.is_map() ? entry(parameter, "value") : &parameter,
                     "the distribution");
  }
}

void check_axes(const Job& job) {
  const DesignFile& design = job.design;
  for (std::size_t i = 0; i < design.sweep.size(); ++i) {
    const SweepAxis& axis = design.sweep[i];
    const Node& node = design.block("sweep").children[i];
    if (axis.target == SweepAxis::Target::polarization) {
      check_overridden(job, asked(design, {"incidence", "polarization"}), "the sweep");
      continue;
    }
    if (axis.target != SweepAxis::Target::parameter) {
      check_wave_axis(job, node, axis.target == SweepAxis::Target::theta, "the sweep");
      continue;
    }
    if (!design.in_use[axis.parameter] && !design.distribution.uses(axis.parameter))
      job.warnings.add(design.unused_warning(axis.parameter));
    const Node& parameter = design.node_of_parameter(axis.parameter);
    check_overridden(job, parameter.is_map() ? entry(parameter, "value") : &parameter, "the sweep");
    const bool moves_wave = design.wave.theta.uses(axis.parameter) ||
                            (design.wave.spectral && design.wave.spectral->uses(axis.parameter));
    const std::string name = lower_case(axis.name);
    if (!moves_wave && (name == "frequency" || name == "wavelength" || name == "theta")) {
      job.warnings.add(node, "this sweeps the parameter $" + axis.name +
                                 ", and the wave stays as it is; to move both, write '" + name +
                                 ": $" + axis.name + "'");
    }
  }
}

/// For a study or a search that draws errors.
void check_errors(const Job& job, const Tolerance& errors, const Node* spread) {
  const DesignFile& design = job.design;
  bool shared = false;
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    const Parameter& p = design.parameters[i];
    if (!design.in_use[i] || p.absolute_spread || p.choices.named()) continue;
    shared = shared || !p.spread;
    const double share = p.spread.value_or(errors.spread);
    if (p.value == 0.0 && share > 0 && (!p.is_free() || job.command == tolerance_command)) {
      job.warnings.add(design.node_of_parameter(i),
                       "it gets no error, as a share of 0 is 0; give it an absolute_spread");
    }
  }
  if (spread != nullptr && !shared) {
    job.warnings.add(*spread, "it is ignored, as every parameter has a spread of its own");
  }
}

void check_search_keys(const Job& job) {
  const DesignFile& design = job.design;
  const OptimizeBlock& block = design.optimize;
  const Method method = block.search.method;
  const bool is_swarm = method != Method::automatic;
  warn_if(is_swarm, job, {"optimize", "patience"},
          "only the method auto has it; max_evaluations ends a swarm");
  warn_if(!is_swarm, job, {"optimize", "swarm"},
          "the method auto has no swarm; choose pso, local_pso or clpso");
  warn_if(is_swarm && method != Method::local_pso, job, {"optimize", "swarm", "neighbours"},
          "only local_pso has it");
  warn_if(is_swarm && method != Method::clpso, job, {"optimize", "swarm", "refreshing_gap"},
          "only clpso has it");
  warn_if(method == Method::clpso, job, {"optimize", "swarm", "social"},
          "clpso has no social pull");
  check_waves(job, "optimize", block.over, block.of);
  if (block.widest_band) check_frozen(job, design.block("optimize"), false, false);
  if (block.tolerance)
    check_errors(job, *block.tolerance, asked(design, {"optimize", "tolerance", "spread"}));
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    const Parameter& p = design.parameters[i];
    if (p.is_free() && !design.in_use[i]) job.warnings.add(design.unused_warning(i));
  }
}

void check_tolerance_keys(const Job& job) {
  const DesignFile& design = job.design;
  check_waves(job, "tolerance", design.tolerance.over, design.tolerance.of);
  warn_if(!design.tolerance.limit && design.tolerance.over.combine == Combine::mean, job,
          {"tolerance", "goal"}, "there is neither a limit nor a worst case");
  if (!design.optimize.over.empty() && design.tolerance.over.empty()) {
    job.warnings.add(
        design.block("tolerance"),
        "'optimize' has an 'over' and this has none, so the study is of one wave alone, which may "
        "look far better than the whole band; give 'tolerance' the same 'over' and 'combine'");
  }
  check_errors(job, job.design.tolerance.errors, asked(job.design, {"tolerance", "spread"}));
  warn_if(job.request.format != Format::json && job.request.plot.empty(), job,
          {"tolerance", "bins"}, "only --json and --plot have the histogram");
}

}  // namespace

void warn_of_unused_input(const Job& job) {
  const Command command = job.command;
  const DesignFile& design = job.design;
  check_file_names(job);
  check_settings(job);
  warn_if(command != solve_command && design.options.conditioning && job.request.save.empty(), job,
          {"conditioning"}, "only 'cloak solve' reports an error estimate");
  warn_if(command == solve_command && design.options.conditioning && design.has_scene(), job,
          {"conditioning"}, "only one body under a plane wave has that estimate");
  warn_if(!design.sources.empty() && design.scope.unit && !design.scope.unit->decibels, job,
          {"unit"}, "a source has no cross sections; only the dB of a unit applies to its powers");
  if (command == solve_command && job.request.format == Format::csv) check_solve_csv(job);
  check_distribution(job);
  if (command == sweep_command) check_axes(job);
  if (command == optimize_command) check_search_keys(job);
  if (command == tolerance_command) check_tolerance_keys(job);
  if (command == bandwidth_command) {
    check_frozen(job, design.block(design.wave.is_wavelength ? "wavelength" : "frequency"), false,
                 false);
  }
}

}  // namespace cloak::cli
