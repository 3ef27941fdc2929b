// Compiles the solver for sources once for a whole project. Include this in one source file, and
// define CLOAK_PRECOMPILED_SOURCE in all of them.
#pragma once

#include "cloak/source/detail/driver.hpp"
#include "cloak/source/detail/rate_driver.hpp"

template struct cloak::detail::lighting::Entry<double>;
