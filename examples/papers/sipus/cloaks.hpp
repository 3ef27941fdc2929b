// The cloaks of Sipus, Bojanjac, Ivsic and Komljenovic (2011), "Metamaterial-based cylinders used
// for invisible cloak realization". Tables are numbered as in that report.
#pragma once

#include <array>
#include <cloak/cloak.hpp>
#include <cstddef>
#include <string>
#include <vector>

namespace papers::sipus {

using namespace cloak;
using namespace cloak::literals;
using Cylinder = Scatterer<Cylinder2D>;
using Sphere = Scatterer<Sphere3D>;

inline constexpr Frequency frequency = 8.5_GHz;
inline constexpr Length lambda = frequency.wavelength();

/// The radii of the conductor and of the cloak.
struct Size {
  Length a = 2.71_cm;
  Length b = 5.89_cm;
};

/// The report calls its usual conductor, of 1.537 wavelengths, 1.5.
inline Size of_diameter(double wavelengths, double ratio = Size{}.b / Size{}.a) {
  const Length a = wavelengths == 1.5 ? Size{}.a : wavelengths * lambda / 2;
  return {a, ratio * a};
}

inline Cylinder bare(Size size = {}) { return {{size.a, pec}}; }

/// σ/2a
template <class Body>
double width(const Body& body, const Incidence& wave = {}, Frequency f = frequency) {
  return body.solve(f, wave).scattering() / Cylinder2D::shadow(body.core().radius);
}

template <Transform T>
Cylinder layered(int layers = 10, Size size = {}) {
  return Scatterer<Cylinder2D, Uniaxial, T>{{size.a, pec}, {size.b, layers}};
}

inline Cylinder split_rings(double ratio = 1.02, double loss = 0) {
  return Scatterer<Cylinder2D, Dispersive, Schurig>{
      {Size{}.a, pec},
      {.radius = Size{}.b,
       .layers = 10,
       .dispersion = {ResonatorModel::lorentz, frequency, ratio, loss}}};
}

inline Cylinder wires(double loss = 0) {
  return Scatterer<Cylinder2D, Dispersive, Cai>{
      {Size{}.a, pec},
      {.radius = Size{}.b,
       .layers = 10,
       .dispersion = {.model = ResonatorModel::drude, .frequency = frequency, .loss = loss}}};
}

/// Equally thick rings with one ε. `mu_r(i)` gives the radial permeability of ring i.
template <Medium M, class Radial>
Scatterer<Cylinder2D, M> rings_of(std::size_t count, double eps, const Radial& mu_r, Size size) {
  std::vector<Layer<M>> layers(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double depth = static_cast<double>(i + 1) / static_cast<double>(count);
    layers[i] = {size.a + (size.b - size.a) * depth, {eps, {mu_r(i), 1.0, 1.0}}};
  }
  return {{size.a, pec}, std::move(layers)};
}

/// `values` are ε, and then each ring's μ_r from the inside out.
inline Scatterer<Cylinder2D, Uniaxial> rings(Values values, Size size = {}) {
  return rings_of<Uniaxial>(
      values.size() - 1, values[0], [&](std::size_t i) { return values[i + 1]; }, size);
}

/// The same as split rings, which have those values at the design frequency.
inline Scatterer<Cylinder2D, Dispersive> resonators(Values values, double loss = 0) {
  const auto mu_r = [&](std::size_t i) {
    return Lorentz::fit(values[i + 1], frequency, 1.02, loss);
  };
  return rings_of<Dispersive>(values.size() - 1, values[0], mu_r, {});
}

/// The report's search space.
inline std::vector<Parameter> ring_parameters(int count) {
  std::vector<Parameter> parameters{{"eps", 1, 10}};
  for (int i = 1; i <= count; ++i)
    parameters.push_back({"mu_" + std::to_string(i), 0.001, 1, Scale::log});
  return parameters;
}

inline Design<Cylinder2D> ring_design(int count, Size size = {}) {
  return {ring_parameters(count), [size](Values values) { return rings(values, size); }};
}

inline Design<Cylinder2D> resonator_design(int count, double loss) {
  return {ring_parameters(count), [loss](Values values) { return resonators(values, loss); }};
}

inline Cylinder table_3_1() {
  constexpr std::array zeros{8.4901, 8.4344, 8.3657, 8.2953, 8.2237,
                             8.1597, 8.0932, 8.0336, 7.9804, 7.9258};
  constexpr std::array poles{3.98772, 4.89096, 5.35577, 5.63920, 5.80921,
                             5.95249, 6.02870, 6.09923, 6.16397, 6.20024};
  const auto mu_r = [&](std::size_t i) {
    return Lorentz{poles.at(i) * 1_GHz, zeros.at(i) * 1_GHz};
  };
  const double slope = Size{}.b / (Size{}.b - Size{}.a);
  return rings_of<Dispersive>(10, slope * slope, mu_r, {});
}

inline constexpr std::array table_4_4{3.858, 0.056, 0.025, 0.010, 0.092, 0.587,
                                      0.046, 0.216, 0.999, 0.076, 0.616};
inline constexpr std::array table_4_4_lossy{3.813, 0.020, 0.016, 0.020, 0.078, 0.192,
                                            0.068, 0.193, 0.500, 0.093, 0.503};
inline constexpr std::array table_4_5{3.841, 0.021, 0.123, 0.218};
inline constexpr std::array table_5_1{3.433, 0.065, 0.156, 0.255};

struct FreeRadiusDesign {
  double diameter;  ///< In wavelengths.
  double ratio;     ///< b/a
  std::array<double, 4> values;
  const char* published;
};

inline constexpr std::array<FreeRadiusDesign, 4> table_4_6{
    {{0.5, 1.924, {8.4627, 0.8687, 0.0050, 0.3186}, "0.009"},  // NOLINT(*-std-numbers): not 1/π
     {1.0, 1.580, {8.0124, 1.0, 0.0145, 0.1566}, "0.206"},
     {1.5, 2.246, {3.5321, 0.0251, 0.1332, 0.2449}, "0.440"},
     {2.0, 1.848, {4.5858, 0.0242, 0.1071, 0.1822}, "0.561"}}};

/// The angle of incidence below which the gain is first lost.
inline Angle lowest_useful_angle(const Cylinder& body, Polarization wave) {
  const auto useful = [&](Angle theta) { return body.gain(frequency, {wave, theta}) > 1; };
  Angle theta = 90_deg;
  for (Angle step = 1_deg; step > 5e-6_deg; step = step / 10) {
    while (theta > step && useful(theta - step)) theta = theta - step;
  }
  return theta;
}

inline constexpr Length sphere_radius = 2.645_cm;

/// Pendry's cloak in five layers, out to `ratio` times the conductor's radius.
inline Sphere pendry(double ratio) {
  return Scatterer<Sphere3D, Uniaxial, Linear>{{sphere_radius, pec}, {ratio * sphere_radius, 5}};
}

/// `v` is the inner layer's radius in cm, the shared ε_t and μ_t, and then ε_r and μ_r of each
/// layer.
inline Scatterer<Sphere3D, Uniaxial> two_layers(Values v, Length outer = 1.06 * sphere_radius) {
  const auto medium = [&](double eps_r, double mu_r) {
    return Uniaxial{Tensor::uniaxial(eps_r, v[1]), Tensor::uniaxial(mu_r, v[2])};
  };
  return {{sphere_radius, pec}, {{v[0] * 1_cm, medium(v[3], v[4])}, {outer, medium(v[5], v[6])}}};
}

inline Sphere table_6_1() {
  return two_layers(std::array{2.7328, 3.9223, 2.3165, 3.0994, 1.8378, 0.9086, 0.8540}, 2.8006_cm);
}

}  // namespace papers::sipus
