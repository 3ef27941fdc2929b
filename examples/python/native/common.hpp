// What the parts of the extension share: its array types, and words that stand for enumerators.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "cloak/cloak.hpp"
#include "reader/words.hpp"

namespace cloak::python {

namespace nb = nanobind;

/// float64 or complex128, with any strides.
using InputArray = nb::ndarray<nb::ro, nb::device::cpu>;
/// Made by the Python side, for results.
using OutputArray = nb::ndarray<nb::c_contig, nb::device::cpu>;
using PointArray = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

/// The components r, φ and z of ε, and then of μ.
using Components = std::array<Complex, 6>;
/// A cylinder's wave: its TM and TE parts, and its angle from the axis in degrees.
using WaveNumbers = std::tuple<Complex, Complex, double>;

[[noreturn]] inline void refuse(const std::string& message) {
  throw Error(Cause::invalid_input, message);
}

/// The enumerator whose name this is, in any letter case. `names` are in the enumeration's order.
template <class Enum>
Enum named(const char* subject, std::string_view word,
           std::initializer_list<std::string_view> names) {
  int index = 0;
  for (const std::string_view name : names) {
    if (cli::same_word(word, name)) return static_cast<Enum>(index);
    ++index;
  }
  const std::vector<std::string_view> all(names);
  refuse(subject + (": unknown value '" + std::string(word) + "'; ") + cli::suggestion(word, all));
}

inline Convention convention_of(std::string_view word) {
  return named<Convention>("convention", word, {"engineering", "physics"});
}

inline std::optional<Conductor> conductor_of(const std::optional<std::string>& word) {
  if (!word) return {};
  return named<Conductor>("conductor", *word, {"pec", "pmc"});
}

inline FieldPart part_of(std::string_view word) {
  return named<FieldPart>("part", word, {"total", "scattered"});
}

inline Variable variable_of(std::string_view word) {
  return named<Variable>("variable", word,
                         {"eps_r", "eps_phi", "eps_z", "mu_r", "mu_phi", "mu_z", "eps_t", "mu_t",
                          "eps", "mu", "radius", "admittance", "admittance_phi", "admittance_z",
                          "impedance", "impedance_phi", "impedance_z"});
}

inline Material material_of(const Components& all) {
  return {{all[0], all[1], all[2]}, {all[3], all[4], all[5]}};
}

inline Components components_of(const Material& m) {
  return {m.eps.r, m.eps.phi, m.eps.z, m.mu.r, m.mu.phi, m.mu.z};
}

template <Geometry G>
typename G::Incidence incidence_of([[maybe_unused]] const WaveNumbers& wave) {
  if constexpr (G::dimensions == 2) {
    return {{std::get<0>(wave), std::get<1>(wave)}, degrees(std::get<2>(wave))};
  } else {
    return {};
  }
}

/// Such as `each(degrees, numbers)`.
template <class Make, class Item>
auto each(const Make& make, const std::vector<Item>& items) {
  std::vector<std::invoke_result_t<Make, Item>> made;
  made.reserve(items.size());
  for (const Item& item : items) made.push_back(make(item));
  return made;
}

inline std::vector<Point> points_of(const PointArray& array) {
  std::vector<Point> points(array.shape(0));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {array(i, 0), array(i, 1), array(i, 2)};
  return points;
}

/// The start of an output that must hold `count` values of T.
template <class T>
T* storage_of(const OutputArray& array, std::size_t count) {
  if (array.nbytes() != count * sizeof(T)) throw std::length_error("an output has the wrong size");
  return static_cast<T*>(array.data());
}

/// The library's error as a `cloak.Error`.
nb::object error_object(const Error& error);
/// A list of (index, `cloak.Error`).
nb::list failure_list(const std::vector<Failure>& failures);

void bind_work(nb::module_& module);
void bind_arrays(nb::module_& module);
void bind_media(nb::module_& module);
void bind_sheets(nb::module_& module);
void bind_bodies(nb::module_& module);
void bind_quantities(nb::module_& module);
void bind_responses(nb::module_& module);
void bind_sources(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_searches(nb::module_& module);
void bind_clusters(nb::module_& module);
void bind_scenes(nb::module_& module);
void bind_commands(nb::module_& module);

}  // namespace cloak::python
