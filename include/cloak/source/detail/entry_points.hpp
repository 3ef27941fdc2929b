// What the public headers call. With CLOAK_PRECOMPILED_SOURCE they see only these declarations.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "cloak/core/options.hpp"
#include "cloak/core/run.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/source/rates.hpp"
#include "cloak/source/source.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

using AnySource = std::variant<LineSource, Beam, Dipole>;

/// Over the power of the sources in the host alone.
struct Powers {
  double radiated = 0;
  double absorbed = 0;
  double scattered = 0;
  std::vector<double> by_region;
  double lone_watts = 0;
  double error = 0;
  int top_order = 0;
};

class Tables;
struct Solved;

struct Outcome {
  std::shared_ptr<const Solved> solved;
  const Stack* stack = nullptr;  ///< It lives in `solved`.
  Powers powers;
  std::vector<std::string> warnings;
};

/// A template only so that it can be compiled once.
template <class Real = double>
struct Entry {
  static Outcome solve(const Stack& stack, int s, std::span<const AnySource> sources,
                       const Options& options, std::shared_ptr<Tables>& kept);
  static double pattern(const Solved& solved, Angle angle, Angle azimuth, FieldPart part);
  static Complex impedance_change(const Solved& solved, std::size_t source);
  /// Where there is no field to give, it refuses the point if `strict`, and otherwise has NaN.
  static std::vector<Field> fields(const Solved& solved, double count,
                                   const std::function<Point(std::size_t)>& point, FieldPart part,
                                   const RunOptions& run, bool strict);
  static std::vector<DecayRates> decay_rates(const Stack& stack, std::span<const Length> radii,
                                             SourceType type, const Options& options);
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
