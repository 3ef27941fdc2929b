// What the paper examples share: tables and figures go to the terminal and into a folder.
#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <string>
#include <variant>
#include <vector>

#include "plot/pictures.hpp"

namespace papers {

/// Text, such as a published value with its own digits, or a computed number.
using Cell = std::variant<std::string, double>;

struct Table {
  std::string title{};
  std::vector<std::string> header{};
  std::vector<std::vector<Cell>> rows{};

  void add(std::initializer_list<Cell> row) { rows.emplace_back(row); }
};

class Report {
 public:
  explicit Report(std::filesystem::path folder);

  /// Prints the table, and writes <name>.csv.
  void table(const std::string& name, const Table& table) const;
  /// Writes <name>.png, and the numbers of each panel as points/<name>_<panel>.csv.
  void figure(const std::string& name, const plot::Figure& figure) const;

 private:
  std::filesystem::path folder_;
  bool draws_;
};

/// The main function of an example. Its one argument is the folder, by default `name`.
int run(int argc, char** argv, const std::string& name,
        const std::function<void(const Report&)>& reproduce);

/// A number for a name or a title.
std::string text(double value, int digits = 4);

plot::Curve trace(const std::string& name, const std::vector<double>& xs,
                  const std::function<double(double)>& y, plot::Style style = plot::Style::line);

/// A pattern in decibels of `unit`: a cylinder's co-polarised one, or that in a sphere's E-plane.
template <class Response>
plot::Curve pattern(const std::string& name, const Response& response, double unit,
                    plot::Style style = plot::Style::line) {
  plot::Curve curve = plot::pattern_curves(response, name, style, unit).front();
  curve.name = name;
  return curve;
}

template <class Panel>
Panel titled(const std::string& title, Panel panel) {
  panel.title = title;
  return panel;
}

}  // namespace papers
