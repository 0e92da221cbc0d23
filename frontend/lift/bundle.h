// Bounds the number of variables that are live at once, by packing the rest into a tree of tuples.
//
// Each suspension, join point and outlined piece is given every live variable that it leads to, so
// a definition with thousands of them would make C that grows with the square of their number.
// The price is that a value in a bundle stays alive for as long as any other in it.
#pragma once

#include "frontend/core/core.h"

namespace m2c::lifting {

void bundle_live_variables(core::Program& program);

}  // namespace m2c::lifting
