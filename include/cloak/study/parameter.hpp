// The named numbers of a design, on which searches and tolerance studies act.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// How a search spreads its candidates between the bounds.
enum class Scale : std::uint8_t { linear, log };

/// What a parameter may be: some numbers, or some named things such as materials. For names, the
/// parameter's value is the index of one.
class Choices {
 public:
  Choices() = default;
  Choices(std::initializer_list<double> numbers) : values_(numbers) {}
  Choices(std::vector<double> numbers) : values_(std::move(numbers)) {}
  Choices(std::initializer_list<std::string_view> names)
      : Choices(std::vector<std::string>(names.begin(), names.end())) {}
  Choices(std::vector<std::string> names) : values_(names.size()), names_(std::move(names)) {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = static_cast<double>(i);
  }

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] bool named() const { return !names_.empty(); }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<double> values_;
  std::vector<std::string> names_;
};

struct Parameter {
  std::string name{};
  double min = 0;  ///< With equal bounds, or none, a search holds the parameter fixed.
  double max = 0;
  Scale scale = Scale::linear;
  std::optional<double> value{};            ///< The nominal value, and one start of a search.
  std::optional<double> spread{};           ///< Replaces `Tolerance::spread`; 0 makes it exact.
  std::optional<double> absolute_spread{};  ///< The same in the parameter's own unit.
  std::optional<double> step{};             ///< A search keeps to `min`, `min + step` and so on.
  Choices choices{};  ///< A search keeps to these. They replace `min` and `max`.

  /// Whether a search sets it.
  [[nodiscard]] bool is_free() const { return min < max || !choices.empty(); }
};

/// One number for each parameter, in their order.
using Values = std::span<const double>;

namespace detail {

inline void require(bool holds, const char* message) {
  if (!holds) throw Error(Cause::invalid_input, message);
}

inline bool finite_and_not_negative(double value) { return value >= 0 && std::isfinite(value); }

inline void check_parameter(const Parameter& p, std::size_t index) {
  const auto need = [&](bool holds, const char* message) {
    if (holds) return;
    throw Error(Cause::invalid_input,
                "parameter " + (p.name.empty() ? std::to_string(index) : p.name) + ": " + message);
  };
  const bool unbounded = p.min == 0 && p.max == 0;
  need(std::isfinite(p.max - p.min), "min and max must be finite");
  need(p.min <= p.max, "min must not exceed max");
  need(!unbounded || p.value || !p.choices.empty(), "it needs min and max, choices, or a value");
  need(unbounded || p.scale == Scale::linear || p.min > 0 || p.max < 0,
       "on a log scale, min and max must have the same sign and not be 0");
  need(std::isfinite(p.value.value_or(0)), "its value must be finite");
  need(!p.spread || !p.absolute_spread, "give spread or absolute_spread, not both");
  need(finite_and_not_negative(p.spread.value_or(p.absolute_spread.value_or(0))),
       "its spread must be finite and not negative");
  if (p.step) {
    need(!unbounded, "a step needs min and max");
    need(*p.step > 0 && std::isfinite(*p.step), "its step must be finite and positive");
    need(p.max - p.min <= 1e9 * *p.step, "it has more than 1e9 steps; leave the step out");
  }
  if (p.choices.empty()) return;
  need(unbounded, "give choices, or min and max, not both");
  const std::vector<double>& listed = p.choices.values();
  for (const double choice : listed) {
    need(std::isfinite(choice - listed[0]), "its choices must be finite");
    need(p.scale == Scale::linear || choice / listed[0] > 0,
         "on a log scale, its choices must be numbers of the same sign and not be 0");
  }
  if (!p.choices.named()) return;
  need(std::find(listed.begin(), listed.end(), p.value.value_or(0)) != listed.end(),
       "its value must be the index of one of its choices, from 0");
  need(p.spread.value_or(p.absolute_spread.value_or(0)) == 0, "a named choice has no spread");
}

inline void check_parameters(std::span<const Parameter> parameters) {
  for (std::size_t i = 0; i < parameters.size(); ++i) check_parameter(parameters[i], i);
}

/// `user` is the study that names the parameter.
inline std::size_t index_of(std::span<const Parameter> parameters, const std::string& name,
                            const char* user) {
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].name == name) return i;
  }
  throw Error(Cause::invalid_input, user + (": the design has no parameter '" + name + "'"));
}

/// The value that lies the fraction t of the way from min to max.
inline double value_at(const Parameter& p, double t) {
  if (t <= 0) return p.min;
  if (t >= 1) return p.max;
  const double value =
      p.scale == Scale::log ? p.min * std::pow(p.max / p.min, t) : p.min + (t * (p.max - p.min));
  return std::clamp(value, p.min, p.max);
}

/// The inverse of `value_at`. A value outside the bounds is taken to the nearer one.
inline double fraction_of(const Parameter& p, double value) {
  const double inside = std::clamp(value, p.min, p.max);
  return p.scale == Scale::log ? std::log(inside / p.min) / std::log(p.max / p.min)
                               : (inside - p.min) / (p.max - p.min);
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
