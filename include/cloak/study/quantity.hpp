// Anything that can be read from a solved body. Every study takes it.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/response/response.hpp"
#include "cloak/study/detail/quantity_node.hpp"
#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// It is a template only so that programs without a study do not pay for compiling it.
template <class = void>
class BasicQuantity;

/// One number, or one for each angle, order or point. It only describes them, and is cheap to copy.
/// Arithmetic works value by value, and repeats an operand that has a single value.
using Quantity = BasicQuantity<>;

template <class>
class BasicQuantity {
  using Quantity = BasicQuantity;
  using Node = detail::QuantityNode;
  using Reading = detail::Reading;
  using Kind = Reading::Kind;
  using Step = Node::Step;
  using Power = detail::SourcePower;

 public:
  /// The most orders or regions in one quantity.
  static constexpr int max_count = 10'000'000;

  BasicQuantity() : BasicQuantity(CrossSection::scattering) {}
  BasicQuantity(CrossSection which)
      : BasicQuantity(of_kind(Kind::cross_section, "", 0, int(which))) {}
  BasicQuantity(const Pattern& pattern) : BasicQuantity(bistatic(pattern.angles, pattern.part)) {}

  static Quantity scattering() { return CrossSection::scattering; }
  static Quantity extinction() { return CrossSection::extinction; }
  static Quantity absorption() { return CrossSection::absorption; }
  static Quantity backscatter() { return CrossSection::backscatter; }
  /// The outer diameter of a cylinder, or the area of a sphere's outer disc.
  static Quantity shadow() { return of_kind(Kind::shadow, "shadow"); }
  /// In vacuum.
  static Quantity wavelength() { return of_kind(Kind::wavelength, "wavelength"); }

  /// The share of the extinction that is scattered.
  static Quantity albedo() { return scattering() / extinction(); }
  static Quantity asymmetry() { return per_scattered(of_kind(Kind::forward, "asymmetry", 3)); }
  static Quantity radiation_pressure() {
    return extinction() - of_kind(Kind::forward, "radiation_pressure", 3);
  }
  /// Complex.
  static Quantity blockage_width() {
    return at_angles(Kind::blockage, "blockage_width", 2, 0, {Angle()}, true);
  }
  /// The invisibility gain. Under sources it compares `scattered()`.
  static Quantity gain() {
    return detail::QuantityAccess::yardstick<Quantity>(CrossSection::scattering).reduction();
  }

  static Quantity bistatic(std::vector<Angle> angles, PatternPart part = PatternPart::total) {
    const int only = part >= PatternPart::e_plane ? 3 : 2;
    return at_angles(Kind::pattern,
                     only == 3 ? "the part e_plane or h_plane (unlike co or cross)"
                               : "the part co or cross (unlike e_plane or h_plane)",
                     part == PatternPart::total ? 0 : only, int(part), std::move(angles));
  }
  /// A sphere's pattern in unpolarised light, scaled so that its mean over all directions is 1.
  static Quantity phase_function(std::vector<Angle> angles) {
    return per_scattered(at_angles(Kind::pattern, "phase_function", 3, 0, std::move(angles)));
  }
  /// Complex.
  static Quantity amplitude(std::vector<Angle> angles, AmplitudePart part) {
    return at_angles(Kind::amplitude, "this amplitude", part >= AmplitudePart::s1 ? 3 : 2,
                     int(part), std::move(angles), true);
  }
  static Quantity mueller(std::vector<Angle> angles, MuellerElement element) {
    return at_angles(Kind::mueller, "mueller", 3, int(element), std::move(angles));
  }

