#include "commands/report.hpp"

#include <algorithm>

#include "commands/drawing.hpp"

namespace cloak::cli {

std::vector<std::string> Report::Item::headings() const {
  std::string stem = name;
  std::ranges::replace(stem, '.', '_');
  std::vector<std::string> all;
  for (std::size_t i = 0; i < quantity.size(); ++i) {
    std::string heading = stem;
    if (along != Along::nothing) heading += "_" + readable(places[is_vector() ? i / 3 : i], 12);
    if (is_vector()) heading += std::array{"_x", "_y", "_z"}.at(i % 3);
    all.push_back(quantity.is_complex() ? heading + "_re" : heading);
    if (quantity.is_complex()) all.push_back(heading + "_im");
  }
  return all;
}

Report::Report(const DesignFile& design, int modes, int regions)
    : design_(&design), where_(design.output.where) {
  if (design.output.coefficients) where_.coefficients = std::max(modes, 1);
  for (int i = 0; design.output.layer_absorption && i < std::max(regions, 1); ++i)
    where_.layers.push_back(i);
}

const Report::Item& Report::add(const std::string& name, Use use) {
  return add(quantity_named(name, where_), use);
}

const Report::Item& Report::add(NamedQuantity named, Use use) {
  for (Item& item : items_) {
    if (item.name != named.name) continue;
    item.use = std::max(item.use, use);
    return item;
  }
  require_bare_body(*design_, named);
  return items_.emplace_back(Item{std::move(named), use, width()});
}

void Report::add_parts(const std::string& stem, std::initializer_list<const char*> parts, Use use) {
  for (const char* part : parts) add(stem + part, use);
}

std::vector<std::string> Report::main_names() const {
  switch (where_.subject.lighting) {
    case Lighting::emitter:
      return {"emitted", "radiated", "absorbed", "scattered"};
    case Lighting::beam:
      return {"scattered", "absorbed"};
    default:
      return {"scattering", "extinction", "absorption", "backscatter"};
  }
}

std::vector<std::string> Report::pattern_names() const {
  const bool sphere = where_.subject.sphere;
  if (where_.subject.under_plane_wave()) {
    if (sphere) return {"bistatic.e_plane", "bistatic.h_plane"};
    return {"bistatic.co", "bistatic.cross"};
  }
  if (sphere) return {"pattern.xz", "pattern.yz"};
  return {"pattern"};
}

void Report::add_main_results() {
  for (const std::string& name : main_names()) add(name, Use::table);
}

void Report::add_pattern() {
  const Subject& subject = where_.subject;
  const bool sphere = subject.sphere;
  for (const std::string& name : pattern_names()) add(name, Use::table);
  if (!subject.under_plane_wave()) {
    sphere ? add_parts("directivity", {".xz", ".yz"}, Use::data)
           : add_parts("directivity", {""}, Use::data);
    return;
  }
  add_parts("amplitude.", {sphere ? "s1" : "co", sphere ? "s2" : "cross"}, Use::data);
  if (!sphere || subject.bodies > 0) return;
  add_parts("mueller.", {"s11", "s12", "s33", "s34"}, Use::data);
  add("phase_function", Use::data);
}

void Report::add_output() {
  const OutputBlock& output = design_->output;
  const bool sphere = design_->scope.sphere;
  if (where_.own_yield) add("quantum_yield", Use::table);
  if (output.orientation_average)
    add_parts("orientation_average.", {"scattering", "extinction", "absorption"}, Use::table);
  if (!where_.angles.empty()) add_pattern();
  if (where_.multipoles) {
    add_parts(sphere ? "multipoles.electric." : "multipoles.", {"scattering", "extinction"},
              Use::table);
    if (sphere) add_parts("multipoles.magnetic.", {"scattering", "extinction"}, Use::table);
  }
  if (where_.legendre) add("legendre", Use::table);
  if (output.layer_absorption) add("layer_absorption", Use::table);
  if (const std::size_t bodies = where_.subject.bodies; bodies > 0)
    add("body_absorption", bodies <= max_listed_bodies ? Use::table : Use::data);
  if (output.coefficients)
    add_parts("coefficients.", {sphere ? "a" : "co", sphere ? "b" : "cross"}, Use::table);
  if (!where_.points.empty()) {
    add_parts("", {"E", "eta0_H", "poynting"}, Use::data);
    add("enhancement", Use::table);
  }
  for (const std::string& name : output.quantities) add(name, Use::table);
}

std::vector<NamedQuantity> Report::shown(const Request& request, const Selection& where) const {
  const bool sphere = design_->scope.sphere;
  std::vector<NamedQuantity> all;
  try {
    const auto take = [&](const std::string& name) {
      all.push_back(real_quantity_named(name, where));
    };
    for (const std::string& name : shown_names(request)) {
      if (!same_word(name, "multipoles")) {
        take(name);
        continue;
      }
      take(sphere ? "multipoles.electric.extinction" : "multipoles.extinction");
      if (sphere) take("multipoles.magnetic.extinction");
    }
  } catch (const Error& error) {
    throw PlacedError(error.cause(), std::string("--show: ") + error.what());
  }
  for (const NamedQuantity& one : all) require_bare_body(*design_, one);
  return all;
}

const Report::Item* Report::find(std::string_view name) const {
  const auto found = std::ranges::find(items_, name, &Item::name);
  return found == items_.end() ? nullptr : &*found;
}

std::vector<Quantity> Report::quantities() const {
  std::vector<Quantity> all;
  all.reserve(items_.size());
  for (const Item& item : items_) all.push_back(item.quantity);
  return all;
}

}  // namespace cloak::cli
