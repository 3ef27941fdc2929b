// The constraints of a search, each as the cost of a landscape that must stay below a level.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// One side of a constraint.
struct Limit {
  std::shared_ptr<const SmoothLandscape> of{};
  double level = 0;
  double scale = 1;
  bool solves = false;    ///< Whether it needs the body, or only the parameters.
  bool equality = false;  ///< The other side has the same level.
  std::size_t constraint = 0;

  /// Relative, and only logarithmic far from the level.
  [[nodiscard]] double excess(double cost) const { return std::asinh((cost - level) / scale); }
  [[nodiscard]] double excess_rate(double cost) const {
    return 1 / std::hypot(scale, cost - level);
  }

  /// Eight sheets of 0.127 mm keep to 1.016 mm, however their sum is rounded.
  [[nodiscard]] double violation(double cost) const {
    return excess(cost) > (equality ? 1e-8 : 1e-12) ? excess(cost) : 0;
  }
  /// A descent aims this far inside, so that it ends inside.
  [[nodiscard]] double margin() const { return equality ? 0 : 1e-9; }
};

class Limits {
 public:
  void add(Limit limit) {
    // Those that cost no solve come first.
    const auto place = std::find_if(all_.begin(), all_.end(), [&](const Limit& other) {
      return other.solves && !limit.solves;
    });
    all_.insert(place, std::move(limit));
  }

  [[nodiscard]] const std::vector<Limit>& all() const { return all_; }

  [[nodiscard]] Limits of_parameters() const {
    Limits cheap;
    for (const Limit& limit : all_) {
      if (!limit.solves) cheap.add(limit);
    }
    return cheap;
  }

  /// Sets each cost to the largest violation, which is 0 within the limits and `unsolved` if it is
  /// not known. Counts the failures, but no evaluation: a design counts once, with its objective.
  void measure(std::span<Candidate> candidates, int threads, Effort& effort) const {
    for (Candidate& candidate : candidates) candidate.cost = 0;
    std::vector<Candidate*> open;
    std::vector<Candidate> batch;
    for (std::size_t k = 0; k < all_.size(); ++k) {
      const Limit& limit = all_[k];
      // A design that breaks a limit on its parameters is not built, and ranks after all that are.
      const bool first_solve = limit.solves && (k == 0 || !all_[k - 1].solves);
      if (first_solve || k == 0) {
        open.clear();
        for (Candidate& candidate : candidates) {
          if (candidate.cost == 0) {
            open.push_back(&candidate);
          } else {
            candidate.cost += 1000;
          }
        }
      }
      std::erase_if(open, [](const Candidate* one) { return one->cost == unsolved; });
      if (open.empty()) return;
      batch.clear();
      for (const Candidate* one : open) batch.push_back({one->x});
      Effort own;
      limit.of->evaluate(batch, threads, own);
      own.evaluations = 0;
      effort.add(own);
      for (std::size_t i = 0; i < open.size(); ++i) {
        open[i]->cost = std::max(open[i]->cost, limit.violation(batch[i].cost));
      }
    }
  }

  [[nodiscard]] double violation(const Position& x, Effort& effort) const {
    Candidate one{x};
    measure({&one, 1}, 1, effort);
    return one.cost;
  }

  [[nodiscard]] std::vector<ConstraintValue> values(const Position& x) const {
    std::vector<ConstraintValue> found;
    std::vector<double> nearest;
    for (const Limit& limit : all_) {
      Candidate one{x};
      Effort uncounted;
      limit.of->evaluate({&one, 1}, 1, uncounted);
      const std::size_t k = limit.constraint;
      found.resize(std::max(found.size(), k + 1));
      nearest.resize(found.size(), -unsolved);
      if (one.cost - limit.level <= nearest[k]) continue;
      nearest[k] = one.cost - limit.level;
      found[k] = {one.cost < unsolved ? limit.of->objective(one.cost) : NAN,
                  limit.violation(one.cost) == 0};
    }
    return found;
  }

 private:
  std::vector<Limit> all_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
