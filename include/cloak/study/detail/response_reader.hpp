// Takes any readings from a response, and the slopes of far-field ones from its derivative.
#pragma once

#include <algorithm>
#include <any>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cloak/response/gradient.hpp"
#include "cloak/response/near_field.hpp"
#include "cloak/study/detail/near_readings.hpp"
#include "cloak/study/detail/reading_set.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// One thread uses it.
template <Geometry G>
class ResponseReader {
  using Kind = Reading::Kind;
  using Slot = typename FarTable<G>::Slot;

 public:
  /// Writes `set.width()` values.
  void read(const ReadingSet<G>& set, const Response<G>& response, double* out) {
    load(set, response, 1);
    fields_.forget();
    for (const PlacedReading& placed : set.placed()) {
      if (placed.reading->kind < Kind::field) {
        far_.read(placed, 0, out + placed.offset);
      } else {
        read_near(*placed.reading, response, out + placed.offset);
      }
    }
  }

  /// Solves a problem, which may have a scene, and reads it.
  void read(const ReadingSet<G>& set, const Problem<G>& problem, const Options& options,
            double* out) {
    if (problem.scene) {
      SceneAccess::model(problem.scene).read(problem, options, set.placed(), kept_, out);
      return;
    }
    solve(problem.stack, problem.incidence, workspace_, response_, options);
    read(set, response_, out);
  }

  /// The slopes of readings that are `far_only`. They are at most cubic in the far field, so a
  /// central difference along its exact derivative costs no solve, and is as good as exact.
  void differentiate(const ReadingSet<G>& set, const Response<G>& response,
                     const Derivative<G>& derivative, const Variation& change, double* out) {
    constexpr double step = 1e-6;
    FarTable<G>& table = far_.table;
    load(set, response, 3);
    const std::span<const double> own = table.numbers(0);
    const std::span<double> slope = table.numbers(1);
    std::fill(slope.begin(), slope.end(), 0.0);
    table.set_results(1, derivative);
    const Stack& stack = response.stack();
    const double detuning = change.frequency / stack.frequency.hertz();
    slope[Slot::wavenumber] = own[Slot::wavenumber] * detuning;
    slope[Slot::wavelength] = -own[Slot::wavelength] * detuning;
    slope[Slot::shadow] = (G::dimensions - 1) * own[Slot::shadow] * change.regions.back().radius /
                          stack.regions.back().radius.metres();
    std::fill_n(out, set.width(), 0.0);
    moved_.resize(set.width());
    for (const double side : {step, -step}) {
      for (std::size_t i = 0; i < own.size(); ++i) table.numbers(2)[i] = own[i] + (side * slope[i]);
      for (const PlacedReading& placed : set.placed()) far_.read(placed, 2, &moved_[placed.offset]);
      for (std::size_t i = 0; i < moved_.size(); ++i) out[i] += moved_[i] / (2 * side);
    }
  }

 private:
  void load(const ReadingSet<G>& set, const Response<G>& response, std::size_t rows) {
    const FarNeeds& needs = set.needs();
    far_.table.shape(rows, needs, std::max(needs.orders, needs.every_order ? response.modes() : 0));
    far_.table.set_conditions(0, response.stack(), response.incidence());
    far_.table.set_results(0, response);
  }

  void read_near(const Reading& reading, const Response<G>& response, double* out) {
    switch (reading.kind) {
      case Kind::layer_absorption:
        put_range(reading, response.layer_absorption(), out);
        break;
      case Kind::own:
        *out = (*std::any_cast<std::function<double(const Response<G>&)>>(&reading.own))(response);
        break;
      case Kind::regions:
        *out = static_cast<double>(response.stack().regions.size());
        break;
      case Kind::modes:
        *out = response.modes();
        break;
      case Kind::error_estimate:
        *out = response.error_estimate();
        break;
      case Kind::field:
      case Kind::enhancement:
      case Kind::poynting:
        fields_.read(reading, response, response.stack().host, out);
        break;
      default:
        throw Error(Cause::invalid_input,
                    std::string(reading.name) + " needs " +
                        (reading.kind < Kind::body_absorption ? "a source" : "a cluster") +
                        ", and this is one body under a plane wave; study a scene()");
    }
  }

  FarReader<G> far_;
  FieldReader fields_;
  std::vector<double> moved_;
  Workspace<> workspace_;
  Response<G> response_;
  std::any kept_;  // A scene's own.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
