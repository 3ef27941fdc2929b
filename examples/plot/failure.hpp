#pragma once

#include <stdexcept>

namespace plot {

/// A picture or a file could not be written. The results themselves are sound.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace plot
