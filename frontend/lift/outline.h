// Cuts large expressions into local functions, because a C compiler's time grows faster than the
// size of the function that it is given.
#pragma once

#include "frontend/core/core.h"

namespace m2c::lifting {

// The pieces are reached by tail calls wherever the whole was in tail position. A join point that
// is jumped to from another piece becomes a function too.
void outline_large_expressions(core::Program& program);

}  // namespace m2c::lifting
