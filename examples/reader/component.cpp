#include "reader/component.hpp"

#include <utility>
#include <vector>

namespace cloak::cli {
namespace {

/// `build(inputs)` gives one of the library's models.
template <class Build>
ComponentModel dispersive(Scope& scope, Build build) {
  ++scope.dispersive_uses;
  return [build = std::move(build)](const Inputs& in, Frequency f, Convention convention) {
    const Complex value = build(in).at(f);
    return convention == Convention::physics ? std::conj(value) : value;
  };
}

Expression rate(const Keys& keys, std::string_view key, Scope& scope) {
  return scope.real(keys.need(key, "8.5 GHz"), Dimension::frequency);
}

ComponentModel read_lorentz(const Node& node, Scope& scope) {
  const Keys keys(node, {"pole", "zero", "gamma"});
  const Expression pole = rate(keys, "pole", scope);
  const Expression zero = rate(keys, "zero", scope);
  const Expression width = scope.real_or(keys.find("gamma"), 0, Dimension::frequency);
  return dispersive(scope, [=](const Inputs& in) {
    return Lorentz{hertz(pole(in)), hertz(zero(in)), hertz(width(in))};
  });
}

/// A term of a sum adds only what it has beyond its `background`.
struct Term {
  ComponentModel model;
  Expression background = 1.0;
};

Term read_drude(const Node& node, Scope& scope) {
  const Keys keys(node, {"zero", "gamma", "eps_inf"});
  const Expression zero = rate(keys, "zero", scope);
  const Expression width = scope.real_or(keys.find("gamma"), 0, Dimension::frequency);
  const Expression eps_inf = scope.real_or(keys.find("eps_inf"), 1);
  const auto build = [=](const Inputs& in) {
    return Drude{hertz(zero(in)), hertz(width(in)), eps_inf(in)};
  };
  return {dispersive(scope, build), eps_inf};
}

Term read_debye(const Node& node, Scope& scope) {
  const Keys keys(node, {"eps_static", "eps_inf", "tau", "alpha"});
  const Expression eps_static = scope.real(keys.need("eps_static", "80.1"));
  const Expression eps_inf = scope.real_or(keys.find("eps_inf"), 1);
  const Expression tau = scope.real(keys.need("tau", "9.2 ps"), Dimension::time);
  const Expression alpha = scope.real_or(keys.find("alpha"), 0);
  const auto build = [=](const Inputs& in) {
    return Debye{eps_static(in), eps_inf(in), from_seconds(tau(in)), alpha(in)};
  };
  if (!tau.varies() && !alpha.varies()) {
    blaming(node, [&] { return Debye{1, 1, from_seconds(tau({})), alpha({})}.at(hertz(1)); });
  }
  return {dispersive(scope, build), eps_inf};
}

ComponentModel read_resonator(const Node& node, Scope& scope) {
  const Keys keys(node, {"model", "value", "frequency", "ratio", "loss", "eps_inf"});
  const ResonatorKeys rings = read_resonator_keys(keys, scope);
  const Expression value = scope.real(keys.need("value", "0.02"));
  if (rings.model == ResonatorModel::lorentz) {
    keys.forbid({"eps_inf"}, "only a Drude resonator has it");
    return dispersive(scope, [=](const Inputs& in) {
      const Resonators ring = rings(in);
      return Lorentz::fit(value(in), ring.frequency, ring.ratio, ring.loss);
    });
  }
  const Expression eps_inf = scope.real_or(keys.find("eps_inf"), 1);
  return dispersive(scope, [=](const Inputs& in) {
    const Resonators ring = rings(in);
    return Drude::fit(value(in), ring.frequency, eps_inf(in), ring.loss);
  });
}

const Node& only_entry(const Node& node, const std::string& advice) {
  if (node.children.size() != 1) fail(node, "give exactly one model here; " + advice);
  return node.children.front();
}

Term read_term(const Node& model, Scope& scope) {
  if (same_word(model.key, "lorentz")) return {read_lorentz(model, scope)};
  if (same_word(model.key, "drude")) return read_drude(model, scope);
  if (same_word(model.key, "debye")) return read_debye(model, scope);
  return {read_conductivity(model, scope)};
}

/// As `cloak::Sum`, whose list of terms would be allocated anew for each set of parameters.
ComponentModel read_sum(const Node& node, Scope& scope) {
  const Keys keys(node, {"background", "terms"});
  const Expression background = scope.real_or(keys.find("background"), 1);
  std::vector<Term> terms;
  for (const Node& item : items_of(keys.need("terms", "[{drude: {zero: 2 PHz}}]"), "models")) {
    const Keys checked(item, {"lorentz", "drude", "debye", "conductivity"});
    terms.push_back(read_term(only_entry(item, "each term is an item of the list"), scope));
  }
  return [background, terms](const Inputs& in, Frequency f, Convention convention) {
    Complex total = background(in);
    for (const Term& term : terms) total += term.model(in, f, convention) - term.background(in);
    return total;
  };
}

}  // namespace

ResonatorKeys read_resonator_keys(const Keys& keys, Scope& scope) {
  ResonatorKeys rings;
  rings.model = keyword<ResonatorModel>(
      keys.need("model", "lorentz"),
      {{"lorentz", ResonatorModel::lorentz}, {"drude", ResonatorModel::drude}});
  if (rings.model == ResonatorModel::drude) keys.forbid({"ratio"}, "a Drude model has no ratio");
  if (keys.find("frequency") || !scope.names.frequency) {
    rings.frequency = rate(keys, "frequency", scope);
    if (!rings.frequency.varies()) scope.positive(*keys.find("frequency"), Dimension::frequency);
  } else {
    rings.frequency = scope.names.frequency->hertz();
  }
  rings.ratio = scope.real_or(keys.find("ratio"), Resonators{}.ratio);
  rings.loss = scope.real_or(keys.find("loss"), 0);
  return rings;
}

ComponentModel read_conductivity(const Node& node, Scope& scope) {
  std::string_view text = text_of(node, "a conductivity in S/m");
  if (text.ends_with("S/m")) text = trimmed(text.substr(0, text.size() - 3));
  const Expression sigma =
      blaming(node, [&] { return Expression::compile(text, Dimension::none, scope.names); });
  return dispersive(scope, [=](const Inputs& in) { return Conductivity{sigma(in)}; });
}

ComponentModel read_component(const Node& node, Scope& scope) {
  if (node.is_map()) {
    const Keys keys(node,
                    {"lorentz", "drude", "debye", "resonator", "conductivity", "sum", "re", "im"});
    if (!keys.find("re") && !keys.find("im")) {
      const Node& model = only_entry(node, "to add models, list them in {sum: {terms: [...]}}");
      if (keys.find("resonator")) return read_resonator(model, scope);
      if (keys.find("sum")) return read_sum(model, scope);
      return read_term(model, scope).model;
    }
  }
  return [number = read_complex(node, scope)](const Inputs& in, Frequency, Convention) {
    return number(in);
  };
}

}  // namespace cloak::cli
