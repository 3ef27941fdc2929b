// Takes sorted points through the driver, a pack at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/solver/driver.hpp"
#include "cloak/solver/pack/pack_adjoint.hpp"
#include "cloak/solver/pack/pack_order.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// One thread's share of a batch.
struct PackTask {
  Points points;
  const OutputColumns* out;
  const Options* options;
  const PackOrder* order;
  std::vector<std::size_t>* alone;  ///< Gets the points that a pack could not settle.
};

/// Without `Details` it gives the cross sections alone, and the rest is not compiled.
template <class V, int S, bool Details>
class PackSolver {
  using Entry = PackOrder::Entry;
  static constexpr auto width = static_cast<std::size_t>(lanes<V>);

 public:
  void solve(const PackTask& task) {
    task_ = task;
    const ProblemColumns& columns = *task.points.columns;
    if constexpr (Details) {
      differentiates_ = wants_derivatives(*task.out);
      if (differentiates_) adjoint_.fields.plan(*task.out, columns.regions.size());
    }
    isotropic_.resize(columns.regions.size());
    std::transform(columns.regions.begin(), columns.regions.end(), isotropic_.begin(),
                   is_isotropic);
    for (int kind = 0; kind < PackOrder::kinds; ++kind) {
      std::span<const Entry> rest = task.order->entries(kind);
      if (rest.empty()) continue;
      wave_ = task.order->lighting(rest.front().point).wave;
      begin_body(columns, wave_, *task.options, scratch_.body);
      far_field_width_ = far_field_width(scratch_.body.accuracy);
      scratch_.body.sums_only = !wants_coefficients(task.out->coefficients);
      lit_ = false;
      wary_ = 0;
      while (!rest.empty()) {
        used_ = PackOrder::alike(rest, width);
        std::copy_n(rest.begin(), used_, entries_.begin());
        rest = rest.subspan(used_);
        if (!prepare_pack() || solve_prepared()) continue;
        if (std::exchange(scratch_.body.modes.upward, false)) {
          wary_ = 16;
          if (solve_prepared()) continue;
        }
        release_doubtful();
      }
    }
  }

 private:
  [[nodiscard]] PackInput<V> input() {
    return {task_.points.columns, &points_, isotropic_.data(), &wavenumber_, &doubt_};
  }

  /// Hands the points for which `leaves(lane)` holds to be solved alone. Says whether there were
  /// any.
  template <class Leaves>
  bool release(const Leaves& leaves) {
    const std::size_t before = std::exchange(used_, 0);
    for (std::size_t k = 0; k < before; ++k) {
      if (leaves(static_cast<int>(k))) {
        task_.alone->push_back(entries_[k].point);
      } else {
        entries_[used_++] = entries_[k];
      }
    }
    return used_ < before;
  }
  bool release_doubtful() {
    return release([this](int k) { return lane(doubt_, k) != 0; });
  }

  /// Reads the pack, again and again until all who are left in it pass every check.
  bool prepare_pack() {
    Body<V>& body = scratch_.body;
    while (used_ > 1) {
      bool doubtful = false;
      bool light = false;
      compute_with<V>([&]() CLOAK_LAMBDA {
        load();
        read_body(input(), body);
        doubtful = any_less(V(0), doubt_);
        if (doubtful) return;
        body.modes.count = count_modes(body, far_field_width_);
        light = plainly_light(body);
        plan_upward(body, --wary_ < 0);
      });
      if (doubtful) {
        release_doubtful();
        continue;
      }
      if (body.shells.front().method == Method::taylor) break;
      if constexpr (Details) {
        if (differentiates_ && !adjoint_.fields.suits(body)) break;
      }
      if (light || !release([this](int k) { return too_heavy(points_[k]); })) return true;
    }
    release([](int) { return true; });
    return false;
  }

  /// The last point also fills the lanes that are left over.
  CLOAK_INLINE void load() {
    for (std::size_t k = used_; k < width; ++k) entries_[k] = entries_[used_ - 1];
    for (std::size_t k = 0; k < width; ++k) points_[k] = entries_[k].point;
    wavenumber_ = gather<V>([&](int k) CLOAK_LAMBDA { return entries_[k].wavenumber; });
    doubt_ = V(0);
    if (lit_ && !task_.order->wave_varies()) return;
    lit_ = true;
    const auto across = [&](const auto& part) CLOAK_LAMBDA {
      return gather<V>([&](int k) CLOAK_LAMBDA { return part(task_.order->lighting(points_[k])); });
    };
    Body<V>& body = scratch_.body;
    body.sine = across([](const auto& one) { return one.sine; });
    body.modes.axial = across([](const auto& one) { return one.cosine; });
    for (int c = 0; c < 2; ++c) {
      body.jones[c] = {across([c](const auto& one) { return one.wave.weight(c).real(); }),
                       across([c](const auto& one) { return one.wave.weight(c).imag(); })};
    }
  }

  /// The closer look at the work, which takes one problem at a time.
  bool too_heavy(std::size_t point) {
    task_.points.stack(point, stack_);
    try {
      prepare(stack_, task_.order->lighting(point).wave, *task_.options, one_);
      one_.modes.count = count_modes(one_, far_field_width_);
      return total_work(one_, false) > limits::max_work / 1000;
    } catch (const Error&) {
      return true;
    }
  }

  /// Returns whether every lane is settled.
  bool solve_prepared() {
    const OutputColumns& out = *task_.out;
    const bool coefficients =
        Details && (differentiates_ || wanted(out.results.asymmetry) || !out.angles.empty() ||
                    wants_coefficients(out.coefficients));
    if constexpr (Details) angles_.cover(out.angles, S, scratch_.body.modes.count);
    ColumnWriter<V> writer{{}, task_.points.columns->convention};
    for (std::size_t k = 0; k < width; ++k) writer.places[k] = task_.points.place(points_[k]);
    bool doubtful = false;
    const auto report = [&](const V& doubt) CLOAK_LAMBDA {
      doubt_ = doubt;
      doubtful = any_less(V(0), doubt);
      writer.cross_sections(out.results, far_);
    };
    const auto solve_as = [&]<bool Oblique, bool Traces> {
      solve_pack<V, Oblique, Traces>(wave_, coefficients, scratch_, far_, report);
    };
    if (wave_.oblique()) {
      if constexpr (S == 0) solve_as.template operator()<true, false>();
    } else if (!differentiates_) {
      solve_as.template operator()<false, false>();
    } else if constexpr (Details) {
      adjoint_.fields.trace(scratch_.body);
      solve_as.template operator()<false, true>();
      adjoint_.write(out, scratch_.body, far_, angles_, input(), writer);
    }
    if constexpr (Details) {
      compute_with<V>([&]() CLOAK_LAMBDA {
        writer.details(out, far_,
                       [&](std::size_t angle) CLOAK_LAMBDA { return angles_.reader(angle); });
      });
    }
    return !doubtful;
  }

  struct Nothing {};

  V wavenumber_{};
  V doubt_{};
  Scratch<V> scratch_;
  FarField<V> far_;
  std::conditional_t<Details, PackAdjoint<V>, Nothing> adjoint_;
  PackTask task_{};
  Wave wave_;
  double far_field_width_ = 0;
  std::array<Entry, width> entries_{};
  LanePoints<V> points_{};
  std::size_t used_ = 0;
  int wary_ = 0;  // For so many packs, going upward is not worth another try.
  std::vector<std::uint8_t> isotropic_;
  AngleTable angles_;
  Stack stack_;
  Body<double> one_;
  bool lit_ = false;  // The body has the wave's numbers.
  bool differentiates_ = false;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
