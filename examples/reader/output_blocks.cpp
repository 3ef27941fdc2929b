#include "reader/output_blocks.hpp"

#include "reader/series.hpp"

namespace cloak::cli {

static_assert(max_points_per_side * max_points_per_side <= limits::max_points);

namespace {

void check_subject(const Keys& keys, const OutputBlock& output) {
  const Subject& subject = output.where.subject;
  const bool cluster = subject.bodies > 0;
  if (cluster || !subject.under_plane_wave()) {
    const char* reason = "only one body under a plane wave has it";
    keys.forbid({"multipoles", "legendre"}, reason);
    if (output.coefficients) keys.forbid({"coefficients"}, reason);
  }
  if (cluster && output.layer_absorption)
    keys.forbid({"layer_absorption"}, "a cluster gives body_absorption in its place");
  if (subject.lighting != Lighting::emitter)
    keys.forbid({"own_yield"}, "it needs a dipole or a line as the 'source'");
  if (output.orientation_average && !(cluster && subject.sphere && subject.under_plane_wave()))
    keys.forbid({"orientation_average"}, "it needs 'bodies' that are spheres, under a plane wave");
}

}  // namespace

std::vector<Angle> read_angles(const Node& node, Scope& scope) {
  std::vector<Angle> angles;
  if (!node.is_scalar() && node.children.empty()) return angles;
  for (const double angle : Series(node, Dimension::angle, max_angles, scope).all()) {
    angles.push_back(degrees(angle));
  }
  return angles;
}

std::vector<Point> read_points(const Node& node, Scope& scope) {
  std::vector<Point> points;
  for (const Node& point : items_of(node, "points")) {
    if (!point.is_list() || point.children.size() != 3) {
      fail(point, "a point is a list of x, y and z, as in 'points: [[4 cm, 1 cm, 0]]'");
    }
    scope.bare_numbers.begin_group();
    const auto at = [&](std::size_t i) {
      return scope.constant(point.children[i], Dimension::length);
    };
    points.push_back({at(0), at(1), at(2)});
    scope.bare_numbers.end_group(scope.warnings);
  }
  return points;
}

OutputBlock read_output(const Node& node, const Subject& subject, Scope& scope) {
  const Keys keys(node, {"angles", "points", "coefficients", "layer_absorption", "multipoles",
                         "legendre", "quantities", "own_yield", "orientation_average"});
  OutputBlock output;
  Selection& where = output.where;
  where.subject = subject;
  if (const Node* own = keys.find("own_yield")) {
    const double share = scope.share(*own);
    if (share <= 0 || share > 1) fail(*own, "give a share above 0, up to 1");
    where.own_yield = share;
  }
  output.orientation_average = flag(keys.find("orientation_average"));
  if (const Node* angles = keys.find("angles")) where.angles = read_angles(*angles, scope);
  if (const Node* points = keys.find("points")) where.points = read_points(*points, scope);
  output.coefficients = flag(keys.find("coefficients"));
  output.layer_absorption = flag(keys.find("layer_absorption"));
  if (const Node* last = keys.find("multipoles")) {
    where.multipoles = static_cast<int>(scope.count(*last, scope.sphere ? 1 : 0, max_orders));
  }
  if (!scope.sphere) keys.forbid({"legendre"}, "only a sphere has a phase function");
  if (const Node* last = keys.find("legendre"))
    where.legendre = static_cast<int>(scope.count(*last, 0, max_orders));
  check_subject(keys, output);
  const Node* quantities = keys.find("quantities");
  if (quantities == nullptr || (!quantities->is_scalar() && quantities->children.empty()))
    return output;
  Selection trial = where;
  if (output.coefficients) trial.coefficients = 1;
  if (output.layer_absorption) trial.layers = {0};
  for (const Node& item : one_or_more(*quantities)) {
    const std::string_view name = text_of(item, "the name of a result, such as albedo");
    output.quantities.push_back(blaming(item, [&] { return quantity_named(name, trial).name; }));
  }
  return output;
}

FieldBlock read_field(const Node& node, Scope& scope) {
  const Keys keys(node, {"plane", "half_width", "points_per_side", "part"});
  FieldBlock field{.plane = scope.sphere ? Plane::xz : Plane::xy};
  if (const Node* plane = keys.find("plane")) {
    field.plane = keyword<Plane>(*plane, {{"xy", Plane::xy}, {"xz", Plane::xz}, {"yz", Plane::yz}});
  }
  if (const Node* half_width = keys.find("half_width")) {
    field.half_width = metres(scope.positive(*half_width, Dimension::length));
  }
  if (const Node* points = keys.find("points_per_side")) {
    field.points_per_side = scope.count(*points, 2, max_points_per_side);
  }
  if (const Node* part = keys.find("part")) {
    field.part = keyword<FieldPart>(
        *part, {{"total", FieldPart::total}, {"scattered", FieldPart::scattered}});
  }
  return field;
}

}  // namespace cloak::cli
