#include "reader/yaml_screening.hpp"

#include <charconv>
#include <cstddef>

#include "reader/yaml_context.hpp"
#include "reader/yaml_limits.hpp"

namespace cloak::cli {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

/// Inside brackets the parser reads every token before it reports the first, so a flood of them
/// has to be caught beforehand. This is how much of the limit a character uses up.
constexpr std::size_t weight_of(char c) {
  switch (c) {
    case '"':
    case '\'':
      return 1;
    case ',':
    case ':':
    case '[':
    case ']':
    case '{':
    case '}':
    case '&':
    case '*':
    case '!':
    case '?':
      return 4;
    default:
      return 0;
  }
}

void check_limits(const YamlContext& context, std::size_t marks, int line, int value_line,
                  const std::string& name) {
  if (marks > 5 * max_design_values || static_cast<std::size_t>(line) > max_design_values) {
    refuse_line(name, line, too_many_values(), Cause::limit);
  }
  if (context.brackets().size() > 32 * max_nesting) {
    refuse_line(name, line, too_deep(), Cause::limit);
  }
  if (context.value_size() > max_value_size) {
    refuse_line(
        name, value_line,
        "the value that starts here is past the limit of " + std::to_string(max_value_size) +
            " characters; " +
            (context.is_quoted() ? "is a closing quote missing?" : "is this a design file?"),
        Cause::limit);
  }
}

/// Text pasted from a web page is indented with no-break spaces, which YAML takes for letters. One
/// within a value may belong to a file's name. `after` is what follows it.
bool is_within_value(const YamlContext& context, std::string_view after) {
  if (context.is_quoted()) return true;
  return context.state() == YamlContext::State::plain && !after.empty() &&
         !after.starts_with(no_break_space) &&
         std::string_view(" \t\n#:,]}").find(after.front()) == std::string_view::npos;
}

/// The number in an escape such as \uD83D at the front of the text, or 0.
unsigned escaped_unit(std::string_view text) {
  unsigned unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr == text.data() + 6 ? unit
                                                                                            : 0;
}

/// Writes out the character that JSON's escapes at the front of the text stand for, and returns
/// their length, or 0. Past U+FFFF it takes a pair of them, which YAML does not know.
std::size_t unescape(std::string_view text, std::string& out) {
  unsigned code = escaped_unit(text);
  unsigned more = code < 0x800 ? 1 : 2;  // The bytes of UTF-8 after the first.
  if (code < 0xA0) return 0;
  if ((code & 0xF800U) == 0xD800) {
    const unsigned low = escaped_unit(text.substr(6));
    if (code >= 0xDC00 || (low & 0xFC00U) != 0xDC00) return 0;
    code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
    more = 3;
  }
  out += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (unsigned i = more; i-- > 0;) out += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  return more == 3 ? 12 : 6;
}

}  // namespace

std::string screened_yaml(std::string_view text, const std::string& name) {
  std::string out;
  out.reserve(text.size());
  YamlContext context;
  std::size_t marks = 0;
  int line = 1;
  int value_line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    char c = text[i];
    char next = i + 1 < text.size() ? text[i + 1] : '\0';
    if (c == '\xC2' && next == '\xA0' && !is_within_value(context, text.substr(i + 2))) {
      c = ' ';
      ++i;
    } else if (next == '\xC2' && text.substr(i + 1).starts_with(no_break_space)) {
      next = ' ';
    } else if (c == '\\' && context.state() == YamlContext::State::double_quoted) {
      if (const std::size_t size = unescape(text.substr(i), out)) {
        i += size - 1;
        continue;
      }
    }
    if (context.value_size() == 0) value_line = line;
    context.step(c, next);
    out.push_back(c);
    line += c == '\n' ? 1 : 0;
    marks += weight_of(c);
    if (const std::size_t size = context.step_over_word(text.substr(i + 1))) {
      out.append(text.substr(i + 1, size));
      i += size;
    }
    check_limits(context, marks, line, value_line, name);
  }
  return out;
}

}  // namespace cloak::cli
