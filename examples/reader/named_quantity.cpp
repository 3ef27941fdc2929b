#include "reader/named_quantity.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "reader/result_names.hpp"
#include "reader/words.hpp"

namespace cloak::cli {
namespace {

std::string plain_name(std::string_view name) {
  std::string text = lower_case(name);
  std::ranges::replace(text, '.', '_');
  return text;
}

[[noreturn]] void refuse_name(const std::string& message) {
  throw Error(Cause::invalid_input, message);
}

/// Makes the quantity of one entry, at the chosen places.
class Maker {
 public:
  Maker(const ResultName& entry, const Selection& where)
      : entry_(&entry), where_(&where), sphere_(where.subject.sphere) {}

  NamedQuantity make() {
    named_.name = entry_->name;
    named_.quantity = quantity();
    switch (entry_->family) {
      case Family::cross_section:
      case Family::radiation_pressure:
      case Family::blockage_width:
      case Family::bistatic:
      case Family::multipoles:
      case Family::layer_absorption:
      case Family::pattern:
      case Family::body_absorption:
      case Family::orientation_average:
        named_.measure =
            where_->subject.under_plane_wave() ? Measure::cross_section : Measure::ratio;
        break;
      case Family::power:
      case Family::directivity:
      case Family::gain:
      case Family::phase_function:
      case Family::enhancement:
        named_.measure = Measure::ratio;
        break;
      default:
        named_.measure = Measure::number;
    }
    return std::move(named_);
  }

 private:
  Quantity quantity() {
    const int part = entry_->part;
    switch (entry_->family) {
      case Family::cross_section:
        return static_cast<CrossSection>(part);
      case Family::gain:
        return Quantity::gain();
      case Family::albedo:
        return Quantity::albedo();
      case Family::asymmetry:
        return Quantity::asymmetry();
      case Family::radiation_pressure:
        return Quantity::radiation_pressure();
      case Family::blockage_width:
        return Quantity::blockage_width();
      case Family::bistatic:
        return Quantity::bistatic(angles(), static_cast<PatternPart>(part));
      case Family::phase_function:
        return Quantity::phase_function(angles());
      case Family::amplitude:
        return Quantity::amplitude(angles(), static_cast<AmplitudePart>(part));
      case Family::mueller:
        return Quantity::mueller(angles(), static_cast<MuellerElement>(part));
      case Family::multipoles: {
        const int last = orders(where_->multipoles, int(sphere_));
        return picked(Quantity::multipoles(int(sphere_), last, static_cast<CrossSection>(part),
                                           static_cast<MultipoleType>(entry_->second)),
                      int(sphere_));
      }
      case Family::legendre:
        return picked(Quantity::legendre(orders(where_->legendre, 0)), 0);
      case Family::coefficients: {
        const int last = orders(where_->coefficients, sphere_ ? 1 : -Quantity::max_count);
        return picked(Quantity::coefficients(static_cast<CoefficientPart>(part), last),
                      sphere_ ? 1 : -last);
      }
      case Family::field:
        return component(Quantity::field(points(), static_cast<FieldVector>(part)));
      case Family::poynting:
        return component(Quantity::poynting(points()));
      case Family::enhancement:
        return Quantity::enhancement(points(), static_cast<FieldVector>(part));
      case Family::power:
        return std::array{&Quantity::scattered, &Quantity::absorbed, &Quantity::emitted,
                          &Quantity::radiated, &Quantity::purcell_factor}
            .at(static_cast<std::size_t>(part))();
      case Family::quantum_yield:
        return Quantity::quantum_yield(where_->own_yield.value_or(1));
      case Family::pattern:
        return Quantity::pattern(angles(), degrees(90.0 * part));
      case Family::directivity:
        return Quantity::directivity(angles(), degrees(90.0 * part));
      case Family::impedance_change: {
        const auto [first, last] =
            some_of(Along::sources, where_->sources, where_->subject.sources);
        return picked(Quantity::impedance_change(first - 1, last - 1), first);
      }
      case Family::body_absorption: {
        const auto [first, last] = some_of(Along::bodies, where_->bodies, where_->subject.bodies);
        return picked(Quantity::body_absorption(first - 1, last - 1), first);
      }
      case Family::orientation_average:
        return Quantity::orientation_average(static_cast<CrossSection>(part));
      default: {
        run_along(Along::layers, !where_->layers.empty(), "[1]");
        named_.places.assign(where_->layers.begin(), where_->layers.end());
        const auto [first, last] = std::ranges::minmax(where_->layers);
        return picked(Quantity::layer_absorption(first, last), first);
      }
    }
  }

