// cloak layers: the table that a fabricator needs.
#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "commands/common.hpp"
#include "commands/drawing.hpp"
#include "commands/layer_rows.hpp"

namespace cloak::cli {
namespace {

/// How many periods of its grid lie around the body.
double cells_of(const LayerRow& row) { return 2 * std::numbers::pi * row.outer / row.make.period; }

bool has_sheet(const LayerRow& row) { return !row.sheet.empty(); }
bool has_grid(const LayerRow& row) { return !std::isnan(row.make.period); }
bool has_name(const LayerRow& row) { return !row.make.material.empty(); }

constexpr std::array<const char*, 3> resonance_names{"pole", "zero", "gamma"};

using Components = std::vector<std::pair<std::string, Complex Tensor::*>>;

Components components_of(const DesignFile& design) {
  if (design.scope.sphere) return {{"r", &Tensor::r}, {"t", &Tensor::phi}};
  return {{"r", &Tensor::r}, {"phi", &Tensor::phi}, {"z", &Tensor::z}};
}

constexpr std::array<std::pair<const char*, Tensor Material::*>, 2> tensors{
    {{"eps", &Material::eps}, {"mu", &Material::mu}}};

bool is_resonant(const LayerRow& row) { return !std::isnan(row.resonance[0]); }

void sheet_json(const DesignFile& design, const LayerRow& row, Json& json) {
  if (!row.make.sheet.empty()) json.entry("kind", row.make.sheet);
  const auto ohms = ohms_of(row.sheet);
  if (design.scope.sphere) {
    json.entry("impedance", *ohms[0]);
  } else {
    json.key("impedance").object([&] {
      if (ohms[0]) json.entry("phi", *ohms[0]);
      if (ohms[1]) json.entry("z", *ohms[1]);
    });
  }
  if (!has_grid(row)) return;
  json.entry("period", row.make.period);
  json.entry("gap", row.make.gap);
  json.entry("width", row.make.width);
  json.entry("cells", cells_of(row));
}

void layers_json(const DesignFile& design, const std::vector<LayerRow>& rows, Json& json) {
  const Components components = components_of(design);
  const auto write = [&](const LayerRow& row) {
    if (!row.body.empty()) json.entry("body", row.body);
    json.entry("layer", row.layer);
    json.entry("inner_radius", row.inner);
    json.entry("radius", row.outer);
    json.entry("thickness", row.thickness);
    json.entry("kind", row.kind);
    if (row.sampled_at) json.entry("sampled_at", *row.sampled_at);
    for (const auto& tensor : tensors) {
      if (!row.material) break;
      const Tensor& value = (*row.material).*tensor.second;
      json.key(tensor.first).object([&] {
        for (const auto& [name, part] : components) json.entry(name, value.*part);
      });
    }
    for (std::size_t i = 0; i < 3 && is_resonant(row); ++i) {
      json.entry(resonance_names.at(i), row.resonance.at(i));
    }
    if (has_name(row)) json.entry("material", row.make.material);
    if (has_sheet(row)) json.key("sheet").object([&] { sheet_json(design, row, json); });
  };
  json.entry("frequency", design.frequency().hertz());
  json.key("layers").list([&] {
    for (const LayerRow& row : rows) json.object([&] { write(row); });
  });
}

/// A column that follows those in SI.
struct DrawingColumn {
  std::string name;
  std::function<void(const LayerRow&, plot::CsvWriter&)> write;
};

/// Lengths in the user's units, and names and sheets where the design has any.
std::vector<DrawingColumn> drawing_columns(const DesignFile& design,
                                           const std::vector<LayerRow>& rows,
                                           const Workshop& shop) {
  std::vector<DrawingColumn> columns;
  const auto length = [&](const std::string& name, const plot::Unit& unit, auto of) {
    columns.push_back(
        {name + "_" + unit.symbol, [unit, of](const LayerRow& row, plot::CsvWriter& csv) {
           const double value = std::invoke(of, row) / unit.size;
           csv.number(tidy(value, value));
         }});
  };
  const auto text = [&](const char* name, std::string Make::* part) {
    columns.push_back(
        {name, [part](const LayerRow& row, plot::CsvWriter& csv) { csv.text(row.make.*part); }});
  };
  if (!design.bodies.empty()) {
    columns.push_back(
        {"body", [](const LayerRow& row, plot::CsvWriter& csv) { csv.text(row.body); }});
  }
  length("inner_radius", shop.radius, &LayerRow::inner);
  length("radius", shop.radius, &LayerRow::outer);
  length("thickness", shop.thickness, &LayerRow::thickness);
  if (std::ranges::any_of(rows, has_name)) text("material", &Make::material);
  if (std::ranges::none_of(rows, has_sheet)) return columns;
  text("sheet", &Make::sheet);
  for (std::size_t k = 0; k < (design.scope.sphere ? 2 : 4); ++k) {
    const std::string axis = k < 2 ? "_phi" : "_z";
    columns.push_back(
        {"impedance" + (design.scope.sphere ? "" : axis) + (k % 2 == 0 ? "_re" : "_im"),
         [k](const LayerRow& row, plot::CsvWriter& csv) {
           const Complex ohms = ohms_of(row.sheet).at(k / 2).value_or(Complex(NAN, NAN));
           csv.number(k % 2 == 0 ? ohms.real() : ohms.imag());
         }});
  }
  if (std::ranges::none_of(rows, has_grid)) return columns;
  length("period", shop.grid, [](const LayerRow& row) { return row.make.period; });
  length("gap", shop.grid, [](const LayerRow& row) { return row.make.gap; });
  length("width", shop.grid, [](const LayerRow& row) { return row.make.width; });
  columns.push_back(
      {"cells", [](const LayerRow& row, plot::CsvWriter& csv) { csv.number(cells_of(row)); }});
  return columns;
}

void layers_csv(const DesignFile& design, const std::vector<LayerRow>& rows, const Workshop& shop,
                std::ostream& out) {
  const Components components = components_of(design);
  std::vector<std::string> header{"layer",     "inner_radius", "radius",
                                  "thickness", "kind",         "sampled_at"};
  for (const auto& tensor : tensors) {
    for (const auto& component : components) {
      for (const char* part : {"_re", "_im"})
        header.push_back(tensor.first + ("_" + component.first) + part);
    }
  }
  header.insert(header.end(), resonance_names.begin(), resonance_names.end());
  const std::vector<DrawingColumn> drawing = drawing_columns(design, rows, shop);
  for (const DrawingColumn& column : drawing) header.push_back(column.name);
  plot::CsvWriter csv(out, header);
  for (const LayerRow& row : rows) {
    csv.text(std::to_string(row.layer)).number(row.inner).number(row.outer);
    csv.number(row.thickness).text(row.kind).number(row.sampled_at.value_or(NAN));
    for (const auto& tensor : tensors) {
      for (const auto& component : components) {
        const Complex value =
            row.material ? ((*row.material).*tensor.second).*component.second : Complex(NAN, NAN);
        csv.number(value.real()).number(value.imag());
      }
    }
    for (const double hz : row.resonance) csv.number(hz);
    for (const DrawingColumn& column : drawing) column.write(row, csv);
    csv.end_row();
  }
}

Table layers_table(const DesignFile& design, const std::vector<LayerRow>& rows,
                   const Workshop& shop) {
  const plot::Unit rate = frequency_unit(design, design.frequency());
  std::vector<std::string> header{"layer", shop.radius.label("radius"),
                                  shop.thickness.label("thickness")};
  const bool named = std::ranges::any_of(rows, has_name);
  if (named) header.emplace_back("material");
  // A tensor that is isotropic in every layer takes one column.
  std::vector<std::pair<Tensor Material::*, Complex Tensor::*>> columns;
  for (const auto& tensor : tensors) {
    const bool isotropic = std::ranges::all_of(rows, [&](const LayerRow& row) {
      return !row.material || ((*row.material).*tensor.second).isotropic();
    });
    for (const auto& [name, part] : components_of(design)) {
      header.push_back(tensor.first + (isotropic ? "" : "_" + name));
      columns.emplace_back(tensor.second, part);
      if (isotropic) break;
    }
  }
  if (is_resonant(rows.back())) {
    for (const char* name : resonance_names) header.push_back(rate.label(name));
  }
  Table table;
  table.row(header);
  for (const LayerRow& row : rows) {
    std::vector<std::string> cells{
        row.layer == 0 ? "core" : std::to_string(row.layer),
        readable(row.sampled_at.value_or(row.outer) / shop.radius.size),
        row.sampled_at ? "graded" : readable(row.thickness / shop.thickness.size)};
    if (named) cells.push_back(row.make.material);
    if (!row.material) cells.push_back(row.kind);
    for (const auto& [tensor, part] : columns) {
      if (row.material) cells.push_back(readable(((*row.material).*tensor).*part));
    }
    for (const double hz : row.resonance) {
      if (is_resonant(row)) cells.push_back(readable(hz / rate.size, 8));
    }
    table.row(std::move(cells));
  }
  return table;
}

Table sheets_table(const DesignFile& design, const std::vector<LayerRow>& rows,
                   const Workshop& shop) {
  const bool sphere = design.scope.sphere;
  std::vector<std::string> header{"sheet on", shop.radius.label("radius"), "kind",
                                  sphere ? "Z (ohm)" : "Z_phi (ohm)"};
  if (!sphere) header.emplace_back("Z_z (ohm)");
  if (std::ranges::any_of(rows, has_grid)) {
    for (const char* name : {"period", "gap", "width"}) header.push_back(shop.grid.label(name));
    header.emplace_back("cells around");
  }
  Table table;
  table.row(header);
  for (const LayerRow& row : rows) {
    if (!has_sheet(row)) continue;
    std::vector<std::string> cells{row.layer == 0 ? "core" : std::to_string(row.layer),
                                   readable(row.outer / shop.radius.size), row.make.sheet};
    for (const auto& ohms : ohms_of(row.sheet)) cells.push_back(ohms ? readable(*ohms) : "open");
    if (sphere) cells.pop_back();
    if (has_grid(row)) {
      for (const double size : {row.make.period, row.make.gap, row.make.width})
        cells.push_back(readable(size / shop.grid.size));
      cells.push_back(readable(cells_of(row), 5));
    }
    table.row(std::move(cells));
  }
  return table;
}

/// The design's one body, or a member of its cluster.
struct BuiltBody {
  std::string name;
  Stack stack;
  Workshop shop;
  std::vector<LayerRow> rows;
};

std::vector<BuiltBody> built_bodies(const DesignFile& design) {
  std::vector<BuiltBody> all;
  const auto add = [&](const std::string& name, const BodyModel& body, const Node& node,
                       Stack stack) {
    Workshop shop = workshop_of(design, node, stack);
    std::vector<LayerRow> rows = layer_rows(design, body, stack, shop);
    for (LayerRow& row : rows) row.body = name;
    all.push_back({name, std::move(stack), std::move(shop), std::move(rows)});
  };
  if (design.bodies.empty()) {
    add("", design.body, *design.root, nominal_stack(design));
    return all;
  }
  ClusterStack cluster = nominal_cluster(design);
  for (std::size_t i = 0; i < cluster.members.size(); ++i) {
    const MemberModel& member = design.bodies.members[i];
    add(member.name, member.body, design.block("bodies").children[i],
        std::move(cluster.members[i].stack));
  }
  return all;
}

void layers_text(const DesignFile& design, const std::vector<BuiltBody>& bodies,
                 std::ostream& out) {
  out << describe(design, bodies.front().stack);
  for (const BuiltBody& body : bodies) {
    if (&body != &bodies.front()) out << '\n';
    if (!body.name.empty()) out << body.name << '\n';
    out << layers_table(design, body.rows, body.shop);
    if (std::ranges::any_of(body.rows, has_sheet))
      out << '\n' << sheets_table(design, body.rows, body.shop);
  }
}

plot::Figure layers_figure(const Job& job, const std::vector<BuiltBody>& bodies) {
  constexpr std::size_t most = 6;
  if (bodies.size() > most)
    job.warnings.add("--plot: it draws only the first " + std::to_string(most) + " bodies");
  plot::Figure figure;
  for (const BuiltBody& body : std::span(bodies).first(std::min(bodies.size(), most))) {
    for (plot::Panel& panel : plot::profile(job.design.dimensions(), body.stack).panels) {
      std::visit([&](auto& own) { own.title = body.name; }, panel);
      figure.panels.push_back(std::move(panel));
    }
  }
  return figure;
}

}  // namespace

void layers_command(const Job& job) {
  const DesignFile& design = job.design;
  const std::vector<BuiltBody> bodies = built_bodies(design);
  std::vector<LayerRow> rows;
  for (const BuiltBody& body : bodies) rows.insert(rows.end(), body.rows.begin(), body.rows.end());
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { layers_json(design, rows, json); });
  }
  if (job.request.format == Format::csv) layers_csv(design, rows, bodies.front().shop, out);
  if (job.request.format == Format::text) layers_text(design, bodies, out);
  job.destination.finish();
  if (!job.request.plot.empty()) draw(job.request, layers_figure(job, bodies));
}

}  // namespace cloak::cli
