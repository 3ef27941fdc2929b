// Turns problems that are posed one by one into columns, with one set for each kind of body.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "cloak/study/detail/column_solver.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// What a region must have in common with those in the same columns.
namespace region_kind {
inline constexpr std::uint8_t isotropic = 1;
inline constexpr std::uint8_t covered = 2;
}  // namespace region_kind

/// Problems whose numbers can stand in the same columns.
template <Geometry G>
class ProblemGroup {
 public:
  [[nodiscard]] std::size_t size() const { return places_.size(); }

  /// Enough to find alike ones among, and few enough to stay in the cache.
  [[nodiscard]] bool full() const { return radii_.size() >= 2048 && size() % most_lanes == 0; }

  /// `kinds` has the bits of `region_kind` for each region.
  [[nodiscard]] bool takes(const Stack& stack, const std::vector<std::uint8_t>& kinds) const {
    return stack.conductor == columns_.conductor && stack.convention == columns_.convention &&
           stack.allow_gain == columns_.allow_gain && kinds == kinds_;
  }

  void begin(const Stack& stack, const std::vector<std::uint8_t>& kinds) {
    kinds_ = kinds;
    columns_.conductor = stack.conductor;
    columns_.convention = stack.convention;
    columns_.allow_gain = stack.allow_gain;
  }

  void add(const Problem<G>& problem, std::size_t place) {
    const Stack& stack = problem.stack;
    places_.push_back(place);
    frequencies_.push_back(stack.frequency);
    hosts_.push_back(stack.host);
    if constexpr (G::dimensions == 2) incidences_.push_back(problem.incidence);
    for (const Region& region : stack.regions) {
      radii_.push_back(region.radius.metres());
      materials_.push_back(region.material);
      if (!region.sheet.empty()) sheets_.push_back(region.sheet);
    }
  }

  /// The columns of what has been added. They last until the group changes.
  Points points() {
    const auto regions = std::ssize(kinds_);
    const std::ptrdiff_t stride = regions * stride_of<Material, Complex>;
    const auto sheet_stride =
        static_cast<std::ptrdiff_t>(sheets_.size() / size()) * stride_of<Admittance, Complex>;
    const Admittance* sheet = sheets_.data();
    columns_.regions.resize(kinds_.size());
    for (std::size_t k = 0; k < kinds_.size(); ++k) {
      const auto tensor = [&](const Tensor& t) -> TensorColumns {
        if ((kinds_[k] & region_kind::isotropic) != 0) return InputColumn<Complex>(&t.r, stride);
        return {{&t.r, stride}, {&t.phi, stride}, {&t.z, stride}};
      };
      columns_.regions[k] = {
          {&radii_[k], regions}, tensor(materials_[k].eps), tensor(materials_[k].mu)};
      if ((kinds_[k] & region_kind::covered) == 0) continue;
      columns_.regions[k].admittance =
          SheetColumns::axes(InputColumn<Complex>(&sheet->phi, sheet_stride),
                             InputColumn<Complex>(&sheet->z, sheet_stride));
      ++sheet;
    }
    const auto stride_unless_same = [](const auto& values, std::ptrdiff_t whole) {
      const std::size_t bytes = (values.size() - 1) * sizeof(values[0]);
      return std::memcmp(values.data(), values.data() + 1, bytes) == 0 ? 0 : whole;
    };
    const std::ptrdiff_t hosts = stride_unless_same(hosts_, stride_of<Host, double>);
    columns_.host = {{&hosts_[0].eps, hosts}, {&hosts_[0].mu, hosts}};
    if constexpr (G::dimensions == 2) {
      const std::ptrdiff_t waves = stride_unless_same(incidences_, 1);
      jones_.clear();
      thetas_.clear();
      for (std::size_t i = 0; i < (waves == 0 ? 1 : size()); ++i) {
        jones_.insert(jones_.end(),
                      {incidences_[i].polarization.tm, incidences_[i].polarization.te});
        thetas_.push_back(incidences_[i].theta.degrees());
      }
      columns_.incidence = {
          {jones_.data(), 2 * waves}, {jones_.data() + 1, 2 * waves}, {thetas_.data(), waves}};
    }
    return {&columns_, frequencies_.data(), places_.data()};
  }

  void clear() {
    places_.clear();
    frequencies_.clear();
    hosts_.clear();
    incidences_.clear();
    radii_.clear();
    materials_.clear();
    sheets_.clear();
  }

 private:
  template <class Whole, class Part>
  static constexpr auto stride_of = static_cast<std::ptrdiff_t>(sizeof(Whole) / sizeof(Part));

  ProblemColumns columns_;
  std::vector<std::uint8_t> kinds_;
  std::vector<std::size_t> places_;
  std::vector<Frequency> frequencies_;
  std::vector<Host> hosts_;
  std::vector<Incidence> incidences_;
  std::vector<Complex> jones_;
  std::vector<double> thetas_, radii_;
  std::vector<Material> materials_;
  std::vector<Admittance> sheets_;  // Only of the regions that have one.
};

/// Solves the problems that it is given, at the latest in `finish`.
template <Geometry G, bool Details>
class ProblemQueue : public ColumnSolver<G, Details> {
 public:
  Problem<G> spare;  ///< For the caller to pose problems in.

  [[gnu::flatten]] void add(const Problem<G>& problem, std::size_t place, const OutputColumns& out,
                            const Options& options) {
    const Stack& stack = problem.stack;
    bool packs = !stack.regions.empty() && stack.regions.size() <= most_packed_regions;
    kinds_.resize(packs ? stack.regions.size() : 0);
    for (std::size_t k = 0; k < kinds_.size(); ++k) {
      kinds_[k] =
          GivenMaterial{&stack.regions[k].material}.isotropic() ? region_kind::isotropic : 0;
      if (!stack.regions[k].sheet.empty()) kinds_[k] |= region_kind::covered;
      packs = packs && (!stack.regions[k].profile || (k == 0 && stack.conductor));
    }
    if (!packs) return alone(problem, place, out, options);
    std::size_t index = 0;
    while (index < open_ && !groups_[index].takes(stack, kinds_)) ++index;
    if (index == open_) index = open(stack, out, options);
    groups_[index].add(problem, place);
    if (groups_[index].full()) solve_group(groups_[index], out, options);
  }

  [[gnu::noinline]] void finish(const OutputColumns& out, const Options& options) {
    for (std::size_t k = 0; k < open_; ++k) solve_group(groups_[k], out, options);
    open_ = 0;
  }

 private:
  [[gnu::noinline]] void alone(const Problem<G>& problem, std::size_t place,
                               const OutputColumns& out, const Options& options) {
    this->solve_alone(problem, place, out, options);
  }

  [[gnu::noinline]] std::size_t open(const Stack& stack, const OutputColumns& out,
                                     const Options& options) {
    if (open_ == 32) finish(out, options);
    if (open_ == groups_.size()) groups_.emplace_back();
    groups_[open_].begin(stack, kinds_);
    return open_++;
  }

  [[gnu::noinline]] void solve_group(ProblemGroup<G>& group, const OutputColumns& out,
                                     const Options& options) {
    if (group.size() > 0) this->solve(group.points(), 0, group.size(), out, options);
    group.clear();
  }

  std::vector<ProblemGroup<G>> groups_;
  std::size_t open_ = 0;
  std::vector<std::uint8_t> kinds_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
