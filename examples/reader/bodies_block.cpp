#include "reader/bodies_block.hpp"

namespace cloak::cli {
namespace {

std::vector<PositionModel> read_positions(const Keys& keys, Scope& scope) {
  keys.exclude("position", {"positions"});
  const Node* list = keys.find("positions");
  if (list == nullptr) {
    return {read_position(keys.need("position", scope.sphere ? "[0, 0, 0]" : "[0, 0]"), scope)};
  }
  std::vector<PositionModel> all;
  for (const Node& item : items_of(*list, "positions")) {
    if (item.is_scalar()) fail(*list, "it is a list of lists; a single one goes under 'position'");
    all.push_back(read_position(item, scope));
  }
  if (all.empty()) fail(*list, "give at least one position, or remove this body");
  return all;
}

ClusterOptions read_cluster_options(const Node& node, Scope& scope) {
  const Keys keys(node, {"solver", "max_order", "max_iterations"});
  ClusterOptions options;
  if (const Node* solver = keys.find("solver")) {
    options.solver = keyword<ClusterSolver>(*solver, {{"automatic", ClusterSolver::automatic},
                                                      {"direct", ClusterSolver::direct},
                                                      {"iterative", ClusterSolver::iterative}});
  }
  if (const Node* order = keys.find("max_order")) {
    options.max_order = static_cast<int>(scope.count(
        *order, 1, scope.sphere ? limits::max_sphere_order : limits::max_cylinder_order));
  }
  if (const Node* most = keys.find("max_iterations"))
    options.max_iterations = static_cast<int>(scope.count(*most, 1, 1'000'000));
  return options;
}

}  // namespace

BodiesBlock read_bodies(const Keys& top, std::optional<Polarization> polarization, Scope& scope) {
  top.forbid({"core", "layers", "cloak"}, "beside 'bodies', each body has its own; move it there");
  BodyModel shared;
  read_surroundings(top, shared, scope);
  const Node& list = *top.find("bodies");
  BodiesBlock block;
  for (const Node& item : items_of(list, "bodies")) {
    const Keys keys(item, {"name", "position", "positions", "core", "layers", "cloak"});
    const Node* name = keys.find("name");
    MemberModel member{name ? std::string(text_of(*name, "a name, such as mast"))
                            : "body " + std::to_string(block.members.size() + 1),
                       shared, read_positions(keys, scope)};
    for (const MemberModel& earlier : block.members) {
      if (name && earlier.name == member.name) fail(*name, "an earlier body has this name");
    }
    read_regions(keys, polarization, member.body, scope);
    block.members.push_back(std::move(member));
  }
  if (block.empty()) fail(list, "give at least one body");
  if (const Node* options = top.find("cluster"))
    block.options = read_cluster_options(*options, scope);
  return block;
}

}  // namespace cloak::cli
