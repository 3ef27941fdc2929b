// Writes one JSON object as it goes, so that a long list never sits in memory.
#pragma once

#include <complex>
#include <concepts>
#include <ostream>
#include <ranges>
#include <string>
#include <string_view>

namespace cloak::cli {

/// The shortest digits that read back exactly. JSON has no NaN, which becomes `missing`.
void append_number(std::string& text, double value, std::string_view missing = "null");

class Json {
 public:
  explicit Json(std::ostream& out) : out_(&out) {}

  /// `fill()` adds the entries. The outermost object ends the line.
  template <std::invocable Fill>
  void object(const Fill& fill) {
    open('{');
    fill();
    close('}');
  }

  template <std::invocable Fill>
  void list(const Fill& fill) {
    open('[');
    fill();
    close(']');
  }

  Json& key(std::string_view name);

  void value(double number);
  void value(std::complex<double> number);  ///< As [re, im].
  void value(std::string_view text);

  template <std::integral T>
  void value(T number) {
    if constexpr (std::same_as<T, bool>) {
      raw(number ? "true" : "false");
    } else {
      raw(std::to_string(number));
    }
  }

  template <std::ranges::range Range>
    requires(!std::convertible_to<Range, std::string_view>)
  void value(const Range& items) {
    list([&] {
      for (const auto& item : items) value(item);
    });
  }

  template <class T>
  void entry(std::string_view name, const T& item) {
    key(name).value(item);
  }

 private:
  void open(char bracket);
  void close(char bracket);
  void raw(std::string_view text);
  void separate();

  std::ostream* out_;
  std::string pending_;
  int depth_ = 0;
  bool first_ = true;
};

}  // namespace cloak::cli
