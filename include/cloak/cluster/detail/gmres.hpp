// Saad's flexible GMRES. Eigen's own cannot report progress, takes all its memory at once, and
// cannot let the products get rougher as the residual falls, which saves much of their work.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/basis.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

inline Eigen::Map<const Eigen::VectorXcd> as_vector(const Amplitudes& values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

inline void add_scaled(Amplitudes& sum, Complex factor, const Amplitudes& values) {
  Eigen::Map<Eigen::VectorXcd>(sum.data(), static_cast<Eigen::Index>(sum.size())) +=
      factor * as_vector(values);
}

/// Σ a* b
inline Complex overlap(const Amplitudes& a, const Amplitudes& b) {
  return as_vector(a).dot(as_vector(b));
}

/// The product with a vector, to within an absolute error.
using RoughProduct = std::function<Amplitudes(const Amplitudes&, double error)>;
/// Roughly undoes that product. It may be empty.
using Preconditioner = std::function<void(Amplitudes&)>;

/// Adds to `x` the correction for its `residual`, until that is below `goal`, `most` products are
/// made, or `step` returns false. That is given the norm of each residual.
inline void gmres_cycle(const RoughProduct& product, const Preconditioner& precondition,
                        Amplitudes residual, double goal, std::size_t most,
                        const std::function<bool(double)>& step, Amplitudes& x) {
  struct Rotation {
    Complex cosine;
    double sine;
  };
  std::vector<Amplitudes> basis;
  std::vector<Amplitudes> preconditioned;
  const std::vector<Amplitudes>& directions = precondition ? preconditioned : basis;
  std::vector<Amplitudes> columns;  // Of the triangle that the rotations leave.
  std::vector<Rotation> rotations;
  double length = std::sqrt(squared_norm(residual));
  Amplitudes right{length};
  while (std::abs(right.back()) > goal && basis.size() < most && length > 0) {
    for (Complex& value : residual) value *= 1 / length;
    basis.push_back(std::move(residual));
    if (precondition) precondition(preconditioned.emplace_back(basis.back()));
    residual = product(directions.back(), goal / std::abs(right.back()));
    Amplitudes& column = columns.emplace_back(basis.size());
    for (std::size_t i = 0; i < basis.size(); ++i) {
      column[i] = overlap(basis[i], residual);
      add_scaled(residual, -column[i], basis[i]);
    }
    length = std::sqrt(squared_norm(residual));
    for (std::size_t i = 0; i < rotations.size(); ++i) {
      const auto [cosine, sine] = rotations[i];
      const Complex upper = std::conj(cosine) * column[i] + sine * column[i + 1];
      column[i + 1] = cosine * column[i + 1] - sine * column[i];
      column[i] = upper;
    }
    const double pivot = std::sqrt(std::norm(column.back()) + (length * length));
    rotations.push_back({column.back() / pivot, length / pivot});
    column.back() = pivot;
    const Complex last = right.back();
    right.back() = std::conj(rotations.back().cosine) * last;
    right.push_back(-rotations.back().sine * last);
    if (!step(std::abs(right.back()))) break;
  }
  for (std::size_t k = columns.size(); k-- > 0;) {
    const Complex weight = right[k] / columns[k][k];
    for (std::size_t i = 0; i < k; ++i) right[i] -= weight * columns[k][i];
    add_scaled(x, weight, directions[k]);
  }
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
