#include "reader/cloak_block.hpp"

#include <cmath>

#include "cloak/transform/cai.hpp"
#include "cloak/transform/concave.hpp"
#include "cloak/transform/schurig.hpp"

namespace cloak::cli {
namespace {

/// Any of the library's transforms, chosen at run time.
template <Geometry G>
struct NamedTransform {
  TransformName name = TransformName::linear;
  double exponent = 1;

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    if (name == TransformName::concave_up) return ConcaveUp{exponent}.map(radii, r);
    if (name == TransformName::concave_down) return ConcaveDown{exponent}.map(radii, r);
    return Linear::map(radii, r);
  }

  [[nodiscard]] Material material(Length r, Mapped f) const {
    if (name == TransformName::schurig) return Schurig::material(r, f);
    if (name == TransformName::cai) return Cai::material(r, f);
    return G::cloak_material(r, f.radius, f.slope);
  }
};

bool is_one(const Expression& number) { return !number.varies() && number({}) == 1; }

/// A swept count may be a rounding away from whole.
int layer_count(double value) {
  const bool whole = std::abs(value - std::round(value)) < 1e-9;
  if (!whole || value < 0.5 || value > static_cast<double>(limits::max_layers)) {
    throw Error(Cause::invalid_input, "cloak: layers is " + readable(value, 9) +
                                          ", but must be a whole number from 1 to " +
                                          std::to_string(limits::max_layers));
  }
  return static_cast<int>(std::round(value));
}

}  // namespace

CloakBlock::CloakBlock(const Node& node, std::optional<Polarization> pairs_for, Scope& scope) {
  const Keys keys(
      node, {"radius", "thickness", "transform", "layers", "exponent", "virtual_radius", "spacing",
             "pairs", "pairs_for", "sample", "thickness_ratio", "dispersion", "sheet"});
  keys.exclude("radius", {"thickness"});
  is_thickness_ = keys.find("thickness") != nullptr;
  radius_ =
      scope.real(keys.need(is_thickness_ ? "thickness" : "radius", "5.89 cm"), Dimension::length);
  virtual_radius_ = scope.real_or(keys.find("virtual_radius"), 0, Dimension::length);

  sheet_ = read_sheet(keys.find("sheet"), scope);

  using enum TransformName;
  const Node& transform = keys.need("transform", "linear");
  transform_ = keyword<TransformName>(transform, {{"linear", linear},
                                                  {"concave_up", concave_up},
                                                  {"concave_down", concave_down},
                                                  {"schurig", schurig},
                                                  {"cai", cai}});
  if (scope.sphere && (transform_ == schurig || transform_ == cai)) {
    fail(transform, quote(transform.text) +
                        " is for cylinders; on a sphere use linear, concave_up or concave_down");
  }
  exponent_ = scope.real_or(keys.find("exponent"), 1);
  if (transform_ != concave_up && transform_ != concave_down && !is_one(exponent_)) {
    keys.forbid({"exponent"}, "only concave_up and concave_down have an exponent");
  }
  if (const Node* spacing = keys.find("spacing")) {
    spacing_ = keyword<Spacing>(
        *spacing, {{"physical", Spacing::physical}, {"virtual", Spacing::virtual_radius}});
  }

  const Node& layers = keys.need("layers", "10");
  const std::string_view count = text_of(layers, "a number of layers, or continuous");
  if (!count.empty() && is_letter(count.front()) && !scope.names.find(count)) {
    keyword<bool>(layers, {{"continuous", true}});
    keys.forbid({"pairs", "dispersion"}, "a continuous cloak has no layers to apply it to");
    if (spacing_ != Spacing::physical) {
      scope.warnings.add(*keys.find("spacing"),
                         "it is ignored, as a continuous cloak has no layers to space");
    }
  } else {
    layers_ = scope.real(layers);
    if (!layers_->varies()) scope.count(layers, 1, limits::max_layers);
  }

  keys.exclude("pairs", {"dispersion"});
  read_pairs(keys, pairs_for, scope);
  if (const Node* dispersion = keys.find("dispersion")) {
    dispersion_ =
        read_resonator_keys({*dispersion, {"model", "frequency", "ratio", "loss"}}, scope);
  }
}

