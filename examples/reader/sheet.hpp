// A sheet of a design file: one of the library's once the parameters have values.
#pragma once

#include <functional>

#include "cloak/sheet/any_sheet.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

struct SheetModel {
  std::function<AnySheet(const Inputs&)> build{};  ///< Empty if there is no sheet.
  /// The value of what `build` gives, without allocating.
  std::function<Admittance(const Inputs&, const SheetSite&)> at{};
  /// Whether it depends on a parameter, or on the regions beside it, which may.
  bool varies = false;

  [[nodiscard]] bool empty() const { return !build; }
  [[nodiscard]] AnySheet operator()(const Inputs& in) const {
    return build ? build(in) : AnySheet();
  }
};

/// The value of a key `sheet`, which may be missing.
SheetModel read_sheet(const Node* node, Scope& scope);

}  // namespace cloak::cli
