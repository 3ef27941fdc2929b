#include "reader/material.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "cloak/medium/loss_tangent.hpp"
#include "reader/choices.hpp"
#include "reader/component.hpp"
#include "reader/measured.hpp"

namespace cloak::cli {
namespace {

using TensorModel = std::function<Tensor(const Inputs&, Frequency, Convention)>;

bool names_components(const Node& node) {
  const std::array<std::string_view, 4> names{"r", "t", "phi", "z"};
  return std::ranges::any_of(names, [&](auto name) { return entry(node, name); });
}

TensorModel read_tensor(const Node* node, Scope& scope) {
  if (node == nullptr) return [](const Inputs&, Frequency, Convention) { return Tensor{}; };
  if (!names_components(*node)) {
    return [all = read_component(*node, scope)](const Inputs& in, Frequency f, Convention c) {
      return Tensor(all(in, f, c));
    };
  }
  for (const std::string_view foreign : {scope.sphere ? "phi" : "t", scope.sphere ? "z" : "t"}) {
    if (const Node* found = entry(*node, foreign)) {
      fail(*found, scope.sphere ? "a sphere's tensor has the components r and t"
                                : "a cylinder's tensor has the components r, phi and z");
    }
  }
  const Keys keys = scope.sphere ? Keys(*node, {"r", "t"}) : Keys(*node, {"r", "phi", "z"});
  const auto part = [&](const char* key) { return read_component(keys.need(key, "1"), scope); };
  if (scope.sphere) {
    return [r = part("r"), t = part("t")](const Inputs& in, Frequency f, Convention c) {
      return Tensor::uniaxial(r(in, f, c), t(in, f, c));
    };
  }
  return [r = part("r"), phi = part("phi"), z = part("z")](const Inputs& in, Frequency f,
                                                           Convention c) {
    return Tensor(r(in, f, c), phi(in, f, c), z(in, f, c));
  };
}

MaterialModel::Homogeneous read_index(const Keys& keys, Scope& scope) {
  keys.exclude("n", {"eps", "mu", "tan_delta", "tan_delta_mu", "conductivity"});
  const ComplexNumber n = read_complex(keys.need("n", "1.5"), scope);
  const Expression k = scope.real_or(keys.find("k"), 0);
  // The sign of k is the convention's, which a constant does not know.
  if (keys.find("k")) ++scope.dispersive_uses;
  return [n, k](const Inputs& in, Frequency f, Convention convention) {
    const Complex index = n(in);
    const double loss = k(in);
    if (index.real() < 0) {
      throw Error(Cause::invalid_input,
                  "n is negative, but n alone means mu = 1; give negative eps and mu instead");
    }
    if (loss != 0 && index.imag() != 0) {
      throw Error(Cause::invalid_input, "give a complex n, or a real n with k, not both");
    }
    return refractive_index(index + Complex(0, convention == Convention::physics ? loss : -loss))
        .at(f);
  };
}

MaterialModel::Homogeneous read_table(const Keys& keys, Scope& scope) {
  ++scope.dispersive_uses;
  return [table = read_measured(keys, scope)](const Inputs&, Frequency f, Convention c) {
    return table.at(f, c);
  };
}

MaterialModel::Homogeneous read_eps_mu(const Keys& keys, Scope& scope) {
  const Node* tangent = keys.find("tan_delta");
  const Node* tangent_mu = keys.find("tan_delta_mu");
  if (tangent) static_cast<void>(keys.need("eps", "3.66"));
  if (tangent_mu) static_cast<void>(keys.need("mu", "1.8"));
  // As for k, the sign of the loss is the convention's.
  if (tangent || tangent_mu) ++scope.dispersive_uses;
  MaterialModel::Homogeneous bound =
      [eps = read_tensor(keys.find("eps"), scope), tan_delta = scope.real_or(tangent, 0),
       mu = read_tensor(keys.find("mu"), scope),
       tan_delta_mu = scope.real_or(tangent_mu, 0)](const Inputs& in, Frequency f, Convention c) {
        return LossTangent{eps(in, f, c), tan_delta(in), mu(in, f, c), tan_delta_mu(in)}.at(f, c);
      };
  const Node* sigma = keys.find("conductivity");
  if (sigma == nullptr) return bound;
  return [bound = std::move(bound), free = read_conductivity(*sigma, scope)](
             const Inputs& in, Frequency f, Convention c) {
    const auto [eps, mu] = bound(in, f, c);
    const Complex current = free(in, f, c) - 1.0;
    return Material{{eps.r + current, eps.phi + current, eps.z + current}, mu};
  };
}

Keys material_keys(const Node& node) {
  return {node,
          {"eps", "mu", "n", "k", "tan_delta", "tan_delta_mu", "conductivity", "file", "table",
           "unit", "columns", "select", "missing_k", "loss_sign", "gain", "profile"}};
}

MaterialModel::Homogeneous read_homogeneous(const Node& node, Scope& scope) {
  if (const auto stock = alternatives_of(node, scope)) {
    std::vector<MaterialModel::Homogeneous> all;
    for (const Node& one : stock->nodes) {
      if (entry(one, "profile")) fail(one, "a choice must be a homogeneous material");
      all.push_back(read_homogeneous(one, scope));
    }
    return [all = std::move(all), which = *stock](const Inputs& in, Frequency f, Convention c) {
      return all[which.chosen(in.values)](in, f, c);
    };
  }
  if (!node.is_map()) {
    if (conductor_of(node)) {
      fail(node, "only a core can be a perfect conductor; give a metal here its conductivity");
    }
    const char* wanted =
        "a material, such as {n: 1.5}, {eps: 2.25, mu: 1}, {file: Au.yml}, "
        "vacuum, or for a core pec or pmc";
    const std::string_view word = text_of(node, wanted);
    if (!same_word(word, "vacuum")) fail(node, quote(word) + " is not " + wanted);
    return [](const Inputs&, Frequency, Convention) { return Material{}; };
  }
  const Keys keys = material_keys(node);
  keys.forbid({"profile"}, "a profile cannot stand inside a profile");
  if (keys.find("file") || keys.find("table")) return read_table(keys, scope);
  keys.forbid({"unit", "columns", "select", "missing_k", "loss_sign", "gain"},
              "it belongs to a material with a 'file' or a 'table'");
  if (keys.find("n") || keys.find("k")) return read_index(keys, scope);
  return read_eps_mu(keys, scope);
}

/// A model with its parameters' values, which makes it a `Medium`.
struct BoundMaterial {
  std::shared_ptr<const MaterialModel::Homogeneous> model;
  SharedValues values;
  double r = 0;

