// Solves the problems of `spheres` and `cylinders` into NumPy's arrays.
#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>

#include "native/problems.hpp"
#include "native/tables.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

/// The four cross sections and a sphere's asymmetry, and then perhaps the two amplitudes.
using ResultArrays = std::vector<OutputArray>;
/// A variable, or "frequency". The derivative of a real result by a complex variable is complex.
using WantedDerivative = std::pair<std::string, ResultArrays>;

/// Where the values of one of `count` things lie in arrays that have them side by side.
struct Slot {
  std::size_t index = 0;
  std::size_t count = 1;
  std::size_t part = 0;  ///< Real or imaginary.
  std::size_t parts = 1;
};

ResultColumns result_columns(const Problems& problems, const ResultArrays& arrays,
                             std::size_t angles, std::size_t first, const Slot& slot) {
  ResultColumns out;
  const std::array numbers{&out.scattering, &out.extinction, &out.absorption, &out.backscatter,
                           &out.asymmetry};
  const std::size_t real = problems.sphere() ? 5 : 4;
  const std::size_t row = slot.count * slot.parts;
  for (std::size_t k = 0; k < real; ++k) {
    auto* start = storage_of<double>(arrays.at(k), problems.size() * row);
    *numbers.at(k) = {start + (first * row) + (slot.index * slot.parts) + slot.part,
                      static_cast<std::ptrdiff_t>(row)};
  }
  // An amplitude is analytic in ε and μ, so the real direction tells all.
  const auto amplitudes =
      problems.sphere() ? std::array{&out.s1, &out.s2} : std::array{&out.co, &out.cross};
  for (std::size_t k = real; k < arrays.size() && slot.part == 0; ++k) {
    auto* start = storage_of<Complex>(arrays[k], problems.size() * slot.count * angles);
    *amplitudes.at(k - real) = {start + (((first * slot.count) + slot.index) * angles),
                                static_cast<std::ptrdiff_t>(slot.count * angles)};
  }
  return out;
}

OutputColumns output_columns(const Problems& problems, const ResultArrays& results,
                             const std::vector<double>& angles,
                             const std::vector<WantedDerivative>& derivatives, std::size_t first) {
  OutputColumns out{result_columns(problems, results, angles.size(), first, {}),
                    each(degrees, angles)};
  for (const auto& [name, arrays] : derivatives) {
    if (name == "frequency") {
      out.frequency_derivative = result_columns(problems, arrays, angles.size(), first, {});
      continue;
    }
    const Variable variable = variable_of(name);
    // A conductor has a radius and may have a sheet.
    const std::size_t skipped = variable >= Variable::radius ? 0 : problems.first_material();
    Slot slot{.count = problems.regions() - skipped,
              .parts = variable == Variable::radius ? 1U : 2U};
    for (slot.index = 0; slot.index < slot.count; ++slot.index) {
      for (slot.part = 0; slot.part < slot.parts; ++slot.part) {
        out.derivatives.push_back({slot.index + skipped, variable,
                                   slot.part == 0 ? Complex(1) : Complex(0, 1),
                                   result_columns(problems, arrays, angles.size(), first, slot)});
      }
    }
  }
  return out;
}

/// Unless it `keeps_going`, each of these stops soon after a failure.
nb::tuple solve_into(const Problems& problems, const ResultArrays& results,
                     const std::vector<double>& angles,
                     const std::vector<WantedDerivative>& derivatives, bool keeps_going,
                     Work& work) {
  const auto solve_all = [&] {
    Failures failures;
    std::deque<std::vector<double>> spare;
    for (std::size_t first = 0; first < problems.size() && !work.stopped();
         first += problems.chunk()) {
      const std::size_t count = std::min(problems.chunk(), problems.size() - first);
      const ColumnSummary summary =
          (problems.sphere() ? solve_columns<Sphere3D>
                             : solve_columns<Cylinder2D>)(problems.columns(first, count, spare),
                                                          output_columns(problems, results, angles,
                                                                         derivatives, first),
                                                          work.options,
                                                          work.run(first, problems.size()));
      failures.add(summary.failures, first);
      failures.count += summary.failed - summary.failures.size();
      if (failures.count > 0 && !keeps_going) break;
    }
    return failures;
  };
  return work(solve_all).for_python();
}

template <Geometry G>
Failures read_all(const Problems& problems, const std::vector<Quantity>& of,
                  const QuantityTables& tables, bool keeps_going, Work& work) {
  Failures failures;
  const auto pose = [&](std::size_t point, Covering body, Problem<G>& problem) {
    problems.pose(point, problem);
    if (body == Covering::bare) strip_to_core(problem.stack);
  };
  const auto consume = [&](const QuantityValues& piece) {
    tables.write(piece);
    failures.add(piece.failures);
    failures.add(piece.bare_failures);
  };
  RunOptions run = work.run();
  run.progress = [&](Progress progress) {
    return work.goes_on(progress) && (keeps_going || failures.count == 0);
  };
  stream_quantities<G>(problems.size(), pose, of, consume, work.options, run);
  return failures;
}

