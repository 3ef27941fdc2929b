// One component of ε or μ: a number, or a model of its dispersion.
#pragma once

#include <functional>

#include "cloak/transform/resonators.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

using ComponentModel = std::function<Complex(const Inputs&, Frequency, Convention)>;

ComponentModel read_component(const Node& node, Scope& scope);

/// The value of the key `conductivity`, as the component 1 − jσ/(ωε₀).
ComponentModel read_conductivity(const Node& node, Scope& scope);

/// The keys that a ring's `resonator` shares with a cloak's `dispersion`.
struct ResonatorKeys {
  ResonatorModel model = ResonatorModel::lorentz;
  Expression frequency{};
  Expression ratio{};
  Expression loss{};

  Resonators operator()(const Inputs& in) const {
    return {model, hertz(frequency(in)), ratio(in), loss(in)};
  }
};

ResonatorKeys read_resonator_keys(const Keys& keys, Scope& scope);

}  // namespace cloak::cli
