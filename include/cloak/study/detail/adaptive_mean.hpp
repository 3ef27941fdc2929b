// The mean over one parameter, by Gauss-Kronrod panels that are split where the error is largest.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cloak/study/detail/gauss_kronrod.hpp"
#include "cloak/study/detail/population.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// What one mean may spend.
struct MeanBudget {
  double work = 0;
  double solves = 0;

  [[nodiscard]] MeanBudget times(double share) const { return {work * share, solves * share}; }

  /// The share of it that a mean has used.
  [[nodiscard]] double used_by(const Mean& mean) const {
    return std::max(mean.work / work, static_cast<double>(mean.solves) / solves);
  }
};

template <Geometry G>
class AdaptiveMean {
  using Rule = GaussKronrod;

 public:
  AdaptiveMean(Population<G>& population, std::size_t law)
      : population_(&population),
        index_(law),
        law_(&population.laws[law]),
        width_(population.plan().size()),
        row_size_(population.plan().plan().row_size()) {}

  /// With the other parameters as the population has them.
  Mean find(double tolerance, const MeanBudget& budget, bool probes_ends) {
    mean_ = {};
    panels_.clear();
    sums_.clear();
    if (law_->discrete()) return sum_discrete();
    const std::vector<double> edges = law_->edges(std::log(30 / tolerance));
    for (std::size_t i = 1; i < edges.size(); ++i) add({edges[i - 1], edges[i]});
    ends_ = {End{edges.front()}, End{edges.back()}};
    for (int side = 0; side < 2; ++side) {
      ends_[side].tail = law_->tail(side, ends_[side].at);
      const double inside = std::lerp(edges.front(), edges.back(), side == 0 ? 1e-6 : 1 - 1e-6);
      if (probes_ends && ends_[side].at == law_->bound(side) && law_->weight(inside) > 0) {
        population_->probe(index_, law_->value(inside));
      }
    }
    do {
      evaluate();
      assess();
    } while (refine(tolerance, budget));
    return mean_;
  }

 private:
  /// Its sums and their errors stand in `sums_`.
  struct Panel {
    double from = 0;
    double to = 0;
    double mass = 0;
    double score = 0;  // Its largest relative error.
  };

  struct End {
    double at = 0;
    DensityLaw::Tail tail{};
    std::vector<double> readings{};  // The largest of the nodes nearest to it.
    double score = 0;
  };

  double* sums(std::size_t panel) { return &sums_[2 * panel * width_]; }
  double* errors(std::size_t panel) { return sums(panel) + width_; }

  void add(const Panel& panel) {
    // A table may have stretches without particles, and those need not be possible.
    if (law_->weight((panel.from + panel.to) / 2) == 0) return;
    pending_.push_back(panels_.size());
    panels_.push_back(panel);
  }

  Mean sum_discrete() {
    const std::vector<double>& weights = law_->weights;
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    sums_.resize(weights.size() * width_);
    mean_.work = population_->solve(index_, law_->values, 1, [&](std::size_t k, const double* row) {
      std::copy_n(row, width_, &sums_[k * width_]);
    });
    mean_.solves = weights.size();
    mean_.readings.assign(width_, 0);
    mean_.errors.assign(width_, 0);
    for (std::size_t k = 0; k < weights.size(); ++k) {
      population_->plan().add(&sums_[k * width_], weights[k] / total, mean_.readings);
    }
    return mean_;
  }

  void evaluate() {
    sums_.resize(2 * panels_.size() * width_);
    nodes_.clear();
    for (const std::size_t p : pending_) {
      for (std::size_t j = 0; j < Rule::size; ++j) nodes_.push_back(law_->value(place(p, j)));
    }
    mean_.work +=
        population_->solve(index_, nodes_, Rule::size,
                           [&](std::size_t k, const double* rows) { reduce(pending_[k], rows); });
    mean_.solves += nodes_.size();
    pending_.clear();
  }

  [[nodiscard]] double place(std::size_t panel, std::size_t node) const {
    const Panel& own = panels_[panel];
    return (own.from + own.to + ((own.to - own.from) * Rule::node(node))) / 2;
  }

  /// Two null rules, one even and one odd, are less likely than one to vanish by chance.
  void reduce(std::size_t p, const double* rows) {
    Panel& panel = panels_[p];
    std::array<double, Rule::size> weights{};
    std::array<double, Rule::size> nulls{};
    panel.mass = 0;
    for (std::size_t j = 0; j < Rule::size; ++j) {
      const double density = law_->weight(place(p, j)) * (panel.to - panel.from) / 2;
      weights[j] = density * Rule::weight(j);
      nulls[j] = density * Rule::null_weight(j);
      panel.mass += weights[j];
    }
    for (std::size_t i = 0; i < width_; ++i) {
      const auto at = [&](std::size_t j) { return rows[(j * row_size_) + i]; };
      const bool largest = population_->plan().keeps_largest(i);
      double sum = 0;
      for (std::size_t j = 0; j < Rule::size; ++j) {
        sum = largest ? std::max(sum, at(j)) : sum + (weights[j] * at(j));
      }
      const double level = sum / panel.mass;
      double even = 0;
      double odd = 0;
      for (std::size_t j = 0; j < Rule::size; ++j) {
        even += nulls[j] * (at(j) - level);
        odd += nulls[j] * Rule::node(j) * (at(j) - level);
      }
      sums(p)[i] = sum;
      errors(p)[i] = std::abs(even) + std::abs(odd);
    }
    if (panel.from == ends_[0].at) note_end(ends_[0], rows);
    if (panel.to == ends_[1].at) note_end(ends_[1], rows + ((Rule::size - 4) * row_size_));
  }