  void run_along(Along along, bool given, const char* example) {
    named_.along = along;
    if (given) return;
    const std::string key = key_of(along);
    std::string in_output = key;
    if (along == Along::orders) in_output = entry_->name.substr(0, entry_->name.find('.'));
    if (along == Along::layers) in_output = entry_->name;
    refuse_name(entry_->name + " needs its " + key + "; beside a study's quantity add '" + key +
                ": " + example + "', and for 'solve' or 'sweep' give output." + in_output);
  }

  const std::vector<Angle>& angles() {
    run_along(Along::angles, !where_->angles.empty(), "[180]");
    for (const Angle angle : where_->angles) named_.places.push_back(angle.degrees());
    return where_->angles;
  }

  const std::vector<Point>& points() {
    run_along(Along::points, !where_->points.empty(), "[[4 cm, 0, 0]]");
    named_.places.resize(where_->points.size());
    std::iota(named_.places.begin(), named_.places.end(), 1.0);
    return where_->points;
  }

  /// The `chosen` of `count` things, or else all. Returns the first and the last.
  std::pair<int, int> some_of(Along along, const std::vector<int>& chosen, std::size_t count) {
    named_.along = along;
    named_.places.assign(chosen.begin(), chosen.end());
    if (chosen.empty()) {
      named_.places.resize(count);
      std::iota(named_.places.begin(), named_.places.end(), 1.0);
    }
    const auto [first, last] = std::ranges::minmax(named_.places);
    if (last > static_cast<double>(count)) {
      refuse_name(std::string("the ") + key_of(along) + " count from 1 to " +
                  std::to_string(count));
    }
    return {static_cast<int>(first), static_cast<int>(last)};
  }

  /// Returns the highest.
  int orders(std::optional<int> all_up_to, int least) {
    run_along(Along::orders, !where_->orders.empty() || all_up_to, "[1]");
    if (where_->orders.empty()) {
      for (int n = std::max(least, -*all_up_to); n <= *all_up_to; ++n) named_.places.push_back(n);
      return *all_up_to;
    }
    int last = 0;
    for (const int n : where_->orders) {
      if (n < least)
        refuse_name("the orders of " + entry_->name + " begin at " + std::to_string(least));
      named_.places.push_back(n);
      last = std::max(last, std::abs(n));
    }
    return last;
  }

  /// `all` has a value for each whole number from `first`.
  [[nodiscard]] Quantity picked(const Quantity& all, int first) const {
    std::vector<std::size_t> indices;
    indices.reserve(named_.places.size());
    for (const double place : named_.places)
      indices.push_back(static_cast<std::size_t>(place - first));
    return all.select(std::move(indices));
  }

  [[nodiscard]] Quantity component(const Quantity& vectors) const {
    if (entry_->second == 0) return vectors;
    std::vector<std::size_t> indices;
    for (auto i = static_cast<std::size_t>(entry_->second - 1); i < vectors.size(); i += 3)
      indices.push_back(i);
    return vectors.select(std::move(indices));
  }

