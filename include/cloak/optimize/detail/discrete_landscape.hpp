// A landscape some of whose coordinates keep to levels: listed choices, or steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/landscape.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Every candidate that it gives is on the levels. The best of them is seldom the rounded best of
/// the continuous problem, so that is only one of the ways to a start.
template <class Real = double>
class DiscreteLandscape final : public LandscapeLayer {
 public:
  DiscreteLandscape(const Landscape& inner, const Cube& cube)
      : LandscapeLayer(inner),
        cube_(&cube),
        discrete_(cube.discrete()),
        levelled_(cube.dimensions()),
        rigid_(cube.dimensions()) {
    for (const std::size_t i : discrete_) {
      levelled_[i] = true;
      rigid_[i] = cube.axis(i).rigid();
      if (rigid_[i]) continue;
      coarsest_.push_back(i);
      // Moves from level to level get nowhere if there are many.
      diving_ = std::max(diving_, cube.axis(i).levels() > few_levels ? 0.9 : 0.5);
    }
    std::sort(coarsest_.begin(), coarsest_.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(cube.axis(a).levels(), a) < std::pair(cube.axis(b).levels(), b);
    });
  }

  void evaluate(std::span<Candidate> candidates, int threads, Effort& effort) const override {
    for (Candidate& candidate : candidates) cube_->snap(candidate.x);
    inner().evaluate(candidates, threads, effort);
  }

  Candidate descend(const Position& start, Descent& descent) const override {
    Position x = start;
    cube_->snap(x);
    const bool polish = !descent.random;
    if (!polish && !descent.keeps_levels && descent.random->uniform() < diving_) dive(x, descent);
    Candidate best = settle(x, descent.rival, descent);
    if (descent.keeps_levels) return best;
    // Where a move needs a descent of its own, only the best design is worth them all.
    if (!polish && !all_discrete()) return best;
    if (polish && !coarsest_.empty()) {
      std::size_t nodes = 2000;
      branch(Position(best.x), 0, nodes, best, descent);
    }
    for (std::size_t step = 0; step < descent.steps; ++step) {
      if (improve(best, false, descent)) continue;
      if (best.cost > descent.rival || !improve(best, true, descent)) break;
    }
    return best;
  }

 private:
  static constexpr std::size_t few_levels = 32;

  using Move = std::pair<std::size_t, double>;  // An axis, and its new share.

  [[nodiscard]] bool all_discrete() const { return discrete_.size() == cube_->dimensions(); }

  /// The best design with these levels.
  Candidate settle(const Position& x, double rival, Descent& descent) const {
    if (all_discrete()) {
      Candidate only{x};
      if (descent.may_spend(1)) inner().evaluate({&only, 1}, 1, descent.effort);
      return only;
    }
    Descent part = descent.part();
    part.held = levelled_;
    part.rival = rival;
    Candidate end = inner().descend(x, part);
    descent.add(part);
    return end;
  }

  /// Descends as if only the `held` coordinates had levels.
  Candidate relax(const Position& x, const std::vector<bool>& held, double rival, bool may_stray,
                  Descent& descent) const {
    Descent part = descent.part();
    part.allowance /= 2;
    part.held = held;
    part.rival = rival;
    if (!may_stray) part.random.reset();
    Candidate end = inner().descend(x, part);
    // No design between the levels was asked for, so its failure is not reported.
    part.effort.failures = 0;
    part.effort.first_failure.reset();
    descent.add(part);
    return end;
  }

  /// Branch and bound within one valley, with the first `depth` of `coarsest_` set. The next one's
  /// levels are tried outward from its relaxed value, until the relaxed rest cannot beat `best`.
  /// False if this branch cannot.
  bool branch(const Position& x, std::size_t depth, std::size_t& nodes, Candidate& best,
              Descent& descent) const {
    if (nodes == 0) return false;
    --nodes;
    if (depth == coarsest_.size()) {
      const Candidate leaf = settle(x, best.cost, descent);
      if (!(leaf.cost <= best.cost)) return false;
      best = leaf;
      return true;
    }
    std::vector<bool> held = rigid_;
    for (std::size_t k = 0; k < depth; ++k) held[coarsest_[k]] = true;
    Candidate relaxed = relax(x, held, best.cost, false, descent);
    if (!(relaxed.cost < best.cost)) return false;
    const Axis& axis = cube_->axis(coarsest_[depth]);
    double& share = relaxed.x[coarsest_[depth]];
    const std::size_t nearest = axis.nearest_level(share);
    const bool lies_above = share > axis.share_of_level(nearest);
    // The next level to try on either side. Going below 0 wraps round, and so ends that side too.
    std::array next{nearest, lies_above ? nearest + 1 : nearest - 1};
    for (std::size_t side = 0; std::min(next[0], next[1]) < axis.levels(); side = 1 - side) {
      std::size_t& level = next.at(side);
      if (level >= axis.levels()) continue;
      share = axis.share_of_level(level);
      if (!branch(relaxed.x, depth + 1, nodes, best, descent)) {
        level = axis.levels();
      } else {
        level = (side == 1) == lies_above ? level + 1 : level - 1;
      }
    }
    return true;
  }

  /// Descends as if there were no levels. Then it rounds a few coordinates at a time, and lets the
  /// others make up for that.
  void dive(Position& x, Descent& descent) const {
    Random& random = *descent.random;
    std::vector<std::size_t> loose;
    for (const std::size_t i : coarsest_) {
      loose.push_back(i);
      std::swap(loose.back(), loose[random.below(loose.size())]);
    }
    // Fine steps make up for coarse ones, and not the reverse.
    const auto is_fine = [&](std::size_t i) { return cube_->axis(i).levels() > few_levels; };
    std::vector<std::size_t> coarse = loose;
    std::erase_if(coarse, is_fine);
    std::erase_if(loose, [&](std::size_t i) { return !is_fine(i); });
    std::vector<bool> held = rigid_;
    // The relaxed optimum may be far from any coarse levels, so the start's own are tried too.
    if (!loose.empty() && random.uniform() < 0.5) {
      for (const std::size_t i : coarse) held[i] = true;
    } else {
      loose.insert(loose.end(), coarse.begin(), coarse.end());
    }
    for (bool first = true; !loose.empty(); first = false) {
      const Candidate relaxed = relax(x, held, descent.rival, first, descent);
      x = relaxed.x;
      if (!(relaxed.cost < descent.rival)) break;
      for (std::size_t count = (loose.size() + 3) / 4; count > 0; --count) {
        const std::size_t i = loose.back();
        loose.pop_back();
        held[i] = true;
        x[i] = round_at_random(cube_->axis(i), x[i], random);
      }
    }
    cube_->snap(x);
  }

  /// The nearest level, or at times the one on the other side.
  static double round_at_random(const Axis& axis, double share, Random& random) {
    const std::size_t k = axis.nearest_level(share);
    const double nearest = axis.share_of_level(k);
    if (share == nearest) return nearest;
    const double other = axis.share_of_level(share > nearest ? k + 1 : k - 1);
    return random.uniform() < 0.5 * (share - nearest) / (other - nearest) ? other : nearest;
  }

  /// To the next level on either side, or to any other name.
  [[nodiscard]] std::vector<Move> moves_from(const Position& x) const {
    std::vector<Move> moves;
    for (const std::size_t i : discrete_) {
      const Axis& axis = cube_->axis(i);
      const std::size_t own = axis.nearest_level(x[i]);
      const std::size_t reach = axis.rigid() ? axis.levels() : 1;
      for (std::size_t k = own - std::min(own, reach); k <= own + reach && k < axis.levels(); ++k) {
        if (k != own) moves.emplace_back(i, axis.share_of_level(k));
      }
    }
    return moves;
  }

  /// Takes the best of all moves, or of all pairs of moves. False if none is better.
  bool improve(Candidate& best, bool pairs, Descent& descent) const {
    const std::vector<Move> moves = moves_from(best.x);
    if (pairs && moves.size() > (all_discrete() ? 128 : 16)) return false;
    std::vector<Candidate> tried;
    for (std::size_t a = 0; a < moves.size(); ++a) {
      for (std::size_t b = pairs ? 0 : a; b <= a; ++b) {
        if (pairs && moves[a].first == moves[b].first) continue;
        tried.push_back({best.x});
        for (const auto& [axis, share] : {moves[a], moves[b]}) tried.back().x[axis] = share;
      }
    }
    if (tried.empty() || !descent.may_spend(tried.size())) return false;
    if (all_discrete()) {
      inner().evaluate(tried, 1, descent.effort);
    } else {
      for (Candidate& one : tried) one = settle(one.x, best.cost, descent);
    }
    const double before = best.cost;
    for (const Candidate& one : tried) {
      if (one.cost < best.cost) best = one;
    }
    return before - best.cost > 1e-9 * std::abs(best.cost);
  }

  const Cube* cube_;
  std::vector<std::size_t> discrete_;
  std::vector<std::size_t> coarsest_;   // Those that are not rigid, with the fewest levels first.
  std::vector<bool> levelled_, rigid_;  // For each axis.
  double diving_ = 0;                   // The share of the descents that dive.
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
