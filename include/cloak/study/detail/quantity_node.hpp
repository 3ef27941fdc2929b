// What a `Quantity` is made of: readings of a response, and steps of arithmetic on them.
#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "cloak/response/field.hpp"
#include "cloak/study/quantity_parts.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Numbers that are read from one solved body. They add up over particles, so a distribution
/// averages these, and forms ratios such as the asymmetry afterwards.
struct Reading {
  enum class Kind : std::uint8_t {
    // These follow from the far field, and so can be solved in packs and differentiated.
    cross_section,
    shadow,
    wavelength,
    strength,  ///< The mean of the squared amplitude over all directions.
    forward,   ///< The asymmetry times the scattering.
    pattern,
    amplitude,
    mueller,
    blockage,
    multipoles,
    legendre,  ///< Times the scattering.
    coefficients,
    // These need the whole response.
    field,
    enhancement,
    poynting,
    layer_absorption,
    own,
    // Only a scene has these.
    power,  ///< A `SourcePower`.
    source_pattern,
    pattern_mean,  ///< Over all directions.
    impedance_change,
    body_absorption,
    orientation_average,
    // Of these a distribution keeps the largest.
    regions,
    modes,
    error_estimate,
  };

  Kind kind = Kind::cross_section;
  const char* name = "";  ///< For messages.
  int dimensions = 0;     ///< Set if only one geometry has it.
  int part = 0;           ///< A value of the enumeration that belongs to the kind.
  MultipoleType type = MultipoleType::both;
  int first = 0;  ///< The range of orders, or of regions.
  int last = 0;
  std::vector<Angle> angles{};
  std::vector<Point> points{};
  FieldPart field_part = FieldPart::total;
  std::any own{};  ///< A `std::function<double(const Response<G>&)>`.
  Angle azimuth{};
  /// It serves as a scale. So where sources have no cross section, their like power stands in.
  bool yardstick = false;
};

enum class SourcePower : std::uint8_t { emitted, radiated, absorbed, scattered };

/// A reading, with its place among those of one body.
struct PlacedReading {
  const Reading* reading;
  std::size_t offset;
  std::size_t width;
  std::size_t first_angle;  ///< In `FarNeeds::angles`.
};

inline void put_complex(Complex value, double*& out) {
  *out++ = value.real();
  *out++ = value.imag();
}

struct QuantityNode {
  enum class Step : std::uint8_t {
    read,
    constant,
    add,
    subtract,
    multiply,
    divide,
    share,  ///< A quotient that is 0 where the divisor is.
    formula,
    decibels,
    real,
    imag,
    abs,
    largest,
    least,
    mean,
    pick,
  };

  Step step = Step::read;
  std::size_t size = 1;
  bool is_complex = false;
  bool bare = false;  ///< A reading is of the bare body. Another step has such a reading below it.
  std::shared_ptr<const Reading> reading{};
  std::vector<std::shared_ptr<const QuantityNode>> operands{};
  std::function<double(std::span<const double>)> formula{};
  double number = 0;                   ///< The constant.
  std::vector<std::size_t> indices{};  ///< Those to pick.

  /// In doubles.
  [[nodiscard]] std::size_t width() const { return is_complex ? 2 * size : size; }
};

/// The studies' own way into a `Quantity`.
struct QuantityAccess {
  static const QuantityNode& node(const auto& quantity) { return *quantity.node_; }
  template <class Quantity>
  static Quantity yardstick(CrossSection which) {
    return {{.part = int(which), .yardstick = true}, 1, false};
  }
  template <class Quantity>
  static Quantity strength() {
    return {{.kind = Reading::Kind::strength, .yardstick = true}, 1, false};
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
