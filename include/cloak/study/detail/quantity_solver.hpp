// Solves a run of problems on one thread, and takes their readings: in packs, if all are far
// fields.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include "cloak/study/detail/problem_queue.hpp"
#include "cloak/study/detail/quantity_plan.hpp"
#include "cloak/study/detail/response_reader.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Checks the options of a study.
inline Options study_options(Options options, bool far_only) {
  check_accuracy(options);
  resolve(options.instruction_set);
  if (far_only) options.conditioning = false;  // No estimate is read.
  return options;
}

template <Geometry G>
class QuantitySolver {
 public:
  /// Returns a problem, which it may have posed in `spare`.
  using Pose =
      std::function<const Problem<G>&(std::size_t index, Covering body, Problem<G>& spare)>;

  /// Of the last run, in order, and by the index within it.
  std::vector<Failure> failures;
  std::vector<Failure> bare_failures;

  /// How many problems to solve at a time: enough to fill packs, and few enough for the cache.
  static std::size_t run_length(const QuantityPlan<G>& plan) {
    return std::clamp<std::size_t>(32768 / plan.row_size(), 1, 256);
  }

  /// A failed body's readings are NaN.
  void solve(const QuantityPlan<G>& plan, std::size_t count, const Pose& pose,
             const Options& options);

  [[nodiscard]] double* row(std::size_t index) { return &rows_[index * row_size_]; }

  /// Writes the results of the last run, one after the other.
  void finish(const QuantityPlan<G>& plan, std::size_t count, double* out);

 private:
  static constexpr double nan = std::numeric_limits<double>::quiet_NaN();

  /// One of the two bodies, at every index.
  struct Run {
    const Pose* pose;
    Covering body;
    const ReadingSet<G>* set;
    std::size_t count;
    std::size_t start;  // Of its readings in a row.
    Options options;

    const Problem<G>& at(std::size_t index, Problem<G>& spare) const {
      return (*pose)(index, body, spare);
    }
  };

  static bool earlier(const Failure& a, const Failure& b) { return a.index < b.index; }

  void solve_packed(const Run& run, std::vector<Failure>& failed) {
    const FarNeeds& needs = run.set->needs();
    const int orders = std::max(needs.orders, needs.every_order ? most_orders(run) : 0);
    // So many orders fill the lanes by themselves, and a table of them would be huge.
    if (needs.every_order && orders > 4000) {
      solve_each(run, failed);
      return;
    }
    far_.table.shape(run.count, needs, orders);
    OutputColumns out;
    far_.table.aim(out);
    packed_.clear();
    for (std::size_t i = 0; i < run.count; ++i) {
      try {
        const Problem<G>& problem = run.at(i, spare_);
        if (problem.scene) {
          reader_.read(*run.set, problem, run.options, row(i) + run.start);
          continue;
        }
        packed_.push_back(i);
        far_.table.set_conditions(i, problem.stack, problem.incidence);
        if constexpr (std::same_as<G, Shape<G>>) {
          queue_.add(problem, i, out, run.options);
        } else {
          queue_.add({problem.stack, problem.incidence}, i, out, run.options);
        }
      } catch (const Error& error) {
        queue_.fail(i, error, out);
      }
    }
    queue_.finish(out, run.options);
    failed.swap(queue_.failures);
    std::sort(failed.begin(), failed.end(), earlier);
    for (const PlacedReading& placed : run.set->placed()) {
      for (const std::size_t i : packed_) far_.read(placed, i, row(i) + run.start + placed.offset);
    }
  }

  /// No solve goes beyond it, even after its attempts with more modes.
  int most_orders(const Run& run) {
    double size = 0;
    for (std::size_t i = 0; i < run.count; ++i) {
      try {
        size = std::max(size, FarTable<G>::size_of(run.at(i, spare_).stack));
      } catch (const Error&) {
        continue;  // The solve will meet it again.
      }
    }
    return top_order(size, far_field_width(run.options.accuracy) + 6) + 4;
  }

  void solve_each(const Run& run, std::vector<Failure>& failed) {
    for (std::size_t i = 0; i < run.count; ++i) {
      try {
        reader_.read(*run.set, run.at(i, spare_), run.options, row(i) + run.start);
      } catch (const Error& error) {
        failed.push_back({i, error});
      }
    }
  }

  std::size_t row_size_ = 0;
  std::vector<double> rows_;
  ProblemQueue<Shape<G>, true> queue_;
  FarReader<G> far_;
  Problem<G> spare_;
  std::vector<std::size_t> packed_;  // The indices that have no scene.
  ResponseReader<G> reader_;
};

template <Geometry G>
void QuantitySolver<G>::solve(const QuantityPlan<G>& plan, std::size_t count, const Pose& pose,
                              const Options& options) {
  row_size_ = plan.row_size();
  rows_.resize(count * row_size_);
  for (const Covering body : {Covering::cloaked, Covering::bare}) {
    std::vector<Failure>& failed = body == Covering::bare ? bare_failures : failures;
    failed.clear();
    const ReadingSet<G>& set = plan.readings(body);
    if (set.width() == 0) continue;
    const Run run{
        &pose, body, &set, count, plan.start(body), study_options(options, set.far_only())};
    if (set.far_only()) {
      solve_packed(run, failed);
    } else {
      solve_each(run, failed);
    }
    for (const Failure& failure : failed) {
      std::fill_n(row(failure.index) + run.start, set.width(), nan);
    }
  }
  if (plan.readings(Covering::cloaked).width() == 0) failures.swap(bare_failures);
  std::erase_if(bare_failures, [this](const Failure& bare) {
    return std::binary_search(failures.begin(), failures.end(), bare, earlier);
  });
}

template <Geometry G>
void QuantitySolver<G>::finish(const QuantityPlan<G>& plan, std::size_t count, double* out) {
  const std::size_t width = plan.width();
  for (std::size_t i = 0; i < count; ++i) plan.finish(row(i), out + (i * width));
  for (const Failure& failure : failures) std::fill_n(out + (failure.index * width), width, nan);
}

#ifdef CLOAK_PRECOMPILED
extern template void QuantitySolver<Sphere3D>::solve(const QuantityPlan<Sphere3D>&, std::size_t,
                                                     const Pose&, const Options&);
extern template void QuantitySolver<Sphere3D>::finish(const QuantityPlan<Sphere3D>&, std::size_t,
                                                      double*);
extern template void QuantitySolver<Cylinder2D>::solve(const QuantityPlan<Cylinder2D>&, std::size_t,
                                                       const Pose&, const Options&);
extern template void QuantitySolver<Cylinder2D>::finish(const QuantityPlan<Cylinder2D>&,
                                                        std::size_t, double*);
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
