// Follows YAML text byte by byte, just far enough to know what is quoted, a comment or in brackets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "reader/words.hpp"

namespace cloak::cli {

class YamlContext {
 public:
  enum class State : std::uint8_t {
    between,   ///< Outside any value.
    plain,     ///< In a value without quotes.
    property,  ///< In an anchor, an alias or a tag.
    comment,
    block,  ///< In the indented lines after | or >, which may hold anything, such as a table.
    single_quoted,
    double_quoted,
    escape,  ///< After a backslash in double quotes.
  };

  static bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\0'; }

  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] bool is_quoted() const { return state_ >= State::single_quoted; }
  /// Those that are open, the outermost first.
  [[nodiscard]] const std::string& brackets() const { return brackets_; }
  /// Of the current value so far, over all its lines.
  [[nodiscard]] std::size_t value_size() const { return value_size_; }

  /// Steps over the letters and digits that continue a value, and returns how many there are.
  std::size_t step_over_word(std::string_view text) {
    if (state_ != State::plain && state_ != State::double_quoted) return 0;
    std::size_t size = 0;
    while (size < text.size() && (is_digit(text[size]) || is_letter(text[size]))) ++size;
    if (size > 0) previous_ = text[size - 1];
    value_size_ += size;
    return size;
  }

  void step(char c, char next) {
    if (previous_ == '\n') {
      indent_ = 0;
      in_indent_ = true;
    }
    const bool starts_line = in_indent_ && !is_blank(c);
    in_indent_ = in_indent_ && c == ' ';
    indent_ += in_indent_ ? 1 : 0;
    switch (state_) {
      case State::between:
        start(c, next);
        break;
      case State::block:
        if (starts_line) start_line_of_block(c, next);
        break;
      case State::plain:
      case State::property:
        go_on(c, next);
        break;
      case State::comment:
        if (c == '\n') state_ = State::between;
        break;
      case State::single_quoted:
        if (c == '\'') state_ = State::between;
        break;
      case State::double_quoted:
        if (c == '"') state_ = State::between;
        if (c == '\\') state_ = State::escape;
        break;
      case State::escape:
        state_ = State::double_quoted;
    }
    if (state_ == State::plain || state_ == State::property || is_quoted()) ++value_size_;
    previous_ = c;
  }

 private:
  static bool is_flow_mark(char c) {
    return c == ',' || c == '[' || c == ']' || c == '{' || c == '}';
  }

  void start(char c, char next) {
    if (is_blank(c)) return;
    if (c == '#') {
      state_ = State::comment;
    } else if (c == '"' || c == '\'') {
      state_ = c == '"' ? State::double_quoted : State::single_quoted;
    } else if ((c == '|' || c == '>') && brackets_.empty()) {
      state_ = State::block;
      block_indent_ = indent_ + 1;
      block_has_lines_ = false;
    } else if (c == '&' || c == '*' || c == '!') {
      state_ = State::property;
    } else if (is_flow_mark(c) || (c == ':' && !brackets_.empty()) ||
               ((c == ':' || c == '-' || c == '?') && is_blank(next))) {
      value_size_ = 0;
      if (c == '[' || c == '{') brackets_ += c;
      if ((c == ']' || c == '}') && !brackets_.empty()) brackets_.pop_back();
    } else {
      state_ = State::plain;
    }
  }

  /// The first line of a block sets the indentation that the others must keep.
  void start_line_of_block(char c, char next) {
    if (indent_ < block_indent_) {
      state_ = State::between;
      start(c, next);
    } else if (!block_has_lines_) {
      block_indent_ = indent_;
      block_has_lines_ = true;
    }
  }

  void go_on(char c, char next) {
    if (c == '\n' || (c == ':' && is_blank(next)) || (c == '#' && is_blank(previous_)) ||
        (is_flow_mark(c) && !brackets_.empty()) || (state_ == State::property && is_blank(c))) {
      state_ = State::between;
      start(c, next);
    }
  }

  State state_ = State::between;
  std::string brackets_;
  std::size_t value_size_ = 0;
  char previous_ = '\n';
  std::size_t indent_ = 0;
  bool in_indent_ = true;
  std::size_t block_indent_ = 0;
  bool block_has_lines_ = false;
};

}  // namespace cloak::cli
