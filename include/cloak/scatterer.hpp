// Geometry, medium and transform, composed into a body that can be solved.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/detail/refused_call.hpp"
#include "cloak/geometry/cylinder.hpp"
#include "cloak/geometry/sphere.hpp"
#include "cloak/medium/any_medium.hpp"
#include "cloak/response/solve.hpp"
#include "cloak/transform/layering.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The innermost region: a perfect conductor or any medium.
struct Core {
  Length radius{};
  AnyMedium medium{};
  std::optional<Conductor> conductor{};
  AnySheet sheet{};  ///< On its surface. On `pmc` it makes a wall of that surface impedance.

  Core(Length outer, Conductor kind, AnySheet cover = {})
      : radius(outer), conductor(kind), sheet(std::move(cover)) {}
  Core(Length outer, AnyMedium filling, AnySheet cover = {})
      : radius(outer), medium(std::move(filling)), sheet(std::move(cover)) {}
};

/// What surrounds a body, and how its numbers are read.
struct Setting {
  AnyMedium host{};               ///< Isotropic and lossless.
  bool ignore_host_loss = false;  ///< Drop the k of a host, such as water, whose data have some.
  Convention convention = Convention::engineering;
  bool allow_gain = false;
};

namespace detail {

/// Finds `solve_under` where cloak/source/solve.hpp is included, so that no one else compiles it.
template <class G>
struct UnderSources {};

template <class Sources, class G>
concept Lights = requires(const Stack& stack, const Sources& sources) {
  solve_under(UnderSources<G>{}, stack, sources, Options{});
};

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_lossy_host(const Material& material) {
  throw Error(Cause::invalid_input,
              "host: it must be lossless, but has eps = " + show(material.eps.r) +
                  " and mu = " + show(material.mu.r) +
                  "; cross sections are not defined in an absorbing host. Set "
                  "ignore_host_loss to drop a slight loss");
}

inline Host host_at(const Setting& setting, Frequency f) {
  Region region;
  setting.host.fill(f, setting.convention, region);
  const Material& material = region.material;
  if (region.profile || !material.eps.isotropic() || !material.mu.isotropic()) {
    refuse(Cause::invalid_input, "host: it must be homogeneous and isotropic");
  }
  const auto lossless = [&](Complex value) {
    if (value.imag() == 0) return value.real();
    if (!setting.ignore_host_loss) refuse_lossy_host(material);
    const double n = std::sqrt(value).real();
    return n * n;
  };
  return {lossless(material.eps.r), lossless(material.mu.r)};
}

/// A cloak's layers are kept relative to the host and in engineering signs.
inline void embed(Region& region, const Host& host, Convention convention) {
  if (host.eps == 1 && host.mu == 1 && convention == Convention::engineering) return;
  const auto absolute = [host, convention](const Material& relative) {
    return convert(scaled(relative, host.eps, host.mu), convention);
  };
  region.material = absolute(region.material);
  if (const auto relative = region.profile) {
    region.profile = std::make_shared<const Profile>(Profile{
        [absolute, relative](Length r) { return absolute(relative->at(r)); }, relative->knots});
  }
}

inline void refuse_complex_pair(const Material& material, std::size_t region) {
  if (material.eps.r.imag() == 0 && material.mu.r.imag() == 0) return;
  refuse_region(
      Cause::gain, region,
      "this isotropic pair comes out complex, one half with gain, because the transform's "
      "radial value exceeds its tangential one here. Use anisotropic layers or a gentler "
      "transform, or set allow_gain");
}

}  // namespace detail

template <Geometry G, Medium M = AnyMedium, class T = NoTransform>
class Scatterer {
  static constexpr bool by_hand = std::same_as<T, NoTransform>;
  static_assert(by_hand || Transform<T>,
                "cloak: a transform needs `Mapped map(const CloakRadii&, Length) const`");
  static_assert(detail::Suits<T, G>,
                "cloak: this transform is not made for this geometry (Schurig and Cai are for "
                "Cylinder2D)");

 public:
  using geometry_type = G;

  /// A core inside layers that are listed from the inside out.
  explicit(false) Scatterer(Core core, std::vector<Layer<M>> layers = {}, Setting setting = {})
    requires by_hand
      : core_(std::move(core)), layers_(std::move(layers)), setting_(std::move(setting)) {}

  // clang-format off
  template <Medium WrongMedium = AnyMedium>
    requires(by_hand && !std::same_as<WrongMedium, M>)
  Scatterer(Core, std::vector<Layer<WrongMedium>>, Setting = {}) CLOAK_REFUSED("every layer of a Scatterer<G, M> must be a Layer<M>; to mix media, use Scatterer<G> with Layer<AnyMedium>");
  // clang-format on

