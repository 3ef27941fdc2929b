// All that the reader does with a text, short of solving it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <sstream>
#include <string>

#include "cloak/io/text.hpp"
#include "reader/design_file.hpp"
#include "reader/yaml_tree.hpp"

enum class Outcome : std::uint8_t { accepted, refused, broken };

inline bool same_regions(const cloak::Stack& a, const cloak::Stack& b) {
  const auto same = [](const cloak::Region& x, const cloak::Region& y) {
    const bool has_nan =
        x.radius != x.radius || x.material != x.material;  // NOLINT(misc-redundant-expression)
    return has_nan ||
           (x.radius == y.radius && x.material == y.material && !x.profile == !y.profile);
  };
  return std::ranges::equal(a.regions, b.regions, same);
}

template <cloak::Geometry G>
bool builds_alike(const cloak::cli::DesignFile& design) {
  using namespace cloak::cli;
  const cloak::Stack whole = design.body.scatterer<G>(design.values()).stack(design.frequency());
  cloak::Stack quick;
  StackBuilder<G>(design.body).fill(design.values(), design.frequency(), quick);
  for (const cloak::Region& region : whole.regions) {
    if (region.profile) region.profile->at(region.radius);
  }
  const DesignFile saved = parse_design(with_values(design, {}, "."), "saved", std::nullopt);
  return same_regions(whole, quick) &&
         same_regions(whole, saved.body.scatterer<G>(saved.values()).stack(saved.frequency()));
}

inline bool same_tree(const cloak::cli::Node& a, const cloak::cli::Node& b) {
  // An empty value has the line of whatever follows it.
  const bool same_line = a.line == b.line || a.kind == cloak::cli::Node::Kind::empty;
  return a.kind == b.kind && same_line && a.key == b.key && a.text == b.text &&
         std::ranges::equal(a.children, b.children, same_tree);
}

/// The quick way for long files gives what yaml-cpp gives alone.
inline bool parses_alike(const std::string& text) {
  const auto parse = [&](std::size_t long_text) -> std::optional<cloak::cli::Node> {
    try {
      cloak::cli::Warnings warnings;
      return cloak::cli::parse_yaml(text, "design", warnings, long_text);
    } catch (const cloak::Error&) {
      return std::nullopt;
    }
  };
  const auto quick = parse(0);
  const auto slow = parse(SIZE_MAX);
  return quick && slow ? same_tree(*quick, *slow) : !quick && !slow;
}

/// A real formula has the same value when it is read as a complex one.
inline Outcome exercise_formula(const std::string& text) {
  using namespace cloak;
  cli::Names names{{{"a", {0}}, {"b", {1, Dimension::length}}}, hertz(1e9), true};
  const std::vector values{2.0, 0.03};
  const cli::Inputs in{values, 0.5};
  std::optional<Complex> as_complex;
  try {
    as_complex = cli::Expression::compile_complex(text, names).complex(in);
  } catch (const Error&) {
    as_complex.reset();
  }
  try {
    const double real = cli::Expression::compile(text, Dimension::none, names)(in);
    return std::isnan(real) || as_complex.value_or(real) == real ? Outcome::accepted
                                                                 : Outcome::broken;
  } catch (const Error&) {
    return as_complex ? Outcome::accepted : Outcome::refused;
  }
}

/// What follows a leading '=' is a formula, and what follows a line "--set" is a setting.
inline Outcome exercise(const std::string& bytes) {
  using namespace cloak::cli;
  if (bytes.starts_with('=')) return exercise_formula(bytes.substr(1));
  try {
    std::istringstream in(bytes);
    const std::string text = cloak::read_text(in, "design");
    const std::size_t split = text.find("\n--set\n");
    std::vector<std::string> settings;
    if (split != std::string::npos) settings.push_back(text.substr(split + 7));
    const DesignFile design = parse_design(text.substr(0, split), "design", std::nullopt, settings);
    if (!parses_alike(text.substr(0, split))) return Outcome::broken;
    try {
      const bool alike = design.scope.sphere ? builds_alike<cloak::Sphere3D>(design)
                                             : builds_alike<cloak::Cylinder2D>(design);
      return alike ? Outcome::accepted : Outcome::broken;
    } catch (const PlacedError&) {
      throw;
    } catch (const cloak::Error& error) {
      design.blame(error);
    }
  } catch (const cloak::Error& error) {
    const std::string message = error.what();
    return message.starts_with("design: ") || message.starts_with("--set ") ? Outcome::refused
                                                                            : Outcome::broken;
  }
}
