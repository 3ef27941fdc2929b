// A sweep for people: a screenful of the points, and where each result is least and greatest.
#include <algorithm>
#include <cmath>

#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

class TextSink : public SweepSink {
 public:
  TextSink(const Job& job, const SweepPlan& plan)
      : job_(&job),
        plan_(&plan),
        stride_(plan.grid.size() <= 60 ? 1 : (plan.grid.size() + 18) / 20) {
    for (const Report::Item& item : plan.report.items()) {
      for (std::size_t i = 0; item.use == Report::Use::table && i < item.width(); ++i) {
        columns_.push_back(
            {&item, i,
             item.along == Along::nothing ? item.name : item.name + ", " + item.place(i)});
      }
    }
  }

  void add(const QuantityValues& chunk) override {
    for (std::size_t i = 0; i < chunk.points; ++i) {
      const std::size_t point = chunk.first + i;
      const bool is_shown = point % stride_ == 0 || point + 1 == plan_->grid.size();
      if (is_shown) points_.push_back(point);
      for (Column& column : columns_) {
        const double value = plan_->shown(*column.item, plan_->row(chunk, i), column.index);
        if (is_shown) column.shown.push_back(value);
        if (value < column.least.value || std::isnan(column.least.value))
          column.least = {value, point};
        if (value > column.most.value || std::isnan(column.most.value))
          column.most = {value, point};
      }
    }
    for (const double estimate : chunk.error_estimates) error_ = std::fmax(error_, estimate);
  }

  void finish(std::size_t done) override {
    std::ostream& out = job_->destination.stream();
    out << points_table();
    if (stride_ > 1)
      out << "(" << points_.size() << " of " << counted(done, "point")
          << "; --csv or --json gives them all)\n";
    if (!plan_->left_out.empty()) {
      out << "(--csv or --json also gives ";
      for (const std::string& name : plan_->left_out)
        out << (&name == plan_->left_out.data() ? "" : ", ") << name;
      out << ")\n";
    }
    if (plan_->means)
      out << "(means per particle, with estimated errors of at most " << readable(error_, 2)
          << ")\n";
    Table extremes;
    for (const Column& column : columns_) {
      if (!(column.least.value < column.most.value)) continue;
      extremes.row({column.name, "least", readable(column.least.value, unit_of(column)),
                    "at " + plan_->grid.describe(column.least.point)});
      extremes.row({"", "greatest", readable(column.most.value, unit_of(column)),
                    "at " + plan_->grid.describe(column.most.point)});
    }
    out << '\n' << extremes;
  }

 private:
  struct Extreme {
    double value = NAN;
    std::size_t point = 0;
  };

  struct Column {
    const Report::Item* item;
    std::size_t index;
    std::string name;
    std::vector<double> shown{};
    Extreme least{};
    Extreme most{};
  };

  /// The extinction chooses it for all cross sections.
  [[nodiscard]] plot::Unit unit_of(const Column& column) const {
    return result_unit(job_->design, column.item->measure, columns_[1].most.value, nullptr);
  }

  [[nodiscard]] Table points_table() const {
    const SweepGrid& grid = plan_->grid;
    Table table;
    std::vector<std::string> cells;
    for (std::size_t axis = 0; axis < grid.axes().size(); ++axis)
      cells.push_back(grid.unit(axis).label(grid.axes()[axis].name));
    for (const Column& column : columns_) cells.push_back(unit_of(column).label(column.name));
    table.row(cells);
    for (std::size_t k = 0; k < points_.size(); ++k) {
      cells.clear();
      for (std::size_t axis = 0; axis < grid.axes().size(); ++axis)
        cells.push_back(grid.text(axis, grid.value(axis, points_[k]), false));
      for (const Column& column : columns_) {
        const plot::Unit unit = unit_of(column);
        cells.push_back(readable(unit.of(column.shown[k]), unit.decibels ? 5 : 6));
      }
      table.row(cells);
    }
    return table;
  }

  const Job* job_;
  const SweepPlan* plan_;
  std::size_t stride_;
  std::vector<Column> columns_;
  std::vector<std::size_t> points_;  // Those that are shown.
  double error_ = NAN;
};

}  // namespace

std::unique_ptr<SweepSink> text_sink(const Job& job, const SweepPlan& plan) {
  return std::make_unique<TextSink>(job, plan);
}

}  // namespace cloak::cli
