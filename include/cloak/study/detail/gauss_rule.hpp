// Gauss's rule for a distribution: the few values and weights that average polynomials exactly.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/study/detail/density_law.hpp"
#include "cloak/study/detail/gauss_kronrod.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// By Stieltjes' procedure on a fine discretisation, as in Gautschi, "Orthogonal Polynomials:
/// Computation and Approximation".
class GaussRule {
 public:
  static constexpr std::size_t max_order = 94;

  struct Node {
    double value;
    double weight;
  };

  /// The tails that are left out hold about a hundredth of `tolerance`.
  GaussRule(const DensityLaw& law, double tolerance) : law_(&law) {
    if (law.discrete()) return;
    std::vector<double> edges = law.edges(std::log(30 / tolerance));
    const double mass = discretise(edges);
    for (int side = 0; side < 2; ++side) {
      const double usual = std::abs(law.typical());
      for (int i = 0; i < 200; ++i) {
        const double end = side == 0 ? edges.front() : edges.back();
        const double growth =
            usual > 0 ? std::clamp(std::abs(law.value(end)) / usual, 1.0, 1e6) : 1;
        if (law.tail(side, end).grown * std::pow(growth, 6) < tolerance * mass / 100) break;
        edges.insert(side == 0 ? edges.begin() : edges.end(), law.beyond(side, end, 3));
      }
    }
    discretise(edges);
    for (const double share : shares_) total_ += share;
    now_.assign(places_.size(), 1 / std::sqrt(total_));
    before_.assign(places_.size(), 0);
  }

  /// The weights add up to 1. A discrete law always gives all its values.
  std::vector<Node> nodes(std::size_t order) {
    std::vector<Node> all;
    if (law_->discrete()) {
      for (std::size_t i = 0; i < law_->values.size(); ++i) {
        all.push_back({law_->values[i], law_->weights[i]});
      }
    } else {
      while (diagonal_.size() < order) extend();
      for (std::size_t k = 0; k < order; ++k) {
        const double x = zero(order, k);
        all.push_back({law_->value(middle_ + (half_ * x)), christoffel(order, x)});
      }
    }
    double total = 0;
    for (const Node& node : all) total += node.weight;
    for (Node& node : all) node.weight /= total;
    return all;
  }

 private:
  /// Returns the mass.
  double discretise(const std::vector<double>& edges) {
    middle_ = (edges.front() + edges.back()) / 2;
    half_ = edges.back() - middle_;
    places_.clear();
    shares_.clear();
    double mass = 0;
    const std::size_t parts = 1 + (48 / edges.size());
    for (std::size_t e = 1; e < edges.size(); ++e) {
      const double half = (edges[e] - edges[e - 1]) / static_cast<double>(2 * parts);
      for (std::size_t i = 0; i < parts * GaussKronrod::size; ++i) {
        const std::size_t part = i / GaussKronrod::size;
        const double offset =
            static_cast<double>((2 * part) + 1) + GaussKronrod::node(i % GaussKronrod::size);
        const double t = edges[e - 1] + (half * offset);
        places_.push_back((t - middle_) / half_);
        shares_.push_back(half * GaussKronrod::weight(i % GaussKronrod::size) * law_->weight(t));
        mass += shares_.back();
      }
    }
    return mass;
  }

  /// One more step of the orthonormal polynomials' recurrence.
  void extend() {
    double centre = 0;
    for (std::size_t i = 0; i < now_.size(); ++i)
      centre += shares_[i] * places_[i] * now_[i] * now_[i];
    double norm = 0;
    for (std::size_t i = 0; i < now_.size(); ++i) {
      before_[i] = ((places_[i] - centre) * now_[i]) - (coupling_.back() * before_[i]);
      norm += shares_[i] * before_[i] * before_[i];
    }
    norm = std::sqrt(norm);
    for (double& value : before_) value /= norm;
    before_.swap(now_);
    diagonal_.push_back(centre);
    coupling_.push_back(norm);
  }

  /// The k-th zero of a polynomial, by bisection on Sturm's count of those below.
  [[nodiscard]] double zero(std::size_t order, std::size_t k) const {
    double low = -1;
    double high = 1;
    for (int i = 0; i < 54; ++i) {
      const double x = (low + high) / 2;
      std::size_t below = 0;
      double pivot = 1;
      for (std::size_t j = 0; j < order; ++j) {
        pivot = diagonal_[j] - x - (coupling_[j] * coupling_[j] / pivot);
        if (pivot == 0) pivot = 1e-300;
        if (pivot < 0) ++below;
      }
      (below > k ? high : low) = x;
    }
    return (low + high) / 2;
  }

  [[nodiscard]] double christoffel(std::size_t order, double x) const {
    double before = 0;
    double now = 1;
    double sum = 0;
    for (std::size_t j = 0; j < order; ++j) {
      sum += now * now;
      const double next = (((x - diagonal_[j]) * now) - (coupling_[j] * before)) / coupling_[j + 1];
      before = now;
      now = next;
    }
    return 1 / sum;
  }

  const DensityLaw* law_;
  double middle_ = 0;
  double half_ = 0;
  double total_ = 0;
  std::vector<double> places_, shares_;  // On [−1, 1].
  std::vector<double> before_, now_;     // The last two polynomials there.
  std::vector<double> diagonal_, coupling_{0};
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
