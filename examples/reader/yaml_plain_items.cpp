#include "reader/yaml_plain_items.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace cloak::cli {
namespace {

constexpr std::array<bool, 256> in_plain_word = [] {
  std::array<bool, 256> table{};
  for (std::size_t c = 0; c < table.size(); ++c) {
    table.at(c) = c >= 0x80 || (c >= '0' && c <= '9') || ((c | 32U) >= 'a' && (c | 32U) <= 'z');
  }
  for (const char c : std::string_view(" .+-*/^()$_%<"))
    table.at(static_cast<std::size_t>(c)) = true;
  return table;
}();

/// Each function returns false where the text is not plain. Without a sink it only looks.
class PlainReader {
 public:
  PlainReader(std::string_view text, const PlainItems& items, YamlSink* sink)
      : text_(text),
        items_(items),
        sink_(sink),
        at_(items.begin),
        line_start_(items.begin),
        line_(items.first_line) {}

  /// Reads items until one is not plain, or `stop` is reached.
  PlainItems items(std::size_t stop) {
    if (!items_.flow) skip_spaces();
    const std::size_t indent = column();
    while (items_.end < stop) {
      if (items_.flow) {
        if (!skip_blanks() || !flow_value(0) || !skip_blanks() || !take(',')) break;
      } else if (column() != indent || !at_dash() || !dashed_item(indent, 0)) {
        break;
      }
      items_.end = items_.flow ? at_ : line_start_;
      items_.next_line = line_;
    }
    return items_;
  }

 private:
  static constexpr int max_depth = 16;
  static constexpr std::size_t max_word = 500;

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] std::size_t column() const { return at_ - line_start_; }
  [[nodiscard]] bool at_dash() const { return peek() == '-' && peek(1) == ' '; }
  [[nodiscard]] bool at_line_end() const {
    return peek() == '\n' || peek() == '#' || peek() == '\0';
  }

  bool take(char c) {
    if (peek() != c) return false;
    ++at_;
    return true;
  }

  void skip_spaces() {
    while (peek() == ' ') ++at_;
  }

  /// Passes spaces, comments and line ends. The end of the text counts as the start of a line.
  bool skip_blanks() {
    for (;; ++at_) {
      if (peek() == '#') {
        if (text_[at_ - 1] != ' ' && text_[at_ - 1] != '\n') return false;
        at_ = std::min(text_.find('\n', at_), text_.size());
      }
      if (at_ == text_.size()) line_start_ = at_;
      if (peek() == '\n') {
        ++line_;
        line_start_ = at_ + 1;
      } else if (peek() != ' ' && (peek() != '\t' || !items_.flow)) {
        return peek() != '\t';
      }
    }
  }

  std::optional<std::string_view> quoted_word() {
    const char mark = text_[at_++];
    const std::size_t start = at_;
    while (peek() != mark && peek() != '\\' && static_cast<unsigned char>(peek()) >= ' ') ++at_;
    if (at_ - start > max_word || !take(mark)) return std::nullopt;
    return text_.substr(start, at_ - 1 - start);
  }

  std::optional<std::string_view> word() {
    const char first = peek();
    if (first == '"' || first == '\'') return quoted_word();
    const std::size_t start = at_;
    const bool is_mark = first == '*' || first == '%' ||
                         (first == '-' && (peek(1) == '-' || peek(1) == ' ')) ||
                         (first == '.' && peek(1) == '.');
    std::size_t end = start;
    while (end < text_.size() && in_plain_word[static_cast<unsigned char>(text_[end])]) ++end;
    at_ = end;
    while (at_ > start && text_[at_ - 1] == ' ') --at_;
    const std::string_view found = text_.substr(start, at_ - start);
    if (is_mark || found.empty() || found.size() > max_word || found == "-" ||
        (found.size() == 4 && same_word(found, "null"))) {
      return std::nullopt;
    }
    return found;
  }

  /// Takes a word and its colon. Only JSON, with its quoted keys, needs no space after it.
  std::optional<std::string_view> key(bool in_brackets) {
    const bool is_json = in_brackets && peek() == '"';
    const auto found = word();
    if (!found || !take(':') || (!is_json && peek() != ' ' && peek() != '\n')) return std::nullopt;
    return found;
  }

  bool emit(std::optional<std::string_view> scalar) {
    if (scalar && sink_) sink_->scalar(*scalar, line_);
    return scalar.has_value();
  }

  bool open(Node::Kind kind, bool flow, int depth) {
    if (sink_) sink_->open(kind, flow, line_);
    return depth < max_depth;
  }

  bool close() {
    if (sink_) sink_->close();
    return true;
  }

  bool alias() {
    const std::size_t start = at_;
    while (is_letter(peek()) || is_digit(peek()) || peek() == '_') ++at_;
    if (sink_) sink_->alias(text_.substr(start, at_ - start), line_);
    return at_ > start;
  }

  bool flow_value(int depth) {
    if (take('*')) return alias();
    const bool is_map = take('{');
    if (!is_map && !take('[')) return emit(word());
    const char closing = is_map ? '}' : ']';
    if (!open(is_map ? Node::Kind::map : Node::Kind::list, true, depth) || !skip_blanks())
      return false;
    if (take(closing)) return close();
    do {
      if (is_map && !(skip_blanks() && emit(key(true)))) return false;
      if (!skip_blanks() || !flow_value(depth + 1) || !skip_blanks()) return false;
    } while (take(','));
    return take(closing) && close();
  }

  /// The block functions end at the first character of a later line.
  bool rest_of_line(int depth) {
    if (!flow_value(depth)) return false;
    skip_spaces();
    return at_line_end() && skip_blanks();
  }

  bool dashed_item(std::size_t indent, int depth) {
    ++at_;
    skip_spaces();
    return block_value(depth) && column() <= indent;
  }

  bool block_value(int depth) {
    if (at_dash()) return block_list(depth);
    const std::size_t start = at_;
    const bool is_map = key(false).has_value();
    at_ = start;
    return is_map ? block_map(depth) : rest_of_line(depth);
  }

  bool block_list(int depth) {
    const std::size_t indent = column();
    if (!open(Node::Kind::list, false, depth)) return false;
    while (column() == indent && at_dash()) {
      if (!dashed_item(indent, depth + 1)) return false;
    }
    return close();
  }

  bool block_map(int depth) {
    const std::size_t indent = column();
    if (!open(Node::Kind::map, false, depth)) return false;
    while (column() == indent) {
      if (!emit(key(false))) return false;
      skip_spaces();
      if (!at_line_end()) {
        if (!rest_of_line(depth + 1)) return false;
      } else if (!skip_blanks() || column() < indent + (at_dash() ? 0 : 1) ||
                 !block_value(depth + 1)) {
        return false;
      }
    }
    return column() < indent && close();
  }

  std::string_view text_;
  PlainItems items_;
  YamlSink* sink_;
  std::size_t at_;
  std::size_t line_start_;
  int line_;
};

}  // namespace

PlainItems find_plain_items(std::string_view text, std::size_t begin, int line, bool flow) {
  return PlainReader(text, {begin, begin, line, line, flow}, nullptr).items(text.size());
}

void read_plain_items(std::string_view text, const PlainItems& items, YamlSink& sink) {
  PlainItems none = items;
  none.end = items.begin;
  PlainReader(text, none, &sink).items(items.end);
}

}  // namespace cloak::cli
