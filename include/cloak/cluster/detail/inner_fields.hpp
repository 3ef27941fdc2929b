// The fields inside bodies, from the waves that excite them. Copies share their radial work.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "cloak/cluster/detail/host_fields.hpp"
#include "cloak/cluster/detail/members.hpp"
#include "cloak/response/detail/radial_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Sums the modes of one member at points within it.
class ModeFields {
 public:
  ModeFields(const Members& members, std::size_t member, int top)
      : all_(&members.arrangement()),
        body_(deepened(members.with_top(member, top))),
        rings_(body_, all_->wave, FieldPart::total),
        tables_(all_->s() * top, false),
        harmonics_(tables_) {}
  ModeFields(const ModeFields&) = delete;  // Its parts point to each other.
  ModeFields& operator=(const ModeFields&) = delete;
  ~ModeFields() = default;

  /// The series divide by r, so the centre is taken just beside it.
  [[nodiscard]] static double radius_of(const Arrangement& all, std::size_t body, const Point& p) {
    const Stack& stack = all.stack().members[all.bodies[body].member].stack;
    return std::max(all.distance(p, all.bodies[body].position),
                    stack.regions.front().radius.metres() * centre_share);
  }

  /// The radii ascend strictly.
  std::span<const ModesAtRadius> rings(std::span<const double> radii) { return rings_.at(radii); }

  /// Under the exciting amplitudes `waves`, from the lowest order up to `top`.
  [[nodiscard]] FieldPair sum(const ModesAtRadius& ring, const Bearing& bearing,
                              const Complex* waves, int top) {
    FieldPair sum{};
    if (all_->s() == 1) {
      top = felt_order(ring, waves, top);
      harmonics_.point(bearing, top);
      for (int n = 1; n <= top; ++n) {
        const std::array<Vector3, 2> angular = harmonics_.sum(n, waves);
        for (int c = 0; c < 2; ++c)
          add_spherical(sum, c, angular[c], state(ring, c, n), 1 / ring.size);
      }
      return {bearing.cartesian(sum[0]), bearing.cartesian(sum[1])};
    }
    Components total{};
    Complex turn = 1;
    const int channels = all_->channels();
    for (int n = 0; n <= top; ++n, turn *= bearing.phi) {
      for (int c = 0; c < channels; ++c) {
        const Complex plus = waves[(cylinder_mode(n) * channels) + c] * turn;
        const Complex minus =
            n > 0 ? waves[(cylinder_mode(-n) * channels) + c] * std::conj(turn) : 0;
        add_cylindrical(total, ring, c + all_->wave.first_channel(), n, plus + minus, plus - minus);
      }
    }
    return cartesian(total, ring, bearing);
  }

  /// Calls `visit(index, fields)` for each exciting amplitude, as if it alone were 1.
  template <class Visit>
  void each(const ModesAtRadius& ring, const Bearing& bearing, const Visit& visit) {
    const int top = body_.modes.top();
    const int channels = all_->channels();
    if (all_->s() == 1) harmonics_.point(bearing, top);
    Complex turn = 1;
    for (int n = all_->s(); n <= top; ++n, turn *= bearing.phi) {
      for (int i = first_mode(n, all_->s()); i < first_mode(n + 1, all_->s()); ++i) {
        for (int c = 0; c < channels; ++c) {
          FieldPair one{};
          if (all_->s() == 1) {
            add_spherical(one, c, harmonics_[i], state(ring, c, n), 1 / ring.size);
            one = {bearing.cartesian(one[0]), bearing.cartesian(one[1])};
          } else {
            Components parts{};
            const bool positive = i == cylinder_mode(n);
            const Complex phase = positive ? turn : std::conj(turn);
            add_cylindrical(parts, ring, c + all_->wave.first_channel(), n, phase,
                            positive ? phase : -phase);
            one = cartesian(parts, ring, bearing);
          }
          visit((static_cast<std::size_t>(i) * channels) + c, one);
        }
      }
    }
  }

 private:
  using Components = std::array<Complex, component::rows>;

  /// A field is still of interest where its square is not.
  static Body<double> deepened(Body<double> body) {
    body.modes.depth *= 3;
    return body;
  }

  [[nodiscard]] Complex entry(const ModesAtRadius& ring, int row, int n) const {
    const std::ptrdiff_t stride = padded(body_.modes.count);
    const double* const first = ring.frame + (2 * stride * row) + (n - body_.modes.s);
    return {first[0], first[stride]};
  }

  [[nodiscard]] RadialState state(const ModesAtRadius& ring, int channel, int n) const {
    return {entry(ring, 3 * channel, n), entry(ring, (3 * channel) + 1, n),
            to_complex(ring.over_beta[channel])};
  }

