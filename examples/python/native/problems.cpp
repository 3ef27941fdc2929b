#include "native/problems.hpp"

#include <algorithm>

namespace cloak::python {
namespace {

std::vector<Operand> operands_of(const std::vector<InputArray>& arrays,
                                 std::initializer_list<const char*> names, bool has_regions) {
  std::vector<Operand> all;
  all.reserve(arrays.size());
  for (const InputArray& array : arrays)
    all.emplace_back(names.begin()[std::min(all.size(), names.size() - 1)], array, has_regions);
  return all;
}

/// `which` is a place in `MaterialArrays::sheets`.
void set_sheets(ProblemColumns& out, std::size_t which,
                const std::vector<InputColumn<Complex>>& columns) {
  for (std::size_t i = 0; i < out.regions.size(); ++i) {
    SheetColumns& sheet = which < 2 ? out.regions[i].admittance : out.regions[i].impedance;
    (which % 2 == 0 ? sheet.phi : sheet.z) = columns[i];
  }
}

}  // namespace

Problems::Problems(bool sphere, const InputArray& radii, const MaterialArrays& materials,
                   const InputArray& spectral, bool is_wavelength,
                   const std::vector<InputArray>& host, const std::vector<InputArray>& wave,
                   const ProblemColumns& setting)
    : sphere_(sphere),
      is_wavelength_(is_wavelength),
      setting_(setting),
      radii_("radii", radii, true),
      spectral_(is_wavelength ? "wavelength" : "frequency", spectral, false),
      n_(operands_of(materials.n, {"n"}, true)),
      eps_(operands_of(materials.eps, {"eps"}, true)),
      mu_(operands_of(materials.mu, {"mu"}, true)),
      host_(operands_of(host, {"host"}, false)),
      wave_(operands_of(wave, {"polarization", "polarization", "theta"}, false)) {
  radii_.require_real();
  spectral_.require_real();
  for (const Operand& part : host_) part.require_real();
  if (!wave_.empty()) wave_.back().require_real();
  check_regions();
  std::vector<Operand*> all{&radii_, &spectral_};
  for (auto* list : {&n_, &eps_, &mu_, &host_, &wave_}) {
    for (Operand& operand : *list) all.push_back(&operand);
  }
  for (std::size_t k = 0; k < sheets_.size(); ++k) {
    if (!materials.sheets.at(k)) continue;
    Operand& sheet =
        sheets_.at(k).emplace(k < 2 ? "admittance" : "impedance", *materials.sheets.at(k), true);
    if (sheet.regions() != regions()) {
      refuse(sheet.name() + ": its last axis has " + std::to_string(sheet.regions()) +
             " values, but needs one for each of the " + std::to_string(regions()) +
             " radii. Where there is no sheet, give an admittance of 0 or an impedance of inf");
    }
    all.push_back(&sheet);
  }
  shape_ = broadcast(all);
  for (const std::size_t size : shape_) size_ *= size;
  for (const Operand* operand : all) gathered_width_ += operand->gathered_width();
}

void Problems::check_regions() {
  const std::size_t all = regions();
  if (all == 0) refuse("radii: a body needs at least one region");
  const Operand* longest = nullptr;
  for (const auto* list : {&n_, &eps_, &mu_}) {
    for (const Operand& operand : *list) {
      if (longest == nullptr || operand.regions() > longest->regions()) longest = &operand;
    }
  }
  if (longest == nullptr) {
    if (!setting_.conductor || all > 1) refuse("give the materials, as n, or as eps and mu");
    first_material_ = 1;
    return;
  }
  first_material_ = setting_.conductor && all > 1 && longest->regions() == all - 1 ? 1 : 0;
  for (const auto* list : {&n_, &eps_, &mu_}) {
    for (const Operand& operand : *list) {
      const std::size_t own = operand.regions();
      if (own + first_material_ == all || (own == 1 && &operand != longest)) continue;
      refuse(operand.name() + ": its last axis has " + std::to_string(own) +
             " values, and that of the radii has " + std::to_string(all) +
             ". That axis runs over the regions, from the core outward. For many bodies of one "
             "region, add such an axis, as in radii[:, None] or " +
             operand.name() + "[:, None]");
    }
  }
}

std::size_t Problems::chunk() const {
  return std::clamp<std::size_t>((std::size_t{1} << 20) / gathered_width_, 256, 65'536);
}

ProblemColumns Problems::columns(std::size_t first, std::size_t count,
                                 std::deque<std::vector<double>>& spare) const {
  std::size_t used = 0;
  const auto take = [&]<class T>(const Operand& operand, T /*kind*/) {
    if (used == spare.size()) spare.emplace_back();
    return operand.columns<T>(first, count, spare[used++]);
  };
  ProblemColumns out = setting_;
  out.points = count;
  (is_wavelength_ ? out.wavelength : out.frequency) = take(spectral_, 0.0)[0];
  out.host.eps = take(host_[0], 0.0)[0];
  if (host_.size() > 1) out.host.mu = take(host_[1], 0.0)[0];
  if (!wave_.empty()) {
    out.incidence = {take(wave_[0], Complex())[0], take(wave_[1], Complex())[0],
                     take(wave_[2], 0.0)[0]};
  }
  for (const auto& radius : take(radii_, 0.0)) out.regions.push_back({radius});
  const auto fill = [&](const Operand& operand, const auto& set) {
    const auto all = take(operand, Complex());
    for (std::size_t k = first_material_; k < regions(); ++k)
      set(out.regions[k], all[all.size() == 1 ? 0 : k - first_material_]);
  };
  if (!n_.empty()) fill(n_[0], [](RegionColumns& region, const auto& n) { region.n = n; });
  for (const auto tensor : {&RegionColumns::eps, &RegionColumns::mu}) {
    const std::vector<Operand>& given = tensor == &RegionColumns::eps ? eps_ : mu_;
    for (std::size_t axis = 0; axis < given.size(); ++axis) {
      // Each component also sets those after it, so that one makes the tensor isotropic.
      fill(given[axis], [&](RegionColumns& region, const auto& column) {
        TensorColumns& t = region.*tensor;
        if (axis == 0) t.r = column;
        if (axis <= 1) t.phi = column;
        t.z = column;
      });
    }
  }
  for (std::size_t k = 0; k < sheets_.size(); ++k) {
    if (sheets_.at(k)) set_sheets(out, k, take(*sheets_.at(k), Complex()));
  }
  return out;
}

void Problems::pose(std::size_t point, Stack& stack) const {
  const double spectral = spectral_.at(point).real();
  stack.frequency = is_wavelength_ ? wavelength(metres(spectral)) : hertz(spectral);
  stack.conductor = setting_.conductor;
  stack.convention = setting_.convention;
  stack.allow_gain = setting_.allow_gain;
  stack.host = {host_[0].at(point).real(), host_.size() > 1 ? host_[1].at(point).real() : 1};
  stack.regions.resize(regions());
  for (std::size_t k = 0; k < regions(); ++k) {
    Region& region = stack.regions[k];
    region = {metres(radii_.at(point, k).real())};
    const auto siemens = [&](std::size_t axis) {
      if (const auto& ohms = sheets_.at(2 + axis))
        return Admittance(Impedance(ohms->at(point, k))).z;
      const auto& given = sheets_.at(axis);
      return given ? given->at(point, k) : Complex(0);
    };
    region.sheet = Admittance::axes(siemens(0), siemens(1));
    if (k < first_material_) continue;
    const auto tensor = [&](const std::vector<Operand>& given) {
      const auto part = [&](std::size_t axis) {
        return given[std::min(axis, given.size() - 1)].at(point, k - first_material_);
      };
      return given.empty() ? Tensor{} : Tensor{part(0), part(1), part(2)};
    };
    region.material = {n_.empty() ? tensor(eps_) : Tensor(refractive_index(tensor(n_).r).eps),
                       tensor(mu_)};
  }
}

}  // namespace cloak::python
