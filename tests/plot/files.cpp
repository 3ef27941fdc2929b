#include <doctest/doctest.h>

#include <cmath>
#include <sstream>
#include <vector>

#include "folder.hpp"
#include "plot/atomic_file.hpp"
#include "plot/csv.hpp"

TEST_CASE("a file is replaced whole or not at all") {
  namespace fs = std::filesystem;
  const Folder folder;
  plot::write_file(folder / "result", "good");
  fs::permissions(folder / "result", fs::perms::owner_all);
  {
    plot::AtomicFile abandoned(folder / "result");
    abandoned.stream() << "half" << std::flush;
    CHECK(folder.read("result") == "good");
  }
  CHECK(folder.read("result") == "good");
  CHECK(folder.size() == 1);

  fs::create_symlink("result", folder / "link");
  plot::write_file(folder / "link", "better");
  CHECK(folder.read("result") == "better");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(fs::status(folder / "result").permissions() == fs::perms::owner_all);
  CHECK(folder.size() == 2);

  CHECK_THROWS_WITH(plot::AtomicFile(folder / "no/file"), doctest::Contains("No such file"));
  CHECK_THROWS_WITH(plot::AtomicFile(folder / "."), doctest::Contains("directory"));
}

TEST_CASE("names in a CSV file stay text, and numbers stay exact") {
  std::ostringstream out;
  plot::CsvWriter csv(out, {"plain", "a,\"b\"\nc", "=1+1", "-x", " @y"});
  csv.text("+z").row(std::vector{-0.1, std::nan(""), 1.0 / 3, -2.2250738585072014e-308});
  CHECK(out.str() ==
        "plain,\"a,\"\"b\"\"\nc\",'=1+1,'-x,' @y\n"
        "'+z,-0.1,,0.3333333333333333,-2.2250738585072014e-308\n");
}
