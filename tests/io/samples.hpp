// Reads made-up material files, and checks what they give.
#pragma once

#include <cmath>
#include <string>

#include "cloak/io/material_file.hpp"
#include "messages.hpp"

inline cloak::Tabulated material(const std::string& text,
                                 const cloak::MaterialFileOptions& options = {}) {
  return cloak::parse_material(text, "sample", options);
}

inline cloak::Complex index_of(const cloak::Tabulated& medium, cloak::Length lambda) {
  return std::sqrt(medium.at(cloak::wavelength(lambda)).eps.r);
}

inline void check_near(cloak::Complex value, cloak::Complex expected) {
  CHECK_MESSAGE(std::abs(value - expected) <= 1e-14 * std::abs(expected), value, " != ", expected);
}

/// One on each line.
inline std::string warnings_of(const cloak::Tabulated& medium) {
  std::string text;
  for (const std::string& warning : medium.warnings()) text += warning + "\n";
  return text;
}
