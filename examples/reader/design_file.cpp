#include "reader/design_file.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>

#include "cloak/io/text.hpp"
#include "reader/lighting_checks.hpp"
#include "reader/parameters_block.hpp"
#include "reader/set_option.hpp"
#include "reader/yaml_tree.hpp"

namespace cloak::cli {
namespace {

/// Before any other key, since a later format may have keys that this one does not know.
void check_version(const Node& root) {
  const Node* version = entry(root, "version");
  if (version == nullptr) return;
  Scope plain;
  if (plain.count(*version, 1, 1'000'000'000) > format_version) {
    fail(*version, "this cloak reads design files up to version " + std::to_string(format_version) +
                       "; use a newer release");
  }
}

/// A fixed frequency comes first, so that parameters can be given in wavelengths.
void read_frequency_and_parameters(const Keys& top, DesignFile& design) {
  top.exclude("frequency", {"wavelength"});
  const Node* spectral = top.find(top.find("frequency") ? "frequency" : "wavelength");
  const bool varies = spectral != nullptr && spectral->text.find('$') != std::string::npos;
  if (spectral && !varies) read_frequency(*spectral, design.wave, design.scope);
  if (const Node* parameters = top.find("parameters")) {
    design.parameters = read_parameters(*parameters, design.scope);
  }
  if (varies) read_frequency(*spectral, design.wave, design.scope);
}

void read_requests(const Keys& top, DesignFile& design) {
  Scope& scope = design.scope;
  const Node nothing;
  const auto block = [&](const char* key) -> const Node& {
    return top.find(key) ? *top.find(key) : nothing;
  };
  design.sweep = read_sweep(block("sweep"), design.parameters, scope);
  if (!design.bodies.empty()) design.options.accuracy = ClusterOptions().accuracy;
  if (const Node* accuracy = top.find("accuracy")) {
    design.options.accuracy = scope.positive(*accuracy);
    if (design.options.accuracy >= 1)
      fail(*accuracy, "give a relative error below 1, such as 1e-10");
  }
  design.options.conditioning = flag(top.find("conditioning"));
  design.distribution =
      read_distribution(block("distribution"), block("averaging"), design.parameters, scope);
  if (const Node* unit = top.find("unit")) scope.unit = read_unit(*unit, scope);
  design.output = read_output(
      block("output"),
      {scope.sphere, design.sources.lighting, design.sources.models.size(), design.bodies.count()},
      scope);
  const Selection& output = design.output.where;
  design.field = read_field(block("field"), scope);
  design.band = read_bandwidth(block("bandwidth"), output, scope);
  design.tolerance = read_tolerance(block("tolerance"), output, scope);
  design.optimize = read_optimize(block("optimize"), output, design.tolerance.errors, scope);
}

/// Values have their no-break spaces made plain. A name keeps them, unless only the file with plain
/// ones exists.
void settle_spaces(Node& node, const std::optional<std::filesystem::path>& folder) {
  for (Node& child : node.children) settle_spaces(child, folder);
  if (node.text.find("\u00A0") == std::string::npos || same_word(node.key, "select")) return;
  std::string plain = node.text;
  for (auto at = plain.find("\u00A0"); at != std::string::npos; at = plain.find("\u00A0", at)) {
    plain.replace(at, 2, " ");
  }
  const auto exists = [&](std::string_view name) {
    std::error_code ignored;
    return folder && std::filesystem::exists(*folder / trimmed(name), ignored);
  };
  if (!same_word(node.key, "file") || (!exists(node.text) && exists(plain))) node.text = plain;
}

/// The one that a cloak is made for, unless it names its own.
std::optional<Polarization> polarization_met(const DesignFile& design) {
  if (design.sources.empty() || design.sources.has_beam() || design.scope.sphere)
    return design.wave.polarization.pure;
  const SourceType type = design.sources.models.front().type;
  for (const SourceModel& source : design.sources.models) {
    if (source.type != type) return std::nullopt;
  }
  return polarization_of(type);
}

/// Reads the body, and notes which parameters it and the wave depend on.
void read_body_and_uses(const Keys& top, DesignFile& design) {
  auto& declared = design.scope.names.parameters;
  design.in_use.resize(declared.size());
  design.in_body.resize(declared.size());
  for (auto& [name, p] : declared) design.in_use[p.index] = std::exchange(p.used, false);
  if (const Node* source = top.find("source")) design.sources = read_sources(*source, design.scope);
  const std::optional<Polarization> polarization = polarization_met(design);
  if (top.find("bodies")) {
    design.bodies = read_bodies(top, polarization, design.scope);
    design.body = design.bodies.members.front().body;
  } else {
    top.forbid({"cluster"}, "it says how to solve 'bodies', and there are none");
    design.body = read_body(top, polarization, design.scope);
  }
  for (auto& [name, p] : declared) {
    design.in_body[p.index] = p.used;
    p.used = p.used || design.in_use[p.index];
    design.in_use[p.index] = p.used;
  }
}

/// --set frequency=9GHz cuts the tie between `frequency: $f` and a body that uses $f too.
void check_replaced_wave(const Node& old, DesignFile& design) {
  const bool is_theta = same_word(old.key, "theta");
  const bool is_spectral = same_word(old.key, "frequency") || same_word(old.key, "wavelength");
  if ((!is_theta && !is_spectral) || !old.text.starts_with('$')) return;
  const Names::Entry* parameter = design.scope.names.find(trimmed(old.text).substr(1));
  const Node* now = entry(is_theta ? design.block("incidence") : *design.root, old.key);
  if (parameter == nullptr || now == nullptr || now->line != 0 || now->text == old.text ||
      !design.in_body[parameter->index])
    return;
  const std::string& name = design.parameters[parameter->index].name;
  design.scope.warnings.add(*now, "the body still uses the old value of $" + name +
                                      "; to move both, use --set " + name + "=...");
}

void insist_on_value(const DesignFile& design, std::size_t parameter) {
  if (design.parameters[parameter].value) return;
  fail(design.node_of_parameter(parameter),
       "this command needs its value; add 'value', or use --set " +
           design.parameters[parameter].name + "=...");
}

}  // namespace

DesignFile parse_design(std::string text, const std::string& name,
                        const std::optional<std::filesystem::path>& folder,
                        std::span<const std::string> settings) {
  DesignFile design;
  Scope& scope = design.scope;
  auto root = std::make_unique<Node>(parse_yaml(std::move(text), name, scope.warnings));
  if (!root->is_map()) {
    fail(*root, std::string(root->kind == Node::Kind::empty ? "it is empty" : "it is no design") +
                    "; a design has lines such as 'geometry: cylinder', and 'cloak new' makes one");
  }
  std::vector<Node> replaced;
  for (const std::string& setting : settings) {
    scope.bare_numbers.add_replaced(
        replaced.emplace_back(apply_setting(*root, setting, scope.warnings)));
  }
  settle_spaces(*root, folder);
  link(*root);
  design.root = std::move(root);
  design.scope.folder = folder;

  check_version(*design.root);
  const Keys top(*design.root,
                 {"version",    "geometry",     "frequency",    "wavelength", "convention",
                  "allow_gain", "accuracy",     "conditioning", "host",       "ignore_host_loss",
                  "core",       "layers",       "cloak",        "incidence",  "output",
                  "field",      "parameters",   "sweep",        "optimize",   "bandwidth",
                  "tolerance",  "distribution", "averaging",    "unit",       "source",
                  "bodies",     "cluster"});
  design.scope.sphere =
      keyword<bool>(top.need("geometry", "cylinder"), {{"cylinder", false}, {"sphere", true}});
  design.scope.cluster = top.find("bodies") != nullptr;
  read_frequency_and_parameters(top, design);
  if (const Node* incidence = top.find("incidence")) {
    read_incidence(*incidence, design.wave, design.scope);
  }
  read_body_and_uses(top, design);
  check_lighting(design);
  read_requests(top, design);

  scope.bare_numbers.check(scope.warnings);
  for (const Node& old : replaced) check_replaced_wave(old, design);
  for (std::size_t i = 0; i < design.parameters.size(); ++i) {
    if (!scope.names.find(design.parameters[i].name)->used)
      scope.warnings.add(design.unused_warning(i));
  }
  return design;
}

DesignFile read_design(const std::string& file, std::span<const std::string> settings) {
  if (file == "-") {
    const std::string name = "standard input";
    return parse_design(read_text(std::cin, name, max_design_size), name, "", settings);
  }
  const std::filesystem::path path(file);
  return parse_design(read_text(path, max_design_size), file, path.parent_path(), settings);
}

const Node& DesignFile::block(std::string_view key) const {
  const Node* found = entry(*root, key);
  return found ? *found : *root;
}

bool DesignFile::is_covered() const {
  const auto covered = [](const MemberModel& member) { return member.body.is_covered(); };
  return body.is_covered() || std::ranges::any_of(bodies.members, covered);
}

const Node& DesignFile::node_of_parameter(std::size_t index) const {
  return block("parameters").children.at(index);
}

Dimension DesignFile::dimension_of_parameter(std::size_t index) const {
  return scope.names.parameters.at(parameters.at(index).name).dimension;
}

const TypedUnit& DesignFile::unit_of_parameter(std::size_t index) const {
  return scope.names.parameters.at(parameters.at(index).name).unit;
}

std::string DesignFile::unused_warning(std::size_t parameter) const {
  return place(node_of_parameter(parameter)) + ": nothing depends on it; write $" +
         parameters[parameter].name + " where it belongs";
}

void DesignFile::require_value(std::size_t parameter) const {
  if (in_use[parameter]) insist_on_value(*this, parameter);
}

void DesignFile::require_value_for_mean(std::size_t parameter) const {
  if (distribution.uses(parameter)) insist_on_value(*this, parameter);
  if (!distribution.has(parameter)) require_value(parameter);
}

void DesignFile::require_frequency() const {
  if (!wave.spectral) {
    fail(*root,
         "the key 'frequency' is missing; add it, as in 'frequency: 8.5 GHz', or give a "
         "'wavelength'");
  }
}

const std::vector<double>& DesignFile::values() const {
  for (std::size_t i = 0; i < parameters.size(); ++i) require_value(i);
  return scope.nominal;
}

Frequency DesignFile::frequency() const {
  require_frequency();
  return wave.frequency({values()});
}

void DesignFile::blame(const Error& error) const {
  std::string_view message = error.what();
  for (std::size_t i = 0; i < bodies.members.size(); ++i) {
    const std::string& name = bodies.members[i].name;
    if (message.starts_with(name + ":") || message.starts_with(name + " "))
      fail(block("bodies").children[i], error.what(), error.cause());
  }
  for (std::size_t i = 0; i < sources.models.size(); ++i) {
    const Node& all = block("source");
    if (message.starts_with("source " + std::to_string(i + 1) + ":") && all.is_list())
      fail(all.children[i], std::string(message.substr(message.find(':') + 2)), error.cause());
  }
  if (const auto region = error.region(); region && bodies.empty()) {
    if (*region > 0) {
      const bool listed = *region < body.regions.size();
      fail(listed ? block("layers").children[*region - 1] : block("cloak"), error.what(),
           error.cause());
    }
  }
  // The library starts a message with the part that it is about.
  const std::string_view subject = message.substr(0, message.find(": "));
  const Node* part = entry(*root, subject);
  for (const char* parent : {"optimize", "incidence"}) {
    if (part == nullptr) part = entry(block(parent), subject);
  }
  if (part == nullptr && subject.starts_with("parameter ")) {
    part = entry(block("parameters"), subject.substr(10));
  }
  if (part == nullptr && subject == "layer_absorption") fail(block("layers"), error.what());
  if (part) message.remove_prefix(std::min(subject.size() + 2, message.size()));
  if (part == nullptr && !bodies.empty()) part = &block("bodies");
  // The rest are about the size of the body in wavelengths.
  if (part == nullptr) part = &block(wave.is_wavelength ? "wavelength" : "frequency");
  fail(*part, std::string(message), error.cause());
}

}  // namespace cloak::cli
