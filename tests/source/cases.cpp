// The oracle's cases, on each instruction set.
#include <yaml-cpp/yaml.h>

#include <fstream>

#include "common.hpp"

namespace {

Complex number_of(const YAML::Node& node) {
  const std::string text = node.Scalar();
  std::size_t used = 0;
  const double first = std::stod(text, &used);
  return {first, used == text.size() ? 0 : std::stod(text.substr(used))};
}

Tensor tensor_of(const YAML::Node& node) {
  if (!node) return 1.0;
  if (node.IsScalar()) return number_of(node);
  if (node["t"]) return Tensor::uniaxial(number_of(node["r"]), number_of(node["t"]));
  return {number_of(node["r"]), number_of(node["phi"]), number_of(node["z"])};
}

Material material_of(const YAML::Node& node) {
  if (node["n"]) return {number_of(node["n"]) * number_of(node["n"]), 1.0};
  return {tensor_of(node["eps"]), tensor_of(node["mu"])};
}

Point point_of(const YAML::Node& node) {
  return {node[0].as<double>(), node[1].as<double>(), node.size() > 2 ? node[2].as<double>() : 0};
}

template <class G>
Stack stack_of(const YAML::Node& design) {
  const Frequency f = design["frequency"] ? hertz(design["frequency"].as<double>())
                                          : wavelength(metres(design["wavelength"].as<double>()));
  if (const YAML::Node cloak = design["cloak"]) {
    return Scatterer<G, Uniaxial, Linear>{
        {metres(design["core"]["radius"].as<double>()), pec},
        {.radius = metres(cloak["radius"].as<double>()), .layers = cloak["layers"].as<int>()}}
        .stack(f);
  }
  Stack stack{f};
  const auto add = [&](const YAML::Node& node) {
    Region& region = stack.regions.emplace_back(Region{metres(node["radius"].as<double>())});
    if (node["sheet"]) region.sheet = Impedance(number_of(node["sheet"]["impedance"]));
    if (node["material"].IsScalar()) {
      stack.conductor = pec;
    } else {
      region.material = material_of(node["material"]);
    }
  };
  add(design["core"]);
  for (const YAML::Node& layer : design["layers"]) add(layer);
  if (design["host"]) {
    const Material host = material_of(design["host"]);
    stack.host = {host.eps.r.real(), host.mu.r.real()};
  }
  return stack;
}

template <class G>
Source<G> source_of(const YAML::Node& design) {
  const YAML::Node node = design["source"];
  if constexpr (G::dimensions == 2) {
    if (node["waist"]) {
      const bool te = design["incidence"]["polarization"].Scalar() == "TE";
      return Beam{metres(node["waist"].as<double>()), point_of(node["focus"]),
                  te ? Polarization::te : Polarization::tm};
    }
  }
  const auto type =
      node["type"].Scalar() == "magnetic" ? SourceType::magnetic : SourceType::electric;
  return current<G>(point_of(node["position"]), type,
                    node["direction"] ? node["direction"].as<Direction>() : Direction{});
}

template <class G>
void check_case(const YAML::Node& one, InstructionSet set) {
  const YAML::Node design = one["design"];
  const YAML::Node expected = one["expected"];
  const auto allowed = one["tolerance"].as<double>();
  const auto response =
      solve<G>(stack_of<G>(design), source_of<G>(design), {.instruction_set = set});
  const auto check_power = [&](const char* name, double got) {
    if (!expected[name]) return;
    INFO(std::string(name));
    CHECK(gap(got, expected[name].as<double>()) < allowed);
  };
  check_power("emitted", response.emitted());
  check_power("radiated", response.radiated());
  check_power("absorbed", response.absorbed());
  check_power("scattered", response.scattered());
  CHECK(response.error_estimate() < 1e-10);
  const auto check_cut = [&](const YAML::Node& cut, Angle azimuth) {
    for (std::size_t i = 0; i < cut.size(); ++i) {
      const double got =
          pattern_of(response, degrees(design["output"]["angles"][i].as<double>()), azimuth);
      CHECK(std::abs(got - cut[i].as<double>()) < allowed * response.radiated());
    }
  };
  if (const YAML::Node pattern = expected["pattern"]) {
    check_cut(pattern.IsMap() ? pattern["xz"] : pattern, degrees(0));
    if (pattern.IsMap()) check_cut(pattern["yz"], degrees(90));
  }
  for (std::size_t i = 0; i < expected["fields"].size(); ++i) {
    Field wanted;
    for (std::size_t k = 0; k < 3; ++k) {
      const auto part = [&](const char* key) {
        const Point value = point_of(expected["fields"][i][key][k]);
        return Complex(value.x, value.y);
      };
      wanted.e[k] = part("E");
      wanted.eta0_h[k] = part("eta0_H");
    }
    CAPTURE(i);
    const Field got = response.field(point_of(design["output"]["points"][i]));
    CHECK(size_of(plus(got, wanted, -1)) <= allowed * size_of(wanted));
  }
}

}  // namespace

TEST_CASE("the oracle's cases pass on each instruction set") {
  std::ifstream file(CLOAK_SOURCE_DIR "/tests/source/cases.jsonl");
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    const YAML::Node one = YAML::Load(line);
    INFO(one["name"].Scalar());
    using enum InstructionSet;
    for (const InstructionSet set : {one_lane, sse2, avx2, avx512, neon}) {
      if (!is_available(set)) continue;
      if (one["design"]["geometry"].Scalar() == "sphere") {
        check_case<Sphere3D>(one, set);
      } else {
        check_case<Cylinder2D>(one, set);
      }
    }
  }
  CHECK(count >= 26);
}
