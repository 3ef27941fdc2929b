#include "reader/lighting_checks.hpp"

#include <algorithm>
#include <vector>

namespace cloak::cli {
namespace {

/// Each map `over` below the node, such as that of a search or of one of its constraints.
void find_overs(const Node& node, std::vector<const Node*>& found) {
  for (const Node& child : node.children) {
    if (same_word(child.key, "over")) found.push_back(&child);
    find_overs(child, found);
  }
}

/// Wherever a study gives the wave's `key` values of its own.
std::vector<const Node*> studied(const DesignFile& design, std::string_view key) {
  std::vector<const Node*> maps;
  const auto parameter = design.scope.names.parameters.find(key);
  const bool is_parameter =
      parameter != design.scope.names.parameters.end() && parameter->second.used;
  if (!is_parameter) maps.push_back(entry(*design.root, "sweep"));
  for (const char* study : {"optimize", "tolerance"}) {
    if (const Node* block = entry(*design.root, study)) find_overs(*block, maps);
  }
  std::vector<const Node*> found;
  for (const Node* map : maps) {
    if (const Node* node = map ? entry(*map, key) : nullptr) found.push_back(node);
  }
  return found;
}

/// The same, and in the design's own `incidence`.
std::vector<const Node*> given(const DesignFile& design, std::string_view key) {
  std::vector<const Node*> found = studied(design, key);
  const Node* incidence = entry(*design.root, "incidence");
  if (const Node* own = incidence ? entry(*incidence, key) : nullptr) found.push_back(own);
  return found;
}

void forbid_all(const std::vector<const Node*>& nodes, const std::string& reason) {
  if (!nodes.empty()) fail(*nodes.front(), reason);
}

void check_beam(const DesignFile& design) {
  const char* normal = "a beam travels along +x, at normal incidence; remove it";
  const Expression& theta = design.wave.theta;
  forbid_all(theta.varies() || theta({}) != 90 ? given(design, "theta") : studied(design, "theta"),
             normal);
  forbid_all(given(design, "phi"), normal);
  for (const Node* node : given(design, "polarization")) {
    if (node->is_map() || std::ranges::any_of(node->children, &Node::is_map)) {
      fail(*node, "a beam is TM or TE, and no mix of them");
    }
  }
}

}  // namespace

void check_lighting(const DesignFile& design) {
  if (design.sources.has_beam()) {
    check_beam(design);
  } else if (design.sources.lighting == Lighting::emitter) {
    const char* reason = design.scope.sphere
                             ? "it belongs to the plane wave, which 'source' replaces; remove it"
                             : "it belongs to the plane wave, which 'source' replaces; a line of "
                               "the type electric is TM, and one of the type magnetic is TE";
    for (const char* key : {"theta", "phi"}) forbid_all(given(design, key), reason);
    forbid_all(studied(design, "polarization"), reason);
    // A cloak's isotropic pairs are made for one polarisation, so it may be named if it agrees.
    const auto agrees = [&](const SourceModel& source) {
      return !design.scope.sphere && design.wave.polarization.pure == polarization_of(source.type);
    };
    if (!std::ranges::all_of(design.sources.models, agrees))
      forbid_all(given(design, "polarization"), reason);
  }
}

}  // namespace cloak::cli
