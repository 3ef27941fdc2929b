// The one exception that the library throws.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>

#include "cloak/core/precise_math.hpp"
#include "cloak/core/version.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class Cause : std::uint8_t {
  invalid_input,  ///< A value makes no sense, such as radii out of order.
  gain,           ///< A material amplifies, and gain was not allowed.
  singular,       ///< The problem has no unique or finite solution.
  limit,          ///< The input lies past a limit in `cloak::limits`.
};

class Error : public std::runtime_error {
 public:
  Error(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}

  /// Puts the region's name before the message.
  [[gnu::cold, gnu::noinline]] Error(Cause cause, std::size_t region, const std::string& message)
      : std::runtime_error((region == 0 ? "core" : "layer " + std::to_string(region)) + ": " +
                           message),
        cause_(cause),
        region_(region) {}

  [[nodiscard]] Cause cause() const { return cause_; }
  /// Where the fault is: 0 for the core, and from 1 for the layers outward.
  [[nodiscard]] std::optional<std::size_t> region() const { return region_; }

 private:
  Cause cause_;
  std::optional<std::size_t> region_;
};

namespace detail {

/// A number as messages show it.
inline std::string show(double value, const char* format = "%.9g") {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), format, value);
  return text.data();
}

[[gnu::cold]] inline std::string show(std::complex<double> value) {
  return show(value.real()) + (value.imag() == 0 ? "" : show(value.imag(), "%+.9gj"));
}

/// Fills in up to three numbers. Building strings at each throw would slow every user's compile.
inline std::string fill_in(const char* format, double a, double b, double c) {
  std::array<char, 400> text{};
  std::snprintf(text.data(), text.size(), format, a, b, c);
  return text.data();
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(Cause cause, const char* format,
                                                          double a = 0, double b = 0,
                                                          double c = 0) {
  throw Error(cause, fill_in(format, a, b, c));
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_region(Cause cause, std::size_t region,
                                                                 const char* format, double a = 0,
                                                                 double b = 0, double c = 0) {
  throw Error(cause, region, fill_in(format, a, b, c));
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
