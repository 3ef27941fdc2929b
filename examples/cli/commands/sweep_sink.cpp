#include "commands/sweep_sink.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace cloak::cli {
namespace {

class CsvSink : public SweepSink {
 public:
  CsvSink(const Job& job, const SweepGrid& grid, std::size_t results)
      : out_(&job.destination.stream()),
        grid_(&grid),
        results_(results),
        threads_(thread_count({.threads = job.request.threads})),
        texts_(static_cast<std::size_t>(threads_)) {}

  /// Printing a row takes about as long as solving it, so the threads share that too.
  void add(const SweepChunk& chunk) override {
    if (chunk.batch.first == 0) {
      for (const SweepAxis& axis : grid_->axes()) *out_ << plot::csv_text(axis.name) << ',';
      for (std::size_t i = 0; i < results_; ++i) *out_ << (i > 0 ? "," : "") << result_names.at(i);
      *out_ << '\n';
    }
    const std::size_t shares = texts_.size();
    parallel_for(shares, threads_, [&](std::size_t share, std::size_t /*thread*/) {
      std::string text = std::move(texts_[share]);  // Its own copy shares no cache line.
      text.clear();
      const std::size_t end = chunk.size() * (share + 1) / shares;
      for (std::size_t i = chunk.size() * share / shares; i < end; ++i) append_row(chunk, i, text);
      texts_[share] = std::move(text);
    });
    for (const std::string& text : texts_) *out_ << text;
  }

  void finish(std::size_t /*done*/) override {}

 private:
  void append_row(const SweepChunk& chunk, std::size_t i, std::string& text) const {
    for (std::size_t axis = 0; axis < grid_->axes().size(); ++axis) {
      append_number(text, grid_->value(axis, chunk.batch.first + i));
      text += ',';
    }
    const auto values = chunk.results(i);
    for (std::size_t k = 0; k < results_; ++k) {
      append_number(text, values[k], "");
      text += k + 1 < results_ ? ',' : '\n';
    }
  }

  std::ostream* out_;
  const SweepGrid* grid_;
  std::size_t results_;
  int threads_;
  std::vector<std::string> texts_;
};

/// Numbers that wait for their turn: in memory, and once they are many in a temporary file.
class Spool {
 public:
  void add(double value) {
    recent_.push_back(value);
    if (recent_.size() < block) return;
    if (!file_) file_.reset(std::tmpfile());
    if (!file_ || std::fwrite(recent_.data(), sizeof value, block, file_.get()) != block) fail();
    ++blocks_;
    recent_.clear();
  }

  void replay(Json& json) const {
    if (file_ && std::fseek(file_.get(), 0, SEEK_SET) != 0) fail();
    std::vector<double> earlier(file_ ? block : 0);
    for (std::size_t i = 0; i < blocks_; ++i) {
      if (std::fread(earlier.data(), sizeof(double), block, file_.get()) != block) fail();
      for (const double value : earlier) json.value(value);
    }
    for (const double value : recent_) json.value(value);
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] static void fail() {
    throw plot::Failure("a long sweep as JSON needs room for a temporary file; use --csv");
  }

  static constexpr std::size_t block = 131'072;
  std::vector<double> recent_;
  std::unique_ptr<std::FILE, Close> file_;
  std::size_t blocks_ = 0;
};

class JsonSink : public SweepSink {
 public:
  JsonSink(const Job& job, const SweepGrid& grid, std::size_t results)
      : job_(&job), grid_(&grid), columns_(results) {}

  void add(const SweepChunk& chunk) override {
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      const auto values = chunk.results(i);
      for (std::size_t k = 0; k < columns_.size(); ++k) columns_[k].add(values[k]);
    }
    for (const Failure& failure : chunk.batch.failures) {
      if (failures_.size() < max_listed) failures_.push_back(failure);
    }
  }

  void finish(std::size_t done) override {
    Json json(job_->destination.stream());
    json.object([&] {
      for (std::size_t axis = 0; axis < grid_->axes().size(); ++axis) {
        json.key(grid_->axes()[axis].name).list([&] {
          for (std::size_t i = 0; i < done; ++i) json.value(grid_->value(axis, i));
        });
      }
      for (std::size_t k = 0; k < columns_.size(); ++k) {
        json.key(result_names.at(k)).list([&] { columns_[k].replay(json); });
      }
      if (done < grid_->size()) json.entry("cancelled", true);
      // Scripts take a sweep without failures for a table, so an empty list is left out. A swept
      // parameter of that name keeps its key.
      if (!job_->warnings.all().empty() &&
          std::ranges::find(grid_->axes(), "warnings", &SweepAxis::name) == grid_->axes().end()) {
        json.entry("warnings", job_->warnings.all());
      }
      if (failures_.empty()) return;
      json.key("failures").list([&] {
        for (const Failure& failure : failures_) {
          json.object([&] {
            json.entry("index", failure.index);
            json.entry("cause", name_of(failure.error.cause()));
            json.entry("message", failure.error.what());
          });
        }
      });
    });
  }

