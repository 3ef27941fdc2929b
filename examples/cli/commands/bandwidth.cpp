// cloak bandwidth: the unbroken band in which the cloak hides its body.
#include <algorithm>

#include "cloak/study/sweep.hpp"
#include "commands/design_points.hpp"
#include "commands/drawing.hpp"
#include "commands/sheet_warnings.hpp"

namespace cloak::cli {
namespace {

const char* edge_name(Edge edge) {
  constexpr std::array names{"crossing", "among_resonances", "out_of_range", "no_band",
                             "cancelled"};
  return names.at(static_cast<std::size_t>(edge));
}

bool has_edge(const Band& band, Edge kind) {
  return band.lower_edge == kind || band.upper_edge == kind;
}

/// Whether the scan ended here, and the band did not.
bool is_open(Edge edge) { return edge == Edge::out_of_range || edge == Edge::cancelled; }

std::string width_text(const Band& band, int digits) {
  return (is_open(band.lower_edge) || is_open(band.upper_edge) ? "at least " : "") +
         percent(band.relative, digits);
}

void band_json(const BandwidthBlock& block, const Band& band, Json& json) {
  json.entry("lower", band.lower.hertz());
  json.entry("upper", band.upper.hertz());
  json.entry("relative", band.relative);
  json.entry("gain", band.gain);
  json.entry("resolution", band.resolution);
  json.entry("lower_edge", edge_name(band.lower_edge));
  json.entry("upper_edge", edge_name(band.upper_edge));
  json.entry("of", block.of.name);
  json.entry("value", band.value);
  if (has_edge(band, Edge::cancelled)) json.entry("cancelled", true);
}

void band_csv(const Band& band, std::ostream& out) {
  plot::CsvWriter csv(out, {"lower", "upper", "relative", "gain", "resolution", "lower_edge",
                            "upper_edge", "value"});
  csv.number(band.lower.hertz()).number(band.upper.hertz()).number(band.relative).number(band.gain);
  csv.number(band.resolution)
      .text(edge_name(band.lower_edge))
      .text(edge_name(band.upper_edge))
      .number(band.value)
      .end_row();
}

void band_text(const DesignFile& design, const Band& band, const plot::Unit& unit,
               std::ostream& out) {
  const BandwidthBlock& block = design.band;
  const plot::Unit ratio = result_unit(design, Measure::ratio, 0, nullptr);
  const std::string name = describe(design, block.of);
  const std::string gain =
      name == design.output.where.subject.usual_result() ? "gain" : "gain in " + name;
  const std::string bound = block.limit ? (block.goal == Goal::minimize ? "below " : "above ") +
                                              readable(*block.limit, unit)
                                        : "above " + readable(block.scan.min_gain, ratio);
  const Frequency centre = design.frequency();
  const auto shown = [&](Frequency f) { return readable(f.hertz(), frequency_unit(design, f), 9); };
  if (band.lower_edge == Edge::no_band) {
    out << "There is no band: the " << (block.limit ? name : gain) << " is "
        << (block.limit ? readable(band.value, unit, 4) : readable(band.gain, ratio, 4))
        << ", which is not " << bound << ".\n";
    return;
  }
  Table table;
  const auto edge = [&](const char* name, Frequency f, Edge kind) {
    constexpr std::array remarks{"", ", among resonances",
                                 ", where the scan ends: the band goes on", "",
                                 ", where the scan was stopped"};
    table.row({name,
               shown(f) + (design.wave.is_wavelength ? " (" + readable(f.wavelength()) + ")" : ""),
               (f > centre ? "+" : "") + percent((f / centre) - 1) +
                   remarks.at(static_cast<std::size_t>(kind))});
  };
  if (!block.limit) table.row({name, readable(band.value, unit, 4)});
  table.row({block.limit ? name : gain,
             block.limit ? readable(band.value, unit, 4) : readable(band.gain, ratio, 4),
             "the band is where it stays " + bound});
  edge("lower edge", band.lower, band.lower_edge);
  edge("upper edge", band.upper, band.upper_edge);
  table.row({"width", shown(band.upper - band.lower), width_text(band, 4)});
  table.row({"resolution", readable(band.resolution)});
  out << table;
  if (has_edge(band, Edge::among_resonances)) {
    out << "\nBeyond a lossless ring's zero lie endlessly many narrow resonances, and one finer "
           "than the\n"
           "resolution may break the band sooner. Try a finer --resolution, or give the rings some "
           "loss.\n";
  }
}

plot::Chart band_chart(const Job& job, const Band& band, const plot::Unit& unit) {
  const DesignFile& design = job.design;
  const Frequency centre = design.frequency();
  const Frequency margin = band.relative > 0 ? band.upper - band.lower : 0.1 * centre;
  // Where the scan merely ended, so does the chart: the shade runs off it, and shows no edge.
  const auto ends_here = [&](Edge edge) { return is_open(edge) && band.relative > 0; };
  const Frequency lower =
      ends_here(band.lower_edge) ? band.lower : std::max(band.lower - margin, 0.9 * band.lower);
  const Frequency upper =
      ends_here(band.upper_edge) ? band.upper : std::min(band.upper + margin, 1.1 * band.upper);
  const auto frequencies = linspace(lower, upper, 1001);
  const BandwidthBlock& block = design.band;
  const auto worst = [&](const Quantity& of) {
    return block.goal == Goal::minimize ? of.largest() : of.least();
  };
  std::vector<Quantity> of{worst(block.of.quantity)};
  if (design.is_covered() && !job.request.no_bare && !of[0].uses_bare()) of.push_back(of[0].bare());
  const auto at = [&](std::size_t i, DesignPoint& point) { point.frequency = frequencies[i]; };
  const auto columns =
      DesignPoints{frequencies.size(), at}.columns(design, of, {.threads = job.request.threads});

  const plot::Unit along = frequency_unit(design, upper);
  std::vector<double> x;
  x.reserve(frequencies.size());
  for (const Frequency f : frequencies) x.push_back(along.of(f.hertz()));
  const std::string name = describe(design, block.of);
  std::vector<plot::Curve> curves{{name, x, columns[0]}};
  if (of.size() > 1) curves.push_back({name + ", bare", x, columns[1], plot::Style::reference});
  plot::Chart chart =
      plot::spectrum({along.label("frequency"), plot::suits_log(x)},
                     describe(design, block.of, true), unit, std::move(curves), job.request.log);
  if (band.relative > 0) {
    chart.shades = {{"band, " + width_text(band, 3), along.of(band.lower.hertz()),
                     along.of(band.upper.hertz())}};
  }
  if (block.limit) chart.y_marks = {{"limit", unit.of(*block.limit)}};
  if (!design.scope.sphere && design.sources.lighting != Lighting::emitter)
    chart.title = describe(design.wave.polarization({design.values()}));
  return chart;
}

template <Geometry G>
Band scan_as(const DesignFile& design, Values values, const RunOptions& run) {
  const BandwidthBlock& block = design.band;
  const BandStudy<G> study{design.wave.frequency({values}),
                           design.wave.incidence<G>({values}),
                           block.of.quantity,
                           block.limit,
                           block.goal,
                           block.scan};
  if (design.has_scene()) return bandwidth(scene_of<G>(design, values), study, design.options, run);
  return bandwidth(design.body.scatterer<G>(values), study, design.options, run);
}

}  // namespace

void require_band(const DesignFile& design) {
  require_bare_body(design, design.band.of);
  if (design.band.limit || design.is_covered()) return;
  fail(design.block("core"),
       "a core alone has no invisibility band; add 'layers' or a 'cloak', or give bandwidth.limit");
}

Band band_of(const DesignFile& design, Values values, const RunOptions& run) {
  return (design.scope.sphere ? scan_as<Sphere3D> : scan_as<Cylinder2D>)(design, values, run);
}

void bandwidth_command(const Job& job) {
  const DesignFile& design = job.design;
  require_band(design);
  const Stack stack = nominal_stack(design);
  const Band band =
      band_of(design, design.values(), LongWork("bandwidth", job.request.threads).run());
  job.monitor.report(job.warnings);
  warn_of_sheets(job, design.values(), {.frequencies = {std::max(band.upper, stack.frequency)}});
  for (const std::string& warning : band.warnings) job.warnings.add(warning);
  const plot::Unit unit =
      study_unit(design, design.band.of.measure, band.value, design.values(), {});
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json)
    write_json(job, [&](Json& json) { band_json(design.band, band, json); });
  if (job.request.format == Format::csv) band_csv(band, out);
  if (job.request.format == Format::text)
    band_text(design, band, unit, out << describe(design, stack));
  job.destination.finish();
  if (!job.request.plot.empty())
    draw(job.request, {{band_chart(job, band, picture_unit(job.request, unit))}});
}

}  // namespace cloak::cli