void CloakBlock::read_pairs(const Keys& keys, std::optional<Polarization> pairs_for, Scope& scope) {
  Pairs pairs;
  if (const Node* sample = keys.find("sample")) {
    pairs.sample =
        keyword<Sample>(*sample, {{"pair", Sample::pair}, {"sublayer", Sample::sublayer}});
  }
  thickness_ratio_ = scope.real_or(keys.find("thickness_ratio"), 1);
  const Node* order = keys.find("pairs");
  if (keys.find("pairs_for") || (order != nullptr && !pairs_for)) {
    pairs_for = keyword<Polarization>(keys.need("pairs_for", "TM"),
                                      {{"TM", Polarization::tm}, {"TE", Polarization::te}});
  }
  if (keys.find("pairs_for") && (order == nullptr || scope.sphere)) {
    scope.warnings.add(
        *keys.find("pairs_for"),
        "it is ignored; only the 'pairs' of a cylinder are made for one polarisation");
  }
  if (order == nullptr) {
    if (pairs.sample != Sample::pair) keys.forbid({"sample"}, "it applies only with 'pairs'");
    if (!is_one(thickness_ratio_)) keys.forbid({"thickness_ratio"}, "it applies only with 'pairs'");
    return;
  }
  using enum PairOrder;
  pairs.order =
      scope.sphere
          ? keyword<PairOrder>(*order, {{"I", case_i}, {"II", case_ii}, {"III", case_iii}})
          : keyword<PairOrder>(*order, {{"high_first", high_first}, {"low_first", low_first}});
  pairs.made_for = *pairs_for;
  pairs_ = pairs;
}

template <class Built>
Built CloakBlock::shaped(Built cloak, Length inner, const Inputs& in) const {
  cloak.radius = metres(radius_(in)) + (is_thickness_ ? inner : Length{});
  cloak.virtual_radius = metres(virtual_radius_(in));
  cloak.transform = {transform_, exponent_(in)};
  cloak.spacing = spacing_;
  cloak.sheet = sheet_(in);
  return cloak;
}

template <Geometry G>
std::vector<Dispersive> CloakBlock::rings(Length inner, const Inputs& in) const {
  if (!dispersion_) return {};
  using T = NamedTransform<G>;
  const Cloak<Dispersive, T> cloak{.layers = layer_count((*layers_)(in)),
                                   .dispersion = (*dispersion_)(in)};
  const Scatterer<G, Dispersive, T> built({inner, pec}, shaped(cloak, inner, in));
  std::vector<Dispersive> media;
  for (const auto& layer : built.layers()) media.push_back(layer.medium);
  return media;
}

template <Geometry G>
Scatterer<G> CloakBlock::around(const Scatterer<G>& hidden, const Inputs& in) const {
  using T = NamedTransform<G>;
  const auto wrap = [&]<Medium M>(const Cloak<M, T>& cloak) -> Scatterer<G> {
    return Scatterer<G, M, T>(hidden, shaped(cloak, hidden.radius(), in));
  };
  if (!layers_) return wrap(Cloak<Graded, T>{});
  const int layers = layer_count((*layers_)(in));
  if (dispersion_) {
    return wrap(Cloak<Dispersive, T>{.layers = layers, .dispersion = (*dispersion_)(in)});
  }
  if (!pairs_) return wrap(Cloak<Uniaxial, T>{.layers = layers});
  Pairs pairs = *pairs_;
  pairs.thickness_ratio = thickness_ratio_(in);
  return wrap(Cloak<Isotropic, T>{.layers = layers, .pairs = pairs});
}

template std::vector<Dispersive> CloakBlock::rings<Cylinder2D>(Length, const Inputs&) const;
template std::vector<Dispersive> CloakBlock::rings<Sphere3D>(Length, const Inputs&) const;
template Scatterer<Cylinder2D> CloakBlock::around(const Scatterer<Cylinder2D>&,
                                                  const Inputs&) const;
template Scatterer<Sphere3D> CloakBlock::around(const Scatterer<Sphere3D>&, const Inputs&) const;

}  // namespace cloak::cli
