// Any quantities at every combination of frequencies, incidences and parameters.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include "cloak/scatterer.hpp"
#include "cloak/study/means.hpp"
#include "cloak/study/quantities.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct SweptParameter {
  std::string parameter{};
  std::vector<double> values{};
};

/// Points run through the parameters in their order, then the incidences, and fastest through the
/// frequencies.
template <Geometry G>
struct Sweep {
  std::vector<Quantity> of{};
  std::vector<Frequency> frequencies{};
  std::vector<typename G::Incidence> incidences{};  ///< If empty, the default incidence.
  std::vector<SweptParameter> parameters{};
  /// If it is not empty, each point is a mean over these parameters.
  std::vector<ParameterDistribution> distribution{};
  Averaging averaging{};
};

/// Solves `count` cases of a design in constant memory, as `stream_quantities` does. It is
/// `stream_means` that takes cases with a distribution.
template <Geometry G>
std::size_t stream_cases(const Design<G>& design, std::size_t count,
                         const std::type_identity_t<DescribeCase<G>>& describe,
                         const std::vector<Quantity>& of,
                         const std::function<void(const QuantityValues&)>& consume,
                         const Options& options = {}, const RunOptions& run = {}) {
  const auto make_pose = [&] {
    return [&, given = Case<G>()](std::size_t index, Covering body,
                                  Problem<G>& spare) mutable -> const Problem<G>& {
      describe(index, given);
      detail::require(given.distribution.empty(), "distribution: use stream_means for it");
      spare.stack.frequency = given.frequency;
      spare.incidence = given.incidence;
      design.pose(given.values, {&spare, 1}, body);
      return spare;
    };
  };
  return detail::stream_rows(count, detail::QuantityPlan<G>(of), make_pose, consume, options, run);
}

namespace detail {

/// The index of each swept parameter.
template <Geometry G>
std::vector<std::size_t> check_sweep(const Design<G>& design, const Sweep<G>& wanted) {
  require(!wanted.frequencies.empty(), "sweep: it needs at least one frequency");
  std::vector<std::size_t> swept;
  for (const auto& [name, values] : wanted.parameters) {
    const std::size_t index = index_of(design.parameters(), name, "sweep");
    if (values.empty() || std::find(swept.begin(), swept.end(), index) != swept.end()) {
      throw Error(Cause::invalid_input, "sweep: " + name + " must stand once, with some values");
    }
    swept.push_back(index);
  }
  for (const ParameterDistribution& one : wanted.distribution) {
    const std::size_t index = index_of(design.parameters(), one.parameter, "distribution");
    if (std::find(swept.begin(), swept.end(), index) != swept.end()) {
      throw Error(Cause::invalid_input, "distribution: " + one.parameter + " is swept too");
    }
    typical_value(one);
  }
  return swept;
}

}  // namespace detail

/// The parameters that are neither swept nor distributed have their `nominal` values.
template <Geometry G>
[[nodiscard]] QuantityValues sweep(const Design<G>& design, Values nominal, const Sweep<G>& wanted,
                                   const Options& options = {}, const RunOptions& run = {}) {
  const std::vector<std::size_t> swept = detail::check_sweep(design, wanted);
  detail::require(nominal.size() == design.parameters().size(),
                  "sweep: it needs one nominal value for each parameter");
  const std::size_t waves = std::max<std::size_t>(wanted.incidences.size(), 1);
  double points = static_cast<double>(waves) * static_cast<double>(wanted.frequencies.size());
  for (const SweptParameter& axis : wanted.parameters)
    points *= static_cast<double>(axis.values.size());
  const auto count = static_cast<std::size_t>(std::min(points, 1e18));
  const DescribeCase<G> describe = [&](std::size_t index, Case<G>& out) {
    const auto next = [&index](const auto& list) {
      const std::size_t own = index % list.size();
      index /= list.size();
      return list[own];
    };
    out.frequency = next(wanted.frequencies);
    if (!wanted.incidences.empty()) out.incidence = next(wanted.incidences);
    out.values.assign(nominal.begin(), nominal.end());
    for (std::size_t k = swept.size(); k-- > 0;)
      out.values[swept[k]] = next(wanted.parameters[k].values);
    out.distribution = wanted.distribution;
  };
  return detail::collect_rows<G>(count, wanted.of, [&](const auto& consume) {
    if (wanted.distribution.empty()) {
      return stream_cases(design, count, describe, wanted.of, consume, options, run);
    }
    return stream_means(design, count, describe, wanted.of, consume, wanted.averaging, options,
                        run);
  });
}

/// One body over frequencies and incidences.
template <Geometry G, Medium M, class T>
[[nodiscard]] QuantityValues sweep(const Scatterer<G, M, T>& body,
                                   const std::type_identity_t<Sweep<G>>& wanted,
                                   const Options& options = {}, const RunOptions& run = {}) {
  const Scatterer<G> bare = body.bare();
  return sweep(detail::fixed_design(body, bare), {}, wanted, options, run);
}

template <Geometry G>
[[nodiscard]] QuantityValues sweep(const Scene<G>& scene,
                                   const std::type_identity_t<Sweep<G>>& wanted,
                                   const Options& options = {}, const RunOptions& run = {}) {
  return sweep(Design<G>({}, [&scene](Values) { return scene; }), {}, wanted, options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
