#include "output/readable.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {
namespace {

std::size_t width_of(const std::string& utf8) {
  const auto starts_character = [](char c) { return static_cast<unsigned char>(c) >> 6U != 2; };
  return static_cast<std::size_t>(std::ranges::count_if(utf8, starts_character));
}

std::string describe_incidence(const Incidence& incidence) {
  const double theta = incidence.theta.degrees();
  return describe(incidence.polarization) +
         (theta == 90 ? ", normal incidence" : ", " + readable(theta) + "° from the axis");
}

std::string describe_point(Point at, int dimensions) {
  const plot::Unit unit = plot::length_unit(std::hypot(at.x, at.y, at.z));
  if (at.x == 0 && at.y == 0 && at.z == 0) return "the origin";
  return "(" + readable(unit.of(at.x)) + ", " + readable(unit.of(at.y)) +
         (dimensions == 3 ? ", " + readable(unit.of(at.z)) : "") + ") " + unit.symbol;
}

/// Under a distribution, those of a typical particle.
std::vector<double> described_values(const DesignFile& design) {
  return design.distribution.typical(design.scope.nominal);
}

std::string describe_sources(const DesignFile& design) {
  const std::vector<double> values = described_values(design);
  const std::vector<SourceModel>& all = design.sources.models;
  const bool beam = design.sources.has_beam();
  std::string kind = design.scope.sphere ? "dipole" : "line source";
  if (beam) kind = describe(design.wave.polarization({values})) + " beam";
  if (beam && !std::ranges::all_of(all, &SourceModel::is_beam)) kind = "source";
  if (all.size() > 1) return counted(all.size(), kind);
  if (beam) return kind + " of waist " + readable(metres(all[0].waist({values})));
  return (all[0].type == SourceType::electric ? "electric " : "magnetic ") + kind + " at " +
         describe_point(all[0].position({values}), design.dimensions());
}

/// What follows the frequency, with its comma.
std::string describe_lighting(const DesignFile& design) {
  if (!design.sources.empty()) return ", " + describe_sources(design);
  const Wave& wave = design.wave;
  const Inputs in{design.scope.nominal};
  const std::string azimuth = wave.phi(in) == 0 ? "" : ", azimuth " + readable(wave.phi(in)) + "°";
  if (!design.scope.sphere)
    return ", " + describe_incidence(wave.incidence<Cylinder2D>(in)) + azimuth;
  if (design.bodies.empty()) return "";
  return ", " + describe(wave.polarization(in)) + ", " +
         (wave.polar(in) == 0 ? "along +z" : readable(wave.polar(in)) + "° from +z") + azimuth;
}

std::string describe_regions(const Stack& stack) {
  std::string text;
  if (stack.conductor) text += *stack.conductor == pec ? "PEC " : "PMC ";
  text += "core of radius " + readable(stack.regions.front().radius);
  if (stack.regions.size() > 1) {
    text += ", " + counted(stack.regions.size() - 1, "layer") + " out to " +
            readable(stack.regions.back().radius);
  }
  const auto sheets = static_cast<std::size_t>(std::ranges::count_if(
      stack.regions, [](const Region& region) { return !region.sheet.empty(); }));
  return sheets == 0 ? text : text + ", with " + counted(sheets, "sheet");
}

std::string describe_cluster(const DesignFile& design, Frequency f) {
  constexpr std::size_t most = 10;
  const std::vector<double> values = described_values(design);
  const std::vector<MemberModel>& members = design.bodies.members;
  std::string text =
      "Cluster: " + counted(design.bodies.count(), design.scope.sphere ? "sphere" : "cylinder") +
      '\n';
  for (const MemberModel& member : std::span(members).first(std::min(members.size(), most))) {
    const std::size_t copies = member.positions.size();
    const Stack stack = design.scope.sphere ? member.body.scatterer<Sphere3D>(values).stack(f)
                                            : member.body.scatterer<Cylinder2D>(values).stack(f);
    text += "  " + member.name + ": " + describe_regions(stack) + ", at " +
            (copies > 1 ? counted(copies, "position")
                        : describe_point(member.positions[0]({values}), design.dimensions())) +
            '\n';
  }
  return members.size() > most ? text + "  and " + std::to_string(members.size() - most) + " more\n"
                               : text;
}

}  // namespace

std::string readable(Complex value) {
  if (value.imag() == 0) return readable(value.real());
  return readable(value.real()) + (value.imag() > 0 ? "+" : "") + readable(value.imag()) + "j";
}

std::string readable(double si, const plot::Unit& unit, int digits) {
  return readable(unit.of(si), unit.decibels ? std::min(digits, 5) : digits) +
         (unit.shown().empty() ? "" : " " + unit.shown());
}

std::string readable(Length length) {
  return readable(length.metres(), plot::length_unit(length.metres()));
}

