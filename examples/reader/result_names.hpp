// The names of the results that a design has.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "reader/named_quantity.hpp"

namespace cloak::cli {

enum class Family : std::uint8_t {
  cross_section,
  gain,
  albedo,
  asymmetry,
  radiation_pressure,
  blockage_width,
  bistatic,
  phase_function,
  amplitude,
  mueller,
  multipoles,
  legendre,
  coefficients,
  field,
  poynting,
  enhancement,
  layer_absorption,
  power,
  quantum_yield,
  pattern,
  directivity,
  impedance_change,
  body_absorption,
  orientation_average,
};

struct ResultName {
  std::string name;
  Family family;
  int part = 0;    ///< A value of the family's own enumeration.
  int second = 0;  ///< A multipole's type, or a vector's component from 1.
};

std::vector<ResultName> result_names(const Subject& subject);

}  // namespace cloak::cli
