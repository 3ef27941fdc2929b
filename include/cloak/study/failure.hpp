// One point of a batch that could not be solved.
#pragma once

#include <cstddef>

#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Failure {
  std::size_t index;
  Error error;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
