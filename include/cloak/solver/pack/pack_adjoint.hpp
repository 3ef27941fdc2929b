// The derivatives of a pack of problems at normal incidence, from the weighted sums of its fields.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "cloak/solver/pack/weighted_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class V>
class PackAdjoint {
  using C = Split<V>;

 public:
  WeightedFields<V> fields;

  void write(const OutputColumns& out, const Body<V>& body, FarField<V>& far,
             const AngleTable& angles, const PackInput<V>& input, const ColumnWriter<V>& writer) {
    out_ = &out;
    body_ = &body;
    far_ = &far;
    fields.sum(body, far, angles);
    changes_.resize(fields.weights());
    compute_with<V>([&]() CLOAK_LAMBDA {
      if (fields.uses(weighted::bias)) asymmetry_ = asymmetry(far);
      const std::vector<DerivativeColumns>& asked = out_->derivatives;
      for (std::size_t k = 0; k <= asked.size(); ++k) {
        if (k == asked.size() && !wanted(out_->frequency_derivative)) break;
        const DerivativeColumns* one = k < asked.size() ? &asked[k] : nullptr;
        // The real and the imaginary direction of one variable share their work.
        if (k == 0 || !one || one->region != one[-1].region || one->variable != one[-1].variable) {
          find_changes(one, input);
        }
        C step(V(2 * pi<double>() / speed_of_light) / input.wavenumber());
        if (one) step = gather<V>(one->direction, *input.points);
        if (one && one->variable == Variable::radius) step.im = V(0);
        if (writer.convention == Convention::physics) step = conjugate(step);
        // As b is jYη, a real step then means a lossless one, as it does for a medium.
        if (one && is_of_sheet(one->variable)) step = C(-step.im, step.re);
        const V unit_rate = one ? V(0) : V(step.re * double(-1 - body.modes.s));
        report(one ? one->results : out_->frequency_derivative, step, unit_rate, writer);
      }
    });
  }

 private:
  [[nodiscard]] const Modes<V>& modes() const { return body_->modes; }

  CLOAK_INLINE void add(int frame, int channel, const Quadratic<C>& form) {
    for (std::size_t w = 0; w < fields.weights(); ++w) {
      if (fields.uses(w))
        changes_[w][channel] =
            form.add(changes_[w][channel], fields.sums(frame, channel, w).products);
    }
  }

