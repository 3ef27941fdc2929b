#include "reader/distribution_block.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "cloak/study/typical_value.hpp"
#include "reader/sweep_block.hpp"

namespace cloak::cli {
namespace {

constexpr std::size_t max_table_rows = 100'000;

TableDensity read_table(const Keys& keys, Dimension dimension, Scope& scope) {
  keys.exclude("weights", {"densities"});
  const auto list = [&](const char* key, const char* example, Dimension own) {
    return Series(keys.need(key, example), own, max_table_rows, scope).all();
  };
  TableDensity table{list("values", "[50 nm, 60 nm]", dimension)};
  if (keys.find("densities")) {
    table.densities = list("densities", "", Dimension::none);
  } else {
    table.weights = list("weights", "[3, 1]", Dimension::none);
  }
  return table;
}

/// The number whose unit shows what the parameter measures.
const Node* first_number(const Node& node) {
  for (const char* key : {"mean", "median", "effective", "max", "min"}) {
    if (const Node* found = entry(node, key)) return found;
  }
  const Node* values = entry(node, "values");
  if (values == nullptr || values->children.empty()) return values;
  return values->is_list() ? values->children.data() : entry(*values, "from");
}

void read_shape(const Keys& keys, std::size_t kind, Dimension dimension, DistributionModel& model,
                Scope& scope) {
  static constexpr std::array centres{"mean", "median", "effective"};
  static constexpr std::array widths{"std", "gsd", "variance"};
  static constexpr std::array examples{"10 %", "1.6", "0.1"};
  const std::string reason = "a " + model.kind + " distribution does not have it";
  for (std::size_t other = 0; other < centres.size(); ++other) {
    if (other != kind) keys.forbid({centres.at(other), widths.at(other)}, reason);
  }
  if (std::holds_alternative<TableDensity>(model.fixed.density)) {
    model.fixed.density = read_table(keys, dimension, scope);
    return;
  }
  keys.forbid({"values", "weights", "densities"}, reason);
  if (kind >= centres.size()) return;
  if (const Node* centre = keys.find(centres.at(kind)))
    model.centre = scope.real(*centre, dimension);
  const Node& width = keys.need(widths.at(kind), examples.at(kind));
  const std::string_view text = text_of(width, "a number");
  model.is_share = kind == 0 && text.ends_with('%');
  if (model.is_share) {
    const std::string share = "(" + std::string(text.substr(0, text.size() - 1)) + ") / 100";
    model.width =
        blaming(width, [&] { return Expression::compile(share, Dimension::none, scope.names); });
  } else {
    model.width = scope.real(width, kind == 0 ? dimension : Dimension::none);
  }
}

DistributionModel read_model(const Node& node, std::span<const Parameter> parameters,
                             Scope& scope) {
  static constexpr std::array<std::string_view, 5> kinds{"normal", "lognormal", "gamma", "uniform",
                                                         "table"};
  std::string_view name = node.key;
  if (name.starts_with('$')) name.remove_prefix(1);
  const Names::Entry* declared = scope.names.find(name);
  if (declared == nullptr) {
    fail(node, "unknown key " + quote(name) +
                   ", which is not declared under 'parameters'; declare it there, and write $" +
                   std::string(name) + " where it belongs");
  }
  if (declared->things)
    fail(node, "it chooses among materials or sheets, so it has no distribution");
  const Keys keys(node, {"kind", "min", "max", "mean", "std", "median", "gsd", "effective",
                         "variance", "values", "weights", "densities"});
  const std::size_t kind = choice_of(keys.need("kind", "lognormal"), kinds);
  const std::array<Density, 5> densities{NormalDensity{}, LognormalDensity{}, GammaDensity{},
                                         UniformDensity{}, TableDensity{}};
  DistributionModel model{declared->index,
                          {parameters[declared->index].name, densities.at(kind)},
                          std::string(kinds.at(kind))};
  const Dimension dimension = dimension_for(*declared, name, first_number(node), scope);
  read_shape(keys, kind, dimension, model, scope);
  if (const Node* min = keys.find("min")) model.min = scope.real(*min, dimension);
  if (const Node* max = keys.find("max")) model.max = scope.real(*max, dimension);
  return model;
}

/// One that waits for a swept value is checked at each point instead.
void check_model(const Node& node, const DistributionModel& model, const Scope& scope) {
  for (std::size_t i = 0; i < scope.nominal.size(); ++i) {
    if (model.uses(i) && std::isnan(scope.nominal[i])) return;
  }
  try {
    typical_value(model.at(scope.nominal));
  } catch (const Error& error) {
    const std::string subject = "distribution: " + model.fixed.parameter + ": ";
    fail(node, std::string(error.what()).substr(subject.size()));
  }
}

}  // namespace

ParameterDistribution DistributionModel::at(Values values) const {
  ParameterDistribution out = fixed;
  const double middle = centre ? (*centre)({values}) : values[parameter];
  const double spread = width({values}) * (is_share ? std::abs(middle) : 1);
  if (auto* normal = std::get_if<NormalDensity>(&out.density)) *normal = {middle, spread};
  if (auto* lognormal = std::get_if<LognormalDensity>(&out.density)) *lognormal = {middle, spread};
  if (auto* hansen = std::get_if<GammaDensity>(&out.density)) *hansen = {middle, spread};
  if (min) out.min = (*min)({values});
  if (max) out.max = (*max)({values});
  return out;
}

bool DistributionModel::uses(std::size_t index) const {
  const bool has_centre = !std::holds_alternative<UniformDensity>(fixed.density) &&
                          !std::holds_alternative<TableDensity>(fixed.density);
  return (centre ? centre->uses(index) : has_centre && index == parameter) || width.uses(index) ||
         (min && min->uses(index)) || (max && max->uses(index));
}

bool DistributionBlock::has(std::size_t parameter) const {
  return std::ranges::find(models, parameter, &DistributionModel::parameter) != models.end();
}

bool DistributionBlock::uses(std::size_t parameter) const {
  return std::ranges::any_of(
      models, [parameter](const DistributionModel& model) { return model.uses(parameter); });
}

bool DistributionBlock::is_sharp(Values values) const {
  return std::ranges::all_of(models, [values](const DistributionModel& model) {
    const Density density = model.at(values).density;
    const double own = values[model.parameter];
    if (const auto* normal = std::get_if<NormalDensity>(&density))
      return normal->std == 0 && normal->mean == own;
    if (const auto* lognormal = std::get_if<LognormalDensity>(&density))
      return lognormal->gsd == 1 && lognormal->median == own;
    const auto* hansen = std::get_if<GammaDensity>(&density);
    return hansen != nullptr && hansen->variance == 0 && hansen->effective == own;
  });
}

std::vector<double> DistributionBlock::typical(Values values) const {
  std::vector<double> usual(values.begin(), values.end());
  for (const DistributionModel& model : models)
    usual[model.parameter] = typical_value(model.at(values));
  return usual;
}

DistributionBlock read_distribution(const Node& node, const Node& averaging,
                                    std::span<const Parameter> parameters, Scope& scope) {
  if (!node.is_map() && node.kind != Node::Kind::empty) {
    fail(node,
         "expected parameters with their distributions, as in 'a: {kind: normal, std: 10 %}'");
  }
  DistributionBlock block;
  for (const Node& child : node.children) {
    DistributionModel model = read_model(child, parameters, scope);
    if (block.has(model.parameter)) fail(child, "duplicate key; remove one");
    check_model(child, model, scope);
    block.models.push_back(std::move(model));
  }
  const Keys keys(averaging, {"tolerance", "max_solves"});
  if (const Node* tolerance = keys.find("tolerance")) {
    block.averaging.tolerance = scope.share(*tolerance);
    if (block.averaging.tolerance < 1e-13 || block.averaging.tolerance >= 1) {
      fail(*tolerance, "give a relative error from 1e-13 to below 1, such as 1e-6");
    }
  }
  if (const Node* most = keys.find("max_solves"))
    block.averaging.max_solves = scope.count(*most, 1, max_sweep_points);
  if (block.empty() && !averaging.children.empty()) {
    scope.warnings.add(averaging, "it is ignored, as the design has no 'distribution'");
  }
  return block;
}

}  // namespace cloak::cli
