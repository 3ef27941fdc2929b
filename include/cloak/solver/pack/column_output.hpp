// Writes the results of one problem, or of a pack, to their columns.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "cloak/solver/mode_sums.hpp"
#include "cloak/solver/pack/column_input.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class T>
CLOAK_INLINE bool wanted(const OutputColumn<T>& column) {
  return Access::first(column) != nullptr;
}

/// A sphere's two amplitudes, or a cylinder's.
inline std::array<const OutputColumn<Complex>*, 2> amplitude_columns(const ResultColumns& out,
                                                                     int s) {
  return s == 1 ? std::array{&out.s1, &out.s2} : std::array{&out.co, &out.cross};
}

inline bool wants_amplitudes(const ResultColumns& out) {
  return wanted(out.s1) || wanted(out.s2) || wanted(out.co) || wanted(out.cross);
}

inline bool wanted(const ResultColumns& out) {
  return wanted(out.scattering) || wanted(out.extinction) || wanted(out.absorption) ||
         wanted(out.backscatter) || wanted(out.asymmetry) || wants_amplitudes(out);
}

inline bool wants_coefficients(const CoefficientColumns& out) {
  return wanted(out.a) || wanted(out.b) || wanted(out.co) || wanted(out.cross);
}

inline bool wants_derivatives(const OutputColumns& out) {
  return !out.derivatives.empty() || wanted(out.frequency_derivative);
}

/// Calls `visit(results)` for the results themselves, and for each derivative of them.
template <class Outputs, class Visit>
void each_result(Outputs& out, const Visit& visit) {
  visit(out.results);
  for (auto& derivative : out.derivatives) visit(derivative.results);
  visit(out.frequency_derivative);
}

/// Calls `visit(column, name, values at a point, s)` for every column. s is 1 for what only a
/// sphere has, 0 for a cylinder, and −1 for both.
template <class Outputs, class Visit>
void each_column(Outputs& out, const Visit& visit) {
  each_result(out, [&](auto& results) {
    visit(results.scattering, "scattering", 1, -1);
    visit(results.extinction, "extinction", 1, -1);
    visit(results.absorption, "absorption", 1, -1);
    visit(results.backscatter, "backscatter", 1, -1);
    visit(results.asymmetry, "asymmetry", 1, 1);
    visit(results.s1, "s1", out.angles.size(), 1);
    visit(results.s2, "s2", out.angles.size(), 1);
    visit(results.co, "co", out.angles.size(), 0);
    visit(results.cross, "cross", out.angles.size(), 0);
  });
  const auto orders = static_cast<std::size_t>(out.coefficients.orders);
  visit(out.coefficients.a, "coefficients.a", orders, 1);
  visit(out.coefficients.b, "coefficients.b", orders, 1);
  visit(out.coefficients.co, "coefficients.co", (2 * orders) + 1, 0);
  visit(out.coefficients.cross, "coefficients.cross", (2 * orders) + 1, 0);
  visit(out.error_estimate, "error_estimate", 1, -1);
}

template <class T>
CLOAK_INLINE T& cell(const OutputColumn<T>& column, std::size_t place, std::size_t k) {
  return Access::first(column)[(static_cast<std::ptrdiff_t>(place) * Access::stride(column)) +
                               (static_cast<std::ptrdiff_t>(k) * Access::inner_stride(column))];
}

/// Marks a failed point.
inline void write_nan(const OutputColumns& out, std::size_t place) {
  each_column(out,
              [place]<class T>(const OutputColumn<T>& column, const char*, std::size_t width, int) {
                for (std::size_t k = 0; wanted(column) && k < width; ++k) {
                  cell(column, place, k) = T(1) * std::numeric_limits<double>::quiet_NaN();
                }
              });
}

/// The weights of the orders at each angle, which all the problems of a batch share.
class AngleTable {
 public:
  using Weights = std::array<double, 2>;

  /// Makes room for this many modes.
  void cover(const std::vector<Angle>& angles, int s, int count) {
    if (count <= count_) return;
    count_ = count + (count / 4);
    weights_.clear();
    for (const Angle angle : angles) {
      AngularWeights<double> next(angle, s);
      for (int i = 0; i < count_; ++i) weights_.push_back(next.next());
    }
  }

  /// Gives an angle's weights, one order after another.
  struct Reader {
    const Weights* next;
    CLOAK_INLINE Weights operator()() { return *next++; }
  };
  [[nodiscard]] Reader reader(std::size_t angle) const {
    return {weights_.data() + (angle * static_cast<std::size_t>(count_))};
  }

 private:
  int count_ = 0;
  std::vector<Weights> weights_;
};

template <class V>
struct ColumnWriter {
  LanePoints<V> places;
  Convention convention;

  CLOAK_INLINE void put(const OutputColumn<double>& column, const V& value) const {
    if (!wanted(column)) return;
    const OutputColumn<double> own = column;
    CLOAK_UNROLL
    for (int k = 0; k < lanes<V>; ++k) cell(own, places[k], 0) = lane(value, k);
  }

  /// Takes the value from engineering signs to the batch's own.
  CLOAK_INLINE void put(const OutputColumn<Complex>& column, std::size_t index,
                        const Split<V>& value) const {
    if (!wanted(column)) return;
    const OutputColumn<Complex> own = column;
    const V imaginary = convention == Convention::physics ? V(-value.im) : value.im;
    CLOAK_UNROLL
    for (int k = 0; k < lanes<V>; ++k)
      cell(own, places[k], index) = {lane(value.re, k), lane(imaginary, k)};
  }

  CLOAK_INLINE void put_amplitudes(const ResultColumns& out, int s, std::size_t angle,
                                   const std::array<Split<V>, 2>& both) const {
    for (int k = 0; k < 2; ++k) put(*amplitude_columns(out, s)[k], angle, both[k]);
  }

  CLOAK_INLINE void cross_sections(const ResultColumns& out, const FarField<V>& far) const {
    const std::array<V, 4> values{far.scattering(), far.extinction(), far.absorption(),
                                  far.backscatter()};
    put(out.scattering, values[0]);
    put(out.extinction, values[1]);
    put(out.absorption, values[2]);
    put(out.backscatter, values[3]);
  }

  /// All else but derivatives. `weights(angle)` gives what `amplitudes` needs.
  template <class Weights>
  CLOAK_INLINE void details(const OutputColumns& out, const FarField<V>& far,
                            const Weights& weights) const {
    const int s = far.wave.s;
    put(out.error_estimate, far.error);
    if (wanted(out.results.asymmetry)) put(out.results.asymmetry, asymmetry(far));
    for (std::size_t k = 0; wants_amplitudes(out.results) && k < out.angles.size(); ++k) {
      put_amplitudes(out.results, s, k, amplitudes(far, weights(k)));
    }
    const CoefficientColumns& asked = out.coefficients;
    const int lowest = s == 1 ? 1 : -asked.orders;
    if (!wants_coefficients(asked)) return;
    for (int n = lowest; n <= asked.orders; ++n) {
      const std::array<Split<V>, 2> both = coefficients_of_order(far, n);
      put(s == 1 ? asked.a : asked.co, n - lowest, both[0]);
      put(s == 1 ? asked.b : asked.cross, n - lowest, both[1]);
    }
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