  /// A core inside a cloak.
  Scatterer(Core core, const Cloak<M, T>& cloak, Setting setting = {})
    requires(!by_hand)
      : core_(std::move(core)),
        layers_(detail::cloak_layers<G>(cloak, core_.radius)),
        setting_(std::move(setting)),
        cloak_size_(layers_.size()),
        pairs_(std::same_as<M, Isotropic>) {}

  /// A layered body inside a cloak, in that body's setting.
  template <Medium Inner>
  Scatterer(const Scatterer<G, Inner>& hidden, const Cloak<M, T>& cloak)
    requires(!by_hand)
      : core_(hidden.core_),
        hidden_(hidden.any_layers()),
        layers_(detail::cloak_layers<G>(cloak, hidden.radius())),
        setting_(hidden.setting_),
        cloak_size_(layers_.size()),
        pairs_(std::same_as<M, Isotropic>) {
    detail::require_of_cloak(hidden.cloak_size_ == 0, "the hidden body already has a cloak");
  }

  /// Any scatterer converts to `Scatterer<G>`, for designs that are chosen at run time.
  template <Medium Other, class OtherTransform>
  Scatterer(const Scatterer<G, Other, OtherTransform>& other)
    requires(by_hand && std::same_as<M, AnyMedium>)
      : core_(other.core_),
        layers_(other.any_layers()),
        setting_(other.setting_),
        cloak_size_(other.cloak_size_),
        pairs_(other.pairs_) {}

  [[nodiscard]] const Core& core() const { return core_; }
  [[nodiscard]] const Setting& setting() const { return setting_; }
  /// The layers of medium M. A cloak's are relative to the host; `stack` has the absolute values.
  [[nodiscard]] std::span<const Layer<M>> layers() const { return layers_; }
  [[nodiscard]] Length radius() const {
    return layers_.empty() ? core_.radius : layers_.back().radius;
  }

  /// The body without its cloak. Where all layers were listed by hand, that is the core alone,
  /// which keeps its sheet only if it is a conductor.
  [[nodiscard]] Scatterer<G> bare() const {
    auto kept = any_layers();
    kept.resize(bare_layers());
    Core core = core_;
    if (cloak_size_ == 0 && !core.conductor) core.sheet = {};
    return {std::move(core), std::move(kept), setting_};
  }

  /// Every region's radius and tensors at one frequency.
  [[nodiscard]] Stack stack(Frequency f) const {
    Stack result;
    stack(f, result);
    return result;
  }

  /// The same, reusing the memory of `out`.
  void stack(Frequency f, Stack& out) const {
    detail::check_frequency(f);
    out.frequency = f;
    out.conductor = core_.conductor;
    out.host = detail::host_at(setting_, f);
    out.convention = setting_.convention;
    out.allow_gain = setting_.allow_gain;
    out.regions.resize(1 + hidden_.size() + layers_.size());
    const std::size_t cloak_start = out.regions.size() - cloak_size_;
    std::size_t index = 0;
    bool covered = false;
    const auto add = [&](const auto& layer) {
      Region& region = out.regions[index];
      const bool in_cloak = index >= cloak_start;
      region.radius = layer.radius;
      region.sheet = {};
      covered = covered || !layer.sheet.empty();
      detail::fill_region(layer.medium, f, in_cloak ? Convention::engineering : out.convention,
                          region);
      if (in_cloak) detail::embed(region, out.host, out.convention);
      ++index;
    };
    try {
      add(core_);
      for (const auto& layer : hidden_) add(layer);
      for (const auto& layer : layers_) add(layer);
    } catch (const Error& error) {
      throw Error(error.cause(), index, error.what());
    }
    if (covered) fill_sheets(out);
    if (pairs_ && !out.allow_gain) {
      for (index = cloak_start; index < out.regions.size(); ++index) {
        detail::refuse_complex_pair(out.regions[index].material, index);
      }
    }
  }

  /// Why its sheets may mislead at this frequency, such as a grid too coarse for its formula.
  [[nodiscard]] std::vector<std::string> warnings(
      Frequency f, [[maybe_unused]] const typename G::Incidence& incidence = {}) const {
    Angle theta = degrees(90);
    if constexpr (G::dimensions == 2) theta = incidence.theta;
    Stack numbers;
    std::vector<std::string> found;
    for (std::size_t i = 0; i <= hidden_.size() + layers_.size(); ++i) {
      if (sheet_of(i).empty()) continue;
      if (numbers.regions.empty()) stack(f, numbers);
      const std::string why =
          i == 0 && core_.conductor == pec
              ? "its sheet has no effect, because a perfect conductor shorts it. For a wall of "
                "that surface impedance, make the core pmc"
              : sheet_of(i).warning({&numbers, i, G::dimensions, theta});
      if (!why.empty()) found.emplace_back(Error(Cause::invalid_input, i, why).what());
    }
    return found;
  }

