// A sweep is drawn as curves along one name, with a panel for each kind of result. Where that would
// take too many curves, it is a map.
#include <algorithm>
#include <cmath>

#include "commands/drawing.hpp"
#include "commands/sweep_sink.hpp"

namespace cloak::cli {
namespace {

/// One value of one result, at every point.
struct Trace {
  const Report::Item* item;
  std::size_t index = 0;
  std::vector<double> values{};
};

/// Where `gain` exceeds 1, with edges interpolated between the points.
std::vector<plot::Shade> bands(const std::vector<double>& x, const std::vector<double>& gain,
                               const std::string& name) {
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

class PictureSink : public SweepSink {
 public:
  PictureSink(const Job& job, SweepPlan& plan) : job_(&job), plan_(&plan), grid_(&plan.grid) {
    std::vector<NamedQuantity> shown = plan.report.shown(job.request, plan.report.where());
    if (shown.empty())
      shown.push_back(quantity_named(plan.report.main_names()[0], plan.report.where()));
    for (const NamedQuantity& one : shown) {
      const Report::Item& item = plan.report.add(one, Report::Use::hidden);
      for (std::size_t i = 0; i < item.width(); ++i) traces_.push_back({&item, i});
    }
    choose_layout(shown.size());
    const Report::Item& first = *traces_[0].item;
    if (!is_map_ && traces_.size() == 1 && job.design.is_covered() && !job.request.no_bare &&
        !first.quantity.uses_bare()) {
      bare_ = Trace{&plan.report.add("bare." + first.name, Report::Use::hidden)};
    }
    const std::vector<std::string> names = plan.report.main_names();
    for (std::size_t i = 1; i < std::min<std::size_t>(names.size(), 3); ++i)
      losses_.push_back({plan.report.find(names[i])});
  }

  void add(const QuantityValues& chunk) override {
    each_trace([&](Trace& trace) {
      for (std::size_t i = 0; i < chunk.points; ++i)
        trace.values.push_back(plan_->shown(*trace.item, plan_->row(chunk, i), trace.index));
    });
  }

  void finish(std::size_t /*done*/) override {
    each_trace([&](Trace& trace) { trace.values.resize(grid_->size(), NAN); });
    if (job_->request.show.empty() && !across_ &&
        plot::largest(losses_.back().values) > 1e-6 * plot::largest(traces_[0].values)) {
      traces_.insert(traces_.end(), losses_.begin(), losses_.end());
    }
    plot::Figure figure;
    if (is_map_) figure.panels.emplace_back(map());
    for (const Measure measure : {Measure::cross_section, Measure::ratio, Measure::number}) {
      std::vector<const Trace*> own;
      for (const Trace& trace : traces_) {
        if (!is_map_ && trace.item->measure == measure) own.push_back(&trace);
      }
      if (!own.empty()) figure.panels.emplace_back(chart(own));
    }
    std::visit([&](auto& panel) { panel.title = title(); }, figure.panels.front());
    draw(job_->request, std::move(figure));
  }

 private:
  static constexpr std::size_t max_points = 4'000'000;
  static constexpr std::size_t max_members = 6;  // Of a family of curves.
  static constexpr std::size_t max_curves = 14;

  void each_trace(const std::function<void(Trace&)>& work) {
    for (Trace& trace : traces_) work(trace);
    for (Trace& trace : losses_) work(trace);
    if (bare_) work(*bare_);
  }

  [[nodiscard]] std::size_t count(std::size_t axis) const {
    return grid_->axes()[axis].values.size();
  }
  [[nodiscard]] std::size_t members() const { return across_ ? count(*across_) : 1; }

  void choose_layout(std::size_t results) {
    const Node& block = job_->design.block("sweep");
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < grid_->axes().size(); ++axis) {
      if (count(axis) > 1) axes.push_back(axis);
    }
    if (axes.empty() || axes.size() > 2 ||
        grid_->size() > max_points / std::max<std::size_t>(traces_.size() / 3, 1)) {
      fail(block, "--plot needs one or two names with several values, and at most " +
                      counted(max_points, "point"));
    }
    const auto length = [&](std::size_t axis) {
      return grid_->axes()[axis].is_text() ? 0 : count(axis);
    };
    if (axes.size() == 2 && length(axes[0]) < length(axes[1]) && count(axes[0]) <= max_members)
      std::swap(axes[0], axes[1]);
    along_ = axes[0];
    if (axes.size() == 2) across_ = axes[1];
    is_map_ = members() > max_members || members() * traces_.size() > max_curves;
    if (is_map_ && (across_ ? traces_.size() > 1 : results > 1 || traces_[0].item->is_vector())) {
      fail(block, "--plot would need " + counted(members() * traces_.size(), "curve") +
                      "; show fewer results, or sweep fewer values");
    }
  }

  /// The values along the picture's axis, at one value of the other.
  [[nodiscard]] std::vector<double> member(const Trace& trace, std::size_t which) const {
    std::vector<double> y(count(along_));
    const bool runs_fastest = !across_ || along_ > *across_;
    for (std::size_t i = 0; i < y.size(); ++i)
      y[i] = trace.values[runs_fastest ? (which * y.size()) + i : (i * members()) + which];
    return y;
  }

  [[nodiscard]] std::vector<double> places(std::size_t axis) const {
    return grid_->unit(axis).of(grid_->axes()[axis].values.all());
  }

  [[nodiscard]] plot::Axis swept_axis(std::size_t axis) const {
    const SweepAxis& swept = grid_->axes()[axis];
    plot::Axis shown{grid_->unit(axis).label(swept.name),
                     swept.values.scale() == Scale::log && swept.values[0] > 0};
    for (std::size_t i = 0; i < swept.polarizations.size() + swept.names.size(); ++i) {
      shown.label += (i == 0 ? ": " : ", ") + std::to_string(i) + " is " +
                     grid_->text(axis, static_cast<double>(i), false);
      shown.tick = 1;
    }
    return shown;
  }

  /// As in the table, the extinction chooses it.
  [[nodiscard]] plot::Unit unit_of(Measure measure) const {
    return picture_unit(job_->request, result_unit(job_->design, measure,
                                                   plot::largest(losses_[0].values), nullptr));
  }

  [[nodiscard]] std::string axis_name(const Report::Item& item) const {
    return item.name == "gain" ? "invisibility gain" : describe(job_->design, item, true);
  }

  [[nodiscard]] std::string axis_name(const std::vector<const Trace*>& traces) const {
    const Report::Item& first = *traces.front()->item;
    if (traces.back()->item == &first) return axis_name(first);
    if (first.measure == Measure::cross_section)
      return job_->design.scope.sphere ? "cross section" : "width";
    const auto is_power = [&](const Trace* trace) { return plan_->report.is_main(*trace->item); };
    if (std::ranges::all_of(traces, is_power)) return "power over that in the host alone";
    return traces.size() == 2 ? first.name + " and " + traces.back()->item->name : "value";
  }

  static std::string curve_name(const Trace& trace, bool only_item) {
    std::string name = trace.item->name;
    if (name.starts_with("multipoles.")) name.erase(0, name.find('.') + 1);
    std::ranges::replace(name, '.', ' ');
    const std::string place = trace.item->place(trace.index);
    if (place.empty()) return name;
    return only_item ? place : name + ", " + place;
  }

  [[nodiscard]] plot::Chart chart(const std::vector<const Trace*>& traces) const {
    const std::vector<double> x = places(along_);
    std::vector<plot::Curve> curves;
    for (const Trace* trace : traces) {
      const std::string name = curve_name(*trace, traces.front()->item == traces.back()->item);
      plot::Style style = x.size() <= 30 ? plot::Style::markers : plot::Style::line;
      if (trace->item->name.starts_with("bare.") && !across_) style = plot::Style::reference;
      for (std::size_t which = 0; which < members(); ++which) {
        curves.push_back(
            {across_ ? member_name(which) + (traces.size() > 1 ? ", " + name : "") : name, x,
             member(*trace, which), style});
      }
    }
    if (bare_) add_bare(x, curves);
    plot::Chart chart =
        plot::spectrum(swept_axis(along_), axis_name(traces), unit_of(traces[0]->item->measure),
                       std::move(curves), job_->request.log);
    if (!across_ && traces[0] == traces_.data()) chart.shades = shades(x);
    return chart;
  }

  [[nodiscard]] std::string member_name(std::size_t which) const {
    const SweepAxis& other = grid_->axes()[*across_];
    return (other.polarizations.empty() ? other.name + " = " : "") +
           grid_->text(*across_, other.values[which], true);
  }

  /// One curve serves a family whose members have the same bare body.
  void add_bare(const std::vector<double>& x, std::vector<plot::Curve>& curves) const {
    const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-6 * std::abs(a); };
    bool same = true;
    for (std::size_t which = 1; which < members(); ++which)
      same = same && std::ranges::equal(member(*bare_, which), member(*bare_, 0), near);
    if (same) {
      curves.push_back({across_ ? "bare" : curve_name(traces_[0], false) + ", bare", x,
                        member(*bare_, 0), plot::Style::reference});
    }
    for (std::size_t which = 0; !same && members() <= 2 && which < members(); ++which) {
      curves.push_back(
          {member_name(which) + ", bare", x, member(*bare_, which), plot::Style::reference});
    }
  }

