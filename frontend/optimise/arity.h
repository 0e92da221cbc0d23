// Arity raising: a definition that does no real work before it returns a function takes that
// function's parameters as well.
//
//   many p = orelse (some p) (succeed [])        many p input = orelse (some p) (succeed []) input
//
// No real work means only looking at variables and building values, so nothing that was shared
// is computed twice.
#pragma once

#include "frontend/core/core.h"

namespace m2c::opt {

void raise_arities(core::Program& program);

}  // namespace m2c::opt
