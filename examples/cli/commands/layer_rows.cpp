#include "commands/layer_rows.hpp"

#include <algorithm>
#include <cmath>

namespace cloak::cli {
namespace {

Complex tidy_parts(Complex value) {
  return {tidy(value.real(), std::abs(value.real())), tidy(value.imag(), std::abs(value.imag()))};
}

void tidy_row(LayerRow& row) {
  row.thickness = tidy(row.outer - row.inner, row.outer);
  for (double* radius : {&row.inner, &row.outer}) *radius = tidy(*radius, *radius);
  if (row.sampled_at) row.sampled_at = tidy(*row.sampled_at, *row.sampled_at);
  for (double* size : {&row.make.gap, &row.make.width, &row.make.period})
    *size = tidy(*size, row.make.period);
  if (!row.material) return;
  for (Tensor* tensor : {&row.material->eps, &row.material->mu}) {
    *tensor = {tidy_parts(tensor->r), tidy_parts(tensor->phi), tidy_parts(tensor->z)};
  }
}

/// The model that the library fits to a ring of a dispersive cloak.
std::array<double, 3> resonance_of(const Dispersive& ring) {
  if (const auto* lorentz = std::get_if<Lorentz>(&ring.mu.r.model())) {
    return {lorentz->pole.hertz(), lorentz->zero.hertz(), lorentz->gamma.hertz()};
  }
  const auto& drude = std::get<Drude>(ring.eps.r.model());
  return {0, drude.zero.hertz(), drude.gamma.hertz()};
}

std::vector<Dispersive> rings_of(const DesignFile& design, const BodyModel& body,
                                 const Stack& stack) {
  const auto& cloak = body.cloak;
  if (!cloak) return {};
  const Length inner = stack.regions[body.regions.size() - 1].radius;
  return design.scope.sphere ? cloak->rings<Sphere3D>(inner, {design.values()})
                             : cloak->rings<Cylinder2D>(inner, {design.values()});
}

}  // namespace

std::vector<LayerRow> layer_rows(const DesignFile& design, const BodyModel& body,
                                 const Stack& stack, const Workshop& shop) {
  constexpr int samples = 20;
  const std::vector<Dispersive> rings = rings_of(design, body, stack);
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
    rows.back().sheet = region.sheet;
    if (i < shop.regions.size()) rows.back().make = shop.regions[i];
  }
  for (LayerRow& row : rows) tidy_row(row);
  return rows;
}

double tidy(double value, double size) {
  if (value == 0 || !std::isfinite(value)) return value + 0.0;
  const double lost = std::floor(std::log10(size)) - std::floor(std::log10(std::abs(value)));
  const double decimal =
      parse_complex(readable(value, std::clamp(13 - static_cast<int>(lost), 1, 13))).real();
  return std::abs(decimal - value) <= 4e-15 * size ? decimal : value;
}

std::array<std::optional<Complex>, 2> ohms_of(const Admittance& sheet) {
  const auto ohms = [](Complex siemens) -> std::optional<Complex> {
    if (siemens == 0.0) return {};
    return std::isinf(std::abs(siemens)) ? Complex() : tidy_parts(1.0 / siemens);
  };
  return {ohms(sheet.phi), ohms(sheet.z)};
}

}  // namespace cloak::cli