  /// High orders die out below the surface, and each costs as much as its 2n + 1 modes.
  [[nodiscard]] int felt_order(const ModesAtRadius& ring, const Complex* waves, int top) const {
    double greatest = 0;
    int felt = 1;
    for (int n = 1; n <= top; ++n) {
      double size = 0;
      for (const int row : {0, 1, 3, 4}) size += std::norm(entry(ring, row, n));
      size *=
          squared_norm({waves + (2 * std::ptrdiff_t{first_mode(n, 1)}), (4 * std::size_t(n)) + 2});
      greatest = std::max(greatest, size);
      if (size * n * n > 1e-30 * greatest) felt = n;
    }
    return felt;
  }

  /// `even` and `odd` are the sum and the difference of the orders n and −n, with their phases.
  void add_cylindrical(Components& total, const ModesAtRadius& ring, int channel, int n,
                       const Complex& even, const Complex& odd) const {
    if (!body_.modes.oblique()) {
      const RadialState radial = state(ring, channel, n);
      total[channel == 0 ? component::ez : component::h] += radial.u * even;
      total[channel == 0 ? component::q : component::p] -= radial.w * even;
      total[component::radial_b - channel] += radial.u * odd * double(n);
      return;
    }
    for (int row = 0; row < component::rows; ++row) {
      const bool of_tm = row == component::ez || row == component::q || row == component::radial_d;
      total[row] += entry(ring, (component::rows * channel) + row, n) *
                    (of_tm == (channel == 0) ? even : odd);
    }
  }

  [[nodiscard]] FieldPair cartesian(const Components& total, const ModesAtRadius& ring,
                                    const Bearing& bearing) const {
    const double over_x = all_->sine / ring.size;
    const auto turned = [&](const Complex& radial, const Complex& around, const Complex& axial) {
      const double cosine = bearing.phi.real() * over_x;
      const double sine = bearing.phi.imag() * over_x;
      return Vector3{radial * cosine - around * sine, radial * sine + around * cosine,
                     axial * all_->sine};
    };
    return {turned(j * total[component::radial_d] * to_complex(ring.over_beta[1]),
                   total[component::p], total[component::ez]),
            turned(-total[component::radial_b] * to_complex(ring.over_beta[0]),
                   j * total[component::q], j * total[component::h])};
  }

  const Arrangement* all_;
  Body<double> body_;
  RadialFields<double, ScaledInterior> rings_;
  SphereTables tables_;
  Harmonics harmonics_;
};

/// From a body's centre to a point.
inline Bearing bearing_within(const Arrangement& all, std::size_t body, const Point& p) {
  const PlacedBody& own = all.bodies[body];
  const Point& centre = own.position;
  return Bearing::of({(p.x - centre.x) / own.radius, (p.y - centre.y) / own.radius,
                      all.s() * (p.z - centre.z) / own.radius});
}

/// A point inside a body.
struct InnerPoint {
  std::size_t member;
  double radius;
  std::size_t body;
  std::size_t index;  ///< Among the points and their fields.
};

/// Adds the response to the `exciting` amplitudes. The phase along a cylinder is left out.
inline void add_inner_fields(const Members& members, const Basis& basis, const Amplitudes& exciting,
                             std::vector<InnerPoint> inner, std::span<const Point> points,
                             int threads, std::span<FieldPair> out) {
  const Arrangement& all = members.arrangement();
  std::sort(inner.begin(), inner.end(), [](const InnerPoint& a, const InnerPoint& b) {
    return std::tie(a.member, a.radius) < std::tie(b.member, b.radius);
  });
  std::vector<int> tops(all.stack().members.size());
  for (std::size_t i = 0; i < all.bodies.size(); ++i) {
    tops[all.bodies[i].member] = std::max(tops[all.bodies[i].member], basis.centres[i].top);
  }
  // Chunks depend only on the points, so that results do not depend on the threads.
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    if (i == 0 || inner[i].member != inner[i - 1].member || i - starts.back() == 256)
      starts.push_back(i);
  }
  starts.push_back(inner.size());
  parallel_for(starts.size() - 1, threads, [&](std::size_t k, std::size_t /*thread*/) {
    const std::span chunk = std::span(inner).subspan(starts[k], starts[k + 1] - starts[k]);
    std::vector<double> radii;
    for (const InnerPoint& point : chunk) {
      if (radii.empty() || point.radius != radii.back()) radii.push_back(point.radius);
    }
    ModeFields modes(members, chunk.front().member, tops[chunk.front().member]);
    const std::span<const ModesAtRadius> rings = modes.rings(radii);
    std::size_t ring = 0;
    for (const InnerPoint& point : chunk) {
      if (point.radius != radii[ring]) ++ring;
      const Centre& centre = basis.centres[point.body];
      add_to(out[point.index],
             modes.sum(rings[ring], bearing_within(all, point.body, points[point.index]),
                       &exciting[centre.first], centre.top));
    }
  });
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
