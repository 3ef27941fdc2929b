// Numbers and tables for people.
#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "plot/pictures.hpp"
#include "reader/design_file.hpp"

namespace cloak::cli {

std::string readable(Complex value);
std::string readable(double si, const plot::Unit& unit, int digits = 6);
std::string readable(Length length);

/// The unit that suits a value of this size. Who typed eV or cm-1 gets that back.
plot::Unit unit_for(Dimension dimension, double si, const TypedUnit& typed);
/// The unit that was typed, or without one the one that suits.
plot::Unit unit_as_typed(Dimension dimension, double si, const TypedUnit& typed);
plot::Unit frequency_unit(const DesignFile& design, Frequency frequency);

/// The design's `unit`, or else one that suits the value `si`. Wavelengths and efficiencies are
/// those of `stack`. Without one they have the size 1, and the caller divides by them.
plot::Unit result_unit(const DesignFile& design, Measure measure, double si, const Stack* stack);
std::string percent(double share, int digits = 4);

/// "1 layer", "1,000 layers"
std::string counted(std::size_t count, const std::string& noun);

/// "TM", "TE" or both with their parts.
std::string describe(const JonesVector& polarization);
/// As a frequency or as a wavelength, whichever was typed.
std::string describe(const DesignFile& design, Frequency frequency, bool as_wavelength);
/// A picture's title, such as "8.5 GHz, TM, normal incidence".
std::string describe_wave(const DesignFile& design, Frequency frequency);
/// Such as "5 frequencies from 8 GHz to 12 GHz, 2 polarisations".
std::string describe(const DesignFile& design, const Waves& waves);
/// Such as "backscatter" or "bistatic at 30°". A width or a cross section is `spelled` out.
std::string describe(const DesignFile& design, const NamedQuantity& of, bool spelled = false);

/// Two lines on the body and the wave, with the parameters at their values.
std::string describe(const DesignFile& design, const Stack& stack);
/// The first of them, with its line end.
std::string describe_body(const DesignFile& design, const Stack& stack);

/// Columns, aligned on the left. A row may be shorter than the others.
class Table {
 public:
  void row(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  friend std::ostream& operator<<(std::ostream& out, const Table& table);

 private:
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace cloak::cli
