// The domain of strictness analysis: how much of a value is certain to be evaluated.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "frontend/core/core.h"

namespace m2c::opt {

struct Demand {
  enum class Kind : std::uint8_t {
    kLazy,
    kStrict,
    kAny,  // The code fails or loops, so any demand is true of it.
  };

  Kind kind = Kind::kLazy;
  core::ConId product;  // Valid if the value is taken apart, and this is its sole constructor.
  std::vector<Demand> fields;  // Of the product.

  // It is needed only as the result. Evaluating it early would turn a tail call into a deep one.
  bool only_returned = false;

  static Demand strict() { return {Kind::kStrict, {}, {}, false}; }
  static Demand returned() { return {Kind::kStrict, {}, {}, true}; }
  static Demand any() { return {Kind::kAny, {}, {}, false}; }
  [[nodiscard]] bool is_strict() const { return kind == Kind::kStrict; }
  [[nodiscard]] bool is_eager() const { return is_strict() && !only_returned; }
  [[nodiscard]] Demand field(std::size_t index) const;
  // Forgets what lies more than `depth` products down, which keeps the domain finite.
  [[nodiscard]] Demand truncated(int depth) const;
  friend bool operator==(const Demand& a, const Demand& b);
};

[[nodiscard]] Demand both(const Demand& a, const Demand& b);
[[nodiscard]] Demand either(const Demand& a, const Demand& b);

// What evaluating an expression demands of its free variables.
struct Demands {
  std::map<core::VarId, Demand> strict;  // Of no account if it diverges.
  bool diverges = false;
  bool has_effect = false;

  static Demands diverging() { return {{}, true, false}; }
  // Removes a variable whose binding has been reached.
  Demand take(core::VarId var);
  void add(Demands other);    // Both are evaluated, in any order.
  void merge(Demands other);  // One of the two is.
};

}  // namespace m2c::opt
