#pragma once

#include <complex>
#include <cstddef>
#include <functional>
#include <vector>

#include "plot/figure.hpp"

namespace plot {

/// A vector in the plane of a map, as x + iy.
using Planar = std::complex<double>;

/// Lines that follow a vector field and cover the map about evenly. `columns` and `rows` are evenly
/// spaced, and `vector_at` takes row * columns.size() + column.
std::vector<Path> streamlines(const std::vector<double>& columns, const std::vector<double>& rows,
                              const std::function<Planar(std::size_t)>& vector_at);

}  // namespace plot
