// A sweep as CSV, with a column for each value of each result. It is streamed.
#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

class CsvSink : public SweepSink {
 public:
  CsvSink(const Job& job, const SweepPlan& plan)
      : out_(&job.destination.stream()),
        plan_(&plan),
        threads_(thread_count({.threads = job.request.threads})),
        texts_(static_cast<std::size_t>(threads_)) {
    for (const Report::Item& item : plan.report.items()) {
      for (std::size_t i = 0; item.use != Report::Use::hidden && i < item.width(); ++i)
        columns_.push_back(item.offset + i);
    }
  }

  /// Printing a row takes about as long as solving it, so the threads share that too.
  void add(const QuantityValues& chunk) override {
    if (chunk.first == 0) write_header();
    const std::size_t shares = texts_.size();
    parallel_for(shares, threads_, [&](std::size_t share, std::size_t /*thread*/) {
      std::string text = std::move(texts_[share]);  // Its own copy shares no cache line.
      text.clear();
      const std::size_t end = chunk.points * (share + 1) / shares;
      for (std::size_t i = chunk.points * share / shares; i < end; ++i) append_row(chunk, i, text);
      texts_[share] = std::move(text);
    });
    for (const std::string& text : texts_) *out_ << text;
  }

  void finish(std::size_t /*done*/) override {}

 private:
  void write_header() const {
    std::vector<std::string> header;
    for (const SweepAxis& axis : plan_->grid.axes()) header.push_back(axis.name);
    for (const Report::Item& item : plan_->report.items()) {
      if (item.use == Report::Use::hidden) continue;
      for (std::string& heading : item.headings()) header.push_back(std::move(heading));
    }
    if (plan_->means) header.emplace_back("error_estimate");
    const plot::CsvWriter csv(*out_, header);
  }

  void append_row(const QuantityValues& chunk, std::size_t i, std::string& text) const {
    const SweepGrid& grid = plan_->grid;
    for (std::size_t axis = 0; axis < grid.axes().size(); ++axis) {
      const double value = grid.value(axis, chunk.first + i);
      if (!grid.axes()[axis].is_text()) {
        append_number(text, value);
      } else {
        text += plot::csv_text(grid.text(axis, value, false));
      }
      text += ',';
    }
    const std::span<const double> row = plan_->row(chunk, i);
    for (const std::size_t column : columns_) {
      append_number(text, row[column], "");
      text += ',';
    }
    if (plan_->means) {
      append_number(text, chunk.error_estimates[i], "");
      text += ',';
    }
    text.back() = '\n';
  }

  std::ostream* out_;
  const SweepPlan* plan_;
  int threads_;
  std::vector<std::string> texts_;
  std::vector<std::size_t> columns_;  // Their places in a row.
};

}  // namespace

std::unique_ptr<SweepSink> csv_sink(const Job& job, const SweepPlan& plan) {
  return std::make_unique<CsvSink>(job, plan);
}

}  // namespace cloak::cli
