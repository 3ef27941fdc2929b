#include "report.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <iostream>
#include <span>
#include <sstream>
#include <utility>

#include "plot/atomic_file.hpp"
#include "plot/csv.hpp"

namespace papers {
namespace {

/// In characters, not bytes.
std::size_t width_of(const std::string& cell) {
  const auto starts_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80; };
  return static_cast<std::size_t>(std::ranges::count_if(cell, starts_character));
}

void print(const std::vector<std::vector<std::string>>& lines) {
  std::vector<std::size_t> widths(lines.front().size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      widths.at(i) = std::max(widths.at(i), width_of(line[i]));
    }
  }
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      std::cout << "  " << line[i];
      if (i + 1 < line.size()) std::cout << std::string(widths[i] - width_of(line[i]), ' ');
    }
    std::cout << std::endl;  // NOLINT(performance-avoid-endl): the next table may take a while
  }
}

void write_points(std::ostream& out, const plot::Map& map) {
  plot::CsvWriter csv(out, {map.x.label, map.y.label, map.colour.label});
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    csv.row(std::array{map.columns[i % map.columns.size()], map.rows[i / map.columns.size()],
                       map.values[i]});
  }
}

void write_points(std::ostream& out, const plot::Chart& chart) {
  plot::CsvWriter csv(out, {"panel", "curve", chart.x.label, chart.y.label});
  for (const plot::Curve& curve : chart.curves) {
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      csv.text(chart.title).text(curve.name).row(std::array{curve.x[i], curve.y[i]});
    }
  }
}

void write_points(std::ostream& out, const plot::Polar& polar) {
  const plot::Axis angle{"angle (°)"};
  write_points(out, plot::Chart{polar.title, angle, polar.radius, polar.curves});
}

}  // namespace

Report::Report(std::filesystem::path folder)
    : folder_(std::move(folder)), draws_(plot::gnuplot_found()) {
  std::filesystem::create_directories(folder_ / "points");
  if (!draws_) std::cerr << "No pictures: gnuplot is missing (sudo apt install gnuplot-nox).\n";
}

void Report::table(const std::string& name, const Table& table) const {
  plot::AtomicFile file(folder_ / (name + ".csv"));
  plot::CsvWriter csv(file.stream(), table.header);
  std::vector<std::vector<std::string>> lines{table.header};
  for (const auto& row : table.rows) {
    lines.emplace_back();
    for (const Cell& cell : row) {
      if (const double* number = std::get_if<double>(&cell)) {
        csv.number(*number);
        lines.back().push_back(text(*number, 6));
      } else {
        csv.text(lines.back().emplace_back(std::get<std::string>(cell)));
      }
    }
    csv.end_row();
  }
  file.commit();
  std::cout << '\n' << table.title << '\n';
  print(lines);
}

void Report::figure(const std::string& name, const plot::Figure& figure) const {
  for (int number = 1; const plot::Panel& panel : figure.panels) {
    plot::AtomicFile file(folder_ / "points" / (name + "_" + std::to_string(number++) + ".csv"));
    std::visit([&](const auto& kind) { write_points(file.stream(), kind); }, panel);
    file.commit();
  }
  if (draws_) plot::draw(figure, folder_ / (name + ".png"));
}

int run(int argc, char** argv, const std::string& name,
        const std::function<void(const Report&)>& reproduce) {
  const std::span arguments(argv, static_cast<std::size_t>(argc));
  const std::string folder = argc > 1 ? arguments[1] : name;
  if (argc > 2 || folder.starts_with('-')) {
    std::cerr << "usage: " << name << " [FOLDER]\n";
    return 2;
  }
  try {
    reproduce(Report(folder));
  } catch (const std::exception& error) {
    std::cerr << name << ": " << error.what() << '\n';
    return 1;
  }
  std::cout << "\nThe tables and figures are in " << folder << "\n";
  return 0;
}

std::string text(double value, int digits) {
  std::ostringstream out;
  out.precision(digits);
  out << value;
  return out.str();
}

plot::Curve trace(const std::string& name, const std::vector<double>& xs,
                  const std::function<double(double)>& y, plot::Style style) {
  plot::Curve curve{name, xs, {}, style};
  for (const double x : xs) curve.y.push_back(y(x));
  return curve;
}

}  // namespace papers