  void note_end(End& end, const double* rows) const {
    end.readings.assign(width_, 0);
    for (std::size_t j = 0; j < 4; ++j) {
      for (std::size_t i = 0; i < width_; ++i) {
        end.readings[i] = std::max(end.readings[i], std::abs(rows[(j * row_size_) + i]));
      }
    }
  }

  /// Finds the means, their error, and each panel's share in it.
  void assess() {
    const MeanPlan<G>& plan = population_->plan();
    double mass = 0;
    for (const Panel& panel : panels_) mass += panel.mass;
    std::vector<double>& means = mean_.readings;
    means.assign(width_, 0);
    scales_.assign(width_, 0);
    totals_.assign(width_, 0);
    for (std::size_t p = 0; p < panels_.size(); ++p) {
      plan.add(sums(p), 1 / mass, means);
      for (std::size_t i = 0; i < width_; ++i) scales_[i] += std::abs(sums(p)[i]) / mass;
    }
    for (std::size_t i = 0; i < width_; ++i)
      scales_[i] = plan.inverse_scale(i, means, scales_[i]) / mass;
    const auto score = [&](const auto& error_of) {
      double most = 0;
      for (std::size_t i = 0; i < width_; ++i) {
        if (scales_[i] == 0) continue;
        const double error = error_of(i) * scales_[i];
        totals_[i] += error;
        most = std::max(most, error);
      }
      return most;
    };
    for (std::size_t p = 0; p < panels_.size(); ++p) {
      panels_[p].score = score([own = errors(p)](std::size_t i) { return own[i]; });
    }
    for (End& end : ends_) {
      if (end.tail.mass == 0) continue;
      end.score = score([&](std::size_t i) {
        return (end.readings[i] * end.tail.grown) + (std::abs(means[i]) * end.tail.mass);
      });
    }
    mean_.error = *std::max_element(totals_.begin(), totals_.end());
    mean_.errors.assign(width_, 0);
    for (std::size_t i = 0; i < width_; ++i) {
      if (scales_[i] > 0) mean_.errors[i] = totals_[i] / (scales_[i] * mass);
    }
  }

  /// Lengthens the tails and splits the worst panels. Returns false if nothing more can be done.
  bool refine(double tolerance, const MeanBudget& budget) {
    // A tail is cheap, and unlike a panel's its error is about as large as its estimate.
    for (int side = 0; side < 2; ++side) {
      End& end = ends_[side];
      if (end.score < std::max(tolerance / 50, mean_.error / 200)) continue;
      const double next =
          law_->beyond(side, end.at, std::clamp(std::log(100 * end.score / tolerance), 3.0, 12.0));
      add(side == 0 ? Panel{next, end.at} : Panel{end.at, next});
      end = {next, law_->tail(side, next)};
    }
    if (mean_.error <= tolerance) return !pending_.empty();
    // The budget never cuts a tail short, as that could lose most of the mean.
    const double used = budget.used_by(mean_);
    double room = (1 - used) / used * static_cast<double>(mean_.solves) / Rule::size;  // In panels.
    std::vector<std::size_t> order(panels_.size() - pending_.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [this](std::size_t a, std::size_t b) {
      return std::pair(panels_[a].score, a) > std::pair(panels_[b].score, b);
    });
    double left = 0;
    for (const std::size_t p : order) left += panels_[p].score;
    const double enough = left * std::max(0.1, 0.6 * tolerance / mean_.error);
    const double span = ends_[1].at - ends_[0].at;
    for (std::size_t k = 0; k < order.size() && room >= 2 && left > enough; ++k) {
      const Panel whole = panels_[order[k]];
      left -= whole.score;
      if (whole.to - whole.from < 1e-13 * span ||
          whole.score < 1e-3 * tolerance / double(order.size()))
        continue;
      // A split wastes the panel's solves, so one that is far from its aim skips some halvings.
      const double wanted = 2 + (std::log(std::max(3 * whole.score / tolerance, 1.0)) / 2);
      const auto parts = static_cast<int>(std::min({wanted, room, 8.0}));
      room -= parts;
      const auto edge = [&](int i) { return std::lerp(whole.from, whole.to, double(i) / parts); };
      panels_[order[k]].to = edge(1);
      pending_.push_back(order[k]);
      for (int i = 1; i < parts; ++i) add({edge(i), edge(i + 1)});
    }
    // Neighbours in size share packs.
    std::sort(pending_.begin(), pending_.end(),
              [this](std::size_t a, std::size_t b) { return panels_[a].from < panels_[b].from; });
    return !pending_.empty();
  }

  Population<G>* population_;
  std::size_t index_;
  const DensityLaw* law_;
  std::size_t width_;
  std::size_t row_size_;
  Mean mean_;
  std::vector<Panel> panels_;
  std::vector<std::size_t> pending_;  // The panels that wait to be solved.
  std::array<End, 2> ends_;
  std::vector<double> sums_, nodes_, scales_, totals_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
