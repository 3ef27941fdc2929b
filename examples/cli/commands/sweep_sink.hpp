// Takes a sweep's results as they come, and never holds them all, except for a picture.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "cloak/study/quantity_values.hpp"
#include "commands/report.hpp"

namespace cloak::cli {

/// Every combination of the axes. The last one runs fastest.
class SweepGrid {
 public:
  explicit SweepGrid(std::span<const SweepAxis> axes);

  [[nodiscard]] std::span<const SweepAxis> axes() const { return axes_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double value(std::size_t axis, std::size_t point) const {
    const Series& values = axes_[axis].values;
    return values[axes_.size() == 1 ? point : point / strides_[axis] % values.size()];
  }
  [[nodiscard]] plot::Unit unit(std::size_t axis) const;
  /// One value of an axis, for people.
  [[nodiscard]] std::string text(std::size_t axis, double value, bool with_unit) const;
  /// Such as "frequency = 8.5 GHz, ez = 3".
  [[nodiscard]] std::string describe(std::size_t point) const;

 private:
  std::span<const SweepAxis> axes_;
  std::vector<std::size_t> strides_;
  std::size_t size_ = 1;
};

/// What a sweep solves for, and where.
struct SweepPlan {
  SweepGrid grid;
  Report report;
  bool means = false;  ///< Each point is a mean over the design's distribution.
  /// The wavelength or the shadow, where the design's `unit` is one of those.
  const Report::Item* reference = nullptr;
  const Report::Item* error = nullptr;  ///< A cluster's estimate, which may miss the accuracy.
  std::vector<std::string> left_out{};  ///< What `output` asks for, and a table has no room for.

  [[nodiscard]] std::span<const double> row(const QuantityValues& chunk, std::size_t i) const {
    return std::span(chunk.values).subspan(i * report.width(), report.width());
  }
  /// A value for people, which is in SI unless there is a `reference`.
  [[nodiscard]] double shown(const Report::Item& item, std::span<const double> row,
                             std::size_t i) const {
    const bool relative = reference != nullptr && item.measure == Measure::cross_section;
    return row[item.offset + i] / (relative ? row[reference->offset] : 1);
  }
};

class SweepSink {
 public:
  SweepSink() = default;
  SweepSink(const SweepSink&) = delete;
  SweepSink& operator=(const SweepSink&) = delete;
  virtual ~SweepSink() = default;

  virtual void add(const QuantityValues& chunk) = 0;
  /// `done` is less than the grid's size after Ctrl-C.
  virtual void finish(std::size_t done) = 0;
};

/// It adds what it draws to the report, so it comes before the others. Refuses a sweep that no
/// picture can show.
std::unique_ptr<SweepSink> picture_sink(const Job& job, SweepPlan& plan);
std::unique_ptr<SweepSink> csv_sink(const Job& job, const SweepPlan& plan);
std::unique_ptr<SweepSink> json_sink(const Job& job, const SweepPlan& plan);
std::unique_ptr<SweepSink> text_sink(const Job& job, const SweepPlan& plan);

}  // namespace cloak::cli
