// Turns a likely mistake into one short compiler error that names it.
#pragma once

// Ends the declaration of an overload that only a mistake selects. Unlike a static_assert, it stays
// false in a requires-expression. Keep it on the line of the function's name: older versions of g++
// show the message only by quoting that line.
#if defined(__clang__)
#define CLOAK_REFUSED(message) __attribute__((unavailable(message)))
#elif defined(__cpp_deleted_function) && __cplusplus > 202302L
#define CLOAK_REFUSED(message) = delete (message)
#else
#define CLOAK_REFUSED(message) = delete
#endif
