// Holds any sheet, or none.
#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <utility>

#include "cloak/core/detail/access.hpp"
#include "cloak/sheet/sheet.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

class AnySheet {
 public:
  AnySheet() = default;  ///< No sheet.
  AnySheet(const Admittance& constant) : constant_(constant), empty_(constant.empty()) {}
  AnySheet(const Impedance& constant) : AnySheet(Admittance(constant)) {}

  template <class S>
    requires(!std::same_as<S, AnySheet> &&
             (detail::TypedSheet<S> || detail::SignedSheet<S> || detail::PlacedSheet<S>))
  AnySheet(S sheet) : model_(std::make_shared<const Held<S>>(std::move(sheet))), empty_(false) {}

  [[nodiscard]] bool empty() const { return empty_; }
  [[nodiscard]] Admittance at(const SheetSite& site) const {
    return model_ ? model_->at(site) : constant_;
  }
  /// Why the model may not hold there, or nothing.
  [[nodiscard]] std::string warning(const SheetSite& site) const {
    return model_ ? model_->warning(site) : std::string();
  }

 private:
  friend struct detail::Access;
  [[nodiscard]] bool is_constant() const { return !model_; }

  struct Model {
    virtual ~Model() = default;
    [[nodiscard]] virtual Admittance at(const SheetSite& site) const = 0;
    [[nodiscard]] virtual std::string warning(const SheetSite& site) const = 0;
  };

  template <class S>
  struct Held final : Model {
    S sheet;

    explicit Held(S given) : sheet(std::move(given)) {}

    [[nodiscard]] Admittance at(const SheetSite& site) const override {
      return detail::admittance_of(sheet, site);
    }
    [[nodiscard]] std::string warning([[maybe_unused]] const SheetSite& site) const override {
      if constexpr (requires { sheet.warning(site); }) {
        return sheet.warning(site);
      } else {
        return {};
      }
    }
  };

  Admittance constant_;  // Constants skip the allocation and the indirect call.
  std::shared_ptr<const Model> model_;
  bool empty_ = true;
};

/// A cylinder's sheet with a model of its own along each axis. One left out has no sheet.
struct SheetAxes {
  AnySheet phi{};
  AnySheet z{};

  [[nodiscard]] Admittance at(const SheetSite& site) const {
    return Admittance::axes(phi.at(site).phi, z.at(site).z);
  }
  [[nodiscard]] std::string warning(const SheetSite& site) const {
    const std::string first = phi.warning(site);
    return first.empty() ? z.warning(site) : first;
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
