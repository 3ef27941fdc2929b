#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include "folder.hpp"
#include "plot/atomic_file.hpp"
#include "plot/pictures.hpp"
#include "plot/script.hpp"

using namespace plot;

namespace {

bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

Figure one_of_each(const std::string& text) {
  const std::vector<Curve> curves{{text, {0, 90, 180}, {1, 3, 2}}};
  return {{Chart{text, {text}, {text}, curves, {{text, 10, 20}}, {{text, 30}}},
           Polar{text, {text}, curves},
           Map{text, {text}, {text, true}, {text}, {2, 1}, {1, 10}, {1, 2, std::nan("")}}}};
}

/// Sets PATH for a while.
class SearchPath {
 public:
  explicit SearchPath(const std::string& path) { setenv("PATH", path.c_str(), 1); }
  SearchPath(const SearchPath&) = delete;
  SearchPath& operator=(const SearchPath&) = delete;
  ~SearchPath() { setenv("PATH", saved_.c_str(), 1); }

 private:
  std::string saved_ = std::getenv("PATH");
};

}  // namespace

TEST_CASE("the name chooses the format" * doctest::skip(!gnuplot_found())) {
  const Folder folder;
  for (const char* name : {"a.png", "a.SVG", "a.pdf"}) draw(one_of_each("text"), folder / name);
  CHECK(folder.read("a.png").starts_with("\x89PNG"));
  CHECK(holds(folder.read("a.SVG"), "</svg>"));
  CHECK(folder.read("a.pdf").starts_with("%PDF"));
  CHECK_THROWS_WITH(check_format("a.jpg"), doctest::Contains(".png, .svg or .pdf"));
}

TEST_CASE("titles and file names stay text" * doctest::skip(!gnuplot_found())) {
  const Folder folder;
  const std::string line = "`echo run` \"a\" 'b' @c $d x_1^2 \\n 5%d (7) µ # \\U+221E";
  const std::string name = "|`echo run` \"'\n.svg";
  draw(one_of_each(line + "\nsecond line"), folder / name);
  const std::string picture = folder.read(name);
  CHECK(holds(picture, ">" + line + "<"));
  CHECK(holds(picture, ">second line<"));
  CHECK(folder.size() == 1);
}

TEST_CASE("markup in a title leaves an SVG well formed" * doctest::skip(!gnuplot_found())) {
  const Folder folder;
  draw(one_of_each("a[b[0]]> &#xZ; &#x41; <i>"), folder / "a.svg");
  CHECK(holds(folder.read("a.svg"), ">a[b[0]]&gt; &amp;#xZ; &amp;#x41; &lt;i><"));
  CHECK_FALSE(holds(folder.read("a.svg"), "0]]>"));
}

TEST_CASE("no panel has its data in line, which gnuplot 6 does not read in a multiplot") {
  script::Data data;
  CHECK_FALSE(holds(script::commands(one_of_each("text"), ".svg", data), "'-'"));
  CHECK_FALSE(data.binary.empty());
}

TEST_CASE("each map of a figure shows its own values" * doctest::skip(!gnuplot_found())) {
  const Folder folder;
  const Map rising{.columns = {1, 2}, .rows = {1, 2}, .values = {1, 2, 3, 4}};
  const Map falling{.columns = {1, 2}, .rows = {1, 2}, .values = {4, 3, 2, 1}};
  const auto last_image = [&](const Map& first, const Map& second) {
    draw(Figure{{first, second}}, folder / "a.svg");
    const std::string picture = folder.read("a.svg");
    return picture.substr(picture.rfind("<image"));
  };
  const std::string image = last_image(rising, falling);
  CHECK((image == last_image(falling, falling)));
  CHECK((image != last_image(rising, rising)));
}

