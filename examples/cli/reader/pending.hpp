// Stands in until cloak/study/parameter.hpp exists.
#pragma once
#if __has_include("cloak/study/parameter.hpp")
#include "cloak/study/parameter.hpp"
#else
#include <optional>
#include <string>
namespace cloak {
enum class Scale : bool { linear, log };
struct Parameter {
  std::string name{};
  double min = 0;
  double max = 0;
  Scale scale = Scale::linear;
  std::optional<double> value{}, spread{}, absolute_spread{};
};
}  // namespace cloak
#endif
