// A local descent that ends within the constraints, by penalties.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/levenberg.hpp"
#include "cloak/optimize/detail/limits.hpp"
#include "cloak/optimize/detail/quasi_newton.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// How terms make a cost.
enum class Cost : std::uint8_t { squares, largest };

/// An objective's terms, joined with the excesses over the limits.
class Penalised final : public Terms {
 public:
  enum class Form : std::uint8_t {
    /// Roots, with one more for each excess. It keeps the speed of least squares, but ends a little
    /// outside.
    quadratic,
    /// Each term, alone and with each excess added. With enough weight, the least of their largest
    /// is the constrained optimum itself (Nocedal and Wright, "Numerical optimization", 17.2).
    exact,
    excess,  ///< No objective: only the way back inside.
  };

  /// Without `own` terms, the form is always `excess`.
  Penalised(Terms* own, Cost cost, const Limits& limits) : own_(own), cost_(cost) {
    for (const Limit& limit : limits.all()) sides_.push_back({&limit, limit.of->terms()});
  }

  void set(Form form, double weight) {
    form_ = form;
    weight_ = weight;
    at_.clear();
  }

  /// The objective's cost, and the largest violation.
  std::pair<double, double> measure(const Position& x) {
    set(Form::exact, weight_);
    read(x);
    double violation = 0;
    for (const Side& side : sides_) {
      for (const double cost : side.terms)
        violation = std::max(violation, side.limit->violation(cost));
    }
    require_finite(plain_);
    require_finite(excesses_);
    return {*std::max_element(plain_.begin(), plain_.end()), violation};
  }

  void evaluate(const Position& x, std::vector<double>& terms) override {
    read(x);
    terms.clear();
    join(plain_, excesses_, terms);
  }

  void differentiate(const Position& x, const std::vector<double>& /*terms*/,
                     std::vector<double>& slopes, Descent& descent) override {
    if (x != at_) read(x);
    Descent shared{.held = descent.held};  // A design counts once.
    for (Side& side : sides_) side.local->differentiate(x, side.terms, side.slopes, shared);
    if (form_ == Form::excess) {
      ++descent.effort.evaluations;
      own_slopes_.assign(x.size(), 0);
    } else {
      own_->differentiate(x, own_terms_, own_slopes_, descent);
    }
    slopes.clear();
    std::vector<double> plain;
    std::vector<double> rates;
    for (std::size_t axis = 0; axis < x.size(); ++axis) {
      const double* column = &own_slopes_[axis * own_terms_.size()];
      plain.assign(column, column + own_terms_.size());
      if (sums())
        plain.assign(1,
                     2 * std::inner_product(plain.begin(), plain.end(), own_terms_.begin(), 0.0));
      rates.clear();
      for (const Side& side : sides_) {
        for (std::size_t k = 0; k < side.terms.size(); ++k) {
          rates.push_back(side.limit->excess_rate(side.terms[k]) *
                          side.slopes[(axis * side.terms.size()) + k]);
        }
      }
      join(plain, rates, slopes);
    }
  }

 private:
  struct Side {
    const Limit* limit;
    std::unique_ptr<Terms> local;
    std::vector<double> terms{}, slopes{};
  };

  [[nodiscard]] bool sums() const { return form_ == Form::exact && cost_ == Cost::squares; }

  void read(const Position& x) {
    at_.clear();
    excesses_.clear();
    for (Side& side : sides_) {
      side.local->evaluate(x, side.terms);
      for (const double cost : side.terms) {
        excesses_.push_back(side.limit->excess(cost) + side.limit->margin());
      }
    }
    own_terms_.assign(1, 0);
    if (form_ != Form::excess) own_->evaluate(x, own_terms_);
    plain_ = own_terms_;
    if (sums())
      plain_.assign(1, std::inner_product(plain_.begin(), plain_.end(), plain_.begin(), 0.0));
    at_ = x;
  }

  /// Appends the terms, or in the same way their slopes.
  void join(const std::vector<double>& plain, const std::vector<double>& excesses,
            std::vector<double>& out) const {
    for (std::size_t k = 0; k < excesses.size(); ++k) {
      if (form_ == Form::quadratic) {
        out.push_back(excesses_[k] <= 0 ? 0 : std::sqrt(weight_) * excesses[k]);
      } else {
        for (const double term : plain) out.push_back(term + (weight_ * excesses[k]));
      }
    }
    out.insert(out.end(), plain.begin(), plain.end());
  }

  Terms* own_;
  Cost cost_;
  Form form_ = Form::excess;
  double weight_ = 1;
  std::vector<Side> sides_;
  Position at_;
  std::vector<double> own_terms_, own_slopes_, plain_, excesses_;
};

/// Goes from `x` to a point within the limits, or as near as it can.
template <class Real = double>
Position restore(Penalised& terms, const Position& x, Descent& descent) {
  Descent part = descent.part();
  part.rival = 0;
  part.stretch = 1;
  terms.set(Penalised::Form::excess, 1);
  const Candidate end = quasi_newton<Real>(terms, x, part);
  descent.effort.add(part.effort);
  return end.x;
}

/// The cost that it returns is the objective's own, even if it found no way inside.
template <class Real = double>
Candidate descend_within_limits(Terms& own, Cost cost, const Position& start, Descent& descent) {
  using Form = Penalised::Form;
  if (descent.limits == nullptr) {
    return cost == Cost::squares ? levenberg<Real>(own, start, descent)
                                 : quasi_newton<Real>(own, start, descent);
  }
  Penalised terms(&own, cost, *descent.limits);
  Candidate best{start};
  double least = unsolved;  // Its violation.
  Candidate here{start};
  double violation = unsolved;
  const auto move_to = [&](const Position& x) {
    here.x = x;
    try {
      std::tie(here.cost, violation) = terms.measure(x);
    } catch (const Error& error) {
      descent.effort.fail(error);
      return false;
    }
    if (std::pair(violation, here.cost) < std::pair(least, best.cost)) {
      best = here;
      least = violation;
    }
    return true;
  };
  if (!descent.may_spend(1)) return best;
  ++descent.effort.evaluations;
  if (!move_to(start)) return best;
  if (cost == Cost::squares) {
    terms.set(Form::quadratic, 10 * here.cost);
    const Candidate end = levenberg<Real>(terms, start, descent);
    if (!move_to(end.x)) return best;
    if (end.cost > descent.rival) {
      if (violation > 0) move_to(restore<Real>(terms, here.x, descent));
      return best;
    }
  }
  // The weight must exceed the relative gain that a relative excess buys, which is seldom 10.
  double weight = 10 * (here.cost == 0 ? 1 : std::abs(here.cost));
  for (int round = 0; round < 5; ++round, weight *= 30) {
    terms.set(Form::exact, weight);
    const Candidate end = quasi_newton<Real>(terms, here.x, descent);
    if (!move_to(end.x) || violation == 0) break;
    const bool near = violation < 1e-6;
    if (!move_to(restore<Real>(terms, here.x, descent)) || violation > 0) break;
    if (near || end.cost > descent.rival) break;
  }
  return best;
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