  /// What one order adds to the scattering, the extinction or the absorption. A sphere's orders
  /// begin at 1. A cylinder's begin at 0, and ±n count together.
  static Quantity multipole(int order, CrossSection of = CrossSection::scattering,
                            MultipoleType type = MultipoleType::both) {
    return multipoles(order, order, of, type);
  }
  static Quantity multipoles(int first, int last, CrossSection of = CrossSection::scattering,
                             MultipoleType type = MultipoleType::both) {
    detail::require(of != CrossSection::backscatter,
                    "multipoles: they interfere in the backscatter, so none has a share of it");
    const int only = type == MultipoleType::both ? 0 : 3;
    return in_range({Kind::multipoles, "an electric or magnetic multipole", only, int(of), type},
                    first, last);
  }
  /// The moments 0 to `last` of a sphere's phase function: the means of Pₗ(cos θ).
  static Quantity legendre(int last) {
    return per_scattered(in_range({Kind::legendre, "legendre", 3}, 0, last));
  }
  /// Complex: a sphere's orders from 1 to `last`, or a cylinder's from −`last` to `last`.
  static Quantity coefficients(CoefficientPart part, int last) {
    const bool sphere = part >= CoefficientPart::a;
    detail::require(last >= int(sphere) && last <= max_count,
                    "coefficients: the last order must be from the first to 10,000,000");
    Reading all{Kind::coefficients, "this coefficient", sphere ? 3 : 2, int(part)};
    all.first = sphere ? 1 : -last;
    all.last = last;
    return {all, static_cast<std::size_t>(last - all.first) + 1, true};
  }

  /// Complex: x, y and z at each point.
  static Quantity field(std::vector<Point> points, FieldVector vector = FieldVector::e,
                        FieldPart part = FieldPart::total) {
    return at_points(Kind::field, std::move(points), vector, part, 3);
  }
  /// The field's squared length over that of the incident wave, at each point.
  static Quantity enhancement(std::vector<Point> points, FieldVector vector = FieldVector::e,
                              FieldPart part = FieldPart::total) {
    return at_points(Kind::enhancement, std::move(points), vector, part, 1);
  }
  /// x, y and z at each point.
  static Quantity poynting(std::vector<Point> points, FieldPart part = FieldPart::total) {
    return at_points(Kind::poynting, std::move(points), FieldVector::e, part, 3);
  }

  /// Region 0 is the core.
  static Quantity layer_absorption(int region) { return layer_absorption(region, region); }
  /// The body must have the first of these regions. Those beyond its last absorb 0.
  static Quantity layer_absorption(int first, int last) {
    return in_range({Kind::layer_absorption, "layer_absorption"}, first, last);
  }

  // A scene with sources has these. Powers are over that of the sources in the host alone.
  static Quantity emitted() { return power("emitted", Power::emitted); }
  static Quantity radiated() { return power("radiated", Power::radiated); }
  static Quantity absorbed() { return power("absorbed", Power::absorbed); }
  /// The power in the change that the bodies make to the sources' far field.
  static Quantity scattered() { return power("scattered", Power::scattered); }
  static Quantity purcell_factor() { return power("purcell_factor", Power::emitted); }
  /// `own_yield` is that of the emitter in the host alone.
  static Quantity quantum_yield(double own_yield = 1) {
    detail::require(own_yield > 0 && own_yield <= 1,
                    "own_yield: it must be above 0, and at most 1");
    return power("quantum_yield", Power::radiated)
        .with(Step::share, emitted() + constant((1 - own_yield) / own_yield));
  }
  /// Power by direction. Around a sphere, the angles run from +z towards this `azimuth` from +x.
  static Quantity pattern(std::vector<Angle> angles, Angle azimuth = {}) {
    return in_cut("pattern", std::move(angles), azimuth);
  }
  static Quantity directivity(std::vector<Angle> angles, Angle azimuth = {}) {
    return in_cut("directivity", std::move(angles), azimuth) /
           of_kind(Kind::pattern_mean, "directivity");
  }
  /// Complex. Sources count from 0.
  static Quantity impedance_change(int source = 0) { return impedance_change(source, source); }
  static Quantity impedance_change(int first, int last) {
    return in_range({Kind::impedance_change, "impedance_change"}, first, last, true);
  }

