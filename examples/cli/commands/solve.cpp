// cloak solve: one design at one frequency.
#include "cloak/cloak.hpp"
#include "commands/solution.hpp"

namespace cloak::cli {
namespace {

template <class T, class Pair>
void append(Parts<T>& parts, const Pair& pair) {
  const auto& [first, second] = pair;
  parts[0].push_back(first);
  parts[1].push_back(second);
}

template <Geometry G>
void gather_far_field(const OutputBlock& output, const Response<G>& response, Solution& solution) {
  constexpr bool sphere = G::dimensions == 3;
  for (const Angle angle : output.angles) {
    append(solution.bistatic, response.bistatic(angle));
    append(solution.amplitude, response.amplitude(angle));
    if constexpr (sphere) solution.mueller.push_back(response.mueller(angle));
  }
  if constexpr (sphere) {
    solution.asymmetry = response.asymmetry();
    solution.radiation_pressure = response.radiation_pressure();
  } else {
    solution.blockage_width = response.blockage_width();
  }
  if (!output.coefficients) return;
  const auto& all = response.coefficients();
  for (int n = sphere ? 1 : -response.modes(); n <= response.modes(); ++n) {
    solution.orders.push_back(n);
    if constexpr (sphere) {
      append(solution.coefficients, std::pair(all.a(n), all.b(n)));
    } else {
      append(solution.coefficients, std::pair(all.co(n), all.cross(n)));
    }
  }
}

template <Geometry G>
void draw_patterns(const Request& request, const Response<G>& response,
                   const std::optional<Response<G>>& bare) {
  auto curves = plot::pattern_curves(response, bare ? "design" : "");
  if (bare) {
    for (auto& curve : plot::pattern_curves(*bare, "bare", plot::Style::dashed)) {
      curves.push_back(std::move(curve));
    }
  }
  const std::string label = plot::pattern_label(G::dimensions);
  if (request.polar) {
    draw(request, {{plot::pattern_polar(std::move(curves), label)}});
  } else {
    draw(request, {{plot::pattern_chart(std::move(curves), label)}});
  }
}

template <Geometry G>
void solve_as(const Job& job) {
  const DesignFile& design = job.design;
  const Frequency f = design.frequency();
  const auto incidence = design.wave.incidence<G>({design.values()});
  const Scatterer<G> body = design.body.scatterer<G>(design.values());
  const Response<G> response = body.solve(f, incidence, design.options);
  Solution solution{.stack = response.stack(),
                    .cross_sections = response.cross_sections(),
                    .efficiencies = response.efficiencies(),
                    .modes = response.modes(),
                    .error_estimate = response.error_estimate()};
  std::optional<Response<G>> bare;
  try {
    if (design.body.is_covered()) bare = body.bare().solve(f, incidence, design.options);
    if (bare) solution.bare_scattering = bare->scattering();
  } catch (const Error& error) {
    job.warnings.add(std::string("there is no gain, as the bare body cannot be solved: ") +
                     error.what());
  }
  gather_far_field(design.output, response, solution);
  if (design.output.layer_absorption) solution.layer_absorption = response.layer_absorption();
  if (!design.output.points.empty()) {
    solution.fields = blaming(*entry(design.block("output"), "points"), [&] {
      return response.fields(design.output.points, FieldPart::total,
                             {.threads = job.request.threads});
    });
  }

  std::ostream& out = job.destination.stream();
  if (job.request.format == Format::json) {
    write_json(job, [&](Json& json) { write_entries(design, solution, json); });
  }
  if (job.request.format == Format::csv) write_csv(design, solution, out);
  if (job.request.format == Format::text) write_text(design, solution, out);
  job.destination.finish();
  if (!job.request.plot.empty()) draw_patterns(job.request, response, bare);
}

}  // namespace

void solve_command(const Job& job) {
  (job.design.scope.sphere ? solve_as<Sphere3D> : solve_as<Cylinder2D>)(job);
}

}  // namespace cloak::cli
