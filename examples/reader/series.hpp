// A list of values, or a range that is never stored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

class Series {
 public:
  /// One value, a list, or `{from, to, points or step, scale}`, of at most `most` values.
  Series(const Node& node, Dimension dimension, std::uint64_t most, Scope& scope);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Scale scale() const { return scale_; }
  double operator[](std::size_t index) const;
  [[nodiscard]] std::vector<double> all() const;

 private:
  std::vector<double> listed_;
  double from_ = 0;
  double to_ = 0;
  std::size_t size_ = 0;
  Scale scale_ = Scale::linear;
};

Scale read_scale(const Node* node);

/// One name of a sweep.
struct SweepAxis {
  enum class Target : std::uint8_t { parameter, frequency, wavelength, theta };

  std::string name;
  Target target;
  std::size_t parameter;
  Dimension dimension;
  Series values;
};

inline constexpr std::uint64_t max_sweep_points = 1'000'000'000'000;

/// Call it after the body is read, when it is known which parameters are in use.
std::vector<SweepAxis> read_sweep(const Node& node, std::span<const Parameter> parameters,
                                  Scope& scope);

}  // namespace cloak::cli
