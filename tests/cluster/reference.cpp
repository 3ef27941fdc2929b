// The cases of bodies.jsonl, which an independent solver made.

#include <yaml-cpp/yaml.h>

#include <cloak/transform/schurig.hpp>
#include <fstream>
#include <sstream>

#include "draws.hpp"

namespace clusters {
namespace {

Complex number(const YAML::Node& node) {
  if (!node) return 1;
  std::istringstream text(node.as<std::string>());
  double real = 0;
  double imaginary = 0;
  text >> real >> imaginary;
  return {real, imaginary};
}

Tensor tensor(const YAML::Node& node) {
  if (!node || node.IsScalar()) return number(node);
  if (node["t"]) return Tensor::uniaxial(number(node["r"]), number(node["t"]));
  return {number(node["r"]), number(node["phi"]), number(node["z"])};
}

AnyMedium medium(const YAML::Node& node) {
  if (!node) return {};
  if (node["n"]) return Isotropic{number(node["n"]) * number(node["n"])};
  return Uniaxial{tensor(node["eps"]), tensor(node["mu"])};
}

Point point(const YAML::Node& node) {
  return {node[0].as<double>(), node[1].as<double>(), node.size() > 2 ? node[2].as<double>() : 0};
}

template <Geometry G>
Scatterer<G> body_of(const YAML::Node& node, const Setting& setting) {
  const auto radius = [](const YAML::Node& region) {
    return metres(region["radius"].as<double>());
  };
  const YAML::Node material = node["core"]["material"];
  const Core core = material.IsScalar()
                        ? Core{radius(node["core"]), material.Scalar() == "pec" ? pec : pmc}
                        : Core{radius(node["core"]), medium(material)};
  if constexpr (G::dimensions == 2) {
    if (const YAML::Node cover = node["cloak"]) {
      return Scatterer<G, Uniaxial, Schurig>(core, {radius(cover), cover["layers"].as<int>()},
                                             setting);
    }
  }
  std::vector<Layer<AnyMedium>> layers;
  for (const YAML::Node& layer : node["layers"]) {
    layers.push_back({radius(layer), medium(layer["material"])});
    if (layer["sheet"]) layers.back().sheet = Impedance(number(layer["sheet"]["impedance"]));
  }
  return {core, layers, setting};
}

template <Geometry G>
void check_case(const YAML::Node& design, const YAML::Node& expected, double tolerance,
                const ClusterOptions& options) {
  std::vector<Member<G>> members;
  for (const YAML::Node& body : design["bodies"]) {
    Member<G>& member =
        members.emplace_back(Member<G>{body_of<G>(body, {medium(design["host"])}), {}});
    if (body["position"]) member.positions.push_back(point(body["position"]));
    for (const YAML::Node& position : body["positions"])
      member.positions.push_back(point(position));
  }
  PlaneWave<G> wave;
  if (const YAML::Node given = design["incidence"]) {
    wave = {given["polarization"].Scalar() == "TM" ? Polarization::tm : Polarization::te,
            degrees(given["theta"].as<double>())};
  }
  const Frequency frequency = design["frequency"]
                                  ? hertz(design["frequency"].as<double>())
                                  : wavelength(metres(design["wavelength"].as<double>()));
  const ClusterResponse<G> response = Cluster<G>(members).solve(frequency, wave, options);
  CHECK(response.warnings().empty());
  const auto extinction = expected["extinction"].as<double>();
  CHECK(gap(response.scattering(), expected["scattering"].as<double>()) < tolerance);
  CHECK(gap(response.extinction(), extinction) < tolerance);
  CHECK(std::abs(response.backscatter() - expected["backscatter"].as<double>()) <
        tolerance * extinction);
  const auto absorbed = expected["body_absorption"].as<std::vector<double>>();
  for (std::size_t i = 0; i < absorbed.size(); ++i) {
    CHECK(std::abs(response.body_absorption().at(i) - absorbed[i]) < tolerance * extinction);
  }
  const auto row = [&](const char* of_cylinder, const char* of_sphere) {
    return expected["bistatic"][G::dimensions == 2 ? of_cylinder : of_sphere]
        .template as<std::vector<double>>();
  };
  const std::vector<double> firsts = row("co", "e_plane");
  const std::vector<double> seconds = row("cross", "h_plane");
  const double peak = std::sqrt(*std::max_element(firsts.begin(), firsts.end()));
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    const auto [first, second] =
        response.bistatic(degrees(design["output"]["angles"][i].as<double>()));
    CHECK(std::abs(std::sqrt(first) - std::sqrt(firsts[i])) < tolerance * peak / 6);
    CHECK(std::abs(std::sqrt(second) - std::sqrt(seconds[i])) < tolerance * peak / 6);
  }
  for (std::size_t i = 0; i < expected["fields"].size(); ++i) {
    Field wanted;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto part = [&](const char* name) {
        const Point both = point(expected["fields"][i][name][axis]);
        return Complex(both.x, both.y);
      };
      wanted.e[axis] = part("E");
      wanted.eta0_h[axis] = part("eta0_H");
    }
    CHECK(gap(response.field(point(design["output"]["points"][i])), wanted) < tolerance);
  }
}

TEST_CASE("the reference cases pass on each instruction set, and with the direct solver") {
  std::vector<ClusterOptions> ways{{.solver = ClusterSolver::direct}};
  for (const InstructionSet set :
       {InstructionSet::one_lane, InstructionSet::sse2, InstructionSet::avx2,
        InstructionSet::avx512, InstructionSet::neon}) {
    if (is_available(set))
      ways.push_back({.instruction_set = set, .solver = ClusterSolver::iterative});
  }
  std::ifstream file(CLOAK_SOURCE_DIR "/tests/cluster/bodies.jsonl");
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    const YAML::Node entry = YAML::Load(line);
    const std::string name = entry["name"].Scalar();
    CAPTURE(name);
    const bool sphere = entry["design"]["geometry"].Scalar() == "sphere";
    for (const ClusterOptions& options : ways) {
      if (sphere && options.solver == ClusterSolver::direct)
        continue;  // Their fields need large matrices.
      (sphere ? check_case<Sphere3D> : check_case<Cylinder2D>)(entry["design"], entry["expected"],
                                                               entry["tolerance"].as<double>(),
                                                               options);
    }
  }
  CHECK(count == 10);
}

}  // namespace
}  // namespace clusters
