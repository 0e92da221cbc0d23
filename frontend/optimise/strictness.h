// Strictness analysis (book ch. 22), by backward propagation of demands, through products.
//
// A suspension that is certain to be evaluated is evaluated at once. That can change which of two
// errors a program reports, but never moves anything ahead of an effect.
#pragma once

#include <unordered_map>
#include <vector>

#include "frontend/core/core.h"
#include "frontend/optimise/demand.h"

namespace m2c::opt {

// What a saturated call of a top-level function demands.
struct Signature {
  std::vector<Demand> params;
  bool diverges = false;
  bool has_effect = false;
  friend bool operator==(const Signature&, const Signature&) = default;
};
using Signatures = std::unordered_map<core::VarId, Signature>;

Signatures apply_strictness(core::Program& program);

}  // namespace m2c::opt
