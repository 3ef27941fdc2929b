#include "reader/sheet.hpp"

#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "cloak/io/sheet_table.hpp"
#include "cloak/sheet/graphene.hpp"
#include "cloak/sheet/grids.hpp"
#include "cloak/sheet/rlc.hpp"
#include "reader/choices.hpp"

namespace cloak::cli {
namespace {

/// `build(inputs)` gives one of the library's sheets.
template <class Build>
SheetModel sheet_from(const Build& build) {
  const auto at = [build](const Inputs& in, const SheetSite& site) -> Admittance {
    const auto& sheet = build(in);
    if constexpr (requires { sheet.at(site); }) {
      return sheet.at(site);
    } else if constexpr (requires { sheet.at(site.frequency(), site.convention()); }) {
      return sheet.at(site.frequency(), site.convention());
    } else {
      return sheet.at(site.frequency());
    }
  };
  return {build, at};
}

/// A number that may be left out.
struct OptionalNumber {
  std::optional<Expression> number;

  OptionalNumber(const Node* node, Dimension dimension, Scope& scope) {
    if (node) number = scope.real(*node, dimension);
  }
  std::optional<double> operator()(const Inputs& in) const {
    return number ? std::optional((*number)(in)) : std::nullopt;
  }
  [[nodiscard]] std::optional<Length> length(const Inputs& in) const {
    return number ? std::optional(metres((*number)(in))) : std::nullopt;
  }
};

/// A map with the keys phi and z, whose values `read` takes.
template <class Read>
SheetModel read_sheet_axes(const Node& node, const Scope& scope, const Read& read) {
  const Keys keys(node, {"phi", "z"});
  if (scope.sphere) keys.forbid({"phi", "z"}, "a sphere's sheet has one value, and no axes");
  const auto axis = [&](const char* key) {
    return keys.find(key) ? read(*keys.find(key)) : SheetModel{};
  };
  const SheetModel phi = axis("phi");
  const SheetModel z = axis("z");
  return {[=](const Inputs& in) { return SheetAxes{phi(in), z(in)}; },
          [=](const Inputs& in, const SheetSite& site) {
            return Admittance::axes(phi.empty() ? 0 : phi.at(in, site).phi,
                                    z.empty() ? 0 : z.at(in, site).z);
          },
          phi.varies || z.varies};
}

bool names_axes(const Node& node) {
  return entry(node, "phi") != nullptr || entry(node, "z") != nullptr;
}

/// A table is in the design's own convention, as a constant is.
struct TypedTable {
  TabulatedSheet table;