 private:
  static constexpr std::size_t max_listed = 100'000;
  const Job* job_;
  const SweepGrid* grid_;
  std::vector<Spool> columns_;
  std::vector<Failure> failures_;
};

/// A screenful of the points, and where each result is least and greatest.
class TextSink : public SweepSink {
 public:
  TextSink(const Job& job, const SweepGrid& grid, std::size_t results)
      : out_(&job.destination.stream()),
        grid_(&grid),
        dimensions_(job.design.dimensions()),
        results_(results),
        stride_(grid.size() <= 60 ? 1 : (grid.size() + 18) / 20) {}

  void add(const SweepChunk& chunk) override {
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      const std::size_t point = chunk.batch.first + i;
      const auto values = chunk.results(i);
      if (point % stride_ == 0 || point + 1 == grid_->size()) shown_.emplace_back(point, values);
      for (std::size_t k = 0; k < results_; ++k) {
        if (values[k] < least_[k].value || std::isnan(least_[k].value))
          least_[k] = {values[k], point};
        if (values[k] > most_[k].value || std::isnan(most_[k].value)) most_[k] = {values[k], point};
      }
    }
  }

  void finish(std::size_t done) override {
    const plot::Unit unit = plot::cross_section_unit(dimensions_, most_[1].value);
    const auto unit_of = [&](std::size_t k) { return k < 4 ? unit : plot::Unit{}; };
    Table points;
    std::vector<std::string> header;
    for (std::size_t axis = 0; axis < grid_->axes().size(); ++axis) {
      header.push_back(labelled(grid_->axes()[axis].name, grid_->unit(axis)));
    }
    for (std::size_t k = 0; k < results_; ++k)
      header.push_back(labelled(result_names.at(k), unit_of(k)));
    points.row(header);
    for (const auto& [point, values] : shown_) {
      std::vector<std::string> cells;
      cells.reserve(header.size());
      for (std::size_t axis = 0; axis < grid_->axes().size(); ++axis) {
        cells.push_back(readable(grid_->value(axis, point) / grid_->unit(axis).size, 9));
      }
      for (std::size_t k = 0; k < results_; ++k)
        cells.push_back(readable(values[k] / unit_of(k).size));
      points.row(std::move(cells));
    }
    *out_ << points;
    if (stride_ > 1) {
      *out_ << "(" << shown_.size() << " of " << counted(done, "point")
            << "; --csv or --json gives them all)\n";
    }
    Table extremes;
    for (std::size_t k = 0; k < results_; ++k) {
      if (!(least_[k].value < most_[k].value)) continue;
      extremes.row({result_names.at(k), "least", readable(least_[k].value, unit_of(k)),
                    "at " + grid_->describe(least_[k].point)});
      extremes.row({"", "greatest", readable(most_[k].value, unit_of(k)),
                    "at " + grid_->describe(most_[k].point)});
    }
    *out_ << '\n' << extremes;
  }

 private:
  struct Extreme {
    double value = NAN;
    std::size_t point = 0;
  };

  std::ostream* out_;
  const SweepGrid* grid_;
  int dimensions_;
  std::size_t results_;
  std::size_t stride_;
  std::vector<std::pair<std::size_t, std::array<double, 5>>> shown_;
  std::array<Extreme, 5> least_{};
  std::array<Extreme, 5> most_{};
};

}  // namespace

std::unique_ptr<SweepSink> csv_sink(const Job& job, const SweepGrid& grid, std::size_t results) {
  return std::make_unique<CsvSink>(job, grid, results);
}

std::unique_ptr<SweepSink> json_sink(const Job& job, const SweepGrid& grid, std::size_t results) {
  return std::make_unique<JsonSink>(job, grid, results);
}

std::unique_ptr<SweepSink> text_sink(const Job& job, const SweepGrid& grid, std::size_t results) {
  return std::make_unique<TextSink>(job, grid, results);
}

}  // namespace cloak::cli