TEST_CASE("flat, empty and extreme data can be drawn" * doctest::skip(!gnuplot_found())) {
  const Folder folder;
  const double nan = std::nan("");
  const std::vector<std::size_t> counts{5};
  const Figure figure{{Chart{}, Polar{}, spectrum({}, "", {}, {{"", {1e9}, {0}}}),
                       Chart{.y = {.log = true}, .curves = {{"", {1, 2, 3}, {nan, -1, HUGE_VAL}}}},
                       Chart{.y = {.log = true}, .curves = {{"", {1, 2}, {1e-140, 1e140}}}},
                       Chart{.y = {.log = true}, .curves = {{"", {1, 2}, {2, 3}}}},
                       pattern_chart({{"", {0, 180, 360}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}}}, ""),
                       Map{.columns = {1}, .rows = {0}, .values = {nan}},
                       Map{.columns = {1, 1}, .rows = {0}, .values = {0, 0}, .diverging = true},
                       histogram("", std::vector{1.0, 1.0}, counts), history("", {})}};
  draw(figure, folder / "a.svg");
  CHECK(holds(folder.read("a.svg"), "</svg>"));
}

TEST_CASE("without a working gnuplot, the message says why and the old picture stays") {
  const Folder folder;
  write_file(folder / "a.png", "old");
  const SearchPath path(folder / "");
  CHECK_FALSE(gnuplot_found());
  CHECK_THROWS_WITH(draw(Chart{}, folder / "a.png"), doctest::Contains("apt install gnuplot"));
  write_file(folder / "gnuplot", "#!/bin/sh\necho half\necho no such terminal >&2\nexit 1\n");
  std::filesystem::permissions(folder / "gnuplot", std::filesystem::perms::owner_all);
  CHECK_THROWS_WITH(draw(Chart{}, folder / "a.png"), "gnuplot failed: no such terminal");
  CHECK(folder.read("a.png") == "old");
}

TEST_CASE("a faint bare body flattens no peak, and a strong one shows a cloak's dip") {
  const auto chart = [](std::vector<double> own, double bare) {
    const std::vector<double> x{1, 2, 3};
    return spectrum({}, "extinction", cross_section_unit(3, 4e-15),
                    {{"", x, std::move(own)}, {"", x, {bare, bare, bare}, Style::reference}});
  };
  const Chart peak = chart({2e-16, 4e-14, 1e-15}, 1e-19);
  CHECK(peak.y.label == "extinction (nm²)");
  CHECK_FALSE(peak.y.log);
  REQUIRE(peak.curves.size() == 1);
  CHECK(peak.curves[0].y[1] == doctest::Approx(40000));
  const Chart dip = chart({2e-15, 1e-18, 1e-15}, 1e-15);
  CHECK(dip.y.log);
  CHECK(dip.curves.size() == 2);
}

TEST_CASE("a pattern reaches down to its echo") {
  const Curve large{"", {0, 90, 180, 270, 360}, {80, 0, -10, 0, 80}};
  CHECK(pattern_chart({large}, "").y.min.value_or(-HUGE_VAL) < -10);
  CHECK(*pattern_polar({large}, "").radius.min < -10);
}

TEST_CASE("a pattern shows the full circle only if its halves differ") {
  const std::vector<double> angles{0, 90, 180, 270, 360};
  CHECK(*pattern_chart({{"", angles, {0, -3, -9, -3, 0}}}, "").x.max == 180);
  CHECK(*pattern_chart({{"", angles, {0, -3, -9, -4, 0}}}, "").x.max == 360);
}

TEST_CASE("a profile has a step for each layer, and one curve for equal components") {
  using cloak::metres;
  const cloak::Stack stack{.regions = {{metres(1)}, {metres(2), {3, {0.5, 1, 1}}}},
                           .conductor = cloak::pec};
  const Figure figure = profile(2, stack);
  REQUIRE(figure.panels.size() == 2);
  const std::vector<Curve>& mu = std::get<Chart>(figure.panels[1]).curves;
  REQUIRE(mu.size() == 2);
  CHECK(mu[0].x == std::vector{1.0, 2.0});
  CHECK(mu[0].y == std::vector{0.5, 0.5});
  CHECK(mu[1].name == "μ_φ = μ_z");
}
