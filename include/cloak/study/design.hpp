// A family of bodies: parameters, and a way to build the body from their values.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/study/parameter.hpp"
#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

template <class F>
using BuiltGeometry = typename std::remove_cvref_t<std::invoke_result_t<F, Values>>::geometry_type;

}  // namespace detail

/// The whole body, or the one that the invisibility gain compares it with.
enum class Covering : bool { cloaked, bare };

/// The callables run on many threads at once. An `Error` that they throw fails only that candidate.
template <Geometry G>
class Design {
 public:
  /// Changes the frequency and the incidence, where those depend on parameters too.
  using Aim = std::function<void(Values, Frequency&, typename G::Incidence&)>;

  /// `build(values)` returns any `Scatterer` of this geometry, or a `Scene`.
  template <class Build>
    requires std::same_as<detail::BuiltGeometry<const Build&>, G>
  Design(std::vector<Parameter> parameters, Build build, Aim aim = {})
      : parameters_(std::move(parameters)),
        aim_(std::move(aim)),
        pose_([build = std::move(build)](Values values, Problems problems, Covering body) {
          const auto fill = [problems](const auto& scatterer) {
            for (auto& problem : problems) detail::pose_body(scatterer, problem);
          };
          if (body == Covering::bare) {
            fill(build(values).bare());
          } else {
            fill(build(values));
          }
        }) {
    detail::check_parameters(parameters_);
  }

  /// `fill(values, frequency, stack)` overwrites a reused stack, whose frequency is already set.
  /// The bare body is its core, which keeps its sheet only if it is a conductor.
  template <std::invocable<Values, Frequency, Stack&> Fill>
  Design(std::vector<Parameter> parameters, Fill fill, Aim aim = {})
      : parameters_(std::move(parameters)),
        aim_(std::move(aim)),
        pose_([fill = std::move(fill)](Values values, Problems problems, Covering body) {
          for (auto& problem : problems) {
            fill(values, Frequency(problem.stack.frequency), problem.stack);
            if (body == Covering::bare) strip_to_core(problem.stack);
          }
        }) {
    detail::check_parameters(parameters_);
  }

  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }

  /// Each parameter's nominal value.
  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> nominal;
    nominal.reserve(parameters_.size());
    for (const Parameter& p : parameters_) {
      if (!p.value && p.is_free()) {
        throw Error(Cause::invalid_input, "parameter " + p.name + ": it needs a value");
      }
      nominal.push_back(p.value.value_or(p.min));
    }
    return nominal;
  }

  /// Builds the stack of each problem, whose frequency and incidence the caller has set.
  void pose(Values values, std::span<Problem<G>> problems,
            Covering body = Covering::cloaked) const {
    if (values.size() != parameters_.size()) {
      throw Error(Cause::invalid_input, "the design has " + std::to_string(parameters_.size()) +
                                            " parameters, but was given " +
                                            std::to_string(values.size()) + " values");
    }
    if (aim_) {
      for (auto& problem : problems) aim_(values, problem.stack.frequency, problem.incidence);
    }
    pose_(values, problems, body);
  }

 private:
  using Problems = std::span<Problem<G>>;

  std::vector<Parameter> parameters_;
  Aim aim_;
  std::function<void(Values, Problems, Covering)> pose_;
};

template <class Build, class... Aim>
Design(std::vector<Parameter>, Build, Aim...) -> Design<detail::BuiltGeometry<const Build&>>;

namespace detail {

/// A design without parameters. Both bodies must outlive it.
template <class Whole, class Bare>
Design<typename Whole::geometry_type> fixed_design(const Whole& whole, const Bare& uncovered) {
  struct Pair {
    using geometry_type [[maybe_unused]] = typename Whole::geometry_type;
    const Whole* body;
    const Bare* alone;

    [[nodiscard]] const Bare& bare() const { return *alone; }
    void stack(Frequency f, Stack& out) const { body->stack(f, out); }
  };
  return {{}, [pair = Pair{&whole, &uncovered}](Values) { return pair; }};
}

}  // namespace detail

}  // namespace cloak

CLOAK_END_PRECISE_MATH
