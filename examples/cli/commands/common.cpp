#include "commands/common.hpp"

#include <algorithm>
#include <exception>
#include <new>

#include "commands/drawing.hpp"
#include "commands/sheet_warnings.hpp"
#include "commands/unused_input.hpp"
#include "output/embedding.hpp"

namespace cloak::cli {
namespace {

/// Whether the two names lead to one file, which need not exist yet.
bool same_file(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty() || a == "-" || b == "-") return false;
  std::error_code ignored;
  if (std::filesystem::equivalent(a, b, ignored)) return true;  // Hard links too.
  const auto full = [&](const std::string& name) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(name), ignored);
  };
  return !full(a).empty() && full(a) == full(b);
}

void check_files(const Request& request) {
  const auto refuse_if_among = [](const char* option, const std::string& file,
                                  std::initializer_list<std::string> others) {
    const auto is_same = [&](const std::string& other) { return same_file(file, other); };
    if (plot::is_stream(file) || std::ranges::none_of(others, is_same)) return;
    throw Error(Cause::invalid_input,
                option + (": " + file) + " is named twice and would be lost; choose another file");
  };
  refuse_if_among("--output", request.output, {request.file, request.plot, request.save});
  refuse_if_among("--plot", request.plot, {request.file, request.save});
  try {
    if (!request.plot.empty()) plot::check_format(request.plot);
  } catch (const plot::Failure& failure) {
    throw Error(Cause::invalid_input, std::string("--plot: ") + failure.what());
  }
}

}  // namespace

const char* name_of(Cause cause) {
  constexpr std::array names{"invalid_input", "gain", "singular", "limit"};
  return names.at(static_cast<std::size_t>(cause));
}

Stack nominal_stack(const DesignFile& design) {
  const Frequency f = design.frequency();
  return stack_of(design, design.values(), f);
}

Stack stack_of(const DesignFile& design, Values values, Frequency frequency) {
  return design.scope.sphere ? design.body.scatterer<Sphere3D>(values).stack(frequency)
                             : design.body.scatterer<Cylinder2D>(values).stack(frequency);
}

void require_bare_body(const DesignFile& design, const NamedQuantity& of) {
  if (!of.quantity.uses_bare() || design.is_covered()) return;
  fail(design.block("core"), "a core alone has no " + of.name + "; add 'layers' or a 'cloak'");
}

plot::Unit study_unit(const DesignFile& design, Measure measure, double si, Values values,
                      const Waves& over) {
  const Frequency f =
      design.wave.spectral ? design.wave.frequency({values}) : over.frequencies.at(0);
  // Only the outer radii count, and a material need not be known at this frequency.
  const auto shadow = [&](const BodyModel& body) {
    return design.scope.sphere ? std::pow(body.scatterer<Sphere3D>(values).radius().metres(), 2)
                               : body.scatterer<Cylinder2D>(values).radius().metres();
  };
  double all = design.bodies.empty() ? shadow(design.body) : 0;
  for (const MemberModel& member : design.bodies.members)
    all += static_cast<double>(member.positions.size()) * shadow(member.body);
  const Stack outline{f, {{metres(design.scope.sphere ? std::sqrt(all) : all)}}};
  return result_unit(design, measure, si, &outline);
}

std::string combined_name(const DesignFile& design, const NamedQuantity& of, const Waves& over,
                          const std::string& middle, bool spelled) {
  const char* combined = over.combine == Combine::worst ? "worst " : "mean ";
  return (over.size() * of.quantity.size() > 1 ? combined : "") + middle +
         describe(design, of, spelled);
}

std::vector<Parameter> valued_parameters(const DesignFile& design) {
  std::vector<Parameter> parameters = design.parameters;
  for (Parameter& p : parameters) p.value = p.value.value_or(0);
  return parameters;
}

int run(Command command, const Request& request) {
  Embedding* embedding = Embedding::current();
  try {
    check_files(request);
    check_range(request);
    if (!is_available(request.instruction_set)) {
      throw Error(Cause::invalid_input, std::string("--instruction-set: ") +
                                            instruction_set_name(request.instruction_set) +
                                            " is not available on this machine");
    }
    DesignFile design = embedding && embedding->design
                            ? parse_design(*embedding->design, "the design", "", request.settings)
                            : read_design(request.file, request.settings);
    design.options.instruction_set = request.instruction_set;
    ClusterMonitor monitor(design);
    WarningLog warnings;
    warnings.add(design.scope.warnings);
    Destination destination(request.output);
    try {
      const Job job{command, request, design, destination, warnings, monitor};
      warn_of_unused_input(job);
      warn_of_sheets(job);
      command(job);
    } catch (const PlacedError&) {
      throw;
    } catch (const Cancelled&) {
      note("stopped before there was a result");
      return 1;
    } catch (const Error& error) {
      if (embedding) embedding->region = error.region();
      design.blame(error);
    }
    return 0;
  } catch (const Error& error) {
    if (embedding) embedding->cause = error.cause();
    note(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    note(request.file + ": there is not enough memory for it; use fewer layers or points");
    return 2;
  } catch (const std::exception& failure) {
    note(failure.what());
    return 1;
  }
}

std::string version_text() {
  return std::string("cloak " CLOAK_VERSION "\ninstruction set: ") +
         instruction_set_name(widest_instruction_set()) +
         "\nthreads: " + std::to_string(thread_count({})) +
         "\ndesign file version: " + std::to_string(format_version);
}

}  // namespace cloak::cli