  /// Where the body is fainter than the bare one.
  [[nodiscard]] std::vector<plot::Shade> shades(const std::vector<double>& x) const {
    const Trace& own = traces_[0];
    const std::string& name = own.item->name;
    std::vector<double> gain = own.values;
    if (name != "gain") {
      if (!bare_ || own.item->measure != Measure::cross_section || name.ends_with("absorption"))
        return {};
      for (std::size_t i = 0; i < gain.size(); ++i) gain[i] = bare_->values[i] / own.values[i];
    }
    return bands(x, gain,
                 name == "gain" || name == "scattering" ? "gain above 1" : "below the bare body");
  }

  /// Its rows are the values of the second name, or else the result's own angles or orders.
  [[nodiscard]] plot::Map map() const {
    const Report::Item& item = *traces_[0].item;
    const bool compares = item.name == "gain" ||
                          (item.name.starts_with("reduction.") && item.measure == Measure::ratio);
    plot::Unit unit = unit_of(item.measure);
    if (compares) unit.decibels = job_->request.log.value_or(true);
    plot::Map map{
        .x = swept_axis(along_),
        .y = across_ ? swept_axis(*across_)
                     : plot::Axis{item.along == Along::angles ? "angle (°)" : key_of(item.along)},
        .colour = unit.axis(axis_name(item)),
        .columns = places(along_),
        .rows = across_ ? places(*across_) : item.places,
        .diverging = compares && unit.decibels};
    for (std::size_t row = 0; row < map.rows.size(); ++row) {
      for (const double value : across_ ? member(traces_[0], row) : traces_[row].values)
        map.values.push_back(unit.of(value));
    }
    map.colour.log = !unit.decibels && plot::suits_log(map.values);
    return map;
  }

