// The products of a pack's fields at the interfaces, summed over the modes. Every result changes as
// a weighted sum over the changes in the coefficients, and those are quadratic in these fields. So
// one sum for each kind of weight serves every derivative, with no further pass over the modes.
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

/// The kinds of weight, by their place in the tables. Each angle has two.
namespace weighted {
inline constexpr int power = 0;
inline constexpr int bias = 1;  ///< Of the asymmetry.
inline constexpr int forward = 2;
inline constexpr int backward = 3;
inline constexpr int first_angle = 4;
}  // namespace weighted

/// Whether changing a variable can make an isotropic region anisotropic.
constexpr bool parts_components(Variable variable) {
  const Material change = change_by(variable, 1);
  return change.eps.r != change.eps.phi || change.mu.r != change.mu.phi;
}

template <class V>
class WeightedFields {
  using C = Split<V>;

 public:
  struct FieldSums {
    Quadratic<C> products;
    C beta_integral;
  };

  /// Notes which sums the outputs need.
  void plan(const OutputColumns& out, std::size_t regions) {
    used_.assign(weighted::first_angle + (2 * out.angles.size()), 0);
    each_result(out, [&](const ResultColumns& results) {
      if (&results == &out.results) return;
      const bool removed = wanted(results.extinction) || wanted(results.absorption);
      used_[weighted::power] |= removed || wanted(results.scattering) || wanted(results.asymmetry);
      used_[weighted::bias] |= wanted(results.asymmetry);
      used_[weighted::forward] |= removed;
      used_[weighted::backward] |= wanted(results.backscatter);
      if (wants_amplitudes(results))
        std::fill(used_.begin() + weighted::first_angle, used_.end(), 1);
    });
    needs_.assign(regions, {.fields = wanted(out.frequency_derivative)});
    for (const DerivativeColumns& derivative : out.derivatives) {
      Needs& needs = needs_[derivative.region];
      needs.fields = true;
      if (derivative.variable == Variable::radius || is_of_sheet(derivative.variable)) continue;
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
    int frames = 0;
    for (Shell<V>& shell : body.shells) {
      shell.frame = frames++;
      if (shell.covered) shell.sheet_frame = frames++;
    }
    body.modes.trace =
        trace_.shape(std::ptrdiff_t{frames} * body.modes.rows(), body.modes.columns());
  }

  /// Works inward from the surface, where matching gave the factor that makes the fields true.
  void sum(const Body<V>& body, FarField<V>& far, const AngleTable& angles) {
    body_ = &body;
    far_ = &far;
    angles_ = &angles;
    const Rows<double> results = far.shape(far.count, matched::traced_rows);
    sums_.resize(2 * static_cast<std::size_t>(outer_frame(body.shells.back()) + 1) * used_.size());
    weights_ = weight_storage_.shape(4, modes().columns());
    const Rows<double> products = product_storage_.shape(3, modes().columns());
    compute_with<V>([&]() CLOAK_LAMBDA {
      find_weights();
      for (std::size_t region = needs_.size(); region-- > 0;) {
        const Shell<V>& shell = body.shells[region];
        const bool kept =
            needs_beta(region) || (region + 1 < needs_.size() && needs_beta(region + 1));
        for (int frame = outer_frame(shell); frame >= shell.frame; --frame) {
          for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
            multiply_out(results, modes().frame(frame), c, kept, products);
            for (std::size_t w = 0; needs_[region].fields && w < used_.size(); ++w) {
              if (used_[w] != 0) sums(frame, c, w).products = weigh(products, c, w);
            }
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

  [[nodiscard]] CLOAK_INLINE std::size_t weights() const { return used_.size(); }
  [[nodiscard]] CLOAK_INLINE bool uses(std::size_t weight) const { return used_[weight] != 0; }
  CLOAK_INLINE FieldSums& sums(int frame, int channel, std::size_t weight) {
    return sums_[(static_cast<std::size_t>((2 * frame) + channel) * used_.size()) + weight];
  }

  [[nodiscard]] bool needs_beta(std::size_t region) const {
    const Method method = body_->shells[region].method;
    return region > 0 &&
           (needs_[region].parted || (needs_[region].medium && method == Method::taylor));
  }

 private:
  struct Needs {
    bool fields = false;  // At the region's outer radius.
    bool medium = false;
    bool parted = false;
  };

  [[nodiscard]] const Modes<V>& modes() const { return body_->modes; }

  /// The two weights that differ between the lanes.
  CLOAK_INLINE void find_weights() const {
    for (int i = 0; i < modes().count; ++i) {
      const int n = i + modes().s;
      for (int c = modes().first_channel; c <= modes().last_channel; ++c) {
        weights_.set((2 * weighted::power) + c, i * lanes<V>,
                     conjugate(far_->solved(c, n)) * V(multiplicity(double(n), modes().s)));
        if (used_[weighted::bias] == 0) continue;
        const std::array<double, 2> own = asymmetry_weights<double>(n);
        C sum = far_->solved(1 - c, n) * V(own[1]) + far_->at(c, n + 1) * V(own[0]);
        if (n > 1) sum = sum + far_->solved(c, n - 1) * V(asymmetry_weights<double>(n - 1)[0]);
        weights_.set((2 * weighted::bias) + c, i * lanes<V>, conjugate(sum));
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
    if (w < weighted::forward) {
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
        w < weighted::first_angle ? nullptr : angles_->reader((w - weighted::first_angle) / 2).next;
    const V flip(w == weighted::backward ? -1 : 1);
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
    const int frame = body_->shells[region].frame;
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
          sums(frame, channel, w).beta_integral = weigh(products, channel, w).uu_order;
      }
    });
  }

  const Body<V>* body_ = nullptr;
  const FarField<V>* far_ = nullptr;
  const AngleTable* angles_ = nullptr;
  std::vector<std::uint8_t> used_;
  std::vector<Needs> needs_;
  std::vector<FieldSums> sums_;
  Buffer<double> trace_, weight_storage_, product_storage_;
  Rows<double> weights_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
