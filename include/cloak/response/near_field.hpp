// Near fields and the absorption of each layer: the members of Response that look inside the body.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/response/detail/field_mapper.hpp"
#include "cloak/response/detail/layer_absorption.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

template <Geometry G, class Real>
std::vector<Field> Response<G, Real>::fields(std::span<const Point> points, FieldPart part,
                                             const RunOptions& run) const {
  std::vector<Field> found = detail::near_fields<double>(
      detail::posed(*this), static_cast<double>(points.size()),
      [points](std::size_t i) { return points[i]; }, part, run);
  for (const Field& field : found) {
    if (std::isfinite(field.e[0].real() + field.eta0_h[0].real())) continue;
    throw Error(Cause::singular, 0,
                "its anisotropy makes the field infinite at the centre; ask for a point beside it");
  }
  return found;
}

template <Geometry G, class Real>
Field Response<G, Real>::field(Point point, FieldPart part) const {
  return fields(std::span(&point, 1), part).front();
}

template <Geometry G, class Real>
std::vector<Field> Response<G, Real>::fields(const Grid& grid, FieldPart part,
                                             const RunOptions& run) const {
  const auto point = [&grid](std::size_t i) {
    return grid.point(i % grid.columns, i / grid.columns);
  };
  const double count = static_cast<double>(grid.columns) * static_cast<double>(grid.rows);
  return detail::near_fields<double>(detail::posed(*this), count, point, part, run);
}

template <Geometry G, class Real>
std::vector<double> Response<G, Real>::layer_absorption() const {
  return detail::absorption_by_region<double>(detail::posed(*this), far().count, far().careful);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
