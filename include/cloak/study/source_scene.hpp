// Lets every study take a body with its sources.
#pragma once

#include <any>
#include <concepts>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "cloak/scatterer.hpp"
#include "cloak/source/solve.hpp"
#include "cloak/study/detail/scene_lighting.hpp"
#include "cloak/study/detail/scene_readings.hpp"
#include "cloak/study/quantities.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

template <Geometry G>
void take_readings(std::span<const PlacedReading> readings, const SourceResponse<G>& response,
                   double* row) {
  using Kind = Reading::Kind;
  const Stack& stack = response.stack();
  SourceReader<G, SourceResponse<G>> reader(response, stack.host, response.sources().size());
  for (const PlacedReading& placed : readings) {
    const Reading& reading = *placed.reading;
    double* out = row + placed.offset;
    switch (reading.kind) {
      case Kind::shadow:
        *out = G::shadow(stack.regions.back().radius);
        break;
      case Kind::wavelength:
        *out = stack.frequency.wavelength().metres();
        break;
      case Kind::layer_absorption:
        put_range(reading, response.layer_absorption(), out);
        break;
      case Kind::regions:
        *out = static_cast<double>(stack.regions.size());
        break;
      case Kind::modes:
        *out = response.modes();
        break;
      case Kind::error_estimate:
        *out = response.error_estimate();
        break;
      case Kind::body_absorption:
      case Kind::orientation_average:
        refuse_reading(reading, " needs a cluster, and this is one body");
      default:
        reader.read(reading, out);
    }
  }
}

template <Geometry G>
class SourceScene final : public SceneModel<G> {
 public:
  SourceScene(Scatterer<G> body, std::vector<Source<G>> sources)
      : body_(std::move(body)), sources_(std::move(sources)) {}

  [[nodiscard]] std::shared_ptr<const SceneModel<G>> bare() const override {
    return std::make_shared<const SourceScene>(body_.bare(), sources_);
  }
  void stack(Frequency f, Stack& out) const override { body_.stack(f, out); }
  [[nodiscard]] double cost() const override { return 30 * static_cast<double>(sources_.size()); }

  void read(const Problem<G>& problem, const Options& options,
            std::span<const PlacedReading> readings, std::any& kept, double* out) const override {
    auto* workspace = std::any_cast<SourceWorkspace>(&kept);
    if (workspace == nullptr) workspace = &kept.emplace<SourceWorkspace>();
    take_readings(
        readings,
        solve<G>(problem.stack, sources_under(sources_, problem.incidence), *workspace, options),
        out);
  }

 private:
  Scatterer<G> body_;
  std::vector<Source<G>> sources_;
};

}  // namespace detail

/// A body under one source or several, in the place of the plane wave. A study's polarisation, if
/// it is TE, becomes that of the beams.
template <Geometry G, Medium M, class T, SourcesFor<G> Sources>
[[nodiscard]] Scene<G> scene(const Scatterer<G, M, T>& body, const Sources& sources) {
  std::vector<Source<G>> list;
  if constexpr (std::convertible_to<const Sources&, Source<G>>) {
    list.emplace_back(sources);
  } else {
    for (const auto& source : sources) list.emplace_back(source);
  }
  return Scene<G>(std::make_shared<const detail::SourceScene<G>>(body, std::move(list)));
}

/// One point. Without `bare`, the quantities that use the bare body are NaN.
template <Geometry G>
[[nodiscard]] QuantityValues read_quantities(const std::vector<Quantity>& of,
                                             const SourceResponse<G>& response,
                                             const SourceResponse<G>* bare = nullptr) {
  return detail::read_point<G>(of, response, bare,
                               [](const auto& set, const SourceResponse<G>& one, double* row) {
                                 detail::take_readings(set.placed(), one, row);
                               });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
