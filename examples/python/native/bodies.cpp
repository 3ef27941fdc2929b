// Builds scatterers, with their cloaks.
#include "native/bodies.hpp"

#include <cstdint>
#include <optional>

#include "native/work.hpp"

namespace cloak::python {
namespace {

enum class TransformKind : std::uint8_t { linear, concave_up, concave_down, schurig, cai, own };

/// One of the library's transforms, or a user's `map` with or without a `material`.
struct TransformChoice {
  TransformKind kind = TransformKind::linear;
  double exponent = 1;
  std::optional<Callback> own_map{};
  std::optional<Callback> own_material{};

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    if (own_map) {
      const auto [radius, slope] = own_map->call<std::pair<double, double>>(
          radii.inner.metres(), radii.outer.metres(), radii.virtual_radius.metres(), r.metres());
      return {metres(radius), slope};
    }
    if (kind == TransformKind::concave_up) return ConcaveUp{exponent}.map(radii, r);
    if (kind == TransformKind::concave_down) return ConcaveDown{exponent}.map(radii, r);
    return Linear::map(radii, r);
  }
};

template <Geometry G>
struct TransformOf : TransformChoice {
  [[nodiscard]] Material material(Length r, Mapped f) const {
    if (own_material)
      return material_of(own_material->call<Components>(r.metres(), f.radius.metres(), f.slope));
    if (kind == TransformKind::schurig) return Schurig::material(r, f);
    if (kind == TransformKind::cai) return Cai::material(r, f);
    return G::cloak_material(r, f.radius, f.slope);
  }
};

/// Without `layers` it is continuous.
struct CloakChoice {
  double radius = 0;
  std::optional<int> layers{};
  double virtual_radius = 0;
  Spacing spacing = Spacing::physical;
  TransformChoice transform{};
  std::optional<Pairs> pairs{};
  std::optional<Resonators> dispersion{};
  AnySheet sheet{};
};

template <Geometry G>
Scatterer<G> cloaked(const Scatterer<G>& hidden, const CloakChoice& choice) {
  using T = TransformOf<G>;
  const TransformKind kind = choice.transform.kind;
  if (G::dimensions == 3 && (kind == TransformKind::schurig || kind == TransformKind::cai)) {
    refuse(
        "cloak: Schurig and Cai are for cylinders; on a sphere use Linear, ConcaveUp or "
        "ConcaveDown");
  }
  const auto wrap = [&]<Medium M>(Cloak<M, T> cloak) -> Scatterer<G> {
    cloak.radius = metres(choice.radius);
    cloak.virtual_radius = metres(choice.virtual_radius);
    cloak.transform = {choice.transform};
    cloak.spacing = choice.spacing;
    cloak.sheet = choice.sheet;
    return Scatterer<G, M, T>(hidden, cloak);
  };
  if (!choice.layers) return wrap(Cloak<Graded, T>{});
  const int layers = *choice.layers;
  if (choice.dispersion)
    return wrap(Cloak<Dispersive, T>{.layers = layers, .dispersion = *choice.dispersion});
  if (choice.pairs) return wrap(Cloak<Isotropic, T>{.layers = layers, .pairs = *choice.pairs});
  return wrap(Cloak<Uniaxial, T>{.layers = layers});
}

using RegionList = std::vector<std::tuple<double, AnyMedium, std::optional<AnySheet>>>;

template <Geometry G>
Body build(const RegionList& regions, std::optional<Conductor> conductor, const Setting& setting,
           const std::optional<CloakChoice>& cloak) {
  std::vector<Layer<AnyMedium>> layers;
  layers.reserve(regions.size());
  for (const auto& [radius, medium, sheet] : regions)
    layers.push_back({metres(radius), medium, sheet.value_or(AnySheet())});
  Core core(layers.at(0).radius, layers[0].medium, layers[0].sheet);
  core.conductor = conductor;
  layers.erase(layers.begin());
  Scatterer<G> body(std::move(core), std::move(layers), setting);
  return Body(cloak ? cloaked(body, *cloak) : std::move(body));
}

/// The host, the conductor's name, and each region's radius, samples, whether it is graded, and its
/// sheet. A sample is a radius and the components there.
nb::tuple describe_stack(const Stack& stack, std::size_t samples) {
  nb::list regions;
  Length inner;
  for (const Region& region : stack.regions) {
    std::vector<std::pair<double, Components>> values;
    for (std::size_t i = 0; i < (region.profile ? samples : 1); ++i) {
      // The ends themselves may be singular, as the centre is.
      const double share = region.profile ? (double(i) + 0.5) / double(samples) : 0.5;
      const Length r = inner + (region.radius - inner) * share;
      values.emplace_back(r.metres(),
                          components_of(region.profile ? region.profile->at(r) : region.material));
    }
    regions.append(nb::make_tuple(region.radius.metres(), values, region.profile != nullptr,
                                  std::pair(region.sheet.phi, region.sheet.z)));
    inner = region.radius;
  }
  std::optional<std::string> conductor;
  if (stack.conductor) conductor = *stack.conductor == pec ? "pec" : "pmc";
  return nb::make_tuple(stack.host.eps, stack.host.mu, conductor, regions);
}

void bind_cloaks(nb::module_& module) {
  using MaybeCall = std::optional<nb::callable>;
  nb::class_<CloakChoice>(module, "Cloak")
      .def_static("of",
                  [](double radius, std::optional<int> layers, double virtual_radius,
                     std::string_view spacing) {
                    return CloakChoice{radius, layers, virtual_radius,
                                       named<Spacing>("spacing", spacing, {"physical", "virtual"})};
                  })
      .def("set_transform",
           [](CloakChoice& cloak, std::string_view name, double exponent, const MaybeCall& map,
              const MaybeCall& material) {
             TransformChoice& transform = cloak.transform;
             transform = {named<TransformKind>(
                              "transform", name,
                              {"linear", "concave_up", "concave_down", "schurig", "cai", "own"}),
                          exponent};
             if (map) transform.own_map.emplace(*map);
             if (material) transform.own_material.emplace(*material);
           })
      .def("set_pairs",
           [](CloakChoice& cloak, const std::optional<std::string>& order,
              std::string_view made_for, std::string_view sample, double thickness_ratio) {
             Pairs& pairs = cloak.pairs.emplace();
             if (order) {
               pairs.order =
                   named<PairOrder>("order", *order, {"I", "II", "III", "high_first", "low_first"});
             }
             pairs.made_for = named<Polarization>("made_for", made_for, {"TM", "TE"});
             pairs.sample = named<Sample>("sample", sample, {"pair", "sublayer"});
             pairs.thickness_ratio = thickness_ratio;
           })
      .def("set_sheet", [](CloakChoice& cloak, const AnySheet& sheet) { cloak.sheet = sheet; })
      .def("set_dispersion", [](CloakChoice& cloak, std::string_view model, double frequency,
                                double ratio, double loss) {
        cloak.dispersion = {named<ResonatorModel>("model", model, {"lorentz", "drude"}),
                            hertz(frequency), ratio, loss};
      });
}

}  // namespace

