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
plot::Unit frequency_unit(const DesignFile& design, Frequency frequency);
/// "name (unit)", or the name alone.
std::string labelled(const std::string& name, const plot::Unit& unit);
std::string readable_cross_section(int dimensions, double si);
std::string percent(double share, int digits = 4);

/// "1 layer", "1,000 layers"
std::string counted(std::size_t count, const std::string& noun);

/// Two lines on the body and the wave, with the parameters at their values.
std::string describe(const DesignFile& design, const Stack& stack);

/// Columns, aligned on the left. A row may be shorter than the others.
class Table {
 public:
  void row(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  friend std::ostream& operator<<(std::ostream& out, const Table& table);

 private:
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace cloak::cli
