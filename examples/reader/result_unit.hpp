// The unit in which people read and write cross sections, such as dBsm.
#pragma once

#include <cstdint>
#include <string>

#include "reader/node.hpp"

namespace cloak::cli {

struct Scope;

/// What a result's values are, which settles the units that they may have.
enum class Measure : std::uint8_t {
  cross_section,
  ratio,  ///< Of two powers, so it has decibels too.
  number,
};

struct ResultUnit {
  enum class Per : std::uint8_t { fixed, wavelength, shadow };

  std::string symbol{};  ///< Without the decibels.
  double size = 1;       ///< Of a fixed unit, in SI.
  Per per = Per::fixed;
  bool decibels = false;
};

/// The key `unit`.
ResultUnit read_unit(const Node& node, const Scope& scope);

/// A limit or a target, in SI: such as 3 cm, -25 dBsm, 10 dB or 80 %.
double read_level(const Node& node, Measure measure, Scope& scope);

}  // namespace cloak::cli
