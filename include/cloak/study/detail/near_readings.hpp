// Takes the readings that any kind of response has: fields, and absorption part by part.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/study/detail/quantity_node.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The absorption of some layers or bodies. Those beyond the last absorb nothing.
inline void put_range(const Reading& reading, std::span<const double> absorbed, double* out) {
  if (reading.first >= std::ssize(absorbed)) {
    refuse(Cause::invalid_input,
           reading.kind == Reading::Kind::layer_absorption
               ? "layer_absorption: the body has no layer %.0f"
               : "body_absorption: the cluster has no body with the index %.0f",
           reading.first);
  }
  for (int i = reading.first; i <= reading.last; ++i) {
    *out++ = i < std::ssize(absorbed) ? absorbed[static_cast<std::size_t>(i)] : 0;
  }
}

/// E, H and the flow at the same points share one evaluation.
class FieldReader {
  using Kind = Reading::Kind;

 public:
  /// Call it before the readings of another response.
  void forget() { known_ = nullptr; }

  /// Under a plane wave.
  template <class AnyResponse>
  void read(const Reading& reading, const AnyResponse& response, const Host& host, double* out) {
    const auto same = [](Point a, Point b) { return a.x == b.x && a.y == b.y && a.z == b.z; };
    if (known_ == nullptr || known_->field_part != reading.field_part ||
        !std::equal(reading.points.begin(), reading.points.end(), known_->points.begin(),
                    known_->points.end(), same)) {
      fields_ = response.fields(reading.points, reading.field_part, {.threads = 1});
      known_ = &reading;
    }
    for (const Field& field : fields_) {
      if (reading.kind == Kind::poynting) {
        for (const double part : field.poynting()) *out++ = part;
      } else if (reading.kind == Kind::enhancement) {
        *out++ =
            squared(vector_of(reading, field)) * (is_electric(reading) ? 1 : host.mu / host.eps);
      } else {
        for (const Complex part : vector_of(reading, field)) put_complex(part, out);
      }
    }
  }

  static bool is_electric(const Reading& reading) {
    return static_cast<FieldVector>(reading.part) == FieldVector::e;
  }
  static const std::array<Complex, 3>& vector_of(const Reading& reading, const Field& field) {
    return is_electric(reading) ? field.e : field.eta0_h;
  }
  static double squared(const std::array<Complex, 3>& vector) {
    return std::norm(vector[0]) + std::norm(vector[1]) + std::norm(vector[2]);
  }

 private:
  const Reading* known_ = nullptr;
  std::vector<Field> fields_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
