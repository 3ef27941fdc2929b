// The derivatives of a pack of problems at normal incidence. Every result changes as a weighted sum
// over the changes in the coefficients, and those are quadratic in the fields at the interfaces. So
// the products of the fields are summed over the modes once for each kind of weight, and a
// derivative then costs no further pass over the modes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "cloak/kernel/field/adjoint_forms.hpp"
#include "cloak/kernel/shell/order_derivative.hpp"
#include "cloak/solver/pack/column_output.hpp"
#include "cloak/solver/scratch.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Whether changing a variable can make an isotropic region anisotropic.
constexpr bool parts_components(Variable variable) {
  const Material change = change_by(variable, 1);
  return change.eps.r != change.eps.phi || change.mu.r != change.mu.phi;
}

template <class V>
class PackAdjoint {
  using C = Split<V>;
  /// The weights, by their place in the tables. Those of the angles follow, two for each.
  enum Weight : std::uint8_t { power, bias, forward, backward, first_angle };

 public:
  /// Notes which sums the outputs need.
  void plan(const OutputColumns& out, std::size_t regions) {
    out_ = &out;
    used_.assign(first_angle + (2 * out.angles.size()), 0);
    each_result(out, [&](const ResultColumns& results) {
      if (&results == &out.results) return;
      const bool removed = wanted(results.extinction) || wanted(results.absorption);
      used_[power] |= removed || wanted(results.scattering) || wanted(results.asymmetry);
      used_[bias] |= wanted(results.asymmetry);
      used_[forward] |= removed;
      used_[backward] |= wanted(results.backscatter);
      if (wants_amplitudes(results)) std::fill(used_.begin() + first_angle, used_.end(), 1);
    });
    needs_.assign(regions, {.fields = wanted(out.frequency_derivative)});
    for (const DerivativeColumns& derivative : out.derivatives) {
      Needs& needs = needs_[derivative.region];
      needs.fields = true;
      if (derivative.variable == Variable::radius) continue;
      needs.medium = true;
      needs.parted = needs.parted || parts_components(derivative.variable);
      if (derivative.region > 0) needs_[derivative.region - 1].fields = true;
    }
  }

  /// Whether a pack can give these derivatives, in a modest amount of memory.
  [[nodiscard]] bool suits(const Body<V>& body) const {
    const std::size_t terms = static_cast<std::size_t>(body.modes.count) + (2 * used_.size());
    return !body.modes.oblique() && !needs_.front().parted && needs_.size() * terms < 200'000;
  }

  /// Call before the solve.
  void trace(Body<V>& body) {
    for (Shell<V>& shell : body.shells) shell.frame = static_cast<int>(shell.region);
    body.modes.trace =
        trace_.shape(std::ssize(body.shells) * body.modes.rows(), body.modes.columns());
  }

