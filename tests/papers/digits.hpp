#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>

/// Checks that `value` rounds to `expected`, which an independent solver gave to just these digits.
inline void check_digits(double value, const std::string& expected) {
  const std::size_t e = std::min(expected.find('e'), expected.size());
  const int decimals = static_cast<int>(e - expected.find('.') - 1);
  const int exponent = e < expected.size() ? std::stoi(expected.substr(e + 1)) : 0;
  CHECK_MESSAGE(std::abs(value - std::stod(expected)) <= 0.5 * std::pow(10, exponent - decimals),
                value, " does not round to ", expected);
}

/// A sphere's scattering, forward and back cross sections, over `unit`.
template <class Response>
void check_sphere(const Response& response, double unit, const char* scattering,
                  const char* forward, const char* back) {
  check_digits(response.scattering() / unit, scattering);
  check_digits(response.bistatic({}).e_plane / unit, forward);
  check_digits(response.backscatter() / unit, back);
}
