#pragma once

#include <concepts>
#include <functional>
#include <utility>

#include "cloak/core/detail/access.hpp"
#include "cloak/medium/isotropic.hpp"
#include "cloak/medium/uniaxial.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Holds any medium, for stacks that mix them or that are known only at run time. The default is
/// vacuum.
class AnyMedium {
 public:
  AnyMedium() = default;
  AnyMedium(const Material& constant) : constant_(constant) {}
  AnyMedium(const Isotropic& medium) : constant_(medium.at({})) {}
  AnyMedium(const Uniaxial& medium) : constant_(medium.at({})) {}

  template <class M>
    requires(!std::same_as<M, AnyMedium> &&
             (detail::TypedMedium<M> || detail::SignedMedium<M> || detail::RegionMedium<M>))
  AnyMedium(M medium)
      : varying_([medium = std::move(medium)](Frequency f, Convention convention, Region& out) {
          detail::fill_region(medium, f, convention, out);
        }) {}

  void fill(Frequency f, Convention convention, Region& out) const {
    if (varying_) {
      varying_(f, convention, out);
    } else {
      out.material = constant_;
      if (out.profile) out.profile.reset();
    }
  }

 private:
  friend struct detail::Access;
  [[nodiscard]] bool is_constant() const { return !varying_; }
  Material constant_;  // Constants skip the allocation and the indirect call.
  std::function<void(Frequency, Convention, Region&)> varying_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
