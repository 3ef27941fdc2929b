// A checked distribution, in a variable t in which its density is smooth and well scaled.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <variant>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/study/distribution.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

class DensityLaw {
 public:
  explicit DensityLaw(const ParameterDistribution& given) : given_(&given) {
    const double min = given.min.value_or(-endless);
    const double max = given.max.value_or(endless);
    need(std::isfinite(given.min.value_or(0)) && std::isfinite(given.max.value_or(0)),
         "min and max must be finite");
    need(min <= max, "min must not exceed max");
    if (const auto* normal = std::get_if<NormalDensity>(&given.density)) {
      need(std::isfinite(normal->mean), "mean must be finite");
      need(normal->std >= 0 && normal->std < endless, "std must be finite and not negative");
      begin(Shape::normal, normal->mean, normal->std, min, max);
    } else if (const auto* lognormal = std::get_if<LognormalDensity>(&given.density)) {
      need(lognormal->median > 0 && lognormal->median < endless, "median must be positive");
      need(lognormal->gsd >= 1 && lognormal->gsd < endless,
           "gsd must be at least 1: it is a factor, such as 1.1 for a spread of 10 %");
      begin(Shape::lognormal, lognormal->median, std::log(lognormal->gsd), min, max);
    } else if (const auto* gamma = std::get_if<GammaDensity>(&given.density)) {
      need(gamma->effective > 0 && gamma->effective < endless, "effective must be positive");
      need(gamma->variance >= 0 && gamma->variance < endless, "variance must not be negative");
      need(gamma->variance < 0.5 || min > 0,
           "with a variance of 0.5 or more it has endlessly many small particles; give it a 'min'");
      begin(Shape::gamma, gamma->effective, gamma->variance, min, max);
    } else if (const auto* table = std::get_if<TableDensity>(&given.density)) {
      begin_table(*table, min, max);
    } else {
      need(given.min && given.max, "a uniform distribution needs min and max");
      begin(Shape::uniform, min, max - min, min, max);
    }
  }

  [[nodiscard]] const std::string& name() const { return given_->parameter; }

  /// A discrete law has only these values, and no t.
  std::vector<double> values, weights;
  [[nodiscard]] bool discrete() const { return !values.empty(); }

  /// The end of t on a side, which is 0 below and 1 above. It may be infinite.
  [[nodiscard]] double bound(int side) const { return side == 0 ? low_ : high_; }

  [[nodiscard]] double value(double t) const {
    if (!logarithmic()) return shape_ == Shape::table ? t : centre_ + (width_ * t);
    // Results tend to a limit as a size vanishes, but the solver refuses such sizes.
    return centre_ *
           std::exp(std::max(t * log_rate(), given_->min.value_or(0) > 0 ? -endless : least_log));
  }

  /// The density in t, relative to its peak.
  [[nodiscard]] double weight(double t) const {
    if (shape_ != Shape::table) return std::exp(log_weight(t) - peak_log_weight_);
    const auto& [at, counts, densities] = std::get<TableDensity>(given_->density);
    const auto i =
        static_cast<std::size_t>(std::upper_bound(at.begin() + 1, at.end() - 1, t) - at.begin());
    return std::lerp(densities[i - 1], densities[i], (t - at[i - 1]) / (at[i] - at[i - 1]));
  }

  /// A value that many particles have.
  [[nodiscard]] double typical() const {
    if (!discrete()) return value(peak_);
    return values[static_cast<std::size_t>(std::max_element(weights.begin(), weights.end()) -
                                           weights.begin())];
  }

