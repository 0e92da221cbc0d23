// Lambda lifting (book ch. 13, 14): Core to supercombinators.
//
//   f n = map g xs where g x = x + n        f n = map (g n) xs
//                                           g n x = x + n
//
// A local function takes the variables that it needs as extra parameters, and a suspended
// expression becomes a suspended call of a function of its free variables.
#pragma once

#include "frontend/core/core.h"
#include "frontend/lift/lifted.h"

namespace m2c {

// The program must be well formed (core/check.h).
[[nodiscard]] lifted::Program lift(core::Program program);

}  // namespace m2c
