// Lengths, frequencies, angles and times as distinct types, so that they cannot be swapped.
#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <numbers>
#include <utility>

#include "cloak/core/detail/refused_call.hpp"
#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

inline constexpr double speed_of_light = 299792458.0;            ///< m/s
inline constexpr double vacuum_impedance = 376.730313412;        ///< ohm, CODATA 2022
inline constexpr double vacuum_permittivity = 8.8541878188e-12;  ///< F/m, CODATA 2022

namespace detail {

/// e/h, which is exact in the SI.
inline constexpr double hertz_per_ev = 1.602176634e-19 / 6.62607015e-34;

/// What people type where a unit is due. An unsigned count, as of a vector's items, is not.
template <class T>
concept BareNumber = std::floating_point<T> || std::same_as<T, int>;

/// The arithmetic of a quantity that is one number with a unit.
template <class Derived>
class Measure {
 public:
  friend constexpr Derived operator+(Derived a, Derived b) { return of(a.value_ + b.value_); }
  friend constexpr Derived operator-(Derived a, Derived b) { return of(a.value_ - b.value_); }
  friend constexpr Derived operator-(Derived a) { return of(-a.value_); }
  friend constexpr Derived operator*(double s, Derived a) { return of(s * a.value_); }
  friend constexpr Derived operator*(Derived a, double s) { return of(s * a.value_); }
  friend constexpr Derived operator/(Derived a, double s) { return of(a.value_ / s); }
  friend constexpr double operator/(Derived a, Derived b) { return a.value_ / b.value_; }
  friend constexpr bool operator==(Derived a, Derived b) { return a.value_ == b.value_; }
  friend constexpr std::partial_ordering operator<=>(Derived a, Derived b) {
    return a.value_ <=> b.value_;
  }

 private:
  friend Derived;
  constexpr Measure() = default;
  static constexpr Derived of(double value) {
    Derived result;
    result.value_ = value;
    return result;
  }
  double value_ = 0;
};

}  // namespace detail

class Length : public detail::Measure<Length> {
 public:
  constexpr Length() noexcept {}  // NOLINT(modernize-use-equals-default): not an aggregate
  template <detail::BareNumber NumberWithoutUnit>
  Length(NumberWithoutUnit) CLOAK_REFUSED("a length needs a unit: write 2.5_cm or metres(x)");

  [[nodiscard]] constexpr double metres() const { return value_; }

 private:
  friend constexpr Length metres(double value);
  static constexpr Length in_metres(double value) { return of(value); }
};

constexpr Length metres(double value) { return Length::in_metres(value); }

/// Kept in degrees, so that 90° and 180° are exact.
class Angle : public detail::Measure<Angle> {
 public:
  constexpr Angle() noexcept {}  // NOLINT(modernize-use-equals-default): not an aggregate
  template <detail::BareNumber NumberWithoutUnit>
  Angle(NumberWithoutUnit) CLOAK_REFUSED("an angle needs a unit: write 30_deg or radians(x)");

  [[nodiscard]] constexpr double degrees() const { return value_; }
  [[nodiscard]] constexpr double radians() const { return value_ / 180 * std::numbers::pi; }

 private:
  friend constexpr Angle degrees(double value);
  static constexpr Angle in_degrees(double value) { return of(value); }
};

constexpr Angle degrees(double value) { return Angle::in_degrees(value); }
constexpr Angle radians(double value) { return degrees(value / std::numbers::pi * 180); }

/// A time, such as that of a relaxation.
class Duration : public detail::Measure<Duration> {
 public:
  constexpr Duration() noexcept {}  // NOLINT(modernize-use-equals-default): not an aggregate
  [[nodiscard]] constexpr double seconds() const { return value_; }

 private:
  friend constexpr Duration from_seconds(double value);
  explicit constexpr Duration(double value) { value_ = value; }
};

/// Not `seconds`, which a program that uses the namespace std::chrono has already.
constexpr Duration from_seconds(double value) { return Duration(value); }

/// A frequency, given in hertz or as a wavelength in vacuum. It keeps the number that it was given,
/// because a body of a million wavelengths feels the rounding of a conversion.
class Frequency {
 public:
  constexpr Frequency() = default;
  template <detail::BareNumber NumberWithoutUnit>
  Frequency(NumberWithoutUnit) CLOAK_REFUSED("a frequency needs a unit: write 8.5_GHz or hertz(x)");
  template <std::same_as<Length> NotAFrequency>
  Frequency(NotAFrequency) CLOAK_REFUSED("a length is not a frequency: write wavelength(500_nm)");

  [[nodiscard]] constexpr double hertz() const {
    return is_wavelength_ ? speed_of_light / value_ : value_;
  }
  [[nodiscard]] constexpr Length wavelength() const {
    return metres(is_wavelength_ ? value_ : speed_of_light / value_);
  }
  /// The energy of a photon.
  [[nodiscard]] constexpr double electronvolts() const { return hertz() / detail::hertz_per_ev; }
  /// The spectroscopic wavenumber 1/λ₀.
  [[nodiscard]] constexpr double per_centimetre() const { return hertz() / (100 * speed_of_light); }
  /// k₀ = ω/c, in radians per metre.
  template <class Real = double>
  [[nodiscard]] Real wavenumber() const {
    using std::acos;
    const Real turn = 2 * acos(Real(-1));
    return is_wavelength_ ? Real(turn / value_) : Real(turn * value_ / speed_of_light);
  }

