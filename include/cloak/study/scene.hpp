// What a study takes in the place of one body under a plane wave.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "cloak/core/error.hpp"
#include "cloak/core/options.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/geometry/geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

template <Geometry G>
struct Problem;

/// Follows the solves of a cluster within a study. Any of the study's threads may call these.
struct ClusterWatch {
  /// Return false to give up the solve, which fails its point. A study's own `RunOptions::progress`
  /// is asked only between solves.
  std::function<bool()> goes_on{};
  std::function<void(double error_estimate)> solved{};
};

namespace detail {

struct PlacedReading;

/// The studies know a scene only through this, so they compile neither sources nor clusters.
template <Geometry G>
class SceneModel {
 public:
  SceneModel() = default;
  SceneModel(const SceneModel&) = delete;
  SceneModel& operator=(const SceneModel&) = delete;
  virtual ~SceneModel() = default;

  [[nodiscard]] virtual std::shared_ptr<const SceneModel> bare() const = 0;
  virtual void stack(Frequency f, Stack& out) const = 0;
  /// About how many plain solves one of its own costs.
  [[nodiscard]] virtual double cost() const = 0;
  /// Solves under the problem's frequency and incidence. `kept` lasts between one thread's calls.
  virtual void read(const Problem<G>& problem, const Options& options,
                    std::span<const PlacedReading> readings, std::any& kept, double* out) const = 0;
};

struct SceneAccess {
  static const auto& model(const auto& scene) { return scene.model(); }
};

}  // namespace detail

/// A body with its sources, or a cluster with its lighting. `scene()` makes one. It is cheap to
/// copy, and empty by default.
template <Geometry G>
class Scene {
 public:
  using geometry_type = G;

  Scene() = default;
  explicit Scene(std::shared_ptr<const detail::SceneModel<G>> model) : model_(std::move(model)) {}

  explicit operator bool() const { return model_ != nullptr; }

  /// The same lighting, with each body bare.
  [[nodiscard]] Scene bare() const { return Scene(model().bare()).holding(owner_); }
  /// The same, which also keeps alive something that its media refer to.
  [[nodiscard]] Scene holding(std::shared_ptr<const void> owner) const {
    Scene held = *this;
    held.owner_ = std::move(owner);
    return held;
  }
  /// That of its body, or of a cluster's largest.
  void stack(Frequency f, Stack& out) const { model().stack(f, out); }

 private:
  friend struct detail::SceneAccess;

  [[nodiscard]] const detail::SceneModel<G>& model() const {
    if (!model_) throw Error(Cause::invalid_input, "the scene is empty; scene() makes one");
    return *model_;
  }

  std::shared_ptr<const void> owner_;
  std::shared_ptr<const detail::SceneModel<G>> model_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
