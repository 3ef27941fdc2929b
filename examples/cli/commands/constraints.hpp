// A design file's constraints, for the search and for its report.
#pragma once

#include <ostream>
#include <vector>

#include "cloak/optimize/search.hpp"
#include "commands/common.hpp"

namespace cloak::cli {

/// `start` has a value for each parameter.
std::vector<Constraint> constraints_of(const DesignFile& design, Values start);

/// What the parameters may still set of the wave, beside the objective's and the constraints' own.
Follows follows_in_search(const DesignFile& design, Follows follows);

void write_constraints(const DesignFile& design, const SearchSummary& summary, Json& json);
void write_constraints(const DesignFile& design, const SearchSummary& summary, std::ostream& out);

/// Names each constraint that the best design breaks.
void warn_of_broken_constraints(const Job& job, const SearchSummary& summary);

}  // namespace cloak::cli
