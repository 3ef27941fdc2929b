// The picture of one solve: its pattern, or whatever --show names along angles, orders or layers.
#include <algorithm>
#include <cmath>

#include "commands/drawing.hpp"
#include "commands/solution.hpp"

namespace cloak::cli {
namespace {

/// A picture has its own fine angles, and every layer.
Selection picture_places(const Report& report, int steps, std::size_t regions) {
  Selection where = report.where();
  where.angles.clear();
  for (int i = 0; i <= steps; ++i) where.angles.push_back(degrees(360.0 * i / steps));
  where.layers.clear();
  for (std::size_t i = 0; i < regions; ++i) where.layers.push_back(static_cast<int>(i));
  return where;
}

/// In SI units.
std::vector<plot::Curve> curves_of(const std::vector<NamedQuantity>& shown, const ReadMore& read) {
  std::vector<Quantity> of;
  of.reserve(shown.size());
  for (const NamedQuantity& one : shown) of.push_back(one.quantity);
  const QuantityValues results = read(of);
  std::vector<plot::Curve> curves;
  for (std::size_t k = 0; k < shown.size(); ++k) {
    const NamedQuantity& one = shown[k];
    const plot::Style style = one.along == Along::angles || one.places.size() > 100
                                  ? plot::Style::line
                                  : plot::Style::markers;
    curves.push_back({shown.size() > 1 ? one.name : "", one.places, results.column(k),
                      one.name.starts_with("bare.") ? plot::Style::reference : style});
  }
  return curves;
}

/// The parts of the pattern, and the bare body's.
std::vector<plot::Curve> pattern_of(const Job& job, const Solution& solution,
                                    const Selection& where, const ReadMore& read) {
  const bool with_bare = !job.request.no_bare && !std::isnan(solution[solution.bare_name()]);
  const std::vector<std::string> names = solution.report.pattern_names();
  std::array labels{"co-polarised", "cross-polarised"};
  if (where.subject.sphere) labels = {"E-plane", "H-plane"};
  if (!where.subject.under_plane_wave()) labels = {"xz plane", "yz plane"};
  std::vector<NamedQuantity> parts;
  for (const std::string body : {"", "bare."}) {
    if (!body.empty() && !with_bare) break;
    for (const std::string& name : names) parts.push_back(quantity_named(body + name, where));
  }
  std::vector<plot::Curve> all = curves_of(parts, read);
  std::vector<plot::Curve> curves;
  for (std::size_t k = 0; k < all.size(); k += names.size()) {
    std::string body = k == 0 ? "design" : "bare";
    if (!with_bare) body.clear();
    const std::string lead = body.empty() ? "" : body + ", ";
    const bool has_second =
        names.size() > 1 && plot::largest(all[k + 1].y) > 1e-20 * plot::largest(all[k].y);
    all[k].name = has_second ? lead + labels[0] : body;
    curves.push_back(std::move(all[k]));
    if (!has_second) continue;
    all[k + 1].name = lead + labels[1];
    curves.push_back(std::move(all[k + 1]));
  }
  return curves;
}

/// Powers are in decibels, unless the scale is linear.
plot::Panel angular_panel(const Request& request, std::vector<plot::Curve> curves,
                          const std::string& name, Measure measure, plot::Unit unit) {
  // A phase function is read as a plain number, on a log scale.
  unit.decibels =
      request.log.value_or(true) && (measure == Measure::cross_section || unit.decibels ||
                                     (measure == Measure::ratio && request.polar));
  for (plot::Curve& curve : curves) curve.y = unit.of(curve.y);
  if (unit.decibels && request.polar)
    return plot::pattern_polar(std::move(curves), unit.label(name));
  if (unit.decibels) return plot::pattern_chart(std::move(curves), unit.label(name));
  if (request.polar) return plot::Polar{.radius = unit.axis(name), .curves = std::move(curves)};
  plot::Axis values = unit.axis(name);
  values.log = measure == Measure::ratio && plot::suits_log(curves.front().y);
  return plot::angular_chart(std::move(curves), values);
}

/// The highest harmonic of the pattern.
int lobes_of(const DesignFile& design, const Solution& solution) {
  // A mean has lost the fine lobes, but not the narrow forward peak.
  if (solution.solves) return std::min(solution.modes, 40);
  double reach = 0;
  const auto include = [&](const PositionModel& position) {
    const Point at = position({design.values()});
    reach = std::max(reach, std::hypot(at.x, at.y, at.z));
  };
  for (const SourceModel& source : design.sources.models) include(source.position);
  for (const MemberModel& member : design.bodies.members)
    std::ranges::for_each(member.positions, include);
  const Stack& stack = solution.stack;
  const double phase =
      reach * stack.frequency.wavenumber() * std::sqrt(stack.host.eps * stack.host.mu);
  return solution.modes + static_cast<int>(std::min(phase, 1e6));
}

std::string pattern_label(const Subject& subject) {
  if (subject.under_plane_wave())
    return subject.sphere ? "bistatic cross section" : "bistatic width";
  return subject.lighting == Lighting::beam ? "power over the beam's mean"
                                            : "power over a lone source's peak";
}

}  // namespace

void check_shown(const Job& job, const Report& report) {
  const std::vector<NamedQuantity> shown = report.shown(job.request, picture_places(report, 1, 1));
  const auto refuse = [](const std::string& message) {
    throw PlacedError(Cause::invalid_input, "--show: " + message);
  };
  for (const NamedQuantity& one : shown) {
    if (one.along == Along::nothing || one.along == Along::points) {
      refuse("one solve draws what runs over angles, orders or layers; 'cloak sweep' draws " +
             one.name);
    }
    if (one.along != shown[0].along || one.measure != shown[0].measure) {
      refuse(one.name + " and " + shown[0].name + " have different axes; draw them apart");
    }
    if (job.request.polar && one.along != Along::angles)
      refuse(one.name + " has no angles; leave out --polar");
  }
}

void draw_solution(const Job& job, const Solution& solution, const ReadMore& read) {
  const DesignFile& design = job.design;
  const Request& request = job.request;
  const int steps = plot::pattern_steps(lobes_of(design, solution));
  const Selection where = picture_places(solution.report, steps, solution.stack.regions.size());
  const std::vector<NamedQuantity> shown = solution.report.shown(request, where);
  const std::string kind = design.scope.sphere ? "cross section" : "width";
  plot::Panel panel;
  if (shown.empty()) {
    const bool plane = where.subject.under_plane_wave();
    panel =
        angular_panel(request, pattern_of(job, solution, where, read), pattern_label(where.subject),
                      Measure::cross_section, plane ? solution.unit : plot::Unit{});
  } else {
    const Measure measure = shown[0].measure;
    const plot::Unit unit = solution.unit_of(design, measure);
    std::string name = describe(design, shown[0], true);
    if (shown.size() > 1) name = measure == Measure::cross_section ? kind : "value";
    if (shown[0].along == Along::angles) {
      panel = angular_panel(request, curves_of(shown, read), name, measure, unit);
    } else {
      plot::Axis places{.label = key_of(shown[0].along), .tick = 1};
      if (shown[0].along == Along::orders) places.label = "order";
      if (shown[0].along == Along::layers) places.label = "layer, from the core";
      panel =
          plot::spectrum(places, name, picture_unit(request, unit), curves_of(shown, read), false);
    }
  }
  auto* chart = std::get_if<plot::Chart>(&panel);
  const bool fixed_directions = shown.empty()
                                    ? !design.sources.empty()
                                    : shown[0].name.find("pattern") != std::string::npos ||
                                          shown[0].name.find("directivity") != std::string::npos;
  const std::string from = design.scope.sphere ? "from +z" : "from +x";
  if (chart && fixed_directions) chart->x.label = "angle " + from + " (°)";
  if (auto* polar = std::get_if<plot::Polar>(&panel); polar && fixed_directions)
    polar->radius.label += ", by angle " + from;
  const std::string title = describe_wave(design, solution.stack.frequency) +
                            (solution.solves ? ", mean per particle" : "");
  std::visit([&](auto& own) { own.title = title; }, panel);
  draw(request, {{std::move(panel)}});
}

}  // namespace cloak::cli