  /// Pieces on which the density is smooth, out to where it has fallen by e^drop or ends.
  [[nodiscard]] std::vector<double> edges(double drop) const {
    if (shape_ == Shape::uniform) return {0, 0.5, 1};
    std::vector<double> all{low_, high_};
    if (shape_ == Shape::table) {
      for (const double t : std::get<TableDensity>(given_->density).values) {
        if (t > low_ && t < high_) all.push_back(t);
      }
    } else {
      all = {reach(0, drop), reach(0, drop / 4), peak_, reach(1, drop / 4), reach(1, drop)};
      // Results change within a few e-folds of a size, however slowly the density does.
      for (int i = -6; logarithmic() && i <= 6; ++i) {
        const double t = 2.5 * i / log_rate();
        const auto next = std::find_if(all.begin(), all.end(), [t](double e) { return e > t; });
        if (next != all.begin() && next != all.end() && (*next - next[-1]) * log_rate() > 5) {
          all.insert(next, t);
        }
      }
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  /// Where the density has fallen by e^drop from that at `from`, or ends.
  [[nodiscard]] double beyond(int side, double from, double drop) const {
    const double level = log_weight(from) - drop;
    const auto at = [&](double way) {
      return side == 0 ? std::max(from - way, low_) : std::min(from + way, high_);
    };
    double far = 1e-9;
    while (log_weight(at(far)) > level) {
      if (at(far) == bound(side)) return bound(side);
      far *= 4;
    }
    double near = far / 4;
    for (int i = 0; i < 8; ++i) {
      const double middle = (near + far) / 2;
      (log_weight(at(middle)) > level ? near : far) = middle;
    }
    return at(far);
  }

  struct Tail {
    double mass = 0;
    double grown = 0;  ///< With each particle counted by how much more it may scatter.
  };

  /// What lies beyond `from`. Nothing grows faster with size than Rayleigh scattering's sixth
  /// power.
  [[nodiscard]] Tail tail(int side, double from) const {
    if (from == bound(side)) return {};
    const double step = (beyond(side, from, 1) - from) / 2;
    const double size = std::max(std::abs(value(from)), shape_ == Shape::normal ? width_ : 0);
    Tail sum;
    for (int i = 0; i < 400; ++i) {
      const double t = from + (i * step);
      if (t < low_ || t > high_) break;
      const double mass = weight(t) * std::abs(step);
      const double grown = mass * std::pow(std::max(1.0, std::abs(value(t)) / size), 6);
      sum = {sum.mass + mass, sum.grown + grown};
      if (grown < 0.01 * sum.grown) break;
    }
    return sum;
  }

 private:
  enum class Shape : std::uint8_t { uniform, normal, lognormal, gamma, table };

  static constexpr double endless = std::numeric_limits<double>::infinity();
  static constexpr double least_log = -14;

  void need(bool holds, const char* message) const {
    if (!holds) throw Error(Cause::invalid_input, "distribution: " + name() + ": " + message);
  }

  void begin(Shape shape, double centre, double width, double min, double max) {
    shape_ = shape;
    centre_ = centre;
    width_ = width;
    need(!logarithmic() || max > 0, "its values are positive, so max must be too");
    if (width == 0 || min == max) {
      need(width > 0 || (centre >= min && centre <= max), "its one value lies outside min and max");
      values = {min == max ? min : centre};
      weights = {1};
      return;
    }
    const auto variable = [&](double x) {
      if (!logarithmic()) return (x - centre) / width;
      return x > 0 ? std::log(x / centre) / log_rate() : -endless;
    };
    low_ = variable(min);
    high_ = variable(max);
    need(low_ < high_, "min and max are too close to tell apart");
    if (shape == Shape::gamma) peak_ = width < 0.5 ? std::log1p(-2 * width) : low_;
    peak_ = std::clamp(shape == Shape::uniform ? 0.5 : peak_, low_, high_);
    peak_log_weight_ = log_weight(peak_);
    need(shape == Shape::gamma ? peak_log_weight_ > -700 : std::abs(peak_) < 37,
         "next to no particle lies between min and max; check their units");
  }

  void begin_table(const TableDensity& table, double min, double max) {
    shape_ = Shape::table;
    const std::vector<double>& at = table.values;
    const bool counted = !table.weights.empty();
    const std::vector<double>& shares = counted ? table.weights : table.densities;
    need(counted == table.densities.empty(), "a table needs weights or densities, but not both");
    need(shares.size() == at.size(), "a table needs one weight or density for each value");
    need(counted || at.size() > 1, "a table of densities needs at least two values");
    low_ = std::max(min, at.front());
    high_ = std::min(max, at.back());
    double most = 0;
    for (std::size_t i = 0; i < at.size(); ++i) {
      need(std::isfinite(at[i]) && (i == 0 || at[i] > at[i - 1]), "a table's values must ascend");
      need(shares[i] >= 0 && shares[i] < endless, "weights and densities must not be negative");
      if (counted && shares[i] > 0 && at[i] >= min && at[i] <= max) {
        values.push_back(at[i]);
        weights.push_back(shares[i]);
      }
    }
    for (std::size_t i = 1; !counted && i < at.size(); ++i) {
      const double from = std::max(at[i - 1], low_);
      const double to = std::min(at[i], high_);
      if (from < to && weight((from + to) / 2) > most) most = weight(peak_ = (from + to) / 2);
    }
    need(discrete() || most > 0, "no particle of the table lies between min and max");
  }

  [[nodiscard]] bool logarithmic() const {
    return shape_ == Shape::lognormal || shape_ == Shape::gamma;
  }
  /// Of ln x by t.
  [[nodiscard]] double log_rate() const { return shape_ == Shape::lognormal ? width_ : 1; }

  [[nodiscard]] double log_weight(double t) const {
    if (shape_ == Shape::gamma) return ((t - std::expm1(t)) / width_) - (2 * t);
    return shape_ == Shape::uniform ? 0 : -t * t / 2;
  }

  [[nodiscard]] double reach(int side, double drop) const { return beyond(side, peak_, drop); }

  const ParameterDistribution* given_;
  Shape shape_ = Shape::uniform;
  double centre_ = 0;
  double width_ = 0;
  double low_ = 0;
  double high_ = 0;
  double peak_ = 0;
  double peak_log_weight_ = 0;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
