// Designs, and their sweeps, bands and tolerances.
#include "cloak/study/design_sweep.hpp"
#include "native/family.hpp"
#include "native/scenes.hpp"
#include "native/tables.hpp"

namespace cloak::python {
namespace {

/// Has what `Design` asks of a scatterer.
template <Geometry G>
struct BodyAndBare {
  using geometry_type [[maybe_unused]] = G;
  SharedScatterer<G> whole;
  SharedScatterer<G> known_bare{};

  [[nodiscard]] BodyAndBare bare() const {
    return {known_bare ? known_bare : std::make_shared<const Scatterer<G>>(whole->bare())};
  }
  void stack(Frequency f, Stack& out) const { whole->stack(f, out); }
};

template <Geometry G>
Family built_family(const std::vector<Parameter>& parameters, const Callback& build) {
  return {Design<G>(parameters, [build](Values values) {
    const auto body = build.call<Body>(std::vector<double>(values.begin(), values.end()));
    const auto* own = std::get_if<SharedScatterer<G>>(&body.scatterer);
    if (own == nullptr) refuse("build: it must always give the same geometry");
    return BodyAndBare<G>{*own};
  })};
}

template <Geometry G>
Family fixed_family(const SharedScatterer<G>& body) {
  const BodyAndBare<G> member{body, std::make_shared<const Scatterer<G>>(body->bare())};
  return {Design<G>({}, [member](Values /*none*/) { return member; })};
}

template <Geometry G>
Family scene_family(const std::vector<Parameter>& parameters, const Callback& build) {
  const Roughest roughest = no_solves_yet();
  const auto built = [build, roughest](Values values) {
    const AnyScene::Either made =
        build.call<AnyScene>(std::vector<double>(values.begin(), values.end())).make(roughest);
    const auto* own = std::get_if<Scene<G>>(&made);
    if (own == nullptr) refuse("build: it must always give the same geometry");
    return *own;
  };
  return {Design<G>(parameters, built), roughest};
}

Family fixed_scene(const AnyScene& any) {
  const Roughest roughest = no_solves_yet();
  const auto family = [&]<Geometry G>(const Scene<G>& scene) {
    return Family{Design<G>({}, [scene](Values /*none*/) { return scene; }), roughest};
  };
  return std::visit(family, any.make(roughest));
}

using Maybe = std::optional<double>;
using Numbers = std::vector<double>;

ParameterDistribution distribution_of(const std::string& parameter, std::string_view kind,
                                      const std::vector<Numbers>& v, Maybe min, Maybe max) {
  Density density;
  if (kind == "normal") density = NormalDensity{v.at(0).at(0), v[0].at(1)};
  if (kind == "lognormal") density = LognormalDensity{v.at(0).at(0), v[0].at(1)};
  if (kind == "gamma") density = GammaDensity{v.at(0).at(0), v[0].at(1)};
  if (kind == "table") density = TableDensity{v.at(0), v.at(1), v.at(2)};
  return {parameter, density, min, max};
}

nb::tuple run_sweep(const Family& family, const Numbers& nominal, const Waves& waves,
                    const std::vector<std::pair<std::string, Numbers>>& swept,
                    const std::vector<ParameterDistribution>& distribution,
                    const std::pair<double, std::optional<std::size_t>>& averaging,
                    const std::vector<Quantity>& of, const std::vector<OutputArray>& arrays,
                    Work& work) {
  const auto axis = [](const auto& one) { return SweptParameter{one.first, one.second}; };
  const auto run = [&]<Geometry G>(const Design<G>& design) {
    const Sweep<G> wanted{of,
                          each(hertz, waves.frequencies),
                          waves.incidences_for<G>(),
                          each(axis, swept),
                          distribution,
                          {averaging.first, averaging.second}};
    return sweep(design, nominal, wanted, work.options, work.run());
  };
  const QuantityValues results = work([&] { return std::visit(run, family.design); });
  QuantityTables(of, arrays, results.points).write(results);
  Failures failures;
  failures.add(results.failures);
  failures.add(results.bare_failures);
  return nb::make_tuple(failures.for_python(), results.error_estimates, results.solves);
}

template <class Call>
Band visit_studied(const Body& body, const Roughest& /*none*/, const Call& call) {
  return body.visit(call);
}
template <class Call>
Band visit_studied(const AnyScene& any, const Roughest& roughest, const Call& call) {
  return std::visit(call, any.make(roughest));
}

template <class Studied>
nb::dict find_band(const Studied& studied, const Waves& wave, const Quantity& of, Maybe limit,
                   std::string_view goal, const BandNumbers& numbers, Work& work) {
  const auto scan = [&]<class One>(const One& one) {
    using G = typename One::geometry_type;
    const BandStudy<G> study{hertz(wave.frequencies.at(0)),
                             wave.incidences_for<G>().at(0),
                             of,
                             limit,
                             goal_of(goal),
                             band_of(numbers)};
    return bandwidth(one, study, work.options, work.run());
  };
  const Roughest roughest = no_solves_yet();
  const Band band = work([&] { return visit_studied(studied, roughest, scan); });
  constexpr std::array edges{"crossing", "among_resonances", "out_of_range", "no_band",
                             "cancelled"};
  nb::dict out;
  out["lower"] = band.lower.hertz();
  out["upper"] = band.upper.hertz();
  out["relative"] = band.relative;
  out["gain"] = band.gain;
  out["value"] = band.value;
  out["resolution"] = band.resolution;
  out["lower_edge"] = edges.at(static_cast<std::size_t>(band.lower_edge));
  out["upper_edge"] = edges.at(static_cast<std::size_t>(band.upper_edge));
  out["warnings"] = band.warnings;
  out["roughest"] = roughest->load();
  return out;
}

nb::dict study_tolerance(const Family& family, const Numbers& nominal, const Waves& waves,
                         const Tolerance& tolerance, const Quantity& of, Maybe limit,
                         std::string_view combine, std::string_view goal, const Numbers& shares,
                         std::size_t bins, Work& work) {
  const auto run = [&]<Geometry G>(const Design<G>& design) {
    const ToleranceStudy<G> study{.frequency = hertz(waves.frequencies.at(0)),
                                  .tolerance = tolerance,
                                  .of = of,
                                  .limit = limit,
                                  .frequencies = each(hertz, waves.frequencies),
                                  .incidences = waves.incidences_for<G>(),
                                  .combine = combine_of(combine),
                                  .goal = goal_of(goal)};
    return tolerance_study(design, nominal, study, work.options, work.run());
  };
  const ToleranceSummary summary = work([&] { return std::visit(run, family.design); });
  const Histogram histogram = summary.histogram(bins);
  nb::dict out;
  out["nominal"] = summary.nominal;
  out["mean"] = summary.mean;
  out["std"] = summary.std;
  out["min"] = summary.min;
  out["max"] = summary.max;
  if (summary.yield) out["yield"] = *summary.yield;
  out["samples"] = summary.samples;
  out["failed"] = summary.failed;
  out["first_failure"] = maybe_error(summary.first_failure);
  out["quantiles"] = each([&](double share) { return summary.quantile(share); }, shares);
  out["histogram"] = nb::make_tuple(histogram.edges, histogram.counts);
  return out;
}

}  // namespace

void bind_studies(nb::module_& module) {
  nb::class_<Parameter>(module, "Parameter")
      .def_static("of", [](const std::string& name, double min, double max, std::string_view scale,
                           const Numbers& listed, const std::vector<std::string>& names,
                           Maybe value, Maybe spread, Maybe absolute_spread, Maybe step) {
        return Parameter{name,
                         min,
                         max,
                         named<Scale>("scale", scale, {"linear", "log"}),
                         value,
                         spread,
                         absolute_spread,
                         step,
                         names.empty() ? Choices(listed) : Choices(names)};
      });
  nb::class_<Tolerance>(module, "Tolerance")
      .def_static("of", [](double spread, std::string_view distribution,
                           std::optional<std::size_t> samples, std::uint64_t seed) {
        return Tolerance{spread,
                         named<Distribution>("distribution", distribution, {"uniform", "normal"}),
                         samples, seed};
      });
  nb::class_<ParameterDistribution>(module, "Distribution").def_static("of", distribution_of);
  nb::class_<Waves>(module, "Waves").def(nb::init<Numbers, std::vector<WaveNumbers>>());
  nb::class_<Family>(module, "Design")
      .def_static("built",
                  [](bool sphere, const std::vector<Parameter>& parameters, nb::object build) {
                    return (sphere
                                ? built_family<Sphere3D>
                                : built_family<Cylinder2D>)(parameters, Callback(std::move(build)));
                  })
      .def_static("fixed",
                  [](const Body& body) {
                    return std::visit([](const auto& one) { return fixed_family(one); },
                                      body.scatterer);
                  })
      .def_static("of_scenes",
                  [](bool sphere, const std::vector<Parameter>& parameters, nb::object build) {
                    return (sphere
                                ? scene_family<Sphere3D>
                                : scene_family<Cylinder2D>)(parameters, Callback(std::move(build)));
                  })
      .def_static("fixed", fixed_scene)
      .def("take_roughest", [](const Family& family) { return family.roughest->exchange(0); })
      .def("sweep", run_sweep)
      .def("tolerance_study", study_tolerance);
  module.def("bandwidth", find_band<Body>);
  module.def("bandwidth", find_band<AnyScene>);
}

}  // namespace cloak::python