  /// The weighted sums of δcₙ for a unit change in a variable. Without one, every radius grows by
  /// its own size, which is what a rise in frequency does.
  CLOAK_INLINE void find_changes(const DerivativeColumns* one, const PackInput<V>& input) {
    for (auto& change : changes_) change = {C(V(0)), C(V(0))};
    for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
      if (one && one->variable != Variable::radius) {
        is_of_sheet(one->variable) ? change_sheet(*one, c, input.host())
                                   : change_medium(*one, c, input.host());
        continue;
      }
      for (std::size_t region = one ? one->region : 0;
           region < (one ? one->region + 1 : body_->shells.size()); ++region) {
        const Shell<V>& shell = body_->shells[region];
        for (int frame = shell.frame; frame <= outer_frame(shell); ++frame) {
          const ChannelTerms<V> terms = frame == shell.frame
                                            ? jump_across<V>(body_->shells, region, c)
                                            : beyond_sheet<V>(body_->shells, region, c, modes().s);
          add(frame, c,
              interface_move(terms, shell.outer, one ? inverse(shell.radius) : V(1), modes().s));
        }
      }
    }
  }

  CLOAK_INLINE void change_sheet(const DerivativeColumns& one, int c,
                                 const std::array<V, 2>& host) {
    const Admittance unit = sheet_change_by(one.variable, 1);
    if ((c == 0 ? unit.z : unit.phi) == 0.0) return;
    const Shell<V>& shell = body_->shells[one.region];
    const V impedance = root(V(host[0] / host[1])) * vacuum_impedance;
    const bool inverted = is_impedance(one.variable);
    add(outer_frame(shell), c,
        sheet_change(shell, c, modes().s, C(inverted ? V(-inverse(impedance)) : impedance),
                     inverted));
  }

  CLOAK_INLINE void change_medium(const DerivativeColumns& one, int c,
                                  const std::array<V, 2>& host) {
    const Shell<V>& shell = body_->shells[one.region];
    if (shell.method == Method::wall) return;
    const Material unit = change_by(one.variable, 1);
    const Tensor& own = c == 0 ? unit.mu : unit.eps;
    const Tensor& other = c == 0 ? unit.eps : unit.mu;
    const V over_host = inverse(host[unit.eps == Tensor(0.0) ? 0 : 1]);
    const MediumChange<V> medium(shell, c, modes().s,
                                 {C(over_host * own.phi.real()), C(over_host * own.r.real()),
                                  C(over_host * other.z.real())});
    CLOAK_ROLLED
    for (int end = one.region == 0 ? 1 : 0; end < 2; ++end)
      add(shell.frame + end - 1, c, medium.at_end(end));
    for (std::size_t w = 0; fields.needs_beta(one.region) && w < fields.weights(); ++w) {
      if (!fields.uses(w)) continue;
      changes_[w][c] = plus_product(changes_[w][c], medium.by_beta(),
                                    fields.sums(shell.frame, c, w).beta_integral);
    }
  }

  /// `unit_rate` is that of the logarithm of 1/k or 1/k², which cross sections hold.
  CLOAK_INLINE void report(const ResultColumns& out, const C& step, const V& unit_rate,
                           const ColumnWriter<V>& writer) const {
    const FarField<V>& far = *far_;
    const int s = modes().s;
    const V unit = far.unit();
    const std::array<V, 2> share{squared(far.jones[0]), squared(far.jones[1])};
    const auto both = [&](int w) CLOAK_LAMBDA {
      return V(((changes_[w][0] * share[0] + changes_[w][1] * share[1]) * step).re);
    };
    const V scattered = both(weighted::power) * 2.0;
    // A body that stays lossless removes what it scatters, which has all its digits.
    const V removed = where_less(V(0), V(body_->loss + body_->gain + absolute(step.im)),
                                 V(-both(weighted::forward)), scattered);
    const V scattering = unit * (scattered + unit_rate * far.totals.scattered);
    const V extinction =
        unit * (removed + unit_rate * (far.totals.scattered + far.totals.absorbed));
    writer.put(out.scattering, scattering);
    writer.put(out.extinction, extinction);
    writer.put(out.absorption, V(extinction - scattering));
    if (wanted(out.backscatter)) {
      const std::array<C, 2>& own = far.totals.echo;
      const std::array<C, 2>& change = changes_[weighted::backward];
      const C rate = s == 1 ? conjugate(own[1] - own[0]) * (change[1] - change[0])
                            : dot(C(conjugate(own[0]) * share[0]), change[0],
                                  C(conjugate(own[1]) * share[1]), change[1]) *
                                  V(2);
      writer.put(out.backscatter, V(unit * ((rate * step).re + unit_rate * far.totals.backward)));
    }
    if (wanted(out.asymmetry)) {
      writer.put(out.asymmetry,
                 per_scattered(V(both(weighted::bias) - asymmetry_ * scattered), far));
    }
    for (std::size_t k = 0; wants_amplitudes(out) && k < out_->angles.size(); ++k) {
      const std::array<C, 2>& even = changes_[weighted::first_angle + (2 * k)];
      const std::array<C, 2>& odd = changes_[weighted::first_angle + (2 * k) + 1];
      const std::array<C, 2> rate = s == 1 ? std::array{-(even[1] + odd[0]), -(odd[1] + even[0])}
                                           : polarized(far, even[0], even[1], C(V(0)));
      writer.put_amplitudes(out, s, k, {rate[0] * step, rate[1] * step});
    }
  }

  V asymmetry_{};
  const OutputColumns* out_ = nullptr;
  const Body<V>* body_ = nullptr;
  const FarField<V>* far_ = nullptr;
  std::vector<std::array<C, 2>> changes_;  // For each weight and channel.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