  /// A sphere, or a cylinder at any angle and polarisation. `Real` may be a multiprecision type.
  template <class Real = double>
  [[nodiscard]] Response<G, Real> solve(Frequency f, const typename G::Incidence& incidence = {},
                                        const Options& options = {}) const {
    return cloak::solve<G, Real>(stack(f), incidence, options);
  }

  /// A cylinder at normal incidence.
  template <class Real = double>
  [[nodiscard]] Response<G, Real> solve(Frequency f, Polarization polarization,
                                        const Options& options = {}) const
    requires(G::dimensions == 2)
  {
    return cloak::solve<G, Real>(stack(f), polarization, options);
  }

  /// Solves into `response`. Once the workspace and the response have grown, a loop over
  /// homogeneous layers allocates nothing.
  template <class Real>
  void solve(Frequency f, const typename G::Incidence& incidence, Workspace<Real>& workspace,
             Response<G, Real>& response, const Options& options = {}) const {
    stack(f, detail::begin_solve(response));
    detail::solve_in_place(incidence, options, workspace, response);
  }

  template <class Real>
  void solve(Frequency f, Polarization polarization, Workspace<Real>& workspace,
             Response<G, Real>& response, const Options& options = {}) const
    requires(G::dimensions == 2)
  {
    stack(f, detail::begin_solve(response));
    detail::solve_in_place(polarization, options, workspace, response);
  }

  /// Under a line source, a dipole or a beam, or a range of them. It needs cloak/source/solve.hpp.
  template <detail::Lights<G> Sources>
  [[nodiscard]] auto solve(Frequency f, const Sources& sources, const Options& options = {}) const {
    return solve_under(detail::UnderSources<G>{}, stack(f), sources, options);
  }

  /// The invisibility gain: the scattering of `bare()` over that of this body.
  [[nodiscard]] double gain(Frequency f, const typename G::Incidence& incidence = {},
                            const Options& options = {}) const {
    return gain_under(f, incidence, options);
  }

  [[nodiscard]] double gain(Frequency f, Polarization polarization,
                            const Options& options = {}) const
    requires(G::dimensions == 2)
  {
    return gain_under(f, polarization, options);
  }

 private:
  template <Geometry, Medium, class>
  friend class Scatterer;
  friend struct detail::Access;

  /// Whether it is known to be homogeneous in each region, and the same at every frequency.
  [[nodiscard]] bool is_constant() const {
    const auto constant = []<class Filling>(const Filling& medium) {
      if constexpr (std::same_as<Filling, AnyMedium>) {
        return detail::Access::is_constant(medium);
      } else {
        return std::same_as<Filling, Isotropic> || std::same_as<Filling, Uniaxial>;
      }
    };
    const auto all = [&](const auto& layers) {
      return std::all_of(layers.begin(), layers.end(), [&](const auto& layer) {
        return constant(layer.medium) && detail::Access::is_constant(layer.sheet);
      });
    };
    return constant(setting_.host) && constant(core_.medium) &&
           detail::Access::is_constant(core_.sheet) && all(hidden_) && all(layers_);
  }

  [[nodiscard]] const AnySheet& sheet_of(std::size_t region) const {
    if (region == 0) return core_.sheet;
    return region <= hidden_.size() ? hidden_[region - 1].sheet
                                    : layers_[region - 1 - hidden_.size()].sheet;
  }

  /// After all the regions, as a sheet may depend on those on both of its sides.
  void fill_sheets(Stack& out) const {
    std::size_t i = 0;
    try {
      for (; i < out.regions.size(); ++i)
        out.regions[i].sheet = sheet_of(i).at({&out, i, G::dimensions});
    } catch (const Error& error) {
      throw Error(error.cause(), i, error.what());
    }
  }

  [[nodiscard]] std::size_t bare_layers() const {
    return cloak_size_ == 0 ? 0 : hidden_.size() + layers_.size() - cloak_size_;
  }

  /// The bare body's stack is the start of the whole one, so no second scatterer is built.
  template <class Wave>
  [[nodiscard]] double gain_under(Frequency f, const Wave& wave, const Options& options) const {
    Stack uncovered = stack(f);
    uncovered.regions.resize(1 + bare_layers());
    fill_sheets(uncovered);
    if (cloak_size_ == 0) strip_to_core(uncovered);
    const double alone = cloak::solve<G, double>(std::move(uncovered), wave, options).scattering();
    return alone / solve(f, wave, options).scattering();
  }

  [[nodiscard]] std::vector<Layer<AnyMedium>> any_layers() const {
    std::vector<Layer<AnyMedium>> all = hidden_;
    for (const auto& layer : layers_) all.push_back({layer.radius, layer.medium, layer.sheet});
    return all;
  }

  Core core_;
  std::vector<Layer<AnyMedium>> hidden_;  // Between the core and a cloak.
  std::vector<Layer<M>> layers_;
  Setting setting_;
  std::size_t cloak_size_ = 0;  // How many of the outermost layers come from a transform.
  bool pairs_ = false;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