  /// The parts of the wave that stay as they are.
  [[nodiscard]] std::string title() const {
    const DesignFile& design = job_->design;
    const auto swept = [&](SweepAxis::Target target) {
      return std::ranges::find(grid_->axes(), target, &SweepAxis::target) != grid_->axes().end();
    };
    using enum SweepAxis::Target;
    std::string text;
    const auto add = [&text](const std::string& part) {
      text += (text.empty() ? "" : ", ") + part;
    };
    if (!swept(frequency) && !swept(wavelength) && !design.wave.spectral->varies()) {
      add(describe(design, design.wave.frequency({}), design.wave.is_wavelength));
    }
    if (!design.scope.sphere && design.sources.lighting != Lighting::emitter &&
        !swept(polarization) && design.wave.polarization.pure)
      add(describe(JonesVector(*design.wave.polarization.pure)));
    if (!swept(theta) && !design.wave.theta.varies() && design.wave.theta({}) != 90)
      add(readable(design.wave.theta({})) + "° from the axis");
    if (!design.wave.phi.varies() && design.wave.phi({}) != 0)
      add("azimuth " + readable(design.wave.phi({})) + "°");
    if (plan_->means) add("mean per particle");
    return text;
  }

  const Job* job_;
  const SweepPlan* plan_;
  const SweepGrid* grid_;
  std::vector<Trace> traces_;
  std::vector<Trace>
      losses_;  // What is drawn too where the body absorbs. The last is the absorption.
  std::optional<Trace> bare_;
  std::size_t along_ = 0;
  std::optional<std::size_t> across_;
  bool is_map_ = false;
};

}  // namespace

std::unique_ptr<SweepSink> picture_sink(const Job& job, SweepPlan& plan) {
  return std::make_unique<PictureSink>(job, plan);
}

}  // namespace cloak::cli
