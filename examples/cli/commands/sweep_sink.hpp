// Takes a sweep's results as they come, and never holds them all, except for a picture.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "cloak/study/batch.hpp"
#include "commands/common.hpp"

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
  /// Such as "frequency = 8.5 GHz, ez = 3".
  [[nodiscard]] std::string describe(std::size_t point) const;

 private:
  std::span<const SweepAxis> axes_;
  std::vector<std::size_t> strides_;
  std::size_t size_ = 1;
};

/// Neighbouring points. `bare` is empty unless the gain is wanted.
struct SweepChunk {
  const Batch& batch;
  std::span<const CrossSections> bare;

  [[nodiscard]] std::size_t size() const { return batch.cross_sections.size(); }
  /// The four cross sections, and the gain.
  [[nodiscard]] std::array<double, 5> results(std::size_t i) const;
};

inline constexpr std::array<const char*, 5> result_names{"scattering", "extinction", "absorption",
                                                         "backscatter", "gain"};

class SweepSink {
 public:
  SweepSink() = default;
  SweepSink(const SweepSink&) = delete;
  SweepSink& operator=(const SweepSink&) = delete;
  virtual ~SweepSink() = default;

  virtual void add(const SweepChunk& chunk) = 0;
  /// `done` is less than the grid's size after Ctrl-C.
  virtual void finish(std::size_t done) = 0;
};

/// `results` is how many of `result_names` to write.
std::unique_ptr<SweepSink> csv_sink(const Job& job, const SweepGrid& grid, std::size_t results);
std::unique_ptr<SweepSink> json_sink(const Job& job, const SweepGrid& grid, std::size_t results);
std::unique_ptr<SweepSink> text_sink(const Job& job, const SweepGrid& grid, std::size_t results);
/// Refuses a sweep that no picture can show.
std::unique_ptr<SweepSink> picture_sink(const Job& job, const SweepGrid& grid);

}  // namespace cloak::cli