nb::tuple read_into(const Problems& problems, const std::vector<Quantity>& of,
                    const std::vector<OutputArray>& arrays, bool keeps_going, Work& work) {
  const QuantityTables tables(of, arrays, problems.size());
  const auto read = problems.sphere() ? read_all<Sphere3D> : read_all<Cylinder2D>;
  return work([&] { return read(problems, of, tables, keeps_going, work); }).for_python();
}

/// The threads share the points of one body if there are many, and otherwise the bodies.
template <Geometry G>
Failures all_fields(const Problems& problems, const std::vector<Point>& points, FieldPart part,
                    const FieldTables& tables, bool keeps_going, Work& work) {
  const std::size_t count = points.size();
  const bool many = count >= 4096;
  const int threads = many ? 1 : thread_count(work.run());
  const std::size_t round = many ? 1 : static_cast<std::size_t>(threads) * (8192 / (count + 128));
  Failures failures;
  std::vector<std::optional<Error>> errors(round);
  for (std::size_t first = 0; first < problems.size(); first += round) {
    parallel_for(std::min(round, problems.size() - first), threads,
                 [&](std::size_t i, std::size_t /*thread*/) {
                   const std::size_t start = (first + i) * count;
                   try {
                     Problem<G> problem;
                     problems.pose(first + i, problem);
                     const auto response = solve<G>(problem.stack, problem.incidence, work.options);
                     const RunOptions run =
                         many ? work.run(start, problems.size() * count) : RunOptions{1};
                     tables.write(start, response.fields(points, part, run));
                   } catch (const Error& error) {
                     tables.write_nan(start, count);
                     errors[i] = error;
                   }
                 });
    for (std::size_t i = 0; i < round; ++i) {
      if (const auto error = std::exchange(errors[i], {})) failures.add({{first + i, *error}});
    }
    const std::size_t done = std::min(first + round, problems.size());
    if (!work.goes_on({done * count, problems.size() * count})) break;
    if (failures.count > 0 && !keeps_going) break;
  }
  return failures;
}

nb::tuple fields_into(const Problems& problems, const PointArray& places, std::string_view part,
                      const std::array<OutputArray, 3>& arrays, bool keeps_going, Work& work) {
  const std::vector<Point> points = points_of(places);
  const FieldTables tables(arrays, problems.size() * points.size());
  const auto find = problems.sphere() ? all_fields<Sphere3D> : all_fields<Cylinder2D>;
  return work([&] { return find(problems, points, part_of(part), tables, keeps_going, work); })
      .for_python();
}

/// The short way for one homogeneous sphere, which leaves out all the arrays.
/// `keys` name the five results, the radius and the wavelength.
nb::dict one_sphere(double radius, Complex n, double vacuum_wavelength, double host, bool physics,
                    const nb::tuple& keys) {
  struct Memory {
    Stack stack{.regions = {{}}};
    Workspace<> workspace;
    Response<Sphere3D> response;
  };
  thread_local Memory kept;
  Memory& memory = kept;
  Stack& stack = memory.stack;
  stack.frequency = wavelength(metres(vacuum_wavelength));
  stack.regions[0] = {metres(radius), {refractive_index(n).eps}};
  stack.host.eps = host;
  stack.convention = physics ? Convention::physics : Convention::engineering;
  const auto run = [&] { solve(stack, {}, memory.workspace, memory.response); };
  if (radius * std::abs(n.real()) > 100 * vacuum_wavelength) {
    const nb::gil_scoped_release release;
    run();
  } else {
    run();  // It is over sooner than the GIL could change hands.
  }
  const CrossSections all = memory.response.cross_sections();
  const std::array<double, 6> values{
      all.scattering, all.extinction, all.absorption, all.backscatter, memory.response.asymmetry(),
      radius};
  nb::dict out;
  for (std::size_t k = 0; k < values.size(); ++k) out[keys[k]] = values[k];
  out[keys[values.size()]] = vacuum_wavelength;
  return out;
}

}  // namespace

void bind_arrays(nb::module_& module) {
  using Arrays = std::vector<InputArray>;
  nb::class_<Problems>(module, "Problems")
      .def_static("of",
                  [](bool sphere, const InputArray& radii, const Arrays& n, const Arrays& eps,
                     const Arrays& mu, const std::array<std::optional<InputArray>, 4>& sheets,
                     const InputArray& spectral, bool is_wavelength, const Arrays& host,
                     const Arrays& wave, const std::optional<std::string>& conductor,
                     std::string_view convention, bool allow_gain) {
                    return Problems(sphere, radii, {n, eps, mu, sheets}, spectral, is_wavelength,
                                    host, wave,
                                    {.conductor = conductor_of(conductor),
                                     .convention = convention_of(convention),
                                     .allow_gain = allow_gain});
                  })
      .def_prop_ro("shape", &Problems::shape)
      .def_prop_ro("regions", &Problems::regions)
      .def_prop_ro("first_material", &Problems::first_material)
      .def("solve", solve_into)
      .def("read", read_into)
      .def("fields", fields_into);
  module.def("one_sphere", one_sphere);
}

}  // namespace cloak::python
