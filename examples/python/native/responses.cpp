// One solve of a scatterer, and what is read from it.
#include <cstddef>
#include <optional>

#include "native/bodies.hpp"
#include "native/tables.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

struct Slopes {
  std::variant<Gradient<Cylinder2D>, Gradient<Sphere3D>> gradient;
};

void read_response(const Solved& solved, const std::vector<Quantity>& of,
                   const std::vector<OutputArray>& arrays, const std::vector<Solved*>& bare) {
  const QuantityTables tables(of, arrays, 1);
  const nb::gil_scoped_release release;
  std::visit(
      [&]<class R>(const R& response) {
        tables.write(read_quantities(of, response,
                                     bare.empty() ? nullptr : &std::get<R>(bare[0]->response)));
      },
      solved.response);
}

/// `where` is a list of points, or a grid.
template <class Where>
void write_fields(const Solved& solved, const Where& where, std::size_t count,
                  std::string_view part, const std::array<OutputArray, 3>& arrays, Work& work) {
  const FieldTables tables(arrays, count);
  const auto find = [&](const auto& one) { return one.fields(where, part_of(part), work.run()); };
  tables.write(0, work([&] { return std::visit(find, solved.response); }));
}

/// The cross sections and a sphere's asymmetry, and the two amplitudes at each angle.
template <Geometry G>
nb::tuple describe_derivative(const Derivative<G>& derivative, const std::vector<double>& angles) {
  const CrossSections all = derivative.cross_sections();
  std::vector<double> numbers{all.scattering, all.extinction, all.absorption, all.backscatter};
  if constexpr (G::dimensions == 3) numbers.push_back(derivative.asymmetry());
  const auto amplitudes = [&](double angle) {
    const auto [first, second] = derivative.amplitude(degrees(angle));
    return std::pair<Complex, Complex>(first, second);
  };
  return nb::make_tuple(numbers, each(amplitudes, angles));
}

void bind_gradients(nb::module_& module) {
  nb::class_<Slopes>(module, "Gradient")
      .def_static(
          "of",
          [](const Body& body, double f, const WaveNumbers& wave, Work& work) {
            const auto find = [&]<Geometry G>(const Scatterer<G>& one) {
              return Slopes{gradient<G>(one.stack(hertz(f)), incidence_of<G>(wave), work.options)};
            };
            return work([&] { return body.visit(find); });
          })
      .def("by_variable",
           [](const Slopes& slopes, std::size_t region, std::string_view variable,
              Complex direction, const std::vector<double>& angles) {
             return std::visit(
                 [&](const auto& one) {
                   return describe_derivative(
                       one.with_respect_to(region, variable_of(variable), direction), angles);
                 },
                 slopes.gradient);
           })
      .def("by_frequency", [](const Slopes& slopes, const std::vector<double>& angles) {
        return std::visit(
            [&](const auto& one) {
              return describe_derivative(one.with_respect_to_frequency(), angles);
            },
            slopes.gradient);
      });
}

}  // namespace

void bind_responses(nb::module_& module) {
  using Arrays = std::array<OutputArray, 3>;
  nb::class_<Solved>(module, "Response")
      .def_static("of",
                  [](const Body& body, double f, const WaveNumbers& wave, Work& work) {
                    const auto find = [&]<Geometry G>(const Scatterer<G>& one) {
                      return Solved{one.solve(hertz(f), incidence_of<G>(wave), work.options)};
                    };
                    return work([&] { return body.visit(find); });
                  })
      .def("summary",
           [](const Solved& solved) {
             return std::visit(
                 [](const auto& one) {
                   const CrossSections all = one.cross_sections();
                   const auto radius = [](const Region& region) { return region.radius.metres(); };
                   return nb::make_tuple(all.scattering, all.extinction, all.absorption,
                                         all.backscatter, one.modes(), one.error_estimate(),
                                         one.stack().frequency.hertz(),
                                         each(radius, one.stack().regions));
                 },
                 solved.response);
           })
      .def("is_sphere", [](const Solved& solved) { return solved.response.index() == 1; })
      .def("sheet_radii",
           [](const Solved& solved) {
             return std::visit([](const auto& one) { return sheet_radii(one.stack()); },
                               solved.response);
           })
      .def("read", read_response)
      .def("fields",
           [](const Solved& solved, const PointArray& places, std::string_view part,
              const Arrays& arrays, Work& work) {
             write_fields(solved, points_of(places), places.shape(0), part, arrays, work);
           })
      .def("field_map", [](const Solved& solved, std::string_view plane, double half_width,
                           std::size_t side, std::string_view part, const Arrays& arrays,
                           Work& work) {
        const Grid grid =
            Grid::cut(named<Plane>("plane", plane, {"xy", "xz", "yz"}), metres(half_width), side);
        write_fields(solved, grid, side * side, part, arrays, work);
      });
  bind_gradients(module);
}

}  // namespace cloak::python
