#include "reader/yaml_outline.hpp"

#include <algorithm>
#include <utility>

#include "reader/yaml_context.hpp"

namespace cloak::cli {
namespace {

class Outliner {
 public:
  explicit Outliner(std::string_view text) : text_(text) { outline_.lines.push_back(1); }

  YamlOutline run() {
    while (at_ < text_.size()) {
      if (!(context_.state() == State::between && (skip_empty_line() || take_items()))) copy_one();
    }
    return std::move(outline_);
  }

 private:
  using State = YamlContext::State;
  /// A slip in a nested list makes each list around it look at its items again.
  static constexpr std::size_t max_brackets = 4;

  [[nodiscard]] char previous() const { return at_ == 0 ? '\n' : text_[at_ - 1]; }

  /// Before a comment, an empty line may still belong to a value of several lines.
  bool skip_empty_line() {
    if (previous() != '\n' || !after_comment_) return false;
    const std::size_t first = text_.find_first_not_of(' ', at_);
    if (first == std::string_view::npos || (text_[first] != '\n' && text_[first] != '#'))
      return false;
    at_ = std::min(text_.find('\n', first), text_.size() - 1) + 1;
    outline_.lines.back() = ++line_;
    return true;
  }

  bool take_items() {
    const std::string& brackets = context_.brackets();
    const bool flow = brackets.ends_with('[') && brackets.size() <= max_brackets &&
                      (previous() == '[' || previous() == ',');
    if (!flow && !(brackets.empty() && previous() == '\n')) return false;
    const PlainItems items = find_plain_items(text_, at_, line_, flow);
    if (items.end == at_) return false;
    if (!flow) outline_.text.append(text_.find('-', at_) - at_, ' ').append("- ");
    outline_.text.append(YamlOutline::stand_in);
    if (flow) outline_.text += ',';
    // The parser treats a list on one line as a possible key, so the line ends have to match.
    if (!flow || items.next_line != line_) {
      outline_.text += flow ? "\n " : "\n";
      outline_.lines.push_back(items.next_line);
    }
    outline_.runs.push_back(items);
    after_comment_ = false;
    at_ = items.end;
    line_ = items.next_line;
    return true;
  }

  void copy_one() {
    const char c = text_[at_];
    const bool in_comment = context_.state() == State::comment;
    if (!in_comment || !after_comment_ || c == '\n') outline_.text += c;
    if (!in_comment && !YamlContext::is_blank(c)) {
      after_comment_ = c == '#' && !context_.is_quoted() && context_.state() != State::block &&
                       YamlContext::is_blank(previous());
    }
    ++at_;
    context_.step(c, at_ < text_.size() ? text_[at_] : '\0');
    if (c == '\n') outline_.lines.push_back(++line_);
  }

  std::string_view text_;
  YamlOutline outline_;
  YamlContext context_;
  std::size_t at_ = 0;
  int line_ = 1;
  bool after_comment_ = false;
};

}  // namespace

int YamlOutline::line(int parsed) const {
  parsed = std::max(parsed, 0);
  if (lines.empty()) return parsed + 1;
  return lines[std::min(static_cast<std::size_t>(parsed), lines.size() - 1)];
}

YamlOutline outline_of(std::string_view text) { return Outliner(text).run(); }

}  // namespace cloak::cli
