// Constant folding.
#pragma once

#include "frontend/core/core.h"

namespace m2c::opt {

// The value of a primitive whose operands are constants, or null. Never folds one that would fail.
[[nodiscard]] core::Expr* fold(core::Program& program, const core::Primitive& primitive);

}  // namespace m2c::opt
