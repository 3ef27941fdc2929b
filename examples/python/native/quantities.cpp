// The library's `Quantity`, with words for its choices.
#include <cstddef>
#include <span>

#include "native/bodies.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

using Angles = std::vector<double>;
using Word = std::string_view;

CrossSection cross_section_of(Word word) {
  return named<CrossSection>("of", word, {"scattering", "extinction", "absorption", "backscatter"});
}

FieldVector vector_of(Word word) { return named<FieldVector>("vector", word, {"E", "eta0_H"}); }

template <Geometry G>
Quantity own_quantity(const Callback& function) {
  return Quantity::function<G>(
      [function](const Response<G>& response) { return function.call<double>(Solved{response}); });
}

void bind_readings(nb::class_<Quantity>& type) {
  for (const auto& [name, make] : {std::pair{"scattering", &Quantity::scattering},
                                   {"extinction", &Quantity::extinction},
                                   {"absorption", &Quantity::absorption},
                                   {"backscatter", &Quantity::backscatter},
                                   {"shadow", &Quantity::shadow},
                                   {"wavelength", &Quantity::wavelength},
                                   {"albedo", &Quantity::albedo},
                                   {"asymmetry", &Quantity::asymmetry},
                                   {"radiation_pressure", &Quantity::radiation_pressure},
                                   {"blockage_width", &Quantity::blockage_width},
                                   {"gain", &Quantity::gain},
                                   {"regions", &Quantity::regions},
                                   {"modes", &Quantity::modes},
                                   {"error_estimate", &Quantity::error_estimate}}) {
    type.def_static(name, make);
  }
  type.def_static("bistatic", [](const Angles& angles, Word part) {
    return Quantity::bistatic(
        each(degrees, angles),
        named<PatternPart>("part", part, {"total", "co", "cross", "e_plane", "h_plane"}));
  });
  type.def_static("phase_function", [](const Angles& angles) {
    return Quantity::phase_function(each(degrees, angles));
  });
  type.def_static("amplitude", [](const Angles& angles, Word part) {
    return Quantity::amplitude(each(degrees, angles),
                               named<AmplitudePart>("part", part, {"co", "cross", "s1", "s2"}));
  });
  type.def_static("mueller", [](const Angles& angles, Word element) {
    return Quantity::mueller(
        each(degrees, angles),
        named<MuellerElement>("element", element, {"s11", "s12", "s33", "s34"}));
  });
  type.def_static("multipoles", [](int first, int last, Word of, Word kind) {
    return Quantity::multipoles(
        first, last, cross_section_of(of),
        named<MultipoleType>("type", kind, {"both", "electric", "magnetic"}));
  });
  type.def_static("legendre", &Quantity::legendre);
  type.def_static("coefficients", [](Word part, int last) {
    return Quantity::coefficients(named<CoefficientPart>("part", part, {"co", "cross", "a", "b"}),
                                  last);
  });
  type.def_static("field", [](const PointArray& points, Word vector, Word part) {
    return Quantity::field(points_of(points), vector_of(vector), part_of(part));
  });
  type.def_static("enhancement", [](const PointArray& points, Word vector, Word part) {
    return Quantity::enhancement(points_of(points), vector_of(vector), part_of(part));
  });
  type.def_static("poynting", [](const PointArray& points, Word part) {
    return Quantity::poynting(points_of(points), part_of(part));
  });
  type.def_static("layer_absorption",
                  [](int first, int last) { return Quantity::layer_absorption(first, last); });
  type.def_static("constant", &Quantity::constant);
  type.def_static("function", [](nb::object function, bool sphere) {
    return (sphere ? own_quantity<Sphere3D>
                   : own_quantity<Cylinder2D>)(Callback(std::move(function)));
  });
  type.def_static("formula", [](const std::vector<Quantity>& operands, nb::object formula) {
    return Quantity::formula(
        operands, [function = Callback(std::move(formula))](std::span<const double> values) {
          return function.call<double>(std::vector<double>(values.begin(), values.end()));
        });
  });
}

void bind_scene_readings(nb::class_<Quantity>& type) {
  for (const auto& [name, make] : {std::pair{"emitted", &Quantity::emitted},
                                   {"radiated", &Quantity::radiated},
                                   {"absorbed", &Quantity::absorbed},
                                   {"scattered", &Quantity::scattered},
                                   {"purcell_factor", &Quantity::purcell_factor}}) {
    type.def_static(name, make);
  }
  type.def_static("quantum_yield", &Quantity::quantum_yield, nb::arg("own_yield") = 1.0);
  type.def_static("pattern", [](const Angles& angles, double azimuth) {
    return Quantity::pattern(each(degrees, angles), degrees(azimuth));
  });
  type.def_static("directivity", [](const Angles& angles, double azimuth) {
    return Quantity::directivity(each(degrees, angles), degrees(azimuth));
  });
  type.def_static("impedance_change",
                  [](int first, int last) { return Quantity::impedance_change(first, last); });
  type.def_static("body_absorption",
                  [](int first, int last) { return Quantity::body_absorption(first, last); });
  type.def_static("orientation_average",
                  [](Word of) { return Quantity::orientation_average(cross_section_of(of)); });
}

}  // namespace

void bind_quantities(nb::module_& module) {
  nb::class_<Quantity> type(module, "Quantity");
  bind_readings(type);
  bind_scene_readings(type);
  for (const auto& [name, step] : {std::pair{"bare", &Quantity::bare},
                                   {"reduction", &Quantity::reduction},
                                   {"efficiency", &Quantity::efficiency},
                                   {"decibels", &Quantity::decibels},
                                   {"real", &Quantity::real},
                                   {"imag", &Quantity::imag},
                                   {"abs", &Quantity::abs},
                                   {"largest", &Quantity::largest},
                                   {"least", &Quantity::least},
                                   {"mean", &Quantity::mean}}) {
    type.def(name, step);
  }
  type.def("select", &Quantity::select);
  type.def("add", [](const Quantity& a, const Quantity& b) { return a + b; });
  type.def("subtract", [](const Quantity& a, const Quantity& b) { return a - b; });
  type.def("multiply", [](const Quantity& a, const Quantity& b) { return a * b; });
  type.def("divide", [](const Quantity& a, const Quantity& b) { return a / b; });
  type.def("size", &Quantity::size);
  type.def("is_complex", &Quantity::is_complex);
  type.def("uses_bare", &Quantity::uses_bare);
}

}  // namespace cloak::python