plot::Unit unit_for(Dimension dimension, double si, const TypedUnit& typed) {
  if (dimension == Dimension::frequency && typed.is_spectroscopic()) {
    return {typed.symbol.ends_with("eV") ? typed.symbol : "cm⁻¹", typed.size};
  }
  if (dimension >= Dimension::time && !typed.symbol.empty()) return {typed.symbol, typed.size};
  if (dimension == Dimension::length) return plot::length_unit(si);
  if (dimension == Dimension::frequency) return plot::frequency_unit(si);
  return {base_unit(dimension)};
}

plot::Unit unit_as_typed(Dimension dimension, double si, const TypedUnit& typed) {
  if (dimension == Dimension::length && typed.dimension == dimension)
    return {typed.symbol, typed.size};
  return unit_for(dimension, si, typed);
}

plot::Unit frequency_unit(const DesignFile& design, Frequency frequency) {
  return unit_for(Dimension::frequency, frequency.hertz(), design.wave.unit);
}

plot::Unit result_unit(const DesignFile& design, Measure measure, double si, const Stack* stack) {
  const std::optional<ResultUnit>& chosen = design.scope.unit;
  if (measure != Measure::cross_section) {
    return {.decibels = measure == Measure::ratio && chosen && chosen->decibels};
  }
  if (!chosen) return plot::cross_section_unit(design.dimensions(), si);
  plot::Unit unit{chosen->symbol, chosen->size, chosen->decibels};
  if (stack != nullptr && chosen->per == ResultUnit::Per::wavelength) {
    unit.size = std::pow(stack->frequency.wavelength().metres(), design.dimensions() - 1);
  }
  if (stack != nullptr && chosen->per == ResultUnit::Per::shadow) {
    const Length radius = stack->regions.back().radius;
    unit.size = design.scope.sphere ? Sphere3D::shadow(radius) : Cylinder2D::shadow(radius);
  }
  return unit;
}

std::string percent(double share, int digits) { return readable(100 * share, digits) + " %"; }

std::string counted(std::size_t count, const std::string& noun) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits + " " + noun + (count == 1 ? "" : "s");
}

std::string describe(const JonesVector& polarization) {
  const auto& [tm_part, te_part] = polarization;
  if (tm_part == 0.0 || te_part == 0.0) return tm_part == 0.0 ? "TE" : "TM";
  return "TM " + readable(tm_part) + " and TE " + readable(te_part);
}

std::string describe(const DesignFile& design, Frequency frequency, bool as_wavelength) {
  return as_wavelength ? readable(frequency.wavelength())
                       : readable(frequency.hertz(), frequency_unit(design, frequency), 7);
}

std::string describe_wave(const DesignFile& design, Frequency frequency) {
  const std::string text = (design.wave.is_wavelength ? "wavelength " : "") +
                           describe(design, frequency, design.wave.is_wavelength);
  return text + describe_lighting(design);
}

std::string describe(const DesignFile& design, const Waves& waves) {
  std::string text;
  const auto add = [&](const auto& values, const char* plural, const auto& shown) {
    if (values.empty()) return;
    text += text.empty() ? "" : "; ";
    if (values.size() > 2) text += std::to_string(values.size()) + " " + plural + " from ";
    text += shown(values.front());
    if (values.size() > 1) text += (values.size() > 2 ? " to " : " and ") + shown(values.back());
  };
  add(waves.frequencies, waves.by_wavelength ? "wavelengths" : "frequencies",
      [&](Frequency f) { return describe(design, f, waves.by_wavelength); });
  add(waves.thetas, "angles", [](Angle theta) { return readable(theta.degrees()) + "°"; });
  add(waves.polarizations, "polarisations", [](const JonesVector& wave) { return describe(wave); });
  return text;
}

std::string describe(const DesignFile& design, const NamedQuantity& of, bool spelled) {
  std::string text = of.name == "phase_function" ? "phase function" : of.name;
  if (spelled && of.measure == Measure::cross_section && !of.name.starts_with("blockage")) {
    text += design.scope.sphere ? " cross section" : " width";
  }
  if (of.along != Along::nothing && of.quantity.size() == 1) text += " at " + of.place(0);
  return text;
}

std::string describe_body(const DesignFile& design, const Stack& stack) {
  if (!design.bodies.empty()) return describe_cluster(design, stack.frequency);
  return (design.scope.sphere ? "Sphere: " : "Cylinder: ") + describe_regions(stack) + '\n';
}

std::string describe(const DesignFile& design, const Stack& stack) {
  return describe_body(design, stack) +
         "Wave: " + readable(stack.frequency.hertz(), frequency_unit(design, stack.frequency), 7) +
         " (" + readable(stack.frequency.wavelength()) + " in vacuum)" + describe_lighting(design) +
         "\n\n";
}

std::ostream& operator<<(std::ostream& out, const Table& table) {
  std::vector<std::size_t> widths;
  for (const auto& row : table.rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    // A row's last cell may run on.
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      widths[i] = std::max(widths[i], width_of(row[i]));
  }
  for (const auto& row : table.rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      out << row[i] << std::string(i + 1 < row.size() ? widths[i] + 2 - width_of(row[i]) : 0, ' ');
    }
    out << '\n';
  }
  return out;
}

}  // namespace cloak::cli
