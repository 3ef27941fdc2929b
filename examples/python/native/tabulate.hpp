// Evaluates a model at each frequency of an array.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

#include "native/common.hpp"

namespace cloak::python {

using Frequencies = nb::ndarray<const double, nb::c_contig>;

/// Writes `at(frequency)` for each one. Unless it is `strict`, a refused one gets `failed`.
template <class T, class At>
void tabulate(const Frequencies& hz, const OutputArray& out, bool strict, const T& failed,
              const At& at) {
  auto* to = storage_of<T>(out, hz.size());
  for (std::size_t i = 0; i < hz.size(); ++i) {
    try {
      const double f = hz.data()[i];
      if (!(f > 0 && f < HUGE_VAL)) refuse("frequency: it must be positive and finite");
      to[i] = at(hertz(f));
    } catch (const Error&) {
      if (strict) throw;
      to[i] = failed;
    }
  }
}

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

}  // namespace cloak::python
