// A material of a design file: one of the library's media once the parameters have values.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "cloak/medium/any_medium.hpp"
#include "cloak/medium/graded.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// Values that a medium keeps for as long as it lives.
using SharedValues = std::shared_ptr<const std::vector<double>>;

class MaterialModel {
 public:
  using Homogeneous = std::function<Material(const Inputs&, Frequency, Convention)>;

  MaterialModel() = default;  ///< Vacuum.
  MaterialModel(const Node& node, Scope& scope);

  /// Whether it depends on a parameter.
  [[nodiscard]] bool varies() const { return varying_ != nullptr; }
  [[nodiscard]] AnyMedium medium(const SharedValues& values) const;

  /// For a material that varies. Unless it is graded, this allocates nothing.
  void fill(std::span<const double> values, Frequency f, Convention convention, Region& out) const;

 private:
  struct Varying {
    Homogeneous at{};
    std::function<Graded(const SharedValues&)> graded{};
  };

  static Varying read_profile(const Node& node, Scope& scope);
  static AnyMedium bound(const std::shared_ptr<const Varying>& model, const SharedValues& values);

  AnyMedium fixed_;
  std::shared_ptr<const Varying> varying_;
};

/// Set if the node says pec or pmc.
std::optional<Conductor> conductor_of(const Node& node);

}  // namespace cloak::cli
