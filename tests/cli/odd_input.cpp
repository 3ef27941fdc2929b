// What the fuzzer checks, on the example designs and on input at the edges of YAML.
#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "exercise.hpp"

TEST_CASE("every example builds alike in both ways, and again after it is saved") {
  int count = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(CLOAK_SOURCE_DIR "/examples/designs")) {
    if (file.path().extension() != ".yml") continue;
    CAPTURE(file.path());
    CHECK(exercise(cloak::read_text(file.path())) == Outcome::accepted);
    ++count;
  }
  CHECK(count >= 10);
}

TEST_CASE("the quick way for long lists gives the same tree, whatever is changed in them") {
  const std::string text = R"(a: &x {n: 2}
list:
  - {radius: 1 cm, material: *x, "k":[1, -2, 'b c']}  # it's a comment

  - radius: -$a + (1/2)
    <<: *x
    inner:
    - - 1
      - 2 µm
    - k:
        m: []
  - last
flow: [[1, 2], {a: b,
  c: "d"}, *x, 3 %, 4]
)";
  REQUIRE(parses_alike(text));
  for (std::size_t i = 0; i < text.size(); ++i) {
    for (const char* piece : {"", " ", "\n", "\t", ":", ",", "#", "'", "- ", "]", "&y "}) {
      const std::string changed = std::string(text).replace(i, *piece == 0 ? 1 : 0, piece);
      CAPTURE(changed);
      CHECK(parses_alike(changed));
    }
  }
}

TEST_CASE("a block of text may hold anything, at any length") {
  std::string lines;
  for (int i = 0; i < 5000; ++i)
    lines += i % 2 == 0 ? "'a [b \"c\\ud83d\\ude00 # d\n" : "# e\n- 1, 2\n";
  std::string text = "list:\n- table: &t |\n";
  for (std::size_t at = 0; at < lines.size(); at = lines.find('\n', at) + 1) {
    text += "    " + lines.substr(at, lines.find('\n', at) + 1 - at);
  }
  cloak::cli::Warnings warnings;
  const auto root =
      cloak::cli::parse_yaml(text + "  next: \"\\ud83d\\ude00\"\n", "design", warnings);
  const auto& entries = root.children.at(0).children.at(0).children;
  CHECK((entries.at(0).text == lines));
  CHECK(entries.at(1).text == "\U0001F600");
}

TEST_CASE("odd YAML is refused with its place") {
  const std::string design = "{geometry: sphere, frequency: 1, core: {radius: 1, material: pec}}";
  CHECK(exercise(design) == Outcome::accepted);
  CHECK(exercise(design + "\n---\n") == Outcome::accepted);
  for (const char* ending : {", {frequency: 2}", "\n---\n---\nfrequency: 2", "\n--set\n=",
                             "\n--set\na..b=1", "\n--set\ncore.radius.x=1", "\n--set\ncore={"}) {
    CAPTURE(ending);
    CHECK(exercise(design + ending) == Outcome::refused);
  }
  for (const char* text :
       {",", "? [a]: 1", ": 1", "*a", "&a [*a]", "<<: 1", "<<: [1]", "%YAML 9", "\"\\", "~"}) {
    CAPTURE(text);
    CHECK(exercise(text) == Outcome::refused);
  }
}
