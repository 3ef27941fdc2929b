// Takes any readings from a response, and the slopes of far-field ones from its derivative.
#pragma once

#include <algorithm>
#include <any>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "cloak/response/gradient.hpp"
#include "cloak/response/near_field.hpp"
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
    fields_of_ = nullptr;
    for (const PlacedReading& placed : set.placed()) {
      if (placed.reading->kind < Kind::field) {
        far_.read(placed, 0, out + placed.offset);
      } else {
        read_near(*placed.reading, response, out + placed.offset);
      }
    }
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
        read_layers(reading, response, out);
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
      default:
        read_fields(reading, response, out);
    }
  }

  static void read_layers(const Reading& reading, const Response<G>& response, double* out) {
    const std::vector<double> absorbed = response.layer_absorption();
    if (reading.first >= std::ssize(absorbed)) {
      refuse(Cause::invalid_input, "layer_absorption: the body has no layer %.0f", reading.first);
    }
    for (int i = reading.first; i <= reading.last; ++i) {
      *out++ = i < std::ssize(absorbed) ? absorbed[static_cast<std::size_t>(i)] : 0;
    }
  }

  void read_fields(const Reading& reading, const Response<G>& response, double* out) {
    const auto same = [](Point a, Point b) { return a.x == b.x && a.y == b.y && a.z == b.z; };
    if (fields_of_ == nullptr || fields_of_->field_part != reading.field_part ||
        !std::equal(reading.points.begin(), reading.points.end(), fields_of_->points.begin(),
                    fields_of_->points.end(), same)) {
      fields_ = response.fields(reading.points, reading.field_part, {.threads = 1});
      fields_of_ = &reading;
    }
    const bool electric = static_cast<FieldVector>(reading.part) == FieldVector::e;
    const Host& host = response.stack().host;
    for (const Field& field : fields_) {
      const auto& vector = electric ? field.e : field.eta0_h;
      if (reading.kind == Kind::poynting) {
        for (const double part : field.poynting()) *out++ = part;
      } else if (reading.kind == Kind::enhancement) {
        *out++ = (std::norm(vector[0]) + std::norm(vector[1]) + std::norm(vector[2])) *
                 (electric ? 1 : host.mu / host.eps);
      } else {
        for (const Complex part : vector) {
          *out++ = part.real();
          *out++ = part.imag();
        }
      }
    }
  }

  FarReader<G> far_;
  const Reading* fields_of_ = nullptr;  // E, H and the flow at the same points share a solve.
  std::vector<Field> fields_;
  std::vector<double> moved_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
