// The distribution of any number of samples, in constant memory.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "cloak/study/histogram.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Counts samples in fine cells that are equally wide in the bit pattern of a double, and so nearly
/// in its logarithm. Neighbouring cells merge whenever the samples outgrow them. That resolves a
/// narrow peak and a tail over many decades alike.
class RunningDistribution {
 public:
  void add(double sample) {
    // Welford's update, which does not cancel.
    ++count_;
    const double offset = sample - mean_;
    mean_ += offset / static_cast<double>(count_);
    squares_ += offset * (sample - mean_);

    if (count_ == 1) {
      cells_.resize(cell_count);
      min_ = max_ = key_of(sample);
    }
    const std::uint64_t key = key_of(sample);
    if (key < min_ || key > max_) cover(std::min(key, min_), std::max(key, max_));
    ++cells_[(key >> shift_) % cell_count];
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] double mean() const { return count_ > 0 ? mean_ : nan; }
  [[nodiscard]] double deviation() const {
    return count_ > 1 ? std::sqrt(squares_ / static_cast<double>(count_ - 1)) : 0 * mean();
  }

  /// The smallest sample that a share p of them does not exceed, to within one cell.
  [[nodiscard]] double quantile(double p) const {
    if (count_ == 0) return nan;
    const auto rank = static_cast<std::size_t>(std::ceil(p * static_cast<double>(count_)));
    if (rank <= 1) return value_of(min_);
    if (rank >= count_) return value_of(max_);
    std::uint64_t cell = min_ >> shift_;
    std::size_t passed = cells_[cell % cell_count];
    while (passed < rank) passed += cells_[++cell % cell_count];
    return centre_of(cell);
  }

  [[nodiscard]] Histogram histogram(std::size_t bins, bool logarithmic) const {
    Histogram result;
    if (count_ == 0) return result;
    const auto forward = [&](double value) { return logarithmic ? std::log(value) : value; };
    const double low = forward(value_of(min_));
    const double high = forward(value_of(max_));
    const auto size = static_cast<double>(bins);
    for (std::size_t i = 0; i <= bins; ++i) {
      const double edge = std::lerp(low, high, static_cast<double>(i) / size);
      result.edges.push_back(logarithmic ? std::exp(edge) : edge);
    }
    result.counts.resize(bins);
    for (std::uint64_t cell = min_ >> shift_; cell <= max_ >> shift_; ++cell) {
      const double place = high > low ? (forward(centre_of(cell)) - low) / (high - low) * size : 0;
      result.counts[std::min(static_cast<std::size_t>(place), bins - 1)] +=
          cells_[cell % cell_count];
    }
    return result;
  }

 private:
  static constexpr std::size_t cell_count = 65536;
  static constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
  static constexpr double nan = std::numeric_limits<double>::quiet_NaN();

  /// Keys rise with the numbers that they stand for.
  static std::uint64_t key_of(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    return (bits & sign) != 0 ? ~bits : bits | sign;
  }
  static double value_of(std::uint64_t key) {
    return std::bit_cast<double>((key & sign) != 0 ? key & ~sign : ~key);
  }

  [[nodiscard]] double centre_of(std::uint64_t cell) const {
    const std::uint64_t half = (std::uint64_t{1} << shift_) / 2;
    return value_of(std::clamp((cell << shift_) + half, min_, max_));
  }

  void cover(std::uint64_t low, std::uint64_t high) {
    unsigned shift = shift_;
    while ((high >> shift) - (low >> shift) >= cell_count) ++shift;
    if (shift != shift_) {
      std::vector<std::size_t> merged(cell_count);
      for (std::uint64_t cell = min_ >> shift_; cell <= max_ >> shift_; ++cell) {
        merged[(cell >> (shift - shift_)) % cell_count] += cells_[cell % cell_count];
      }
      cells_ = std::move(merged);
      shift_ = shift;
    }
    min_ = low;
    max_ = high;
  }

  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
  std::uint64_t min_ = 0;
  std::uint64_t max_ = 0;
  unsigned shift_ = 0;
  std::vector<std::size_t> cells_;  // A ring, so that the range can grow at either end.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
