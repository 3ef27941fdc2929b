// The waves that leave: their power, and their pattern.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "cloak/source/detail/mode_counts.hpp"
#include "cloak/source/detail/powers.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

class FarWaves {
 public:
  FarWaves() = default;

  FarWaves(const Layout& layout, const RadialSolutions& table, std::span<const Emitter> emitters,
           std::span<const Excitation> excitations, int count, IsotropicWaves& waves)
      : s_(layout.s()), count_(count), wavenumber_(layout.wavenumber()) {
    const C hankel(0.0, -outgoing_unit(s_));
    for (std::size_t e = 0; e < emitters.size(); ++e) {
      const Emitter& emitter = emitters[e];
      const bool outside = emitter.piece == layout.host();
      complete_ = complete_ && is_near(layout, emitter.radius);
      Lone& lone = lones_.emplace_back(Lone{emitter.current, emitter.families, outside});
      if (emitter.beam) lone.beam = std::make_shared<BeamSpectrum>(*emitter.beam, wavenumber_, 0);
      auto alone = lone_amplitudes(emitter, layout, count, waves);
      for (std::size_t k = 0; k < alone.size(); ++k) {
        Row& row = rows_.emplace_back(Row{outside, std::move(alone[k]), {}});
        const std::vector<Mix>& mix =
            table.track(layout.host(), true).mix[emitter.families[k].channel];
        const Amplitudes& excited = excitations[e][k];
        row.leaving.resize(static_cast<std::size_t>(count));
        for (int i = 0; i < count; ++i) {
          row.leaving[i] =
              (outside ? excited.regular[i] * mix[i].g : excited.outgoing[i]).value() * hankel;
        }
      }
    }
  }

  /// `alone` is the sources' power in the host alone.
  [[nodiscard]] PowerSum radiated(PowerForm& form, const PowerSum& alone) const {
    PowerSum sum = form.sum(count_, [this](std::size_t row, int i) {
      const C total = rows_[row].total(i);
      if (complete_)
        return Factors{total, total, modulus(total) * magnitude(rows_[row].leaving[i])};
      const C change = rows_[row].change(i);
      const C both = total + rows_[row].alone[i];
      return Factors{change, both, magnitude(change) * magnitude(both)};
    });
    if (!complete_) sum.add(alone, 1);
    return sum;
  }

  [[nodiscard]] double scattered(PowerForm& form) const {
    const auto term = [this](std::size_t row, int i) {
      const C change = rows_[row].change(i);
      return Factors{change, change, 0};
    };
    return form.sum(count_, term).value;
  }

  /// The square of the far field, which a lone source of strength 1 brings to 1.
  [[nodiscard]] double intensity(const Triple<double>& direction, FieldPart part) const {
    Fields<double> far = no_fields<double>();
    Buffer<double> modes;
    const Ring ring{modes.shape(std::ptrdiff_t{2} * most_harmonics, count_), 1, {C(0.0), C(0.0)}};
    auto row = rows_.begin();
    for (const Lone& lone : lones_) {
      for (int k = 0; k < std::ssize(lone.families); ++k, ++row) {
        C quarter = s_ == 1 ? C(-1.0) : C(1.0);  // Far out, a wave of order n leads by jⁿ⁺ˢ.
        for (int i = 0; i < count_; ++i, quarter = times_j(quarter)) {
          const C u = row->leaving[i] * quarter * order_weight(i + s_, s_);
          ring.set(k, i, u, -times_j(u));
        }
      }
      add_modes(s_, lone.families, ring, count_, direction, far);
      if (lone.outside != (part == FieldPart::total)) continue;
      const Current& current = lone.current;
      C wave = lone.beam ? lone.beam->far({direction[0], direction[1]})
                         : phasor(wavenumber_ * inner_product(current.position, direction));
      wave = (s_ == 1 ? times_j(wave) : wave) * current.strength * (lone.outside ? 1.0 : -1.0);
      const Triple<double> around = vector_product(current.direction, direction);
      const Triple<double> field =
          current.channel == 0 ? vector_product(direction, around) : around;
      for (int i = 0; i < 3; ++i) far[0][i] = far[0][i] + wave * field[i];
    }
    return squared(far[0][0]) + squared(far[0][1]) + squared(far[0][2]);
  }

 private:
  /// One family's amplitudes of H⁽²⁾ or ξ.
  struct Row {
    bool outside;
    std::vector<C> alone;
    std::vector<C> leaving;  ///< What leaves the body, without the own wave of a source outside it.

    [[nodiscard]] C total(int i) const { return outside ? leaving[i] + alone[i] : leaving[i]; }
    [[nodiscard]] C change(int i) const { return outside ? leaving[i] : leaving[i] - alone[i]; }
  };
  struct Lone {
    Current current;
    std::vector<Family> families;
    bool outside;
    std::shared_ptr<const BeamSpectrum> beam{};
  };

  int s_ = 0;
  int count_ = 0;
  double wavenumber_ = 0;
  bool complete_ = true;
  std::vector<Row> rows_;
  std::vector<Lone> lones_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
