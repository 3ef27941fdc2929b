// Reads points from columns: one as a stack, or a pack of them as the input of `prepare`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cloak/core/columns.hpp"
#include "cloak/solver/prepare.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class T>
CLOAK_INLINE bool repeats(const InputColumn<T>& column) {
  return Access::stride(column) == 0;
}

inline bool is_isotropic(const RegionColumns& region) {
  const auto same = [](const TensorColumns& t) { return t.r == t.phi && t.r == t.z; };
  return same(region.eps) && same(region.mu);
}

inline bool is_covered(const RegionColumns& region) {
  return !region.admittance.empty() || !region.impedance.empty();
}

/// The column of the axis that a channel meets.
inline const std::optional<InputColumn<Complex>>& axis_of(const SheetColumns& sheet, int channel) {
  return channel == 0 ? sheet.z : sheet.phi;
}

struct Points {
  const ProblemColumns* columns = nullptr;
  /// If set, these replace the columns' own, so that each keeps the number that it was given.
  const Frequency* frequencies = nullptr;
  /// If set, where each point's results go, and its index in a failure.
  const std::size_t* places = nullptr;

  [[nodiscard]] std::size_t place(std::size_t i) const { return places ? places[i] : i; }

  [[nodiscard]] Frequency frequency(std::size_t i) const {
    if (frequencies) return frequencies[i];
    return columns->frequency ? hertz((*columns->frequency)[i])
                              : wavelength(metres((*columns->wavelength)[i]));
  }

  [[nodiscard]] Incidence incidence(std::size_t i) const {
    const IncidenceColumns& wave = columns->incidence;
    return {{wave.tm[i], wave.te[i]}, degrees(wave.theta[i])};
  }

  void stack(std::size_t i, Stack& out) const {
    out.frequency = frequency(i);
    out.conductor = columns->conductor;
    out.host = {columns->host.eps[i], columns->host.mu[i]};
    out.convention = columns->convention;
    out.allow_gain = columns->allow_gain;
    out.regions.resize(columns->regions.size());
    const auto tensor = [i](const TensorColumns& t) { return Tensor{t.r[i], t.phi[i], t.z[i]}; };
    for (std::size_t k = 0; k < out.regions.size(); ++k) {
      const RegionColumns& region = columns->regions[k];
      out.regions[k] = {metres(region.radius[i]), {tensor(region.eps), tensor(region.mu)}};
      const auto admittance = [&](int channel) {
        if (const auto& ohms = axis_of(region.impedance, channel)) return reciprocal((*ohms)[i]);
        const auto& siemens = axis_of(region.admittance, channel);
        return siemens ? (*siemens)[i] : Complex(0);
      };
      out.regions[k].sheet = Admittance::axes(admittance(1), admittance(0));
      if (!region.n) continue;
      const Complex n = (*region.n)[i];
      const Split<double> index(n.real(), n.imag());
      out.regions[k].material.eps = to_complex(index * index);
    }
  }
};

/// The point in each lane.
template <class V>
using LanePoints = std::array<std::size_t, lanes<V>>;

template <class V>
CLOAK_INLINE V gather_strided(const double* first, std::ptrdiff_t stride,
                              const LanePoints<V>& points) {
  return gather<V>(
      [&](int k) CLOAK_LAMBDA { return first[static_cast<std::ptrdiff_t>(points[k]) * stride]; });
}

template <class V>
CLOAK_INLINE V gather(const InputColumn<double>& column, const LanePoints<V>& points) {
  if (repeats(column)) return V(column[0]);
  return gather_strided<V>(Access::first(column), Access::stride(column), points);
}

template <class V>
CLOAK_INLINE Split<V> gather(const InputColumn<Complex>& column, const LanePoints<V>& points) {
  if (repeats(column)) return {V(column[0].real()), V(column[0].imag())};
  const double* first = Access::first(column);
  return {gather_strided<V>(first, Access::stride(column), points),
          Access::is_complex(column) ? gather_strided<V>(first + 1, Access::stride(column), points)
                                     : V(0)};
}

/// What `StackInput` is to one problem.
template <class V>
struct PackInput {
  const ProblemColumns* columns;
  const LanePoints<V>* points;
  const std::uint8_t* isotropic;  ///< For each region, whether its columns show that it is.
  const V* free_wavenumber;
  V* doubt;  ///< Set to 1 in a lane that fails a check.

  struct RegionInput {
    const RegionColumns* region;
    const LanePoints<V>* points;
    bool known_isotropic;

    [[nodiscard]] CLOAK_INLINE bool isotropic() const { return known_isotropic; }
    [[nodiscard]] CLOAK_INLINE Split<V> component(int tensor, int axis) const {
      const TensorColumns& t = tensor == 0 ? region->mu : region->eps;
      const bool index = tensor == 1 && axis == 1 && region->n;
      const Split<V> value =
          gather<V>(index ? *region->n : *std::array{&t.r, &t.phi, &t.z}[axis], *points);
      return index ? value * value : value;
    }
  };

  [[nodiscard]] CLOAK_INLINE const ProblemColumns& setting() const { return *columns; }
  [[nodiscard]] CLOAK_INLINE V wavenumber() const { return *free_wavenumber; }
  [[nodiscard]] CLOAK_INLINE std::array<V, 2> host() const {
    return {gather<V>(columns->host.mu, *points), gather<V>(columns->host.eps, *points)};
  }
  [[nodiscard]] CLOAK_INLINE V radius(std::size_t i) const {
    return gather<V>(columns->regions[i].radius, *points);
  }
  [[nodiscard]] CLOAK_INLINE static bool graded(std::size_t /*i*/) { return false; }
  [[nodiscard]] CLOAK_INLINE RegionInput material(std::size_t i) const {
    return {&columns->regions[i], points, isotropic[i] != 0};
  }
  [[nodiscard]] CLOAK_INLINE bool covered(std::size_t i) const {
    return is_covered(columns->regions[i]);
  }
  [[nodiscard]] CLOAK_INLINE Split<V> admittance(std::size_t i, int channel) const {
    const auto& ohms = axis_of(columns->regions[i].impedance, channel);
    const auto& given = ohms ? ohms : axis_of(columns->regions[i].admittance, channel);
    if (!given) return Split<V>(V(0));
    const Split<V> value = gather<V>(*given, *points);
    if (!ohms) return value;
    const Split<V> finite = where_less(V(1e150), magnitude(value), Split<V>(V(0)), inverse(value));
    return where_less(magnitude(value), V(1e-150), Split<V>(V(infinity)), finite);
  }
  template <class Look>
  CLOAK_INLINE void expect(const V& less, const V& more, const Look& /*closer_look*/) const {
    *doubt = where_less(less, more, *doubt, V(1));
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
