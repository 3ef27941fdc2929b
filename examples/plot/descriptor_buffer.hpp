// Lets a stream write to a file that is open already.
#pragma once

#include <streambuf>
#include <vector>

namespace plot {

/// Does not own the descriptor, and drops what was never flushed.
class DescriptorBuffer : public std::streambuf {
 public:
  void attach(int descriptor);
  /// The `errno` of the first write that failed, or 0.
  [[nodiscard]] int error() const { return error_; }

 protected:
  int sync() override;
  int_type overflow(int_type c) override;

 private:
  int descriptor_ = -1;
  int error_ = 0;
  std::vector<char> bytes_;
};

}  // namespace plot