void bind_bodies(nb::module_& module) {
  bind_cloaks(module);
  nb::class_<Body>(module, "Body")
      .def_static(
          "of",
          [](bool sphere, const RegionList& regions, const std::optional<std::string>& conductor,
             const AnyMedium& host, bool ignore_host_loss, std::string_view convention,
             bool allow_gain, const std::optional<CloakChoice>& cloak) {
            return (sphere ? build<Sphere3D> : build<Cylinder2D>)(regions, conductor_of(conductor),
                                                                  {host, ignore_host_loss,
                                                                   convention_of(convention),
                                                                   allow_gain},
                                                                  cloak);
          })
      .def("is_sphere", [](const Body& body) { return body.scatterer.index() == 1; })
      .def("radius",
           [](const Body& body) {
             return body.visit([](const auto& one) { return one.radius().metres(); });
           })
      .def("bare",
           [](const Body& body) {
             return body.visit([](const auto& one) { return Body(one.bare()); });
           })
      .def("warnings",
           [](const Body& body, double f, const WaveNumbers& wave) {
             return body.visit([&]<Geometry G>(const Scatterer<G>& one) {
               return one.warnings(hertz(f), incidence_of<G>(wave));
             });
           })
      .def("stack", [](const Body& body, double f, std::size_t samples) {
        return describe_stack(body.visit([f](const auto& one) { return one.stack(hertz(f)); }),
                              samples);
      });
}

}  // namespace cloak::python
