// The library's own way into the private parts of its public types.
#pragma once

#include <utility>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct Access {
  template <class T, class... Arguments>
  static T make(Arguments&&... arguments) {
    return T(std::forward<Arguments>(arguments)...);
  }
  static auto& scratch(auto& workspace) { return workspace.scratch_; }
  static auto& far(auto& coefficients) { return coefficients.far_; }
  static auto& convention(auto& coefficients) { return coefficients.convention_; }
  static auto& coefficients(auto& response) { return response.coefficients_; }
  static auto& stack(auto& response) { return response.stack_; }
  static auto& incidence(auto& response) { return response.incidence_; }
  static auto& options(auto& response) { return response.options_; }
  static auto& outcome(auto& response) { return response.outcome(); }
  static auto& first(auto& column) { return column.first_; }
  static auto& stride(auto& column) { return column.stride_; }
  static auto& inner_stride(auto& column) { return column.inner_stride_; }
  static auto& size(auto& column) { return column.size_; }
  static auto& is_complex(auto& column) { return column.complex_; }
  static bool is_constant(const auto& medium_or_body) { return medium_or_body.is_constant(); }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
