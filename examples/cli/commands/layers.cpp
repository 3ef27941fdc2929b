// cloak layers: the table that a fabricator needs.
#include <algorithm>
#include <cmath>

#include "commands/common.hpp"
#include "commands/drawing.hpp"

namespace cloak::cli {
namespace {

/// A homogeneous region, or one sample of a graded one.
struct LayerRow {
  std::size_t layer = 0;
  double inner = 0;
  double outer = 0;
  std::string kind{};
  std::optional<double> sampled_at{};
  std::optional<Material> material{};
  std::array<double, 3> resonance{NAN, NAN, NAN};  // pole, zero and gamma
};

constexpr std::array<const char*, 3> resonance_names{"pole", "zero", "gamma"};

/// The model that the library fits to a ring of a dispersive cloak.
std::array<double, 3> resonance_of(const Dispersive& ring) {
  if (const auto* lorentz = std::get_if<Lorentz>(&ring.mu.r.model())) {
    return {lorentz->pole.hertz(), lorentz->zero.hertz(), lorentz->gamma.hertz()};
  }
  const auto& drude = std::get<Drude>(ring.eps.r.model());
  return {0, drude.zero.hertz(), drude.gamma.hertz()};
}

std::vector<Dispersive> rings_of(const DesignFile& design, const Stack& stack) {
  const auto& cloak = design.body.cloak;
  if (!cloak) return {};
  const Length inner = stack.regions[design.body.regions.size() - 1].radius;
  return design.scope.sphere ? cloak->rings<Sphere3D>(inner, {design.values()})
                             : cloak->rings<Cylinder2D>(inner, {design.values()});
}

std::vector<LayerRow> layer_rows(const DesignFile& design, const Stack& stack) {
  constexpr int samples = 20;
  const std::vector<Dispersive> rings = rings_of(design, stack);
  const std::size_t first_ring = stack.regions.size() - rings.size();
  std::vector<LayerRow> rows;
  for (std::size_t i = 0; i < stack.regions.size(); ++i) {
    const Region& region = stack.regions[i];
    LayerRow row{i, i == 0 ? 0 : stack.regions[i - 1].radius.metres(), region.radius.metres()};
    if (!std::isfinite(row.outer) || row.outer <= row.inner) {
      throw Error(Cause::invalid_input, i,
                  "its radius must be finite, and exceed the one inside it");
    }
    if (i == 0 && stack.conductor) {
      row.kind = *stack.conductor == pec ? "pec" : "pmc";
      rows.push_back(row);
    } else if (region.profile) {
      row.kind = "graded";
      for (int step = 0; step <= samples; ++step) {
        row.sampled_at = std::lerp(row.inner, row.outer, 1.0 * step / samples);
        try {
          row.material = region.profile->at(metres(*row.sampled_at));
        } catch (const Error& error) {
          throw Error(error.cause(), i, error.what());
        }
        rows.push_back(row);
      }
    } else {
      row.kind = "homogeneous";
      row.material = region.material;
      if (i >= first_ring) row.resonance = resonance_of(rings[i - first_ring]);
      rows.push_back(row);
    }
  }
  return rows;
}

using Components = std::vector<std::pair<std::string, Complex Tensor::*>>;

Components components_of(const DesignFile& design) {
  if (design.scope.sphere) return {{"r", &Tensor::r}, {"t", &Tensor::phi}};
  return {{"r", &Tensor::r}, {"phi", &Tensor::phi}, {"z", &Tensor::z}};
}

constexpr std::array<std::pair<const char*, Tensor Material::*>, 2> tensors{
    {{"eps", &Material::eps}, {"mu", &Material::mu}}};

bool is_resonant(const LayerRow& row) { return !std::isnan(row.resonance[0]); }

void layers_json(const DesignFile& design, const std::vector<LayerRow>& rows, Json& json) {
  const Components components = components_of(design);
  const auto write = [&](const LayerRow& row) {
    json.entry("layer", row.layer);
    json.entry("inner_radius", row.inner);
    json.entry("radius", row.outer);
    json.entry("thickness", row.outer - row.inner);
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
  };
  json.entry("frequency", design.frequency().hertz());
  json.key("layers").list([&] {
    for (const LayerRow& row : rows) json.object([&] { write(row); });
  });
}

void layers_csv(const DesignFile& design, const std::vector<LayerRow>& rows, std::ostream& out) {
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
  plot::CsvWriter csv(out, header);
  for (const LayerRow& row : rows) {
    csv.text(std::to_string(row.layer)).number(row.inner).number(row.outer);
    csv.number(row.outer - row.inner).text(row.kind).number(row.sampled_at.value_or(NAN));
    for (const auto& tensor : tensors) {
      for (const auto& component : components) {
        const Complex value =
            row.material ? ((*row.material).*tensor.second).*component.second : Complex(NAN, NAN);
        csv.number(value.real()).number(value.imag());
      }
    }
    csv.row(row.resonance);
  }
}

Table layers_table(const DesignFile& design, const std::vector<LayerRow>& rows) {
  const plot::Unit unit = plot::length_unit(rows.back().outer);
  const plot::Unit rate = frequency_unit(design, design.frequency());
  std::vector<std::string> header{"layer", unit.label("radius"), unit.label("thickness")};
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
        readable(row.sampled_at.value_or(row.outer) / unit.size),
        row.sampled_at ? "graded" : readable((row.outer - row.inner) / unit.size)};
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

}  // namespace

void layers_command(const Job& job) {
  const DesignFile& design = job.design;
  const Stack stack = nominal_stack(design);
  const std::vector<LayerRow> rows = layer_rows(design, stack);
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { layers_json(design, rows, json); });
  }
  if (job.request.format == Format::csv) layers_csv(design, rows, out);
  if (job.request.format == Format::text)
    out << describe(design, stack) << layers_table(design, rows);
  job.destination.finish();
  if (!job.request.plot.empty()) draw(job.request, plot::profile(design.dimensions(), stack));
}

}  // namespace cloak::cli