  const ResultName* entry_;
  const Selection* where_;
  bool sphere_;
  NamedQuantity named_;
};

/// Says to what a name belongs, if another kind of design has it.
void refuse_foreign(const std::string& wanted, const Subject& own) {
  const auto check = [&](const Subject& other, const std::string& reason) {
    for (const ResultName& entry : result_names(other)) {
      const std::string stem = entry.name.substr(0, entry.name.find('.'));
      if (plain_name(entry.name) == wanted) refuse_name(entry.name + reason);
      if (stem == wanted) refuse_name(stem + reason);
    }
  };
  check({!own.sphere, own.lighting, 0, own.bodies},
        own.sphere ? " belongs to a cylinder, not to a sphere"
                   : " belongs to a sphere, not to a cylinder");
  check({own.sphere, Lighting::emitter, 0, own.bodies},
        own.sphere ? " needs a dipole as the 'source'" : " needs a line as the 'source'");
  check({own.sphere, Lighting::plane_wave, 0, own.bodies},
        " belongs to a plane wave; a source has scattered, absorbed and pattern");
  check({own.sphere, own.lighting, 0, own.bodies > 0 ? 0U : 1U},
        own.bodies > 0 ? " belongs to one body, not to a cluster" : " needs 'bodies'");
}

/// A name of the catalogue, or a part of a complex one.
NamedQuantity plain_quantity(std::string_view name, const Selection& where) {
  std::string wanted = plain_name(name);
  if (wanted == "bistatic_total") wanted = "bistatic";
  const std::vector<ResultName> own = result_names(where.subject);
  for (const ResultName& entry : own) {
    if (!wanted.starts_with(plain_name(entry.name))) continue;
    const std::string ending = wanted.substr(entry.name.size());
    if (!ending.empty() && ending != "_re" && ending != "_im" && ending != "_abs") continue;
    NamedQuantity named = Maker(entry, where).make();
    named.name += ending;
    if (ending == "_re") named.quantity = named.quantity.real();
    if (ending == "_im") named.quantity = named.quantity.imag();
    if (ending == "_abs") named.quantity = named.quantity.abs();
    return named;
  }
  std::vector<std::string_view> names;
  std::vector<std::string_view> parts;
  for (const ResultName& entry : own) {
    names.emplace_back(entry.name);
    if (plain_name(entry.name).starts_with(wanted + "_")) parts.emplace_back(entry.name);
  }
  if (!parts.empty()) refuse_name(quote(name) + " has several parts; choose " + listed(parts));
  refuse_foreign(wanted, where.subject);
  refuse_name("unknown value " + quote(name) + "; " + suggestion(name, names));
}

}  // namespace

const char* key_of(Along along) {
  return std::array{"", "angles", "points", "orders", "layers", "bodies", "sources"}.at(
      static_cast<std::size_t>(along));
}

std::string NamedQuantity::place(std::size_t value) const {
  if (along == Along::nothing) return "";
  const std::string number = readable(places.at(is_vector() ? value / 3 : value), 9);
  if (along == Along::angles) return number + "°";
  if (along == Along::orders) return "n = " + number;
  if (along == Along::layers) return number == "0" ? "core" : "layer " + number;
  if (along == Along::bodies) return "body " + number;
  if (along == Along::sources) return "source " + number;
  return "point " + number + (is_vector() ? std::array{", x", ", y", ", z"}.at(value % 3) : "");
}

NamedQuantity quantity_named(std::string_view name, const Selection& where) {
  const auto take = [&name](std::string_view prefix) {
    if (!plain_name(name).starts_with(prefix)) return false;
    name.remove_prefix(prefix.size());
    return true;
  };
  const bool bare = take("bare_");
  const bool reduction = !bare && take("reduction_");
  const bool efficiency = take("efficiencies_");
  NamedQuantity named = plain_quantity(name, where);
  if ((efficiency || reduction) && named.quantity.is_complex()) {
    refuse_name(named.name + " is complex, so it has no such ratio; take " + named.name + "_abs");
  }
  if (efficiency) {
    if (named.measure != Measure::cross_section)
      refuse_name(named.name + " is no cross section, so it has no efficiency");
    named.name.insert(0, "efficiencies.");
    named.quantity = named.quantity.efficiency();
    named.measure = Measure::ratio;
  }
  if (!bare && !reduction) return named;
  if (named.quantity.uses_bare()) refuse_name(named.name + " has the bare body in it already");
  named.name.insert(0, bare ? "bare." : "reduction.");
  named.quantity = bare ? named.quantity.bare() : named.quantity.reduction();
  if (reduction && named.measure == Measure::cross_section) named.measure = Measure::ratio;
  return named;
}

NamedQuantity real_quantity_named(std::string_view name, const Selection& where) {
  NamedQuantity named = quantity_named(name, where);
  if (named.quantity.is_complex()) {
    refuse_name(named.name + " is complex; write " + named.name + "_re, _im or _abs");
  }
  return named;
}

}  // namespace cloak::cli
