// A medium whose components follow models of dispersion.
#pragma once

#include <concepts>
#include <utility>
#include <variant>

#include "cloak/medium/dispersion.hpp"
#include "cloak/medium/medium.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// One component of a tensor: a constant or a model.
class Component {
 public:
  using Model = std::variant<Complex, Lorentz, Drude, Conductivity, Sum>;

  Component() = default;
  template <class T>
    requires std::constructible_from<Model, T>
  Component(T model) : model_(std::move(model)) {}
  /// Its `model()` is the sum with this one term.
  Component(const Debye& model) : model_(Sum{.background = model.eps_inf, .debye = {model}}) {}

  [[nodiscard]] const Model& model() const { return model_; }

  /// A constant is as it was typed. A model's loss gets the sign of the convention.
  [[nodiscard]] Complex at(Frequency f, Convention convention = Convention::engineering) const {
    return std::visit(
        [&]<class T>(const T& model) -> Complex {
          if constexpr (std::same_as<T, Complex>) {
            return model;
          } else {
            return detail::convert(model.at(f), convention);
          }
        },
        model_);
  }

 private:
  Model model_ = Complex(1);
};

/// A `Tensor` whose components may depend on frequency.
struct DispersiveTensor {
  Component r{};
  Component phi{};
  Component z{};

  DispersiveTensor() = default;
  template <std::convertible_to<Component> T>
  DispersiveTensor(const T& value) : r(value), phi(value), z(value) {}
  DispersiveTensor(const Tensor& constant) : r(constant.r), phi(constant.phi), z(constant.z) {}
  DispersiveTensor(Component radial, Component azimuthal, Component axial)
      : r(std::move(radial)), phi(std::move(azimuthal)), z(std::move(axial)) {}

  static DispersiveTensor uniaxial(const Component& r, const Component& t) { return {r, t, t}; }

  [[nodiscard]] Tensor at(Frequency f, Convention convention = Convention::engineering) const {
    return {r.at(f, convention), phi.at(f, convention), z.at(f, convention)};
  }
};

/// Any component may follow a model. A cloak made of it is a stack of resonators.
struct Dispersive {
  DispersiveTensor eps{};
  DispersiveTensor mu{};

  [[nodiscard]] Material at(Frequency f, Convention convention = Convention::engineering) const {
    return {eps.at(f, convention), mu.at(f, convention)};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
