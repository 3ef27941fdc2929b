// What the orders that were left out would add. A solution is translated to some further orders of
// each body, which respond to it but do not act back.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "cloak/cluster/detail/members.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// By body, and then by order from 0.
using Terms = std::vector<std::vector<double>>;

/// The squared norms of each order of each body, summed over the incident waves.
class OrderNorms {
 public:
  explicit OrderNorms(const Truncation& probe) : probe_(&probe) {
    norms_.reserve(probe.tables.size());
    for (const Centre& centre : probe.basis.centres) norms_.emplace_back(centre.top + 1);
  }

  void add(const Amplitudes& incident, const Amplitudes& exciting, const Amplitudes& outgoing) {
    const Basis& basis = probe_->basis;
    for (std::size_t i = 0; i < norms_.size(); ++i) {
      const Centre& centre = basis.centres[i];
      for (int n = basis.s; n <= centre.top; ++n) {
        Norms& sum = norms_[i][n];
        sum.incident += squared_norm(basis.order(incident, centre, n));
        sum.exciting += squared_norm(basis.order(exciting, centre, n));
        sum.outgoing += squared_norm(basis.order(outgoing, centre, n));
        sum.absorbed += std::abs(probe_->absorbed(exciting, i, n));
      }
    }
  }

  /// An order radiates and absorbs. By reciprocity, it also changes what the others radiate by the
  /// product of its two amplitudes, so far fields converge twice as fast as near ones.
  [[nodiscard]] Terms far_terms(double scattered, double absorbed) const {
    double reaction = 0;
    for (const auto& body : norms_) {
      for (const Norms& order : body) reaction += std::sqrt(order.incident * order.outgoing);
    }
    reaction = std::max(reaction, scattered);
    Terms terms(norms_.size());
    for (std::size_t i = 0; i < norms_.size(); ++i) {
      double over_scale = 1;
      for (std::size_t n = 0; n < norms_[i].size(); ++n) {
        const Norms& order = norms_[i][n];
        over_scale *= probe_->tables[i]->falls[n];
        terms[i].push_back(share(std::sqrt(order.outgoing) * over_scale, std::sqrt(scattered)) +
                           share(std::sqrt(order.exciting * order.outgoing), reaction) +
                           share(order.absorbed, scattered + absorbed));
      }
    }
    return terms;
  }

  /// Each order's field on the surface, over the greatest field on any.
  [[nodiscard]] Terms near_terms(double& greatest) const {
    Terms terms(norms_.size());
    greatest = 0;
    for (std::size_t i = 0; i < norms_.size(); ++i) {
      for (int n = 0; n < std::ssize(norms_[i]); ++n) {
        const double standing = probe_->tables[i]->orders[n].standing;
        terms[i].push_back(
            field_weight(probe_->basis, i, n) *
            std::sqrt(norms_[i][n].outgoing + (norms_[i][n].exciting * standing * standing)));
      }
      const double sum =
          std::inner_product(terms[i].begin(), terms[i].end(), terms[i].begin(), 0.0);
      greatest = std::max(greatest, std::sqrt(sum));
    }
    for (auto& body : terms) {
      for (double& term : body) term = share(term, greatest);
    }
    return terms;
  }

  /// From the norm of an order's amplitudes to the greater of E and H, at their peak.
  static double field_weight(const Basis& basis, std::size_t body, int n) {
    return (1 + (n / basis.centres[body].size)) * std::sqrt(1.0 + (2 * n * basis.s));
  }

  static double share(double part, double whole) { return whole > 0 ? part / whole : 0; }

 private:
  struct Norms {
    double incident = 0, exciting = 0, outgoing = 0, absorbed = 0;
  };

  const Truncation* probe_;
  std::vector<std::vector<Norms>> norms_;
};

/// One body's terms, continued as a geometric series.
class Tail {
 public:
  /// There are at least four. Up to the order `spot`, further ones may rise as its square.
  Tail(std::vector<double> terms, double spot) : beyond_(std::move(terms)) {
    // In pairs, since symmetry may leave every other order empty.
    const auto last = beyond_.rbegin();
    const double fall2 = std::min(0.96, OrderNorms::share(last[0] + last[1], last[2] + last[3]));
    fall_ = std::sqrt(fall2);
    double sum = (last[0] + last[1]) * fall2 / (1 - fall2);
    if (const double ratio = spot / static_cast<double>(beyond_.size());
        ratio > 1.1 && fall2 > 0.5) {
      sum = std::max(sum, (last[0] + last[1]) * spot * ratio * ratio / 8);
      fall_ = std::max(fall_, 1 - (2 / spot));
    }
    for (auto term = last; term != beyond_.rend(); ++term) sum += std::exchange(*term, sum);
  }

  [[nodiscard]] double beyond(int order) const {
    const int top = static_cast<int>(beyond_.size()) - 1;
    return order <= top ? beyond_[order] : beyond_.back() * std::pow(fall_, order - top);
  }

 private:
  std::vector<double> beyond_;
  double fall_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
