// Solves a body under line sources, dipoles or beams.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <ranges>
#include <utility>
#include <variant>
#include <vector>

#include "cloak/geometry/cylinder.hpp"
#include "cloak/geometry/sphere.hpp"
#include "cloak/source/limits.hpp"
#include "cloak/source/response.hpp"

#ifndef CLOAK_PRECOMPILED_SOURCE
#include "cloak/source/detail/driver.hpp"
#endif

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// One source that suits a geometry, or a range of them, which add coherently.
template <class T, class G>
concept SourcesFor = std::convertible_to<const T&, Source<G>> ||
                     std::convertible_to<std::ranges::range_reference_t<const T>, Source<G>>;

/// Keeps the radial work between solves of the same stack, so that a further position costs only
/// its own sums. It changes no result. Each thread needs its own.
class SourceWorkspace {
 public:
  SourceWorkspace() = default;
  /// A copy starts empty, so that two threads never share one.
  SourceWorkspace(const SourceWorkspace& /*other*/) {}
  SourceWorkspace(SourceWorkspace&&) noexcept = default;
  SourceWorkspace& operator=(SourceWorkspace other) noexcept {
    scratch_ = std::move(other.scratch_);
    return *this;
  }
  ~SourceWorkspace() = default;

 private:
  friend struct detail::Access;
  std::shared_ptr<detail::lighting::Tables> scratch_;
};

template <Geometry G, SourcesFor<G> Sources>
[[nodiscard]] SourceResponse<G> solve(const Stack& stack, const Sources& sources,
                                      SourceWorkspace& workspace, const Options& options = {}) {
  std::vector<Source<G>> list;
  if constexpr (std::convertible_to<const Sources&, Source<G>>) {
    list.emplace_back(sources);
  } else {
    for (const auto& source : sources) list.emplace_back(source);
  }
  std::vector<detail::lighting::AnySource> any;
  any.reserve(list.size());
  for (const Source<G>& source : list) {
    if constexpr (G::dimensions == 3) {
      any.emplace_back(source);
    } else {
      std::visit([&](const auto& one) { any.emplace_back(one); }, source);
    }
  }
  auto outcome = detail::lighting::Entry<>::solve(stack, G::dimensions - 2, any, options,
                                                  detail::Access::scratch(workspace));
  return detail::Access::make<SourceResponse<G>>(std::move(outcome), std::move(list));
}

template <Geometry G, SourcesFor<G> Sources>
[[nodiscard]] SourceResponse<G> solve(const Stack& stack, const Sources& sources,
                                      const Options& options = {}) {
  SourceWorkspace workspace;
  return solve<G>(stack, sources, workspace, options);
}

namespace detail {

template <class G>
struct UnderSources;

/// For `Scatterer::solve`.
template <Geometry G, SourcesFor<G> Sources>
SourceResponse<G> solve_under(const UnderSources<G>& /*tag*/, const Stack& stack,
                              const Sources& sources, const Options& options) {
  return cloak::solve<G>(stack, sources, options);
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
