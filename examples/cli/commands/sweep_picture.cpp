// A sweep over one name is drawn as curves. One over two is a map, or a family of curves if one of
// the names has few values.
#include <algorithm>
#include <cmath>

#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

class PictureSink : public SweepSink {
 public:
  PictureSink(const Job& job, const SweepGrid& grid)
      : request_(&job.request), grid_(&grid), dimensions_(job.design.dimensions()) {
    for (std::size_t axis = 0; axis < grid.axes().size(); ++axis) {
      if (grid.axes()[axis].values.size() > 1) axes_.push_back(axis);
    }
    if (axes_.empty() || axes_.size() > 2 || grid.size() > max_points) {
      fail(job.design.block("sweep"),
           "--plot needs one or two names with several values, and at most " +
               counted(max_points, "point"));
    }
    const auto* const found = std::ranges::find(result_names, request_->show);
    shown_ =
        found == result_names.end() ? 0 : static_cast<std::size_t>(found - result_names.begin());
  }

  void add(const SweepChunk& chunk) override {
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      const auto values = chunk.results(i);
      for (std::size_t k = 0; k < values.size(); ++k) columns_.at(k).push_back(values.at(k));
      if (!chunk.bare.empty() && shown_ < 4) bare_.push_back(as_array(chunk.bare[i]).at(shown_));
    }
  }

  void finish(std::size_t /*done*/) override {
    for (auto& column : columns_) column.resize(grid_->size(), NAN);
    if (!bare_.empty()) bare_.resize(grid_->size(), NAN);
    if (shown_ < 4)
      unit_ = plot::cross_section_unit(dimensions_, plot::largest(columns_.at(shown_)));
    if (axes_.size() == 1) {
      draw(*request_, {{single()}});
    } else if (std::min(count(axes_[0]), count(axes_[1])) <= max_curves) {
      draw(*request_, {{family()}});
    } else {
      draw(*request_, {{map()}});
    }
  }

 private:
  static constexpr std::size_t max_points = 4'000'000;
  static constexpr std::size_t max_curves = 6;

  [[nodiscard]] std::size_t count(std::size_t axis) const {
    return grid_->axes()[axis].values.size();
  }

  [[nodiscard]] std::vector<double> places(std::size_t axis) const {
    return grid_->unit(axis).of(grid_->axes()[axis].values.all());
  }

  [[nodiscard]] plot::Axis swept_axis(std::size_t axis) const {
    const SweepAxis& swept = grid_->axes()[axis];
    return {labelled(swept.name, grid_->unit(axis)),
            swept.values.scale() == Scale::log && swept.values[0] > 0};
  }

  [[nodiscard]] plot::Axis result_axis(bool alone) const {
    std::string name = dimensions_ == 2 ? "width" : "cross section";
    if (alone) name = result_names.at(shown_) + (" " + name);
    return {shown_ == 4 ? "invisibility gain" : unit_.label(name),
            plot::suits_log(columns_.at(shown_))};
  }

  [[nodiscard]] static plot::Style style_for(const std::vector<double>& x) {
    return x.size() <= 30 ? plot::Style::markers : plot::Style::line;
  }

  /// Where the body is fainter than the bare one, with edges interpolated between the points.
  [[nodiscard]] std::vector<plot::Shade> bands(const std::vector<double>& x) const {
    if (shown_ == 2) return {};
    const bool by_scattering = shown_ == 0 || shown_ == 4;
    std::vector<double> gain = columns_[4];
    for (std::size_t i = 0; i < bare_.size(); ++i) gain[i] = bare_[i] / columns_.at(shown_)[i];
    const char* name = by_scattering ? "gain above 1" : "below the bare body";
    const auto edge = [&](std::size_t inside, std::size_t outside) {
      if (outside >= x.size() || std::isnan(gain[outside])) return x[inside];
      return std::lerp(x[inside], x[outside], (gain[inside] - 1) / (gain[inside] - gain[outside]));
    };
    std::vector<plot::Shade> shades;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!(gain[i] > 1)) continue;
      const std::size_t first = i;
      while (i + 1 < x.size() && gain[i + 1] > 1) ++i;
      const auto [from, to] = std::minmax({edge(first, first - 1), edge(i, i + 1)});
      shades.push_back({shades.empty() ? name : "", from, to});
    }
    return shades;
  }

  [[nodiscard]] plot::Chart single() const {
    const std::vector<double> x = places(axes_[0]);
    const bool with_loss =
        request_->show.empty() && plot::largest(columns_[2]) > 1e-6 * plot::largest(columns_[0]);
    plot::Chart chart{.x = swept_axis(axes_[0]), .y = result_axis(!with_loss), .shades = bands(x)};
    const auto add = [&](std::size_t k) {
      chart.curves.push_back({result_names.at(k), x, unit_.of(columns_.at(k)), style_for(x)});
    };
    add(shown_);
    if (with_loss) {
      add(1);
      add(2);
    }
    return with_bare(std::move(chart), result_names.at(shown_) + std::string(", bare"),
                     unit_.of(bare_));
  }

  /// Leaves the bare body out where it is so much fainter that it would flatten the other curves.
  [[nodiscard]] static plot::Chart with_bare(plot::Chart chart, const std::string& name,
                                             std::vector<double> y) {
    std::vector<double> all;
    for (const plot::Curve& curve : chart.curves)
      all.insert(all.end(), curve.y.begin(), curve.y.end());
    if (plot::largest(y) > plot::largest(all) / 1000) {
      all.insert(all.end(), y.begin(), y.end());
      chart.curves.push_back({name, chart.curves.front().x, std::move(y), plot::Style::reference});
    }
    chart.y.log = plot::suits_log(all);
    return chart;
  }

  [[nodiscard]] plot::Chart family() const {
    const bool along_first = count(axes_[0]) >= count(axes_[1]);
    const std::size_t along = axes_[along_first ? 0 : 1];
    const std::size_t across = axes_[along_first ? 1 : 0];
    const std::vector<double> x = places(along);
    const auto member = [&](const std::vector<double>& column, std::size_t which) {
      std::vector<double> y(x.size());
      for (std::size_t i = 0; i < y.size(); ++i) {
        y[i] = column[along_first ? (i * count(across)) + which : (which * y.size()) + i];
      }
      return unit_.of(y);
    };
    plot::Chart chart{.x = swept_axis(along), .y = result_axis(true)};
    const SweepAxis& other = grid_->axes()[across];
    const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-6 * std::abs(a); };
    bool one_bare = !bare_.empty();
    for (std::size_t which = 0; which < count(across); ++which) {
      chart.curves.push_back(
          {other.name + " = " + readable(other.values[which], grid_->unit(across)), x,
           member(columns_.at(shown_), which), style_for(x)});
      one_bare = one_bare && std::ranges::equal(member(bare_, which), member(bare_, 0), near);
    }
    return with_bare(std::move(chart), "bare", one_bare ? member(bare_, 0) : std::vector<double>());
  }

  [[nodiscard]] plot::Map map() const {
    plot::Map map{.x = swept_axis(axes_[0]),
                  .y = swept_axis(axes_[1]),
                  .colour = result_axis(true),
                  .columns = places(axes_[0]),
                  .rows = places(axes_[1])};
    map.values.resize(grid_->size());
    for (std::size_t point = 0; point < grid_->size(); ++point) {
      const std::size_t row = point % map.rows.size();
      map.values[(row * map.columns.size()) + (point / map.rows.size())] =
          columns_.at(shown_)[point] / unit_.size;
    }
    if (shown_ == 4) {
      map.colour = {"invisibility gain (dB)"};
      map.diverging = true;
      for (double& value : map.values) value = plot::decibels(value);
    }
    return map;
  }

  const Request* request_;
  const SweepGrid* grid_;
  int dimensions_;
  std::vector<std::size_t> axes_;  // Those with more than one value.
  std::size_t shown_ = 0;
  plot::Unit unit_;
  std::array<std::vector<double>, 5> columns_;
  std::vector<double> bare_;
};

}  // namespace

std::unique_ptr<SweepSink> picture_sink(const Job& job, const SweepGrid& grid) {
  return std::make_unique<PictureSink>(job, grid);
}

}  // namespace cloak::cli
