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
  const auto& [tm_part, te_part] = incidence.polarization;
  std::string text = tm_part == 0.0 ? "TE" : "TM";
  if (tm_part != 0.0 && te_part != 0.0) {
    text = "TM " + readable(tm_part) + " and TE " + readable(te_part);
  }
  const double theta = incidence.theta.degrees();
  return text + (theta == 90 ? ", normal incidence" : ", " + readable(theta) + "° from the axis");
}

}  // namespace

std::string readable(Complex value) {
  if (value.imag() == 0) return readable(value.real());
  return readable(value.real()) + (value.imag() > 0 ? "+" : "") + readable(value.imag()) + "j";
}

std::string readable(double si, const plot::Unit& unit, int digits) {
  return readable(si / unit.size, digits) + (unit.symbol.empty() ? "" : " " + unit.symbol);
}

std::string readable(Length length) {
  return readable(length.metres(), plot::length_unit(length.metres()));
}

plot::Unit unit_for(Dimension dimension, double si, const TypedUnit& typed) {
  if (dimension == Dimension::frequency && typed.is_spectroscopic()) {
    return {typed.symbol.ends_with("eV") ? typed.symbol : "cm⁻¹", typed.size};
  }
  if (dimension == Dimension::time && !typed.symbol.empty()) return {typed.symbol, typed.size};
  if (dimension == Dimension::length) return plot::length_unit(si);
  if (dimension == Dimension::frequency) return plot::frequency_unit(si);
  return {base_unit(dimension)};
}

plot::Unit frequency_unit(const DesignFile& design, Frequency frequency) {
  return unit_for(Dimension::frequency, frequency.hertz(), design.wave.unit);
}

std::string labelled(const std::string& name, const plot::Unit& unit) {
  return unit.symbol.empty() ? name : unit.label(name);
}

std::string readable_cross_section(int dimensions, double si) {
  return si == 0 ? "0" : readable(si, plot::cross_section_unit(dimensions, si));
}

std::string percent(double share, int digits) { return readable(100 * share, digits) + " %"; }

std::string counted(std::size_t count, const std::string& noun) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits + " " + noun + (count == 1 ? "" : "s");
}

std::string describe(const DesignFile& design, const Stack& stack) {
  std::string text = design.scope.sphere ? "Sphere: " : "Cylinder: ";
  if (stack.conductor) text += *stack.conductor == pec ? "PEC " : "PMC ";
  text += "core of radius " + readable(stack.regions.front().radius);
  if (stack.regions.size() > 1) {
    text += ", " + counted(stack.regions.size() - 1, "layer") + " out to " +
            readable(stack.regions.back().radius);
  }
  text +=
      "\nWave: " + readable(stack.frequency.hertz(), frequency_unit(design, stack.frequency), 7) +
      " (" + readable(stack.frequency.wavelength()) + " in vacuum)";
  if (!design.scope.sphere) {
    text += ", " + describe_incidence(design.wave.incidence<Cylinder2D>({design.scope.nominal}));
  }
  return text + "\n\n";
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
