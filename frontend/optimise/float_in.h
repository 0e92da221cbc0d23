// Floating in: each let moves into the branches that use it, where it is allocated less often and
// is more often certain to be needed.
//
//   let y = f x in case b of True -> y + y        case b of True -> let y = f x in y + y
//                            False -> 0                     False -> 0
//
// Never into a lambda or a loop. A small value is copied into several branches, of which only one
// runs. The selections from one product stay together until one of them is used.
#pragma once

#include "frontend/core/core.h"

namespace m2c::opt {

void float_in(core::Program& program, core::Expr*& value);

}  // namespace m2c::opt
