#pragma once

#include <doctest/doctest.h>

#include <string>

#include "cloak/core/error.hpp"

/// The message of the `cloak::Error` that `call` throws.
template <class Call>
std::string message_of(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const cloak::Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

inline void check_holds(const std::string& message, const std::string& part) {
  CHECK_MESSAGE(message.find(part) != std::string::npos, message, " lacks: ", part);
}

#define CHECK_REFUSED(expression, part) check_holds(message_of([&] { return expression; }), part)
