// cloak bandwidth: the unbroken band in which the cloak hides its body.
#include <algorithm>

#include "cloak/study/sweep.hpp"
#include "commands/common.hpp"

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

void band_json(const Band& band, Json& json) {
  json.entry("lower", band.lower.hertz());
  json.entry("upper", band.upper.hertz());
  json.entry("relative", band.relative);
  json.entry("gain", band.gain);
  json.entry("resolution", band.resolution);
  json.entry("lower_edge", edge_name(band.lower_edge));
  json.entry("upper_edge", edge_name(band.upper_edge));
  if (has_edge(band, Edge::cancelled)) json.entry("cancelled", true);
}

void band_csv(const Band& band, std::ostream& out) {
  plot::CsvWriter csv(
      out, {"lower", "upper", "relative", "gain", "resolution", "lower_edge", "upper_edge"});
  csv.number(band.lower.hertz()).number(band.upper.hertz()).number(band.relative).number(band.gain);
  csv.number(band.resolution)
      .text(edge_name(band.lower_edge))
      .text(edge_name(band.upper_edge))
      .end_row();
}

void band_text(const DesignFile& design, const Band& band, std::ostream& out) {
  const Frequency centre = design.frequency();
  const auto shown = [&](Frequency f) { return readable(f.hertz(), frequency_unit(design, f), 9); };
  if (band.lower_edge == Edge::no_band) {
    out << "There is no band: the gain is " << readable(band.gain, 4) << ", which does not exceed "
        << readable(design.band.min_gain) << ".\n";
    return;
  }
  Table table;
  const auto edge = [&](const char* name, Frequency f, Edge kind) {
    constexpr std::array remarks{"", ", among resonances",
                                 ", where the scan ends: the band goes on", "",
                                 ", where the scan was stopped"};
    table.row({name, shown(f),
               (f > centre ? "+" : "") + percent((f / centre) - 1) +
                   remarks.at(static_cast<std::size_t>(kind))});
  };
  table.row({"gain", readable(band.gain, 4)});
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

template <Geometry G>
plot::Chart band_chart(const Job& job, const Scatterer<G>& body, const Band& band) {
  const DesignFile& design = job.design;
  const Frequency centre = design.frequency();
  const Frequency margin = band.relative > 0 ? band.upper - band.lower : 0.1 * centre;
  // Where the scan merely ended, so does the chart: the shade runs off it, and shows no edge.
  const auto ends_here = [&](Edge edge) { return is_open(edge) && band.relative > 0; };
  const Frequency lower =
      ends_here(band.lower_edge) ? band.lower : std::max(band.lower - margin, 0.9 * band.lower);
  const Frequency upper =
      ends_here(band.upper_edge) ? band.upper : std::min(band.upper + margin, 1.1 * band.upper);
  const auto frequencies = linspace(lower, upper, 2001);
  const auto curve = [&](const char* name, const Scatterer<G>& which, plot::Style style) {
    const Batch batch =
        sweep(which, std::span(frequencies), design.wave.incidence<G>({design.values()}),
              design.options, {.threads = job.request.threads});
    plot::Curve result{.name = name, .style = style};
    for (const Frequency f : frequencies) result.x.push_back(f.hertz());
    for (const CrossSections& all : batch.cross_sections) result.y.push_back(all.scattering);
    return result;
  };
  std::vector<plot::Shade> shades;
  if (band.relative > 0) {
    shades.push_back({"band, " + width_text(band, 3), band.lower.hertz(), band.upper.hertz()});
  }
  return plot::spectrum(G::dimensions,
                        {curve("scattering", body, plot::Style::line),
                         curve("scattering, bare", body.bare(), plot::Style::reference)},
                        shades, frequency_unit(design, upper));
}

template <Geometry G>
void bandwidth_as(const Job& job) {
  const DesignFile& design = job.design;
  const Frequency centre = design.frequency();
  const Scatterer<G> body = design.body.scatterer<G>(design.values());
  const Band band =
      bandwidth(body, centre, design.wave.incidence<G>({design.values()}), design.band,
                design.options, LongWork("bandwidth", job.request.threads).run());
  for (const std::string& warning : band.warnings) job.warnings.add(warning);
  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { band_json(band, json); });
  }
  if (job.request.format == Format::csv) band_csv(band, out);
  if (job.request.format == Format::text) {
    band_text(design, band, out << describe(design, body.stack(centre)));
  }
  job.destination.finish();
  if (!job.request.plot.empty()) draw(job.request, {{band_chart(job, body, band)}});
}

}  // namespace

void bandwidth_command(const Job& job) {
  if (!job.design.body.is_covered()) {
    fail(job.design.block("core"),
         "a core alone has no invisibility band; add 'layers' or a 'cloak'");
  }
  (job.design.scope.sphere ? bandwidth_as<Sphere3D> : bandwidth_as<Cylinder2D>)(job);
}

}  // namespace cloak::cli
