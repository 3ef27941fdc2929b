// What the fuzzer checks, on the example designs and on input at the edges of YAML.
#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "exercise.hpp"

TEST_CASE("every example builds alike in both ways, and again after it is saved") {
  int count = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(CLOAK_SOURCE_DIR "/examples/designs")) {
    if (file.path().extension() != ".yml" || file.path().stem() == "measured") continue;
    CAPTURE(file.path());
    CHECK(exercise(cloak::read_text(file.path())) == Outcome::accepted);
    ++count;
  }
  CHECK(count >= 10);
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
