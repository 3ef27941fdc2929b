// Many problems, and their results, as columns of plain SI numbers.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "cloak/core/column.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/core/variable.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A `Tensor` for each point.
struct TensorColumns {
  InputColumn<Complex> r{1};
  InputColumn<Complex> phi{1};
  InputColumn<Complex> z{1};

  TensorColumns() = default;
  /// Isotropic, from anything that makes a column.
  template <class Values>
    requires(!std::same_as<std::remove_cvref_t<Values>, TensorColumns> &&
             std::convertible_to<Values, InputColumn<Complex>>)
  TensorColumns(Values&& values) : r(std::forward<Values>(values)), phi(r), z(r) {}
  TensorColumns(const InputColumn<Complex>& radial, const InputColumn<Complex>& azimuthal,
                const InputColumn<Complex>& axial)
      : r(radial), phi(azimuthal), z(axial) {}

  static TensorColumns uniaxial(const InputColumn<Complex>& r, const InputColumn<Complex>& t) {
    return {r, t, t};
  }
};

/// A sheet for each point. An axis without a column has no sheet.
struct SheetColumns {
  std::optional<InputColumn<Complex>> phi{};
  std::optional<InputColumn<Complex>> z{};

  SheetColumns() = default;
  /// The same along both axes, from anything that makes a column.
  template <class Values>
    requires(!std::same_as<std::remove_cvref_t<Values>, SheetColumns> &&
             std::convertible_to<Values, InputColumn<Complex>>)
  SheetColumns(Values&& values) : phi(InputColumn<Complex>(std::forward<Values>(values))), z(phi) {}

  static SheetColumns axes(const std::optional<InputColumn<Complex>>& phi,
                           const std::optional<InputColumn<Complex>>& z) {
    SheetColumns both;
    both.phi = phi;
    both.z = z;
    return both;
  }

  [[nodiscard]] bool empty() const { return !phi && !z; }
};

/// The core, or one layer.
struct RegionColumns {
  InputColumn<double> radius{0};  ///< The outer one, in metres.
  TensorColumns eps{};
  TensorColumns mu{};
  std::optional<InputColumn<Complex>> n{};  ///< A refractive index, in place of `eps` and `mu`.
  /// The sheet on its outer surface, in siemens or in ohms. Each axis takes one or the other.
  SheetColumns admittance{};
  SheetColumns impedance{};
};

struct HostColumns {
  InputColumn<double> eps{1};
  InputColumn<double> mu{1};
};

/// The wave on a cylinder: the parts of its `JonesVector`, and its angle from the axis.
struct IncidenceColumns {
  InputColumn<Complex> tm{1};
  InputColumn<Complex> te{0};
  InputColumn<double> theta{90};  ///< In degrees.

  friend bool operator==(const IncidenceColumns&, const IncidenceColumns&) = default;
};

/// Problems that have the same regions and the same kind of core.
struct ProblemColumns {
  std::size_t points = 0;
  std::optional<InputColumn<double>> frequency{};   ///< In hertz.
  std::optional<InputColumn<double>> wavelength{};  ///< In metres, in vacuum. Give one of the two.
  std::vector<RegionColumns> regions{};             ///< The core, and then the layers outward.
  std::optional<Conductor> conductor{};
  HostColumns host{};
  IncidenceColumns incidence{};
  Convention convention = Convention::engineering;
  bool allow_gain = false;
};

/// Results that can also be differentiated. They are named as in `Response`.
struct ResultColumns {
  OutputColumn<double> scattering{};
  OutputColumn<double> extinction{};
  OutputColumn<double> absorption{};
  OutputColumn<double> backscatter{};
  OutputColumn<double> asymmetry{};  ///< Of a sphere.
  /// The amplitudes, with a value for each angle: a sphere's, and then a cylinder's.
  OutputColumn<Complex> s1{};
  OutputColumn<Complex> s2{};
  OutputColumn<Complex> co{};
  OutputColumn<Complex> cross{};
};

/// A sphere's aₙ and bₙ for n from 1 to `orders`, or a cylinder's cₙ and dₙ from −`orders` to
/// `orders`.
struct CoefficientColumns {
  int orders = 0;
  OutputColumn<Complex> a{};
  OutputColumn<Complex> b{};
  OutputColumn<Complex> co{};
  OutputColumn<Complex> cross{};
};

/// The derivatives that `Gradient::with_respect_to(region, variable, direction)` gives.
struct DerivativeColumns {
  std::size_t region = 0;
  Variable variable = Variable::radius;
  InputColumn<Complex> direction{1};
  ResultColumns results{};
};

/// All that is asked of a batch.
struct OutputColumns {
  ResultColumns results{};
  std::vector<Angle> angles{};  ///< Of the amplitudes.
  CoefficientColumns coefficients{};
  OutputColumn<double> error_estimate{};
  std::vector<DerivativeColumns> derivatives{};
  ResultColumns frequency_derivative{};  ///< Per hertz, with the tensors held fixed.
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