  void write(const Body<V>& body, FarField<V>& far, const AngleTable& angles,
             const PackInput<V>& input, const ColumnWriter<V>& writer) {
    body_ = &body;
    far_ = &far;
    angles_ = &angles;
    sum_fields(far.shape(far.count, matched::traced_rows));
    changes_.resize(used_.size());
    compute_with<V>([&]() CLOAK_LAMBDA {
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
        const V unit_rate = one ? V(0) : V(step.re * double(-1 - body.modes.s));
        report(one ? one->results : out_->frequency_derivative, step, unit_rate, writer);
      }
    });
  }

 private:
  struct Needs {
    bool fields = false;  // At the region's outer radius.
    bool medium = false;
    bool parted = false;
  };
  struct FieldSums {
    Quadratic<C> products;
    C beta_integral;
  };

  [[nodiscard]] const Modes<V>& modes() const { return body_->modes; }
  CLOAK_INLINE FieldSums& sums(std::size_t region, int channel, std::size_t weight) {
    return sums_[(((2 * region) + channel) * used_.size()) + weight];
  }

  [[nodiscard]] bool needs_beta(std::size_t region) const {
    const Method method = body_->shells[region].method;
    return region > 0 &&
           (needs_[region].parted || (needs_[region].medium && method == Method::taylor));
  }

  /// Works inward from the surface, where matching gave the factor that makes the fields true.
  void sum_fields(const Rows<double>& results) {
    sums_.resize(2 * needs_.size() * used_.size());
    weights_ = weight_storage_.shape(4, modes().columns());
    const Rows<double> products = product_storage_.shape(3, modes().columns());
    compute_with<V>([&]() CLOAK_LAMBDA {
      find_weights();
      if (used_[bias] != 0) asymmetry_ = asymmetry(*far_);
      for (std::size_t region = needs_.size(); region-- > 0;) {
        const Rows<double> frame = modes().frame(static_cast<int>(region));
        const bool kept =
            needs_beta(region) || (region + 1 < needs_.size() && needs_beta(region + 1));
        for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
          multiply_out(results, frame, c, kept, products);
          for (std::size_t w = 0; needs_[region].fields && w < used_.size(); ++w) {
            if (used_[w] != 0) sums(region, c, w).products = weigh(products, c, w);
          }
        }
      }
    });
    for (std::size_t region = 1; region < needs_.size(); ++region) {
      for (int c = modes().first_channel; needs_beta(region) && c <= modes().last_channel; ++c) {
        sum_beta_integral(region, c, products);
      }
    }
  }

  /// The two weights that differ between the lanes.
  CLOAK_INLINE void find_weights() const {
    for (int i = 0; i < modes().count; ++i) {
      const int n = i + modes().s;
      for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
        weights_.set((2 * power) + c, i * lanes<V>,
                     conjugate(far_->solved(c, n)) * V(multiplicity(double(n), modes().s)));
        if (used_[bias] == 0) continue;
        const std::array<double, 2> own = asymmetry_weights<double>(n);
        C sum = far_->solved(1 - c, n) * V(own[1]) + far_->at(c, n + 1) * V(own[0]);
        if (n > 1) sum = sum + far_->solved(c, n - 1) * V(asymmetry_weights<double>(n - 1)[0]);
        weights_.set((2 * bias) + c, i * lanes<V>, conjugate(sum));
      }
    }
  }

  CLOAK_INLINE void multiply_out(const Rows<double> results, const Rows<double> frame, int channel,
                                 bool kept, const Rows<double> products) const {
    for (int i = 0, end = modes().columns(); i < end; i += lanes<V>) {
      const C factor = results.get<C>(matched::amplitude + channel, i);
      Pair<C> y = get_pair<C>(frame, channel, i);
      y = {y.u * factor, y.w * factor};
      results.set(matched::amplitude + channel, i, factor * frame.get<C>((3 * channel) + 2, i));
      if (kept) set_pair(frame, channel, i, y);
      products.set(0, i, y.u * y.u);
      products.set(1, i, y.u * y.w);
      products.set(2, i, y.w * y.w);
    }
  }

  /// Sums the three rows of `products` over the modes, and the first again times L.
  [[nodiscard]] CLOAK_INLINE Quadratic<C> weigh(const Rows<double> products, int channel,
                                                std::size_t w) const {
    const C zero(V(0));
    Quadratic<C> sum{zero, zero, zero, zero};
    const int s = modes().s;
    const int count = modes().count;
    V n(s);
    if (w < forward) {
      for (int i = 0; i < count * lanes<V>; i += lanes<V>, n = n + 1.0) {
        const C weight = weights_.get<C>((2 * int(w)) + channel, i);
        const C uu = products.get<C>(0, i) * weight;
        sum = {sum.uu + uu, sum.uu_order + uu * V(n * (n + V(s))),
               plus_product(sum.uw, products.get<C>(1, i), weight),
               plus_product(sum.ww, products.get<C>(2, i), weight)};
      }
      return sum;
    }
    const AngleTable::Weights* table =
        w < first_angle ? nullptr : angles_->at((w - first_angle) / 2);
    const V flip(w == backward ? -1 : 1);
    V sign = s == 1 ? flip : V(1);
    for (int i = 0; i < count; ++i, n = n + 1.0, sign = sign * flip) {
      const V weight = table ? V(table[i][w % 2]) : V(multiplicity(n, s) * sign);
      const C uu = products.get<C>(0, i * lanes<V>);
      sum = {sum.uu + uu * weight, sum.uu_order + uu * V(weight * n * (n + V(s))),
             sum.uw + products.get<C>(1, i * lanes<V>) * weight,
             sum.ww + products.get<C>(2, i * lanes<V>) * weight};
    }
    return sum;
  }

  void sum_beta_integral(std::size_t region, int channel, const Rows<double>& products) {
    const auto frame = static_cast<int>(region);
    const auto integrate = [&]<bool Lossless> {
      dispatch<V>(
          modes().instruction_set,
          TangentJob<V, Lossless>{modes(), &body_->shells[region], channel,
                                  modes().frame(frame - 1), false, modes().frame(frame), products});
    };
    body_->real ? integrate.template operator()<true>() : integrate.template operator()<false>();
    compute_with<V>([&]() CLOAK_LAMBDA {
      for (std::size_t w = 0; w < used_.size(); ++w) {
        if (used_[w] != 0)
          sums(region, channel, w).beta_integral = weigh(products, channel, w).uu_order;
      }
    });
  }

  CLOAK_INLINE void add(std::size_t region, int channel, const Quadratic<C>& form) {
    for (std::size_t w = 0; w < used_.size(); ++w) {
      if (used_[w] != 0)
        changes_[w][channel] = form.add(changes_[w][channel], sums(region, channel, w).products);
    }
  }

  /// The weighted sums of δcₙ for a unit change in a variable. Without one, every radius grows by
  /// its own size, which is what a rise in frequency does.
  CLOAK_INLINE void find_changes(const DerivativeColumns* one, const PackInput<V>& input) {
    for (auto& change : changes_) change = {C(V(0)), C(V(0))};
    for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
      if (one && one->variable != Variable::radius) {
        change_medium(*one, c, input.host());
        continue;
      }
      for (std::size_t region = one ? one->region : 0;
           region < (one ? one->region + 1 : needs_.size()); ++region) {
        const Shell<V>& shell = body_->shells[region];
        add(region, c,
            interface_move(jump_across<V>(body_->shells, region, c), shell.outer,
                           one ? inverse(shell.radius) : V(1), modes().s));
      }
    }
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
      add(one.region + end - 1, c, medium.at_end(end));
    for (std::size_t w = 0; needs_beta(one.region) && w < used_.size(); ++w) {
      if (used_[w] == 0) continue;
      changes_[w][c] =
          plus_product(changes_[w][c], medium.by_beta(), sums(one.region, c, w).beta_integral);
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
    const V scattered = both(power) * 2.0;
    // A body that stays lossless removes what it scatters, which has all its digits.
    const V removed = where_less(V(0), V(body_->loss + body_->gain + absolute(step.im)),
                                 V(-both(forward)), scattered);
    const V scattering = unit * (scattered + unit_rate * far.totals.scattered);
    const V extinction =
        unit * (removed + unit_rate * (far.totals.scattered + far.totals.absorbed));
    writer.put(out.scattering, scattering);
    writer.put(out.extinction, extinction);
    writer.put(out.absorption, V(extinction - scattering));
    if (wanted(out.backscatter)) {
      const std::array<C, 2>& own = far.totals.echo;
      const std::array<C, 2>& change = changes_[backward];
      const C rate = s == 1 ? conjugate(own[1] - own[0]) * (change[1] - change[0])
                            : dot(C(conjugate(own[0]) * share[0]), change[0],
                                  C(conjugate(own[1]) * share[1]), change[1]) *
                                  V(2);
      writer.put(out.backscatter, V(unit * ((rate * step).re + unit_rate * far.totals.backward)));
    }
    if (wanted(out.asymmetry)) {
      writer.put(out.asymmetry, per_scattered(V(both(bias) - asymmetry_ * scattered), far));
    }
    for (std::size_t k = 0; wants_amplitudes(out) && k < out_->angles.size(); ++k) {
      const std::array<C, 2>& even = changes_[first_angle + (2 * k)];
      const std::array<C, 2>& odd = changes_[first_angle + (2 * k) + 1];
      const std::array<C, 2> rate = s == 1 ? std::array{-(even[1] + odd[0]), -(odd[1] + even[0])}
                                           : polarized(far, even[0], even[1], C(V(0)));
      writer.put_amplitudes(out, s, k, {rate[0] * step, rate[1] * step});
    }
  }

  V asymmetry_{};
  const OutputColumns* out_ = nullptr;
  const Body<V>* body_ = nullptr;
  const FarField<V>* far_ = nullptr;
  const AngleTable* angles_ = nullptr;
  std::vector<std::uint8_t> used_;
  std::vector<Needs> needs_;
  std::vector<FieldSums> sums_;
  std::vector<std::array<C, 2>> changes_;  // For each weight and channel.
  Buffer<double> trace_, weight_storage_, product_storage_;
  Rows<double> weights_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