  friend constexpr Frequency operator+(Frequency a, Frequency b) {
    return {a.hertz() + b.hertz(), false};
  }
  friend constexpr Frequency operator-(Frequency a, Frequency b) {
    return {a.hertz() - b.hertz(), false};
  }
  friend constexpr Frequency operator*(Frequency a, double s) {
    return {a.is_wavelength_ ? a.value_ / s : a.value_ * s, a.is_wavelength_};
  }
  friend constexpr Frequency operator*(double s, Frequency a) { return a * s; }
  friend constexpr Frequency operator/(Frequency a, double s) { return {a.hertz() / s, false}; }
  friend constexpr double operator/(Frequency a, Frequency b) { return a.hertz() / b.hertz(); }
  friend constexpr bool operator==(Frequency a, Frequency b) { return a.hertz() == b.hertz(); }
  friend constexpr std::partial_ordering operator<=>(Frequency a, Frequency b) {
    return a.hertz() <=> b.hertz();
  }

 private:
  friend constexpr Frequency hertz(double value);
  friend constexpr Frequency wavelength(Length in_vacuum);
  constexpr Frequency(double value, bool is_wavelength)
      : value_(value), is_wavelength_(is_wavelength) {}

  double value_ = 0;
  bool is_wavelength_ = false;
};

constexpr Frequency hertz(double value) { return {value, false}; }
constexpr Frequency wavelength(Length in_vacuum) { return {in_vacuum.metres(), true}; }
/// The frequency of a photon with this energy.
constexpr Frequency electronvolts(double value) { return hertz(value * detail::hertz_per_ev); }
/// The frequency with this spectroscopic wavenumber, 1/λ₀ in cm⁻¹.
constexpr Frequency per_centimetre(double value) { return hertz(value * (100 * speed_of_light)); }

namespace detail {

/// The sine and cosine of an angle, exact at multiples of 90°.
template <class Real = double>
std::pair<Real, Real> sin_cos(Angle angle) {
  using std::acos, std::cos, std::sin;
  int quadrant = 0;
  const Real rest = Real(std::remquo(angle.degrees(), 90.0, &quadrant)) * acos(Real(-1)) / 180;
  const Real s = sin(rest);
  const Real c = cos(rest);
  switch (quadrant & 3) {
    case 0:
      return {s, c};
    case 1:
      return {c, -s};
    case 2:
      return {-s, -c};
    default:
      return {-c, s};
  }
}

}  // namespace detail

/// 2.71_cm, 8.5_GHz, 30_deg and the like.
namespace literals {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define CLOAK_LITERAL(suffix, make, scale)                                 \
  constexpr auto operator""##suffix(long double v) {                       \
    return make(static_cast<double>(v * scale));                           \
  }                                                                        \
  constexpr auto operator""##suffix(unsigned long long v) {                \
    return make(static_cast<double>(static_cast<long double>(v) * scale)); \
  }
// NOLINTEND(bugprone-macro-parentheses)
CLOAK_LITERAL(_m, metres, 1.0L)
CLOAK_LITERAL(_cm, metres, 1e-2L)
CLOAK_LITERAL(_mm, metres, 1e-3L)
CLOAK_LITERAL(_um, metres, 1e-6L)
CLOAK_LITERAL(_nm, metres, 1e-9L)
CLOAK_LITERAL(_Hz, hertz, 1.0L)
CLOAK_LITERAL(_kHz, hertz, 1e3L)
CLOAK_LITERAL(_MHz, hertz, 1e6L)
CLOAK_LITERAL(_GHz, hertz, 1e9L)
CLOAK_LITERAL(_THz, hertz, 1e12L)
CLOAK_LITERAL(_meV, electronvolts, 1e-3L)
CLOAK_LITERAL(_eV, electronvolts, 1.0L)
CLOAK_LITERAL(_keV, electronvolts, 1e3L)
CLOAK_LITERAL(_per_cm, per_centimetre, 1.0L)
CLOAK_LITERAL(_s, from_seconds, 1.0L)
CLOAK_LITERAL(_ms, from_seconds, 1e-3L)
CLOAK_LITERAL(_us, from_seconds, 1e-6L)
CLOAK_LITERAL(_ns, from_seconds, 1e-9L)
CLOAK_LITERAL(_ps, from_seconds, 1e-12L)
CLOAK_LITERAL(_fs, from_seconds, 1e-15L)
CLOAK_LITERAL(_deg, degrees, 1.0L)
CLOAK_LITERAL(_rad, radians, 1.0L)
#undef CLOAK_LITERAL

}  // namespace literals
}  // namespace cloak

CLOAK_END_PRECISE_MATH
