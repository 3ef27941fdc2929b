#include "output/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "output/embedding.hpp"

namespace cloak::cli {

void append_number(std::string& text, double value, std::string_view missing) {
  if (!std::isfinite(value)) {
    text += missing;
    return;
  }
  std::array<char, 32> digits;
  const double unsigned_zero = value == 0 ? 0.0 : value;
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), unsigned_zero).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void Json::separate() {
  if (!first_) {
    pending_.push_back(',');
    if (depth_ == 1) pending_.push_back('\n');
    pending_.push_back(' ');
  }
  first_ = false;
  if (pending_.size() > 65536) {
    *out_ << pending_;
    pending_.clear();
  }
}

void Json::raw(std::string_view text) {
  separate();
  pending_ += text;
}

void Json::open(char bracket) {
  raw({&bracket, 1});
  ++depth_;
  first_ = true;
}

void Json::close(char bracket) {
  pending_ += bracket;
  first_ = false;
  if (--depth_ == 0) *out_ << pending_ << '\n';
}

Json& Json::key(std::string_view name) {
  value(name);
  pending_ += ": ";
  first_ = true;
  return *this;
}

void Json::value(double number) {
  separate();
  append_number(pending_, number);
}

void Json::value(std::complex<double> number) {
  if (!Embedding::current()) {
    value(std::array{number.real(), number.imag()});
    return;
  }
  object([&] {
    entry("re", number.real());
    entry("im", number.imag());
  });
}

void Json::value(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  raw("\"");
  for (const char c : text) {
    if (const auto byte = static_cast<unsigned char>(c); byte < 0x20) {
      pending_.append("\\u00").append(1, hex[byte / 16U]).append(1, hex[byte % 16U]);
    } else {
      if (c == '"' || c == '\\') pending_ += '\\';
      pending_ += c;
    }
  }
  pending_ += '"';
}

}  // namespace cloak::cli
