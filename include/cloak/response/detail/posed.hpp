// What a response remembers of its problem, for the solves that look inside the body.
#pragma once

#include "cloak/response/solve.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct Posed {
  const Stack& stack;
  Wave wave;
  Options options;
};

template <Geometry G, class Real>
Posed posed(const Response<G, Real>& response) {
  const auto& far = Access::far(response.coefficients());
  if (far.count == 0) throw Error(Cause::invalid_input, "this response has not been solved");
  return {response.stack(), far.wave, Access::options(response)};
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
