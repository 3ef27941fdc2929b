// What stands in a design's field map, and what the map shows unless told otherwise.
#pragma once

#include "plot/field_map.hpp"
#include "reader/design_file.hpp"

namespace cloak::cli {

plot::Scenery scenery_of(const DesignFile& design);

/// It takes in the bodies, the sources, and a beam's waist.
Length usual_half_width(const DesignFile& design, const plot::Scenery& scenery);

/// The component that the lighting mostly has.
plot::Shown usual_view(const DesignFile& design);

}  // namespace cloak::cli