  [[nodiscard]] Material at(Frequency f, Convention convention) const {
    return (*model)({values ? *values : std::span<const double>(), r}, f, convention);
  }
};

}  // namespace

std::optional<Conductor> conductor_of(const Node& node) {
  if (node.is_scalar() && same_word(trimmed(node.text), "pec")) return pec;
  if (node.is_scalar() && same_word(trimmed(node.text), "pmc")) return pmc;
  return std::nullopt;
}

MaterialModel::Varying MaterialModel::read_profile(const Node& node, Scope& scope) {
  if (!node.is_list()) {
    scope.names.in_profile = true;
    const auto formula = std::make_shared<const Homogeneous>(read_homogeneous(node, scope));
    scope.names.in_profile = false;
    return {.graded = [formula](const SharedValues& values) {
      return Graded([=](Length r) { return BoundMaterial{formula, values, r.metres()}; });
    }};
  }
  std::vector<std::pair<Expression, std::shared_ptr<const Homogeneous>>> samples;
  for (const Node& sample : node.children) {
    const Keys keys(sample, {"radius", "material"});
    Expression radius = scope.real(keys.need("radius", "1 cm"), Dimension::length);
    Homogeneous material = read_homogeneous(keys.need("material", "{eps: 2}"), scope);
    samples.emplace_back(std::move(radius),
                         std::make_shared<const Homogeneous>(std::move(material)));
  }
  return {.graded = [samples = std::move(samples)](const SharedValues& values) {
    std::vector<Layer<BoundMaterial>> table;
    table.reserve(samples.size());
    for (const auto& [radius, material] : samples) {
      table.push_back({metres(radius(values ? Inputs{*values} : Inputs{})), {material, values}});
    }
    return Graded::table(std::move(table));
  }};
}

MaterialModel::MaterialModel(const Node& node, Scope& scope) {
  const std::size_t uses = scope.names.uses;
  const std::size_t dispersive_uses = scope.dispersive_uses;
  const Node* profile = node.is_map() ? material_keys(node).find("profile") : nullptr;
  if (profile && node.children.size() > 1) {
    fail(node, "a graded material has the key 'profile' alone; move the others into it");
  }
  const auto model = std::make_shared<const Varying>(
      profile ? read_profile(*profile, scope) : Varying{read_homogeneous(node, scope)});
  if (scope.names.uses != uses) {
    varying_ = model;
  } else if (profile || scope.dispersive_uses != dispersive_uses) {
    fixed_ = blaming(profile ? *profile : node, [&] { return bound(model, nullptr); });
  } else {
    fixed_ = blaming(node, [&] { return model->at({}, {}, Convention::engineering); });
  }
}

AnyMedium MaterialModel::bound(const std::shared_ptr<const Varying>& model,
                               const SharedValues& values) {
  if (model->graded) return model->graded(values);
  return BoundMaterial{{model, &model->at}, values};
}

AnyMedium MaterialModel::medium(const SharedValues& values) const {
  return varying_ ? bound(varying_, values) : fixed_;
}

void MaterialModel::fill(std::span<const double> values, Frequency f, Convention convention,
                         Region& out) const {
  if (varying_->graded) {
    varying_->graded(std::make_shared<const std::vector<double>>(values.begin(), values.end()))
        .fill(f, convention, out);
  } else {
    out.material = varying_->at({values}, f, convention);
  }
}

}  // namespace cloak::cli
