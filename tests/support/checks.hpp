// Comparisons that the tests share.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cloak/core/error.hpp>
#include <cloak/core/material.hpp>
#include <complex>
#include <initializer_list>
#include <string>
#include <string_view>

namespace checks {

/// The relative difference. It is NaN if either value is, and so fails any test of being small.
inline double gap(cloak::Complex got, cloak::Complex wanted) {
  return got == wanted ? 0 : std::abs(got - wanted) / std::abs(wanted);
}

inline double gap(double got, double wanted) {
  return gap(cloak::Complex(got), cloak::Complex(wanted));
}

inline double gap(cloak::Complex got, double wanted) { return gap(got, cloak::Complex(wanted)); }

inline double gap(const cloak::Tensor& got, const cloak::Tensor& wanted) {
  return gap(got.r, wanted.r) + gap(got.phi, wanted.phi) + gap(got.z, wanted.z);
}

inline double gap(const cloak::Material& got, const cloak::Material& wanted) {
  return gap(got.eps, wanted.eps) + gap(got.mu, wanted.mu);
}

/// Checks that `call` throws an `Error` of this cause, with all these words in its message.
template <class Call>
void refused(const Call& call, cloak::Cause cause, std::initializer_list<std::string_view> words) {
  try {
    static_cast<void>(call());
    FAIL_CHECK("nothing was thrown, but wanted: ", std::string(*words.begin()));
  } catch (const cloak::Error& error) {
    const std::string message = error.what();
    CAPTURE(message);
    CHECK(error.cause() == cause);
    for (const std::string_view word : words) {
      CHECK_MESSAGE(message.find(word) != std::string::npos, "it lacks: ", std::string(word));
    }
  }
}

}  // namespace checks