  // A cluster has these. Its bodies count from 0.
  static Quantity body_absorption(int body) { return body_absorption(body, body); }
  static Quantity body_absorption(int first, int last) {
    return in_range({Kind::body_absorption, "body_absorption"}, first, last);
  }
  /// The mean over all orientations of a cluster of spheres.
  static Quantity orientation_average(CrossSection of = CrossSection::scattering) {
    detail::require(of != CrossSection::backscatter,
                    "orientation_average: it is of the scattering, extinction or absorption");
    return of_kind(Kind::orientation_average, "orientation_average", 3, int(of));
  }

  /// Over a distribution, these three are the largest that occur.
  static Quantity regions() { return of_kind(Kind::regions, "regions"); }
  static Quantity modes() { return of_kind(Kind::modes, "modes"); }
  static Quantity error_estimate() { return of_kind(Kind::error_estimate, "error_estimate"); }

  /// A function of your own. It runs on many threads at once.
  template <Geometry G>
  static Quantity function(std::function<double(const Response<G>&)> own) {
    detail::require(static_cast<bool>(own), "the quantity's function is empty");
    return {{.kind = Kind::own, .name = "this function", .own = std::move(own)}, 1, false};
  }
  /// `of` gets one value of each operand.
  static Quantity formula(const std::vector<Quantity>& operands,
                          std::function<double(std::span<const double>)> of) {
    detail::require(static_cast<bool>(of), "the quantity's formula is empty");
    Node node = joining(Step::formula, operands);
    node.formula = std::move(of);
    return Quantity(std::move(node));
  }
  static Quantity constant(double value) {
    return Quantity(Node{.step = Step::constant, .number = value});
  }

  /// The same for the body without its cloak or its layers.
  [[nodiscard]] Quantity bare() const {
    Node node = *node_;
    node.bare = node.step != Step::constant;
    for (auto& operand : node.operands) operand = Quantity(*operand).bare().node_;
    return Quantity(std::move(node));
  }
  /// The bare body's value over this one.
  [[nodiscard]] Quantity reduction() const { return bare() / *this; }
  [[nodiscard]] Quantity efficiency() const { return *this / shadow(); }
  /// 10 log₁₀
  [[nodiscard]] Quantity decibels() const { return Quantity(joining(Step::decibels, {*this})); }

  [[nodiscard]] Quantity real() const { return then(Step::real, size()); }
  [[nodiscard]] Quantity imag() const { return then(Step::imag, size()); }
  [[nodiscard]] Quantity abs() const { return then(Step::abs, size()); }

  /// These make one value of several.
  [[nodiscard]] Quantity largest() const { return checked_real().then(Step::largest, 1); }
  [[nodiscard]] Quantity least() const { return checked_real().then(Step::least, 1); }
  [[nodiscard]] Quantity mean() const { return checked_real().then(Step::mean, 1); }
  [[nodiscard]] Quantity operator[](std::size_t index) const { return select({index}); }

  /// Some of the values, in this order.
  [[nodiscard]] Quantity select(std::vector<std::size_t> indices) const {
    detail::require(!indices.empty(), "select: it needs at least one index");
    for (const std::size_t index : indices) {
      detail::require(index < size(), "the quantity has no value with this index");
    }
    Node node{Step::pick, indices.size(), is_complex(), uses_bare(), {}, {node_}};
    node.indices = std::move(indices);
    return Quantity(std::move(node));
  }

  friend Quantity operator+(const Quantity& a, const Quantity& b) { return a.with(Step::add, b); }
  friend Quantity operator-(const Quantity& a, const Quantity& b) {
    return a.with(Step::subtract, b);
  }
  friend Quantity operator*(const Quantity& a, const Quantity& b) {
    return a.with(Step::multiply, b);
  }
  friend Quantity operator/(const Quantity& a, const Quantity& b) {
    return a.with(Step::divide, b);
  }
  friend Quantity operator*(double factor, const Quantity& a) { return constant(factor) * a; }
  friend Quantity operator*(const Quantity& a, double factor) { return a * constant(factor); }
  friend Quantity operator/(const Quantity& a, double divisor) { return a / constant(divisor); }

  /// How many values it has. A complex one takes two doubles in `QuantityValues`.
  [[nodiscard]] std::size_t size() const { return node_->size; }
  [[nodiscard]] bool is_complex() const { return node_->is_complex; }
  [[nodiscard]] bool uses_bare() const { return node_->bare; }

