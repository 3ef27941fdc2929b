// A quick reader for the items of a long list, where they are written in the plainest YAML.
//
// yaml-cpp reads about 2 MB a second, so a slip at the end of a generated file would be reported
// late. This reader knows words, numbers, simple quotes, aliases, lists and maps. It never refuses:
// it stops before an item with anything else, and leaves that to yaml-cpp.
#pragma once

#include <cstddef>
#include <string_view>

#include "reader/node.hpp"

namespace cloak::cli {

/// Takes the pieces of a document in their order. In a map, keys and values take turns.
class YamlSink {
 public:
  YamlSink() = default;
  YamlSink(const YamlSink&) = delete;
  YamlSink& operator=(const YamlSink&) = delete;
  virtual ~YamlSink() = default;

  virtual void scalar(std::string_view text, int line) = 0;
  virtual void alias(std::string_view name, int line) = 0;
  virtual void open(Node::Kind kind, bool flow, int line) = 0;
  virtual void close() = 0;
};

/// Neighbouring items of one list: whole lines that start with a dash, or in brackets values that
/// each end in a comma.
struct PlainItems {
  std::size_t begin = 0;
  std::size_t end = 0;
  int first_line = 0;
  int next_line = 0;  ///< The line at `end`.
  bool flow = false;
};

/// As many as stand at `begin`, which may be none.
PlainItems find_plain_items(std::string_view text, std::size_t begin, int line, bool flow);

void read_plain_items(std::string_view text, const PlainItems& items, YamlSink& sink);

}  // namespace cloak::cli
