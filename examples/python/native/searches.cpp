// Searches over a design, or over any function.
#include "native/family.hpp"

namespace cloak::python {
namespace {

using Count = std::optional<std::size_t>;
using Limit = std::optional<double>;

/// An `Objective`, or with `band` a `WidestBand`, of either geometry.
struct Aim {
  Waves waves;
  Quantity of;
  Goal goal;
  Combine combine = Combine::mean;
  std::optional<Tolerance> tolerance{};
  std::optional<BandOptions> band{};
  Limit limit{};
  Limit max_scattering{};

  /// Returns `call(design, objective)`.
  template <class Call>
  [[nodiscard]] auto visit(const Family& family, const Call& call) const {
    const auto with = [&]<Geometry G>(const Design<G>& design) {
      const auto incidences = waves.incidences_for<G>();
      if (band) {
        return call(design, WidestBand<G>{hertz(waves.frequencies.at(0)), incidences.at(0),
                                          max_scattering, *band, of, limit, goal});
      }
      return call(design, Objective<G>{each(hertz, waves.frequencies), incidences, of, goal,
                                       combine, tolerance});
    };
    return std::visit(with, family.design);
  }
};

nb::dict describe_search(const SearchSummary& summary) {
  constexpr std::array stops{"converged", "target", "max_evaluations", "max_seconds", "cancelled"};
  nb::dict out;
  out["objective"] = summary.objective;
  out["parameters"] = summary.values;
  out["feasible"] = summary.feasible;
  out["stop"] = stops.at(static_cast<std::size_t>(summary.stop));
  out["evaluations"] = summary.evaluations;
  out["gradients"] = summary.gradients;
  out["failed"] = summary.failed;
  out["first_failure"] = maybe_error(summary.first_failure);
  out["exhaustive"] = summary.exhaustive;
  out["constraints"] =
      each([](const ConstraintValue& one) { return std::pair(one.value, one.met); },
           summary.constraints);
  out["optima"] =
      each([](const Optimum& one) { return std::pair(one.objective, one.values); }, summary.optima);
  out["history"] =
      each([](const Improvement& one) { return std::pair(one.evaluations, one.objective); },
           summary.history);
  return out;
}

std::function<double(Values)> function_of_values(nb::object function) {
  return [own = Callback(std::move(function))](Values values) {
    return own.call<double>(std::vector<double>(values.begin(), values.end()));
  };
}

void bind_settings(nb::module_& module) {
  nb::class_<Swarm>(module, "Swarm")
      .def_static("of", [](Count particles, std::string_view walls, double first_inertia,
                           double last_inertia, double cognitive, double social, Limit max_velocity,
                           Limit min_velocity, std::size_t neighbours, std::size_t refreshing_gap) {
        return Swarm{
            particles,     named<Walls>("walls", walls, {"invisible", "absorbing", "reflecting"}),
            first_inertia, last_inertia,
            cognitive,     social,
            max_velocity,  min_velocity,
            neighbours,    refreshing_gap};
      });
  nb::class_<Constraint>(module, "Constraint")
      .def_static("on_parameters",
                  [](nb::object function, Limit min, Limit max) {
                    return Constraint{function_of_values(std::move(function)), min, max};
                  })
      .def_static("on_quantity", [](const Quantity& of, Limit min, Limit max, const Waves& waves,
                                    bool sphere, std::string_view combine) {
        return Constraint{of,
                          min,
                          max,
                          each(hertz, waves.frequencies),
                          sphere ? std::vector<Incidence>() : waves.incidences_for<Cylinder2D>(),
                          combine_of(combine)};
      });
  nb::class_<Search>(module, "Search")
      .def_static("of", [](std::string_view method, std::uint64_t seed, Count max_evaluations,
                           Limit max_seconds, Limit target, Count patience, std::size_t optima,
                           const Swarm& swarm, const std::vector<Constraint>& constraints) {
        return Search{named<Method>("method", method, {"auto", "pso", "local_pso", "clpso"}),
                      seed,
                      max_evaluations,
                      max_seconds,
                      target,
                      patience,
                      optima,
                      swarm,
                      constraints};
      });
  nb::class_<Aim>(module, "Objective")
      .def_static("of",
                  [](const Waves& waves, const Quantity& of, std::string_view goal,
                     std::string_view combine, const std::optional<Tolerance>& tolerance) {
                    return Aim{waves, of, goal_of(goal), combine_of(combine), tolerance};
                  })
      .def_static("widest_band", [](const Waves& wave, const Quantity& of, std::string_view goal,
                                    const BandNumbers& band, Limit limit, Limit max_scattering) {
        return Aim{wave, of, goal_of(goal), {}, {}, band_of(band), limit, max_scattering};
      });
}

}  // namespace

void bind_searches(nb::module_& module) {
  bind_settings(module);
  module.def("optimize",
             [](const Family& family, const Aim& aim, const Search& search, Work& work) {
               const auto run = [&](const auto& design, const auto& objective) {
                 return optimize(design, objective, search, work.options, work.run());
               };
               return describe_search(work([&] { return aim.visit(family, run); }));
             });
  module.def("evaluate", [](const Family& family, const Aim& aim, const std::vector<double>& values,
                            Work& work) {
    const auto run = [&](const auto& design, const auto& objective) {
      return evaluate(design, values, objective, work.options);
    };
    return work([&] { return aim.visit(family, run); });
  });
  module.def("optimize_function", [](const std::vector<Parameter>& parameters, nb::object function,
                                     std::string_view goal, const Search& search, Work& work) {
    const auto at = function_of_values(std::move(function));
    return describe_search(
        work([&] { return optimize(parameters, at, goal_of(goal), search, work.run()); }));
  });
}

}  // namespace cloak::python
