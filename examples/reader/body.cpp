#include "reader/body.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <tuple>
#include <utility>

namespace cloak::cli {
namespace {

/// Radii that no parameter moves are checked here, where the message can name their own line.
/// `inner` is NaN once one does.
RegionModel read_region(const Node& node, bool is_core, double& inner, Scope& scope) {
  const Keys keys = is_core ? Keys(node, {"radius", "material", "sheet"})
                            : Keys(node, {"radius", "thickness", "material", "sheet"});
  keys.exclude("radius", {"thickness"});
  RegionModel region;
  region.is_thickness = keys.find("thickness") != nullptr;
  const Node& size = keys.need(region.is_thickness ? "thickness" : "radius", "2.71 cm");
  region.size = scope.real(size, Dimension::length);
  double outer = NAN;
  if (!region.size.varies()) {
    outer = region.size({}) + (region.is_thickness ? inner : 0);
    if (region.size({}) <= 0) fail(size, "it is " + quote(size.text) + ", but must be positive");
    if (outer <= inner && !region.is_thickness) {
      fail(size, "the radius, " + readable(outer, 9) + " m, must exceed the " + readable(inner, 9) +
                     " m inside it; list the layers from the inside out, each with its outer "
                     "radius or its thickness");
    }
  }
  inner = outer;
  const Node& material = keys.need("material", is_core ? "pec" : "{eps: 2.25}");
  if (!is_core || !conductor_of(material)) region.material = MaterialModel(material, scope);
  region.sheet = read_sheet(keys.find("sheet"), scope);
  return region;
}

/// Without `values`, what varies is left as a placeholder.
template <Geometry G>
Scatterer<G> assemble(const BodyModel& body, const SharedValues& values) {
  const Inputs in = values ? Inputs{*values} : Inputs{};
  std::vector<Layer<AnyMedium>> layers;
  layers.reserve(body.regions.size());
  Length radius;
  for (const RegionModel& region : body.regions) {
    const Length size = metres(values || !region.size.varies() ? region.size(in) : 0);
    radius = region.is_thickness ? radius + size : size;
    try {
      const bool known = values || !region.material.varies();
      layers.push_back({radius, known ? region.material.medium(values) : AnyMedium(),
                        values || !region.sheet.varies ? region.sheet(in) : AnySheet()});
    } catch (const Error& error) {
      throw Error(error.cause(), layers.size(), error.what());
    }
  }
  Core core(layers.front().radius, layers.front().medium, layers.front().sheet);
  core.conductor = body.conductor;
  layers.erase(layers.begin());
  Setting setting = body.setting;
  setting.host = body.host.medium(values);
  Scatterer<G> hidden(std::move(core), std::move(layers), std::move(setting));
  if (body.cloak) return body.cloak->around(hidden, in);
  return hidden;
}

std::size_t new_identity() {
  static std::atomic<std::size_t> last{0};
  return ++last;
}

}  // namespace

void read_surroundings(const Keys& top, BodyModel& body, Scope& scope) {
  if (const Node* convention = top.find("convention")) {
    body.setting.convention = keyword<Convention>(
        *convention, {{"engineering", Convention::engineering}, {"physics", Convention::physics}});
  }
  body.setting.allow_gain = flag(top.find("allow_gain"));
  body.setting.ignore_host_loss = flag(top.find("ignore_host_loss"));
  if (const Node* host = top.find("host")) body.host = MaterialModel(*host, scope);
}

void read_regions(const Keys& keys, std::optional<Polarization> polarization, BodyModel& body,
                  Scope& scope) {
  const Node& core = keys.need("core", "{radius: 2.71 cm, material: pec}");
  double radius = 0;
  body.regions.push_back(read_region(core, true, radius, scope));
  body.conductor = conductor_of(*entry(core, "material"));
  if (const Node* layers = keys.find("layers")) {
    const auto items = items_of(*layers, "layers");
    body.regions.reserve(1 + items.size());
    for (const Node& item : items) body.regions.push_back(read_region(item, false, radius, scope));
  }
  if (const Node* cloak = keys.find("cloak")) {
    const std::size_t uses = scope.names.uses;
    body.cloak.emplace(*cloak, polarization, scope);
    body.cloak_varies =
        scope.names.uses != uses || std::isnan(radius) || body.cloak->sheet().varies;
  }
}

BodyModel read_body(const Keys& top, std::optional<Polarization> polarization, Scope& scope) {
  BodyModel body;
  read_surroundings(top, body, scope);
  read_regions(top, polarization, body, scope);
  return body;
}

template <Geometry G>
Scatterer<G> BodyModel::scatterer(std::span<const double> values) const {
  return assemble<G>(*this,
                     std::make_shared<const std::vector<double>>(values.begin(), values.end()));
}

template <Geometry G>
StackBuilder<G>::StackBuilder(const BodyModel& body) : body_(&body), identity_(new_identity()) {
  if (body.cloak_varies || body.host.varies()) return;
  Scatterer<G> whole = assemble<G>(body, nullptr);
  Scatterer<G> bare = whole.bare();
  frames_ = std::make_shared<const Frames>(Frames{std::move(whole), std::move(bare)});
  bool moves = false;
  for (std::size_t i = 0; i < body.regions.size(); ++i) {
    const RegionModel& region = body.regions[i];
    moves = region.size.varies() || (moves && region.is_thickness);
    if (moves) moving_.push_back(i);
    if (region.material.varies()) changing_.push_back(i);
    if (region.sheet.varies) covered_.push_back(i);
  }
}

template <Geometry G>
const Scatterer<G>& StackBuilder<G>::rebuilt(std::span<const double> values, bool bare) const {
  // Neighbouring points often differ in frequency or angle alone.
  static thread_local struct {
    std::size_t identity = 0;
    std::vector<double> values;
    std::optional<Scatterer<G>> whole;
    std::optional<Scatterer<G>> bare;
  } last;
  if (last.identity != identity_ || !std::ranges::equal(last.values, values)) {
    last.whole = body_->scatterer<G>(values);
    last.bare.reset();
    last.values.assign(values.begin(), values.end());
    last.identity = identity_;
  }
  if (bare && !last.bare) last.bare = last.whole->bare();
  return bare ? *last.bare : *last.whole;
}

template <Geometry G>
void StackBuilder<G>::fill_frame(Frequency f, Stack& out, bool bare) const {
  // The particles of a mean and the samples of a study share a frequency, and so their materials.
  static thread_local struct {
    std::tuple<std::size_t, Frequency, bool> key;
    bool kept = false;
    Stack stack;
  } last;
  const bool repeats = last.key == std::tuple(identity_, f, bare);
  if (repeats && last.kept) {
    out = last.stack;
    return;
  }
  (bare ? frames_->bare : frames_->whole).stack(f, out);
  last.stack.regions.reserve(out.regions.size());  // So that only the first call allocates.
  if (repeats) last.stack = out;
  last.key = {identity_, f, bare};
  last.kept = repeats;
}

template <Geometry G>
void StackBuilder<G>::fill(std::span<const double> values, Frequency f, Stack& out,
                           bool bare) const {
  if (!frames_) {
    rebuilt(values, bare).stack(f, out);
    return;
  }
  fill_frame(f, out, bare);
  for (const std::size_t i : moving_) {
    if (i >= out.regions.size()) break;
    const RegionModel& region = body_->regions[i];
    const Length size = metres(region.size({values}));
    out.regions[i].radius = region.is_thickness ? out.regions[i - 1].radius + size : size;
  }
  const auto each = [&](const std::vector<std::size_t>& regions, const auto& set) {
    for (const std::size_t i : regions) {
      if (i >= out.regions.size()) break;
      try {
        set(i, body_->regions[i]);
      } catch (const Error& error) {
        throw Error(error.cause(), i, error.what());
      }
    }
  };
  each(changing_, [&](std::size_t i, const RegionModel& region) {
    region.material.fill(values, f, out.convention, out.regions[i]);
  });
  if (bare && !body_->cloak && !body_->conductor) return;  // The core's sheet is its cover.
  each(covered_, [&](std::size_t i, const RegionModel& region) {
    out.regions[i].sheet = region.sheet.at({values}, {&out, i, G::dimensions});
  });
}

template Scatterer<Cylinder2D> BodyModel::scatterer(std::span<const double>) const;
template Scatterer<Sphere3D> BodyModel::scatterer(std::span<const double>) const;
template class StackBuilder<Cylinder2D>;
template class StackBuilder<Sphere3D>;

}  // namespace cloak::cli
