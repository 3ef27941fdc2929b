#include <doctest/doctest.h>

#include "cloak/optimize/detail/bounded_step.hpp"
#include "cloak/study/detail/splitmix.hpp"

using namespace cloak::detail::searching;
using cloak::detail::Random;

TEST_CASE("a bounded step meets the conditions of optimality") {
  using Matrix = DenseMatrix<double>;
  using Vector = DenseVector<double>;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed, 0);
    const auto n = static_cast<Eigen::Index>(1 + random.below(6));
    const auto count = static_cast<Eigen::Index>(1 + random.below(9));
    Matrix root(n, n);
    Matrix gradients(n, count);
    Vector values(count);
    for (double& entry : root.reshaped()) entry = random.normal();
    for (double& entry : gradients.reshaped()) entry = 2 * random.normal();
    for (double& entry : values) entry = -random.uniform();
    // A repeated term makes the problem degenerate.
    gradients.col(0) = gradients.col(count - 1);
    values[0] = values[count - 1];
    Position x(static_cast<std::size_t>(n));
    for (double& share : x) share = std::clamp((2 * random.uniform()) - 0.5, 0.0, 1.0);
    const Matrix curvature = root.lazyProduct(root.transpose()) + 0.01 * Matrix::Identity(n, n);

    BoundedStep<double> step;
    REQUIRE(step.solve(x, curvature, values, gradients));
    const Vector levels = values + gradients.transpose().lazyProduct(step.step());
    const Vector slope = curvature.lazyProduct(step.step()) + gradients.lazyProduct(step.weights());
    CHECK(step.weights().minCoeff() > -1e-9);
    CHECK(step.weights().dot(levels) == doctest::Approx(levels.maxCoeff()).epsilon(1e-9));
    Position to;
    step.destination(to);
    for (Eigen::Index i = 0; i < n; ++i) {
      const auto axis = static_cast<std::size_t>(i);
      CHECK(to[axis] - x[axis] == doctest::Approx(step.step()[i]).epsilon(1e-9));
      if (to[axis] > 0) CHECK(slope[i] < 1e-9);
      if (to[axis] < 1) CHECK(slope[i] > -1e-9);
    }
  }
}