  friend bool operator==(const Quantity& a, CrossSection which) {
    const Node& node = *a.node_;
    return node.reading && !node.bare && node.reading->kind == Kind::cross_section &&
           node.reading->part == int(which);
  }
  /// For programs that read `ToleranceStudy::of` as a cross section. It throws for any other.
  operator CrossSection() const {
    const auto which = static_cast<CrossSection>(node_->reading ? node_->reading->part : 0);
    detail::require(*this == which, "the quantity is not one of the four cross sections");
    return which;
  }

 private:
  friend struct detail::QuantityAccess;

  explicit BasicQuantity(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}
  BasicQuantity(Reading reading, std::size_t size, bool is_complex)
      : BasicQuantity(Node{Step::read, size, is_complex, false,
                           std::make_shared<const Reading>(std::move(reading))}) {}

  static Quantity of_kind(Kind kind, const char* name, int dimensions = 0, int part = 0) {
    return {{kind, name, dimensions, part}, 1, false};
  }

  static Quantity at_angles(Kind kind, const char* name, int dimensions, int part,
                            std::vector<Angle> angles, bool is_complex = false) {
    detail::require(!angles.empty(), "angles: a pattern needs at least one angle");
    for (const Angle angle : angles) detail::check_angle(angle);
    const std::size_t size = angles.size();
    return {{kind, name, dimensions, part, {}, 0, 0, std::move(angles)}, size, is_complex};
  }

  static Quantity power(const char* name, Power which) {
    return of_kind(Kind::power, name, 0, int(which));
  }

  static Quantity in_cut(const char* name, std::vector<Angle> angles, Angle azimuth) {
    detail::check_angle(azimuth);
    const bool turned = azimuth != Angle();
    const Quantity flat = at_angles(Kind::source_pattern, turned ? "an azimuth" : name,
                                    turned ? 3 : 0, 0, std::move(angles));
    Reading reading = *flat.node_->reading;
    reading.azimuth = azimuth;
    return {std::move(reading), flat.size(), false};
  }

  static Quantity at_points(Kind kind, std::vector<Point> points, FieldVector vector,
                            FieldPart part, std::size_t each) {
    detail::require(!points.empty(), "points: a field needs at least one point");
    Reading reading{.kind = kind, .part = int(vector), .field_part = part};
    reading.points.swap(points);
    const std::size_t size = each * reading.points.size();
    return {std::move(reading), size, kind == Kind::field};
  }

  static Quantity in_range(Reading reading, int first, int last, bool is_complex = false) {
    detail::require(first >= 0 && first <= last && last <= max_count,
                    "a quantity's orders or regions must ascend, from 0 to at most 10,000,000");
    reading.first = first;
    reading.last = last;
    return {std::move(reading), static_cast<std::size_t>(last - first) + 1, is_complex};
  }

  static Quantity per_scattered(const Quantity& part) {
    return part.with(Step::share, scattering());
  }

  static Node joining(Step step, const std::vector<Quantity>& operands) {
    Node node{step};
    for (const Quantity& operand : operands) {
      const std::size_t size = operand.checked_real().size();
      detail::require(size == node.size || size == 1 || node.size == 1,
                      "arithmetic needs quantities with equally many values, or with one");
      if (size > 1) node.size = size;
      node.bare = node.bare || operand.uses_bare();
      node.operands.push_back(operand.node_);
    }
    return node;
  }

  [[nodiscard]] const Quantity& checked_real() const {
    detail::require(!is_complex(), "the quantity is complex; take its real(), imag() or abs()");
    return *this;
  }
  [[nodiscard]] Quantity with(Step step, const Quantity& other) const {
    return Quantity(joining(step, {*this, other}));
  }
  [[nodiscard]] Quantity then(Step step, std::size_t size) const {
    return Quantity(Node{step, size, false, uses_bare(), {}, {node_}});
  }

  std::shared_ptr<const Node> node_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
