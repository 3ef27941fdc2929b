// A body under line sources, dipoles or beams, and an emitter's decay rates.
#include "native/sources.hpp"

#include <algorithm>
#include <cstddef>

#include "cloak/source/decay_rates.hpp"
#include "cloak/study/source_scene.hpp"
#include "native/bodies.hpp"
#include "native/tables.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

using Coordinates = std::array<double, 3>;
using NumberArray = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

struct SolvedSources {
  std::variant<SourceResponse<Cylinder2D>, SourceResponse<Sphere3D>> response;

  template <class Call>
  [[nodiscard]] auto visit(const Call& call) const {
    return std::visit(call, response);
  }
};

Point place_of(const Coordinates& at) { return {at[0], at[1], at[2]}; }

SourceType type_of(std::string_view word) {
  return named<SourceType>("type", word, {"electric", "magnetic"});
}

void read_source_response(const SolvedSources& solved, const std::vector<Quantity>& of,
                          const std::vector<OutputArray>& arrays,
                          const std::vector<SolvedSources*>& bare) {
  const QuantityTables tables(of, arrays, 1);
  const nb::gil_scoped_release release;
  solved.visit([&]<class R>(const R& response) {
    tables.write(
        read_quantities(of, response, bare.empty() ? nullptr : &std::get<R>(bare[0]->response)));
  });
}

void write_pattern(const SolvedSources& solved, const NumberArray& angles,
                   const NumberArray& azimuths, std::string_view part, bool directivity,
                   const OutputArray& array) {
  auto* out = storage_of<double>(array, angles.shape(0));
  const FieldPart which = part_of(part);
  const nb::gil_scoped_release release;
  solved.visit([&]<Geometry G>(const SourceResponse<G>& one) {
    for (std::size_t i = 0; i < angles.shape(0); ++i) {
      const Angle angle = degrees(angles(i));
      if constexpr (G::dimensions == 3) {
        const Angle azimuth = degrees(azimuths(i));
        out[i] = directivity ? one.directivity(angle, azimuth) : one.pattern(angle, azimuth, which);
      } else {
        out[i] = directivity ? one.directivity(angle) : one.pattern(angle, which);
      }
    }
  });
}

/// `where` is a list of points, or a grid.
template <class Where>
void write_source_fields(const SolvedSources& solved, const Where& where, std::size_t count,
                         std::string_view part, const std::array<OutputArray, 3>& arrays,
                         Work& work) {
  const FieldTables tables(arrays, count);
  const auto find = [&](const auto& one) { return one.fields(where, part_of(part), work.run()); };
  tables.write(0, work([&] { return solved.visit(find); }));
}

/// Each point gets a row of six: radiated and absorbed for a radial dipole and for a tangential
/// one, the modes and the error. Neighbours of one frequency share their work.
void write_decay_rates(const Body& body, const NumberArray& frequencies, const NumberArray& radii,
                       std::string_view type, const OutputArray& array, Work& work) {
  const auto* sphere = std::get_if<SharedScatterer<Sphere3D>>(&body.scatterer);
  if (sphere == nullptr) {
    refuse(
        "decay_rates: they are of a dipole by a sphere; solve a cylinder with "
        "source=LineSource(...)");
  }
  const SourceType kind = type_of(type);
  const std::size_t count = radii.shape(0);
  auto* out = storage_of<double>(array, 6 * count);
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < count; ++i) {
    if (i == 0 || frequencies(i) != frequencies(i - 1) || i == starts.back() + 1024)
      starts.push_back(i);
  }
  const std::size_t groups = starts.size();
  starts.push_back(count);
  const auto solve_group = [&](std::size_t k) {
    std::vector<Length> some(starts[k + 1] - starts[k]);
    for (std::size_t i = 0; i < some.size(); ++i) some[i] = metres(radii(starts[k] + i));
    double* row = out + (6 * starts[k]);
    for (const DecayRates& rates :
         decay_rates((*sphere)->stack(hertz(frequencies(starts[k]))), some, kind, work.options)) {
      row = std::ranges::copy(
                std::array{rates.radial.radiated, rates.radial.absorbed, rates.tangential.radiated,
                           rates.tangential.absorbed, double(rates.modes), rates.error_estimate},
                row)
                .out;
    }
  };
  work([&] {
    const int threads = thread_count(work.run());
    const std::size_t round = 8 * static_cast<std::size_t>(threads);
    for (std::size_t first = 0; first < groups && work.goes_on({starts[first], count});
         first += round) {
      parallel_for(std::min(round, groups - first), threads,
                   [&](std::size_t k, std::size_t) { solve_group(first + k); });
    }
    return 0;
  });
}

void bind_source_kinds(nb::module_& module) {
  nb::class_<AnySource>(module, "Source")
      .def_static("line",
                  [](const Coordinates& position, std::string_view type, Complex strength) {
                    return AnySource{LineSource{place_of(position), type_of(type), strength}};
                  })
      .def_static(
          "dipole",
          [](const Coordinates& position, const Coordinates& direction, std::string_view type,
             Complex strength) {
            return AnySource{Dipole{place_of(position), direction, type_of(type), strength}};
          })
      .def_static("beam", [](double waist, const Coordinates& focus, std::string_view polarization,
                             Complex strength) {
        return AnySource{Beam{metres(waist), place_of(focus),
                              named<Polarization>("polarization", polarization, {"TM", "TE"}),
                              strength}};
      });
}

}  // namespace

void bind_sources(nb::module_& module) {
  bind_source_kinds(module);
  using Arrays = std::array<OutputArray, 3>;
  nb::class_<SolvedSources>(module, "SourceResponse")
      .def_static(
          "of",
          [](const Body& body, double f, const std::vector<AnySource>& sources, Work& work) {
            const auto find = [&]<Geometry G>(const Scatterer<G>& one) {
              return SolvedSources{one.solve(hertz(f), sources_of<G>(sources), work.options)};
            };
            return work([&] { return body.visit(find); });
          })
      .def("summary",
           [](const SolvedSources& solved) {
             return solved.visit([](const auto& one) {
               const auto radius = [](const Region& region) { return region.radius.metres(); };
               return nb::make_tuple(one.radiated(), one.absorbed(), one.scattered(),
                                     one.lone_power(), one.modes(), one.error_estimate(),
                                     each(radius, one.stack().regions), one.layer_absorption(),
                                     one.warnings());
             });
           })
      .def("sheet_radii",
           [](const SolvedSources& solved) {
             return solved.visit([](const auto& one) { return sheet_radii(one.stack()); });
           })
      .def("read", read_source_response)
      .def("pattern", write_pattern)
      .def(
          "impedance_change",
          [](const SolvedSources& solved, std::size_t source) {
            const nb::gil_scoped_release release;
            return solved.visit([source](const auto& one) { return one.impedance_change(source); });
          })
      .def("fields",
           [](const SolvedSources& solved, const PointArray& places, std::string_view part,
              const Arrays& arrays, Work& work) {
             write_source_fields(solved, points_of(places), places.shape(0), part, arrays, work);
           })
      .def("field_map", [](const SolvedSources& solved, std::string_view plane, double half_width,
                           std::size_t side, std::string_view part, const Arrays& arrays,
                           Work& work) {
        const Grid grid =
            Grid::cut(named<Plane>("plane", plane, {"xy", "xz", "yz"}), metres(half_width), side);
        write_source_fields(solved, grid, side * side, part, arrays, work);
      });
  module.def("decay_rates", write_decay_rates);
}

}  // namespace cloak::python
