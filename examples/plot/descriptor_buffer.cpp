#include "plot/descriptor_buffer.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstddef>

namespace plot {

void DescriptorBuffer::attach(int descriptor) {
  descriptor_ = descriptor;
  bytes_.resize(std::size_t{1} << 16U);
  setp(bytes_.data(), bytes_.data() + bytes_.size());
}

int DescriptorBuffer::sync() {
  for (const char* next = pbase(); next < pptr() && error_ == 0;) {
    const auto written = write(descriptor_, next, static_cast<std::size_t>(pptr() - next));
    if (written >= 0) {
      next += written;
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  setp(pbase(), epptr());
  return error_ == 0 ? 0 : -1;
}

DescriptorBuffer::int_type DescriptorBuffer::overflow(int_type c) {
  if (sync() != 0) return traits_type::eof();
  return c == traits_type::eof() ? traits_type::not_eof(c) : sputc(traits_type::to_char_type(c));
}

}  // namespace plot
