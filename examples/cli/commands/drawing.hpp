// Draws a command's picture as the options of the command line ask.
#pragma once

#include <string>
#include <vector>

#include "commands/commands.hpp"
#include "plot/pictures.hpp"

namespace cloak::cli {

/// Refuses a --range that makes no sense.
void check_range(const Request& request);

/// The unit of a picture's values: --scale linear takes the decibels away.
plot::Unit picture_unit(const Request& request, plot::Unit unit);

/// The names of --show, which commas part.
std::vector<std::string> shown_names(const Request& request);

/// Draws to the file of --plot, under the title of --title. The axis of each panel's values gets
/// the --scale and the --range.
void draw(const Request& request, plot::Figure figure, bool values_along_x = false);

}  // namespace cloak::cli
