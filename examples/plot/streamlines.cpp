#include "plot/streamlines.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace plot {
namespace {

/// Works in the unit square. A line starts only far from the others, and may then come close to
/// them, so that it can be followed through a cloak.
class Tracer {
 public:
  static constexpr int seeds = 21;  ///< Along each side.

  Tracer(std::size_t columns, std::size_t rows, Planar size,
         const std::function<Planar(std::size_t)>& vector_at)
      : columns_(columns), rows_(rows), size_(size), vector_at_(&vector_at) {}

  /// A line that asks for no clearance also runs on where it meets another.
  std::vector<Planar> line_through(Planar seed, int clearance) {
    if (clearance > 0 && !is_clear(seed, clearance)) return {};
    std::vector<Planar> line = follow(seed, -step, clearance > 0);
    std::ranges::reverse(line);
    line.push_back(seed);
    for (const Planar point : follow(seed, step, clearance > 0)) line.push_back(point);
    if (line.size() < 40) return {};
    take(line);
    return line;
  }

  void take(const std::vector<Planar>& line) {
    for (const Planar point : line) {
      if (inside(point)) taken_[cell(point)] = true;
    }
  }

 private:
  static constexpr int cells = 12 * seeds;
  static constexpr double step = 0.6 / cells;

  static bool inside(Planar p) {
    return p.real() >= 0 && p.real() < 1 && p.imag() >= 0 && p.imag() < 1;
  }

  static std::size_t cell(Planar p) {
    return (static_cast<std::size_t>(p.imag() * cells) * cells) +
           static_cast<std::size_t>(p.real() * cells);
  }

  [[nodiscard]] bool is_clear(Planar seed, int clearance) const {
    for (int i = -clearance; i <= clearance; ++i) {
      for (int j = -clearance; j <= clearance; ++j) {
        const Planar near = seed + Planar(i, j) / (1.0 * cells);
        if (inside(near) && taken_[cell(near)]) return false;
      }
    }
    return true;
  }

  /// NaN outside the map, and next to a point where nothing flows.
  [[nodiscard]] Planar direction(Planar p) const {
    if (!inside(p)) return std::nan("");
    const double x = p.real() * static_cast<double>(columns_ - 1);
    const double y = p.imag() * static_cast<double>(rows_ - 1);
    const std::size_t corner =
        (static_cast<std::size_t>(y) * columns_) + static_cast<std::size_t>(x);
    const double u = x - std::floor(x);
    const double v = y - std::floor(y);
    Planar sum;
    for (const std::size_t i : {0U, 1U, 2U, 3U}) {
      const Planar vector = (*vector_at_)(corner + (i % 2) + (i / 2 * columns_));
      if (vector == 0.0) return std::nan("");
      sum += vector * (i % 2 == 0 ? 1 - u : u) * (i / 2 == 0 ? 1 - v : v);
    }
    const Planar scaled{sum.real() / size_.real(), sum.imag() / size_.imag()};
    return scaled / std::abs(scaled);
  }

  /// By the midpoint rule, until the line leaves, meets another, turns back or closes on itself.
  [[nodiscard]] std::vector<Planar> follow(Planar p, double stride, bool yields) const {
    std::vector<Planar> points;
    std::vector<bool> visited(taken_.size());
    for (Planar before = direction(p); std::ssize(points) < 3L * cells * 4;) {
      const Planar along = direction(p + stride / 2 * direction(p));
      const Planar next = p + stride * along;
      if (!inside(next) || (yields && taken_[cell(next)]) || (along * std::conj(before)).real() < 0)
        break;
      if (cell(next) != cell(p) && visited[cell(next)]) break;
      visited[cell(next)] = true;
      points.push_back(p = next);
      before = along;
    }
    return points;
  }

  std::size_t columns_;
  std::size_t rows_;
  Planar size_;
  const std::function<Planar(std::size_t)>* vector_at_;
  std::vector<bool> taken_ = std::vector<bool>(std::size_t{cells} * cells);
};

/// Whether the field is its own mirror image about the middle column, or else the middle row.
bool is_mirrored(std::size_t columns, std::size_t rows, bool about_column,
                 const std::function<Planar(std::size_t)>& vector_at) {
  std::size_t misses = 0;
  for (std::size_t i = 0; i < columns * rows; ++i) {
    const std::size_t row = i / columns;
    const std::size_t column = i % columns;
    const Planar own = vector_at(i);
    const Planar image = about_column
                             ? -std::conj(vector_at((row * columns) + columns - 1 - column))
                             : std::conj(vector_at(((rows - 1 - row) * columns) + column));
    // A point on an interface may be rounded to either side of it.
    if (std::abs(own - image) > 1e-6 * std::abs(own) && ++misses > (columns + rows) / 4)
      return false;
  }
  return true;
}

}  // namespace

std::vector<Path> streamlines(const std::vector<double>& columns, const std::vector<double>& rows,
                              const std::function<Planar(std::size_t)>& vector_at) {
  const Planar size{columns.back() - columns.front(), rows.back() - rows.front()};
  Tracer tracer(columns.size(), rows.size(), size, vector_at);
  std::vector<Path> paths;
  const auto add = [&](const std::vector<Planar>& line) {
    Path path;
    for (const Planar point : line) {
      path.x.push_back(columns.front() + (point.real() * size.real()));
      path.y.push_back(rows.front() + (point.imag() * size.imag()));
    }
    if (!path.x.empty()) paths.push_back(std::move(path));
  };
  // A wave comes from the left or from below. Seeds at that edge make lines of equal power, and
  // those within fill the shadows and the eddies.
  const auto place = [](int i) { return std::max(1.0 * i / (Tracer::seeds + 1), 1e-3); };
  const bool about_column = is_mirrored(columns.size(), rows.size(), true, vector_at);
  const bool about_row = is_mirrored(columns.size(), rows.size(), false, vector_at);
  const bool upward = about_column != about_row
                          ? about_column
                          : std::abs(vector_at(0).imag()) > 2 * std::abs(vector_at(0).real());
  // Lines make way for earlier ones, so a symmetric flow gets each line with its mirror image.
  const bool mirrored = about_column || about_row;
  for (int i = 0; i <= Tracer::seeds; ++i) {
    for (int j = 0; j <= Tracer::seeds / (mirrored ? 2 : 1); ++j) {
      const double side = (j + 0.5) / (Tracer::seeds + 1);
      std::vector<Planar> line = tracer.line_through(
          upward ? Planar(side, place(i)) : Planar(place(i), side), i == 0 ? 0 : 14);
      add(line);
      if (!mirrored) continue;
      for (Planar& point : line)
        point = upward ? 1.0 - std::conj(point) : Planar(0, 1) + std::conj(point);
      tracer.take(line);
      add(line);
    }
  }
  return paths;
}

}  // namespace plot
