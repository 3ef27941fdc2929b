// Clusters: their solves, averages and T-matrices.
#include "native/clusters.hpp"

#include <algorithm>
#include <cstddef>

#include "cloak/io/text.hpp"
#include "cloak/study/cluster_scene.hpp"
#include "native/bodies.hpp"
#include "native/sources.hpp"
#include "native/tables.hpp"
#include "native/work.hpp"
#include "reader/scenes.hpp"

namespace cloak::python {
namespace {

struct SolvedCluster {
  std::variant<ClusterResponse<Cylinder2D>, ClusterResponse<Sphere3D>> response;
  std::vector<std::shared_ptr<const void>> owners;

  template <class Call>
  [[nodiscard]] auto visit(const Call& call) const {
    return std::visit(call, response);
  }
};

using GivenMember = std::tuple<Body, PointArray, std::string>;

template <Geometry G>
AnyCluster cluster_from(const std::vector<GivenMember>& given) {
  std::vector<Member<G>> members;
  std::vector<std::shared_ptr<const void>> owners;
  members.reserve(given.size());
  owners.reserve(given.size());
  for (const auto& [body, positions, name] : given) {
    const auto& scatterer = std::get<SharedScatterer<G>>(body.scatterer);
    members.push_back({*scatterer, points_of(positions), name});
    owners.push_back(scatterer);
  }
  return {Cluster<G>(std::move(members)), std::move(owners)};
}

const Cluster<Sphere3D>& spheres_of(const AnyCluster& any, const std::string& what) {
  if (const auto* spheres = std::get_if<Cluster<Sphere3D>>(&any.cluster)) return *spheres;
  refuse(what + ": it is defined for spheres, and these are cylinders");
}

/// For each member its name, its radius and the centres of its copies.
nb::list describe_members(const AnyCluster& any) {
  return any.visit([](const auto& cluster) {
    nb::list members;
    const auto coordinates = [](const Point& p) { return std::array{p.x, p.y, p.z}; };
    for (const auto& member : cluster.members()) {
      members.append(nb::make_tuple(member.name, member.body.radius().metres(),
                                    each(coordinates, member.positions)));
    }
    return members;
  });
}

/// The host's ε and μ, whether the signs are those of physics, and for each member its conductor
/// and its regions: the radius, the components, whether it is graded, and its sheet's admittance
/// along φ and z.
nb::tuple describe_stack(const ClusterStack& stack) {
  nb::list members;
  for (const MemberStack& member : stack.members) {
    const auto region = [](const Region& own) {
      return std::tuple(own.radius.metres(), components_of(own.material), own.profile != nullptr,
                        std::array{own.sheet.phi, own.sheet.z});
    };
    const std::optional<Conductor> conductor = member.stack.conductor;
    const char* const wall = conductor == pec ? "pec" : "pmc";
    members.append(nb::make_tuple(conductor ? wall : "", each(region, member.stack.regions)));
  }
  const Stack& first = stack.members.at(0).stack;
  return nb::make_tuple(first.host.eps, first.host.mu, first.convention == Convention::physics,
                        members);
}

/// The cluster; the frequency or 0; the wave; the sources; the options; the warnings;
/// the frequencies of its sweep; and the names of whatever else it varies.
template <Geometry G>
nb::tuple describe_design(const std::shared_ptr<const cli::DesignFile>& design) {
  const ClusterLighting<G> lighting = cli::lighting_of<G>(*design, design->values());
  const PlaneWave<G> wave = lighting.wave() != nullptr ? *lighting.wave() : PlaneWave<G>{};
  const auto any_source = [](const Source<G>& source) {
    if constexpr (G::dimensions == 3) {
      return AnySource{source};
    } else {
      return std::visit([](const auto& one) { return AnySource{one}; }, source);
    }
  };
  std::vector<double> frequencies;
  std::vector<std::string> varied;
  for (const cli::SweepAxis& axis : design->sweep) {
    using enum cli::SweepAxis::Target;
    if (axis.target != frequency && axis.target != wavelength) {
      varied.push_back("sweep over " + axis.name);
    } else if (axis.values.size() <= limits::max_points) {
      frequencies = axis.values.all();
      for (double& value : frequencies)
        value = axis.target == frequency ? value : speed_of_light / value;
    } else {
      varied.push_back("very long sweep over " + axis.name);
    }
  }
  if (cli::entry(*design->root, "distribution") != nullptr) varied.emplace_back("distribution");
  return nb::make_tuple(AnyCluster{cli::cluster_of<G>(*design, design->values()), {design}},
                        design->wave.spectral ? design->frequency().hertz() : 0.0,
                        PlaneWaveNumbers{wave.polarization.tm, wave.polarization.te,
                                         wave.theta.degrees(), wave.phi.degrees()},
                        each(any_source, lighting.sources()), cli::cluster_options(*design),
                        each(valid_utf8, design->scope.warnings.all()), frequencies, varied);
}

nb::tuple load_cluster(const nb::bytes& text, const std::string& name, const std::string& folder,
                       const std::vector<std::string>& settings) {
  const auto design = std::make_shared<const cli::DesignFile>(
      cli::parse_design({text.c_str(), text.size()}, name, folder, settings));
  try {
    return design->scope.sphere ? describe_design<Sphere3D>(design)
                                : describe_design<Cylinder2D>(design);
  } catch (const cli::PlacedError&) {
    throw;
  } catch (const Error& error) {
    design->blame(error);
  }
}

void read_cluster(const SolvedCluster& solved, const std::vector<Quantity>& of,
                  const std::vector<OutputArray>& arrays, const std::vector<SolvedCluster*>& bare,
                  const ClusterOptions& options, Work& work) {
  const QuantityTables tables(of, arrays, 1);
  const auto read = [&]<class R>(const R& response) {
    return read_quantities(of, response, bare.empty() ? nullptr : &std::get<R>(bare[0]->response),
                           options, work.run());
  };
  tables.write(work([&] { return solved.visit(read); }));
}

/// `where` is a list of points, or a grid.
template <class Where>
void write_cluster_fields(const SolvedCluster& solved, const Where& where, std::size_t count,
                          std::string_view part, const std::array<OutputArray, 3>& arrays,
                          Work& work) {
  const FieldTables tables(arrays, count);
  const auto find = [&](const auto& one) { return one.fields(where, part_of(part), work.run()); };
  tables.write(0, work([&] { return solved.visit(find); }));
}

void bind_cluster_responses(nb::module_& module) {
  using Arrays = std::array<OutputArray, 3>;
  nb::class_<SolvedCluster>(module, "ClusterResponse")
      .def_static(
          "of",
          [](const AnyCluster& any, double f, const std::optional<PlaneWaveNumbers>& wave,
             const std::vector<AnySource>& sources, const ClusterOptions& options, Work& work) {
            const auto find = [&]<Geometry G>(const Cluster<G>& cluster) {
              const auto lighting = wave ? ClusterLighting<G>(plane_wave_of<G>(*wave))
                                         : ClusterLighting<G>(sources_of<G>(sources));
              return SolvedCluster{cluster.solve(hertz(f), lighting, options, work.run()),
                                   any.owners};
            };
            return work([&] { return any.visit(find); });
          })
      .def("summary",
           [](const SolvedCluster& solved) {
             return solved.visit([](const auto& one) {
               const auto powers = one.lighting().wave() != nullptr
                                       ? std::array{one.scattering(), one.extinction(),
                                                    one.absorption(), one.backscatter()}
                                       : std::array{one.radiated(), one.absorbed(), one.scattered(),
                                                    one.lone_power()};
               return nb::make_tuple(powers, one.body_absorption(), one.orders(), one.unknowns(),
                                     one.iterations(), one.error_estimate(), one.warnings());
             });
           })
      .def("pattern",
           [](const SolvedCluster& solved, const std::vector<double>& angles,
              const std::vector<double>& azimuths, std::string_view part, bool directivity,
              Work& work) {
             const auto find = [&](const auto& one) {
               std::vector<double> found(angles.size());
               for (std::size_t i = 0; i < found.size() && work.goes_on({i, found.size()}); ++i) {
                 const Angle angle = degrees(angles[i]);
                 const Angle azimuth = degrees(azimuths.at(i));
                 found[i] = directivity ? one.directivity(angle, azimuth)
                                        : one.pattern(angle, azimuth, part_of(part));
               }
               return found;
             };
             return work([&] { return solved.visit(find); });
           })
      .def("read", read_cluster)
      .def("impedance_change",
           [](const SolvedCluster& solved, std::size_t source, Work& work) {
             const auto find = [&](const auto& one) {
               static_cast<void>(
                   one.field_error_estimate(work.run()));  // The part that can be stopped.
               return one.impedance_change(source);
             };
             return work([&] { return solved.visit(find); });
           })
      .def("field_error",
           [](const SolvedCluster& solved, Work& work) {
             const auto find = [&](const auto& one) {
               const double error = one.field_error_estimate(work.run());
               return std::pair(error, one.field_warnings());
             };
             return work([&] { return solved.visit(find); });
           })
      .def("fields",
           [](const SolvedCluster& solved, const PointArray& places, std::string_view part,
              const Arrays& arrays, Work& work) {
             write_cluster_fields(solved, points_of(places), places.shape(0), part, arrays, work);
           })
      .def("field_map", [](const SolvedCluster& solved, std::string_view plane, double half_width,
                           std::size_t side, std::string_view part, const Arrays& arrays,
                           Work& work) {
        const Grid grid =
            Grid::cut(named<Plane>("plane", plane, {"xy", "xz", "yz"}), metres(half_width), side);
        write_cluster_fields(solved, grid, side * side, part, arrays, work);
      });
}

}  // namespace

void bind_clusters(nb::module_& module) {
  nb::class_<ClusterOptions>(module, "ClusterOptions")
      .def(nb::init<>())
      .def_ro("accuracy", &ClusterOptions::accuracy)
      .def(
          "changed",
          [](ClusterOptions options, std::optional<double> accuracy,
             const std::optional<std::string>& solver, std::optional<int> max_order,
             std::optional<int> max_iterations) {
            options.accuracy = accuracy.value_or(options.accuracy);
            if (solver)
              options.solver =
                  named<ClusterSolver>("solver", *solver, {"automatic", "direct", "iterative"});
            options.max_order = max_order.value_or(options.max_order);
            options.max_iterations = max_iterations.value_or(options.max_iterations);
            return options;
          },
          nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg().none());
  nb::class_<AnyCluster>(module, "Cluster")
      .def_static("of",
                  [](bool sphere, const std::vector<GivenMember>& members) {
                    return sphere ? cluster_from<Sphere3D>(members)
                                  : cluster_from<Cylinder2D>(members);
                  })
      .def("is_sphere", [](const AnyCluster& any) { return any.cluster.index() == 1; })
      .def("members", describe_members)
      .def("bare",
           [](const AnyCluster& any) {
             return any.visit(
                 [&](const auto& cluster) { return AnyCluster{cluster.bare(), any.owners}; });
           })
      .def("warnings",
           [](const AnyCluster& any, double f) {
             return any.visit([f](const auto& cluster) { return cluster.warnings(hertz(f)); });
           })
      .def("stack",
           [](const AnyCluster& any, double f) {
             return describe_stack(
                 any.visit([f](const auto& cluster) { return cluster.stack(hertz(f)); }));
           })
      .def("orientation_average",
           [](const AnyCluster& any, double f, const ClusterOptions& options, Work& work) {
             const Cluster<Sphere3D>& spheres = spheres_of(any, "orientation_average");
             const OrientationAverage mean =
                 work([&] { return spheres.orientation_average(hertz(f), options, work.run()); });
             return nb::make_tuple(mean.scattering, mean.extinction, mean.absorption,
                                   mean.body_absorption, mean.error_estimate, mean.warnings);
           })
      // It is the part `index` of `count` in the progress. `storage(size)` makes the array.
      .def("tmatrix", [](const AnyCluster& any, double f, int orders, const ClusterOptions& options,
                         std::size_t index, std::size_t count, const nb::callable& storage,
                         Work& work) {
        const Cluster<Sphere3D>& spheres = spheres_of(any, "T-matrix");
        const TMatrix t = work([&] {
          return spheres.tmatrix(hertz(f), orders, options, work.run(1000 * index, 1000 * count));
        });
        const nb::object array = storage(t.size());
        std::ranges::copy(t.values,
                          storage_of<Complex>(nb::cast<OutputArray>(array), t.values.size()));
        return nb::make_tuple(array, t.orders, t.error_estimate, t.truncation, t.warnings);
      });
  bind_cluster_responses(module);
  module.def("load_cluster", load_cluster);
}

}  // namespace cloak::python