  [[nodiscard]] Admittance at(Frequency f) const { return table.at(f); }
};

SheetModel read_sheet_rows(const Node& node, bool in_ohms, Scope& scope) {
  const Keys keys(node, {"file", "table", "unit"});
  keys.exclude("file", {"table"});
  const bool is_file = keys.find("file") != nullptr;
  const Node& source = keys.need(is_file ? "file" : "table", "sheet.csv");
  const std::string text(
      text_of(source, is_file ? "the name of a file" : "the lines of a table, under 'table: |'"));
  const std::string_view unit =
      keys.find("unit") ? text_of(*keys.find("unit"), "a unit, such as GHz") : "";
  if (is_file && !scope.folder) fail(source, "files cannot be opened here");
  const TypedTable typed{blaming(source, [&] {
    const auto rows = parse_sheet_table(is_file ? read_text(*scope.folder / text) : text,
                                        is_file ? text : "the table", unit,
                                        in_ohms ? Dimension::resistance : Dimension::conductance);
    return in_ohms ? TabulatedSheet::impedance(rows) : TabulatedSheet::admittance(rows);
  })};
  return sheet_from([typed](const Inputs&) -> const TypedTable& { return typed; });
}

/// The value of `impedance` or of `admittance`, along one axis or both.
SheetModel read_sheet_value(const Node& node, bool in_ohms, Scope& scope) {
  if (entry(node, "file") || entry(node, "table")) return read_sheet_rows(node, in_ohms, scope);
  if (node.is_map()) static_cast<void>(Keys(node, {"re", "im", "phi", "z", "file", "table"}));
  if (const std::string_view text = trimmed(node.text);
      same_word(text, "inf") || same_word(text, ".inf")) {
    fail(node, in_ohms ? "for no sheet, leave it out, or write 'admittance: 0'"
                       : "for an ideal conductor, write 'impedance: 0'");
  }
  const ComplexNumber value =
      read_complex(node, scope, in_ohms ? Dimension::resistance : Dimension::conductance);
  return sheet_from([value, in_ohms](const Inputs& in) {
    return in_ohms ? Admittance(Impedance(value(in))) : Admittance(value(in));
  });
}

SheetModel read_circuit(const Node& node, bool in_series, Scope& scope) {
  const Keys keys(node, {"resistance", "inductance", "capacitance"});
  if (node.children.empty()) fail(node, "give it a resistance, an inductance or a capacitance");
  const OptionalNumber r(keys.find("resistance"), Dimension::resistance, scope);
  const OptionalNumber l(keys.find("inductance"), Dimension::inductance, scope);
  const OptionalNumber c(keys.find("capacitance"), Dimension::capacitance, scope);
  if (in_series) {
    return sheet_from(
        [=](const Inputs& in) { return SeriesRlc{r(in).value_or(0), l(in).value_or(0), c(in)}; });
  }
  return sheet_from([=](const Inputs& in) { return ParallelRlc{r(in), l(in), c(in).value_or(0)}; });
}

SheetModel read_graphene(const Node& node, Scope& scope) {
  const Keys keys(node, {"chemical_potential", "tau", "temperature"});
  const Node& energy = keys.need("chemical_potential", "0.4 eV");
  // Read as hertz, a number without a unit would leave the sheet undoped.
  if (Expression::dimension_of(text_of(energy, "an energy"), scope.names) == Dimension::none &&
      std::abs(scope.real(energy)({scope.typical})) > 0) {
    fail(energy, "give it its unit, as in 0.4 eV");
  }
  const Expression potential = scope.real(energy, Dimension::frequency);
  const Expression tau = scope.real(keys.need("tau", "0.1 ps"), Dimension::time);
  const Expression temperature =
      scope.real_or(keys.find("temperature"), Graphene{}.temperature, Dimension::temperature);
  return sheet_from([=](const Inputs& in) {
    return Graphene{hertz(potential(in)), from_seconds(tau(in)), temperature(in)};
  });
}

template <class Grid>
SheetModel read_grid(const Keys& keys, const Grid& pattern, Scope& scope) {
  keys.exclude("gap", {"width"});
  const Expression period = scope.real(keys.need("period", "3 mm"), Dimension::length);
  const OptionalNumber width(keys.find("width"), Dimension::length, scope);
  const OptionalNumber gap(width.number ? nullptr : &keys.need("gap", "0.2 mm"), Dimension::length,
                           scope);
  SheetModel model = sheet_from([=](const Inputs& in) {
    Grid grid = pattern;
    grid.period = metres(period(in));
    grid.gap = gap.length(in);
    grid.width = width.length(in);
    return grid;
  });
  model.varies = true;
  return model;
}

SheetModel read_strips(const Node& node, Scope& scope) {
  if (scope.sphere)
    fail(node,
         "strips are anisotropic, and a sphere's sheet has one value; use mesh_grid or patch_grid");
  const Keys keys(node, {"period", "gap", "width", "along"});
  StripGrid strips;
  if (const Node* along = keys.find("along")) {
    strips.along = keyword<SheetAxis>(*along, {{"z", SheetAxis::z}, {"phi", SheetAxis::phi}});
  }
  return read_grid(keys, strips, scope);
}

SheetModel read_one_sheet(const Node& node, Scope& scope) {
  if (!node.is_map() || node.children.empty()) {
    fail(node,
         "expected a sheet, such as {impedance: 377} or {patch_grid: {period: 3 mm, gap: 0.2 mm}}");
  }
  const Keys keys(node, {"impedance", "admittance", "series_rlc", "parallel_rlc", "graphene",
                         "strip_grid", "mesh_grid", "patch_grid", "phi", "z"});
  if (node.children.size() > 1 || names_axes(node)) {
    fail(node, "give exactly one model here, or one under each of phi and z");
  }
  const Node& model = node.children.front();
  if (keys.find("graphene")) return read_graphene(model, scope);
  if (keys.find("strip_grid")) return read_strips(model, scope);
  if (keys.find("mesh_grid"))
    return read_grid({model, {"period", "gap", "width"}}, MeshGrid{}, scope);
  if (keys.find("patch_grid"))
    return read_grid({model, {"period", "gap", "width"}}, PatchGrid{}, scope);
  if (keys.find("series_rlc")) return read_circuit(model, true, scope);
  if (keys.find("parallel_rlc")) return read_circuit(model, false, scope);
  const auto value = [&](const Node& part) {
    return read_sheet_value(part, keys.find("impedance") != nullptr, scope);
  };
  return names_axes(model) ? read_sheet_axes(model, scope, value) : value(model);
}

}  // namespace

SheetModel read_sheet(const Node* node, Scope& scope) {
  if (node == nullptr) return {};
  if (const auto patterns = alternatives_of(*node, scope)) {
    std::vector<SheetModel> all;
    for (const Node& one : patterns->nodes) {
      all.push_back(same_word(trimmed(one.text), "none") ? SheetModel{} : read_sheet(&one, scope));
    }
    return {[all, which = *patterns](const Inputs& in) { return all[which.chosen(in.values)](in); },
            [all, which = *patterns](const Inputs& in, const SheetSite& site) {
              const SheetModel& chosen = all[which.chosen(in.values)];
              return chosen.empty() ? Admittance{} : chosen.at(in, site);
            },
            true};
  }
  const std::size_t uses = scope.names.uses;
  const auto one = [&](const Node& part) {
    return blaming(part, [&] { return read_one_sheet(part, scope); });
  };
  SheetModel model = names_axes(*node) ? read_sheet_axes(*node, scope, one) : one(*node);
  model.varies = model.varies || scope.names.uses != uses;
  return model;
}

}  // namespace cloak::cli
