#include "commands/solved.hpp"

#include <memory>
#include <optional>

#include "cloak/response/near_field.hpp"
#include "cloak/study/cluster_scene.hpp"
#include "cloak/study/source_scene.hpp"

namespace cloak::cli {
namespace {

/// The library may start a warning with the key, which its place in the file has too.
void warn_at(const Job& job, const std::string& key, const std::string& warning,
             const std::string& lead = "") {
  const std::size_t named = warning.starts_with(key + ": ") ? key.size() + 2 : 0;
  job.warnings.add(job.design.block(key), lead + warning.substr(named));
}

template <class AnyResponse>
struct Responses {
  AnyResponse whole;
  std::optional<AnyResponse> bare{};

  [[nodiscard]] const AnyResponse* maybe_bare() const { return bare ? &*bare : nullptr; }
};

/// `solve` takes the body, or its bare self.
template <class Body, class Solve>
auto solve_both(const Job& job, const Body& body, bool with_bare, const Solve& solve) {
  const auto both = std::make_shared<Responses<decltype(solve(body))>>(solve(body));
  try {
    if (with_bare && job.design.is_covered()) both->bare = solve(body.bare());
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    warn_of_bare(job, error);
  }
  return both;
}

template <class AnyResponse>
Solved of_one_body(const std::shared_ptr<Responses<AnyResponse>>& both) {
  return {both->whole.stack(), both->whole.modes(), both->whole.error_estimate(),
          [both](const std::vector<Quantity>& of) {
            return read_quantities(of, both->whole, both->maybe_bare());
          },
          [both](const Grid& grid, FieldPart part, const RunOptions& run) {
            return both->whole.fields(grid, part, run);
          }};
}

template <Geometry G>
Solved solve_cluster(const Job& job, bool with_bare) {
  const DesignFile& design = job.design;
  const ClusterOptions options = cluster_options(design);
  const auto both = solve_both(
      job, cluster_of<G>(design, design.values()), with_bare, [&](const Cluster<G>& one) {
        return one.solve(design.frequency(), lighting_of<G>(design, design.values()), options,
                         LongWork("solve", job.request.threads).run());
      });
  const auto warn = [&job](const std::vector<std::string>& all, const std::string& lead = "") {
    for (const std::string& one : all) warn_at(job, "bodies", one, lead);
  };
  warn(both->whole.warnings());
  if (both->bare && both->whole.warnings().empty()) warn(both->bare->warnings(), "bare, ");
  const auto read = [&job, both, options](const std::vector<Quantity>& of) {
    return read_quantities(of, both->whole, both->maybe_bare(), options,
                           LongWork("solve", job.request.threads).run());
  };
  const auto fields = [both, warn](const Grid& grid, FieldPart part, const RunOptions& run) {
    warn(both->whole.field_warnings(run));
    return both->whole.fields(grid, part, run);
  };
  return {both->whole.stack().members.front().stack, both->whole.modes(),
          both->whole.error_estimate(), read, fields};
}

template <Geometry G>
Solved solve_as(const Job& job, bool with_bare) {
  const DesignFile& design = job.design;
  if (!design.bodies.empty()) return solve_cluster<G>(job, with_bare);
  const Frequency f = design.frequency();
  const Scatterer<G> body = design.body.scatterer<G>(design.values());
  if (design.sources.empty()) {
    return of_one_body(solve_both(job, body, with_bare, [&](const Scatterer<G>& one) {
      return one.solve(f, design.wave.incidence<G>({design.values()}), design.options);
    }));
  }
  const auto both = solve_both(job, body, with_bare, [&](const Scatterer<G>& one) {
    return solve<G>(one.stack(f), design.sources_at<G>(design.values()), design.options);
  });
  for (const std::string& one : both->whole.warnings()) warn_at(job, "source", one);
  return of_one_body(both);
}

}  // namespace

Solved solve_design(const Job& job, bool with_bare) {
  return (job.design.scope.sphere ? solve_as<Sphere3D> : solve_as<Cylinder2D>)(job, with_bare);
}

void warn_of_bare(const Job& job, const Error& error) {
  job.warnings.add(std::string("there is no gain, as the bare body cannot be solved: ") +
                   error.what());
}

}  // namespace cloak::cli
