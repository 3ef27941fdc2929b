// A sweep as JSON, with a list for each result.
#include <algorithm>
#include <cstdio>
#include <map>

#include "commands/report_json.hpp"
#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

/// Rows of numbers that wait for their turn: in memory, and once they are many in a temporary file.
class Spool {
 public:
  explicit Spool(std::size_t width)
      : width_(width), block_(width * std::max<std::size_t>(131'072 / width, 1)) {}

  void add(std::span<const double> row) {
    for (const double value : row) recent_.push_back(value);
    if (recent_.size() < block_) return;
    if (!file_) file_.reset(std::tmpfile());
    if (!file_ || std::fwrite(recent_.data(), sizeof(double), block_, file_.get()) != block_)
      fail();
    ++blocks_;
    recent_.clear();
  }

  /// Gives the rows back in their order. Each lasts until the next call.
  std::span<const double> next() {
    if (at_ == reading_.size()) refill();
    at_ += width_;
    return {&reading_[at_ - width_], width_};
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] static void fail() {
    throw plot::Failure("a long sweep as JSON needs room for a temporary file; use --csv");
  }

  void refill() {
    at_ = 0;
    if (blocks_ == 0) {
      reading_.swap(recent_);
      return;
    }
    if (reading_.empty() && std::fseek(file_.get(), 0, SEEK_SET) != 0) fail();
    reading_.resize(block_);
    if (std::fread(reading_.data(), sizeof(double), block_, file_.get()) != block_) fail();
    --blocks_;
  }

  std::size_t width_;
  std::size_t block_;
  std::vector<double> recent_, reading_;
  std::unique_ptr<std::FILE, Close> file_;
  std::size_t blocks_ = 0;
  std::size_t at_ = 0;
};

class JsonSink : public SweepSink {
 public:
  JsonSink(const Job& job, const SweepPlan& plan) : job_(&job), plan_(&plan) {
    for (const Report::Item& item : plan.report.items()) {
      if (item.use != Report::Use::hidden) spools_.emplace(&item, item.width());
    }
  }

  void add(const QuantityValues& chunk) override {
    for (auto& [item, spool] : spools_) {
      for (std::size_t i = 0; i < chunk.points; ++i) spool.add(item->in(plan_->row(chunk, i)));
    }
    for (const double& estimate : chunk.error_estimates) estimates_.add({&estimate, 1});
    for (const Failure& failure : chunk.failures) {
      if (failures_.size() < max_listed) failures_.push_back(failure);
    }
  }

  void finish(std::size_t done) override {
    Json json(job_->destination.stream());
    const NextValues next = [this](const Report::Item& item) { return spools_.at(&item).next(); };
    std::vector<JsonEntry> entries = json_entries(plan_->report, done, next, json);
    if (plan_->means) {
      entries.push_back({"error_estimate", [&] {
                           json.list([&] {
                             for (std::size_t i = 0; i < done; ++i)
                               json.value(estimates_.next()[0]);
                           });
                         }});
    }
    std::erase_if(entries, [this](const JsonEntry& entry) {
      const std::string key = entry.path.substr(0, entry.path.find('.'));
      if (is_swept(key))
        job_->warnings.add("the result " + key +
                           " is left out, as a swept parameter has its name; rename the parameter");
      return is_swept(key);
    });
    json.object([&] {
      write_axes(done, json);
      write_entries(std::move(entries), json);
      if (done < plan_->grid.size()) json.entry("cancelled", true);
      // Scripts take a sweep without failures for a table, so an empty list is left out.
      if (!job_->warnings.all().empty() && !is_swept("warnings"))
        json.entry("warnings", job_->warnings.all());
      if (!failures_.empty()) write_failures(json);
    });
  }

 private:
  static constexpr std::size_t max_listed = 100'000;

  [[nodiscard]] bool is_swept(const std::string& name) const {
    return std::ranges::find(plan_->grid.axes(), name, &SweepAxis::name) !=
           plan_->grid.axes().end();
  }

  void write_axes(std::size_t done, Json& json) const {
    const SweepGrid& grid = plan_->grid;
    for (std::size_t axis = 0; axis < grid.axes().size(); ++axis) {
      const bool numbers = !grid.axes()[axis].is_text();
      json.key(grid.axes()[axis].name).list([&] {
        for (std::size_t i = 0; i < done; ++i) {
          numbers ? json.value(grid.value(axis, i))
                  : json.value(grid.text(axis, grid.value(axis, i), false));
        }
      });
    }
  }

  void write_failures(Json& json) const {
    json.key("failures").list([&] {
      for (const Failure& failure : failures_) {
        json.object([&] {
          json.entry("index", failure.index);
          json.entry("cause", name_of(failure.error.cause()));
          json.entry("message", failure.error.what());
        });
      }
    });
  }

  const Job* job_;
  const SweepPlan* plan_;
  std::map<const Report::Item*, Spool> spools_;
  Spool estimates_{1};
  std::vector<Failure> failures_;
};

}  // namespace

std::unique_ptr<SweepSink> json_sink(const Job& job, const SweepPlan& plan) {
  return std::make_unique<JsonSink>(job, plan);
}

}  // namespace cloak::cli
